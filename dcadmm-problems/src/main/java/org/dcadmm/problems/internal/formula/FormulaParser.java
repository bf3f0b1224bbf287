package org.dcadmm.problems.internal.formula;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeSet;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.problems.internal.formula.Expression.Bracketed;
import org.dcadmm.problems.internal.formula.Expression.Call;
import org.dcadmm.problems.internal.formula.Expression.Chain;
import org.dcadmm.problems.internal.formula.Expression.Constant;
import org.dcadmm.problems.internal.formula.Expression.Dot;
import org.dcadmm.problems.internal.formula.Expression.Name;
import org.dcadmm.problems.internal.formula.Expression.Prefixed;
import org.dcadmm.problems.internal.formula.Expression.Quoted;
import org.dcadmm.problems.internal.text.Lines;
import org.dcadmm.problems.internal.text.Words;

/** Reads a formula by recursive descent, with R's precedence of operators. */
public final class FormulaParser {
  static final List<String> COMPARISONS = List.of("==", "!=", "<=", ">=", "<", ">");

  /** From the loosest to the tightest. Signs and powers bind tighter still. */
  private static final List<List<String>> OPERATORS =
      List.of(
          List.of("|"),
          List.of("&"),
          COMPARISONS,
          List.of("+", "-"),
          List.of("*", "/"),
          List.of("%in%"),
          List.of(":"));

  private static final int MOST_CHARACTERS = 1_000_000;
  private static final int DEEPEST = 40;
  private static final Pattern NUMBER =
      Pattern.compile("(?:\\d++\\.?+\\d*+|\\.\\d++)(?:[eE][+-]?+\\d++)?+");
  private static final Pattern KEYWORD = Pattern.compile("([a-z]++)\\s*+=(?!=)");

  /** The parameters of a function, of which the first so many are required. */
  private record Signature(int required, List<String> parameters) {
    static final Signature UNARY = new Signature(1, List.of("x"));
  }

  private static final Map<String, Signature> FUNCTIONS =
      Map.ofEntries(
          Map.entry("I", Signature.UNARY),
          Map.entry("abs", Signature.UNARY),
          Map.entry("exp", Signature.UNARY),
          Map.entry("log", new Signature(1, List.of("x", "base"))),
          Map.entry("log10", Signature.UNARY),
          Map.entry("log1p", Signature.UNARY),
          Map.entry("log2", Signature.UNARY),
          Map.entry("sqrt", Signature.UNARY),
          Map.entry("factor", Signature.UNARY),
          Map.entry("relevel", new Signature(2, List.of("x", "ref"))),
          Map.entry("offset", Signature.UNARY),
          Map.entry("strata", new Signature(1, List.of("a", "b", "c", "d", "e", "f"))),
          Map.entry("cbind", new Signature(2, List.of("successes", "failures"))),
          Map.entry("Surv", new Signature(2, List.of("time", "event"))));

  private final String text;
  private int at;
  private int depth;

  private FormulaParser(String text) {
    this.text = text;
  }

  public static Formula parse(String text) {
    var parser = new FormulaParser(text);
    if (text.length() > MOST_CHARACTERS) {
      throw parser.error("It has more than " + MOST_CHARACTERS + " characters. Use . in it.");
    } else if (parser.take("~")) {
      throw parser.error("It has no response. Name one before the ~.");
    }
    Expression response = parser.chain(0);
    parser.require("~", "~ between the response and the terms");
    Expression right = parser.chain(0);
    parser.skipBlanks();
    if (parser.at < text.length()) {
      throw parser.expected("an operator such as +");
    }
    return new Formula(response, right);
  }

  private Expression chain(int level) {
    if (level == OPERATORS.size()) {
      return signed();
    } else if (OPERATORS.get(level).equals(COMPARISONS) && take("!")) {
      return new Prefixed("!", nested(() -> chain(level)));
    }
    List<String> operators = new ArrayList<>();
    List<Expression> operands = new ArrayList<>(List.of(chain(level + 1)));
    for (var next = operator(level); next.isPresent(); next = operator(level)) {
      operators.add(next.get());
      operands.add(chain(level + 1));
    }
    if (operators.size() > 1 && COMPARISONS.contains(operators.get(0))) {
      throw error("Comparisons cannot follow each other. Join them with &.");
    }
    return operators.isEmpty() ? operands.get(0) : new Chain(operators, operands);
  }

  private Optional<String> operator(int level) {
    for (String operator : OPERATORS.get(level)) {
      if (take(operator)) {
        return Optional.of(operator);
      }
    }
    return Optional.empty();
  }

  private Expression signed() {
    for (String sign : List.of("-", "+")) {
      if (take(sign)) {
        return new Prefixed(sign, nested(this::signed));
      }
    }
    Expression base = atom();
    return take("^") || take("**")
        ? new Chain(List.of("^"), List.of(base, nested(this::signed)))
        : base;
  }

  private Expression atom() {
    if (take("(")) {
      Expression inner = nested(() -> chain(0));
      require(")", "a closing )");
      return new Bracketed(inner);
    } else if (take("`")) {
      return new Name(enclosed('`'));
    } else if (take("\"") || take("'")) {
      return new Quoted(enclosed(text.charAt(at - 1)));
    }
    Optional<String> number = match(NUMBER).map(Matcher::group);
    if (number.isPresent()) {
      return new Constant(number.get());
    }
    Optional<String> word = match(Name.BARE).map(Matcher::group);
    if (word.isEmpty()) {
      require(".", "a column, a number or a function");
      return new Dot();
    } else if (take("(")) {
      return nested(() -> call(word.get().equals("as.factor") ? "factor" : word.get()));
    }
    return Constant.isLogical(word.get())
        ? new Constant(word.get())
        : new Name(Words.normalised(word.get()));
  }

  private Expression call(String function) {
    Signature signature = FUNCTIONS.get(function);
    if (signature == null) {
      throw error(
          "There is no function %s. There are %s; none depends on other rows, so all sites compute alike."
              .formatted(
                  Lines.quoted(function), String.join(", ", new TreeSet<>(FUNCTIONS.keySet()))));
    }
    List<String> parameters = signature.parameters();
    List<Expression> arguments = new ArrayList<>();
    boolean inOrder = true;
    do {
      int place =
          match(KEYWORD).map(key -> parameters.indexOf(key.group(1))).orElse(arguments.size());
      inOrder &= place == arguments.size();
      arguments.add(chain(0));
    } while (take(","));
    require(")", "a comma or a closing )");
    if (!inOrder
        || arguments.size() < signature.required()
        || arguments.size() > parameters.size()) {
      throw error(
          "These arguments do not suit %s. Write %s(%s)."
              .formatted(function, function, String.join(", ", parameters)));
    }
    return new Call(function, arguments);
  }

  private String enclosed(char mark) {
    var content = new StringBuilder();
    for (; at < text.length() && text.charAt(at) != mark; at++) {
      at += text.charAt(at) == '\\' && at + 1 < text.length() ? 1 : 0;
      content.append(text.charAt(at));
    }
    if (at == text.length()) {
      throw error("A " + mark + " is never closed. Close it.");
    }
    at++;
    return Words.normalised(content.toString());
  }

  private Expression nested(Supplier<Expression> part) {
    if (++depth > DEEPEST) {
      throw error("It is nested more than " + DEEPEST + " deep. Simplify it.");
    }
    Expression result = part.get();
    depth--;
    return result;
  }

  private void skipBlanks() {
    while (at < text.length()
        && (Character.isWhitespace(text.charAt(at)) || Character.isSpaceChar(text.charAt(at)))) {
      at++;
    }
  }

  private boolean take(String token) {
    skipBlanks();
    boolean found = text.startsWith(token, at);
    at += found ? token.length() : 0;
    return found;
  }

  private Optional<Matcher> match(Pattern pattern) {
    skipBlanks();
    Matcher matcher = pattern.matcher(text).region(at, text.length());
    if (!matcher.lookingAt()) {
      return Optional.empty();
    }
    at = matcher.end();
    return Optional.of(matcher);
  }

  private void require(String token, String what) {
    if (!take(token)) {
      throw expected(what);
    }
  }

  private InvalidInputException expected(String what) {
    return error(
        at == text.length()
            ? "It ends where it needs " + what + ". Add that."
            : "At character %s it needs %s, but has %s. Correct it; a name with blanks or signs goes in `backticks`."
                .formatted(at + 1, what, Lines.quoted(text.substring(at))));
  }

  private InvalidInputException error(String fault) {
    return new InvalidInputException("The formula " + Lines.quoted(text) + ": " + fault);
  }
}
