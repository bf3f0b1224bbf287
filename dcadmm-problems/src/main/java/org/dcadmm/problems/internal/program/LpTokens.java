package org.dcadmm.problems.internal.program;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.problems.internal.text.Lines;
import org.dcadmm.problems.internal.text.Words;

/** Splits CPLEX LP into tokens. The format reserves no word, so a keyword must begin its line. */
final class LpTokens {
  enum Kind {
    KEYWORD,
    /** A name with its colon. */
    LABEL,
    NAME,
    NUMBER,
    /** Its text is one of {@code < > =}. */
    COMPARISON,
    SYMBOL,
    END_OF_FILE
  }

  /** A token. A keyword's text is its section's usual name. */
  record Token(Kind kind, String text, int line) {
    boolean is(String symbol) {
      return (kind == Kind.SYMBOL || kind == Kind.KEYWORD) && text.equals(symbol);
    }

    boolean isSign() {
      return is("+") || is("-");
    }
  }

  private static final Map<String, String> SECTIONS =
      Map.ofEntries(
          Map.entry("Minimize", "min(?:imi[sz]e|imum)?"),
          Map.entry("Maximize", "max(?:imi[sz]e|imum)?"),
          Map.entry("Subject To", "subject\\s+to|such\\s+that|st\\.?|s\\.t\\.?"),
          Map.entry("Lazy Constraints", "lazy\\s+constraints"),
          Map.entry("User Cuts", "user\\s+cuts"),
          Map.entry("Bounds", "bounds?"),
          Map.entry("General Constraints", "gen(?:eral)?\\s+cons(?:traints?|trs?)?|gencons"),
          Map.entry("General", "(?:gen(?:erals?)?|int(?:egers?)?)(?!\\s+cons)"),
          Map.entry("Binary", "bin(?:ary|aries)?"),
          Map.entry("Semi-Continuous", "semi(?:s|-continuous|-integer)?"),
          Map.entry("SOS", "sos[12]?"),
          Map.entry("PWL", "pwl(?:obj)?"),
          Map.entry("Scenario", "scenario"),
          Map.entry("End", "end"));

  /** Followed by a colon, a comparison or "free", the word is a name. */
  private static final Pattern KEYWORD =
      Pattern.compile(
          "(?i)\\s*+("
              + String.join("|", SECTIONS.values())
              + ")(?:\\s*+:\\s*+$|(?=\\s|$)(?!\\s*+(?:[:<>=*^]|free\\s*+$)))");

  private static final Pattern NUMBER =
      Pattern.compile("(?:\\d++\\.?+\\d*+|\\.\\d++)(?:[eE][+-]?\\d++)?");
  private static final Pattern COMPARISON = Pattern.compile("[<>]=?|=[<>=]?");
  private static final String OPERATORS = "+-*^[]:<>=";
  private static final int LONGEST_NAME = 1000;

  private final Lines lines;
  private final List<Token> ahead = new ArrayList<>();
  private String line = "";
  private int at;
  private String section = "";
  private boolean afterBracket;
  private boolean afterSign;
  private int lastLine;

  LpTokens(Lines lines) {
    this.lines = lines;
  }

  Token peek() {
    return peek(0);
  }

  Token peek(int skipped) {
    while (ahead.size() <= skipped) {
      Token token = scan();
      afterBracket = token.is("]");
      afterSign = token.isSign();
      ahead.add(token);
    }
    return ahead.get(skipped);
  }

  Token next() {
    lastLine = peek().line;
    return ahead.remove(0);
  }

  /** Takes the next token if it is this symbol. */
  boolean take(String symbol) {
    boolean found = peek().is(symbol);
    if (found) {
      next();
    }
    return found;
  }

  /** Returns whether the next token is on the line of the last. */
  boolean continuesLine() {
    return peek().line == lastLine && peek().kind != Kind.END_OF_FILE;
  }

  InvalidInputException unexpected(String wanted) {
    Token found = peek();
    return lines.errorAt(
        found.line,
        found.kind == Kind.END_OF_FILE
            ? "the file ends where " + wanted + " should follow. Check that it is complete."
            : "found "
                + Lines.quoted(found.text)
                + " where CPLEX LP has "
                + wanted
                + ". Correct it.");
  }

  private Token scan() {
    while (skipBlanks() == line.length()) {
      if (section.equals("End") || !lines.advance()) {
        return token(Kind.END_OF_FILE, "", at);
      }
      String text = lines.text();
      line =
          Words.trim(text.indexOf('\\') < 0 ? text : text.substring(0, text.indexOf('\\')))
              .replace('\u2212', '-')
              .replace('\u00a0', ' ');
      at = 0;
      Matcher keyword = KEYWORD.matcher(line);
      if (!afterSign && keyword.lookingAt() && opensSection(keyword)) {
        return token(Kind.KEYWORD, section, section.equals("End") ? line.length() : keyword.end());
      }
    }
    char c = line.charAt(at);
    if (c == '<' || c == '>' || c == '=') {
      Matcher comparison = COMPARISON.matcher(line).region(at, line.length());
      String text = comparison.lookingAt() ? comparison.group() : "=";
      return token(
          Kind.COMPARISON,
          text.contains("<") ? "<" : text.contains(">") ? ">" : "=",
          at + text.length());
    }
    if (line.startsWith("->", at)) {
      throw lines.error(
          "indicator constraints need integer variables, which are not supported. Remove them.");
    }
    if (OPERATORS.indexOf(c) >= 0 || (c == '/' && afterBracket)) {
      return token(Kind.SYMBOL, String.valueOf(c), at + 1);
    }
    return word();
  }

  private boolean opensSection(Matcher keyword) {
    String name =
        SECTIONS.entrySet().stream()
            .filter(entry -> keyword.group(1).matches("(?i)" + entry.getValue()))
            .map(Map.Entry::getKey)
            .findFirst()
            .orElseThrow();
    boolean inObjective = section.startsWith("M");
    String rest = line.substring(keyword.end()).strip();
    boolean opens =
        switch (name) {
          case "Minimize", "Maximize" -> section.isEmpty() || rest.isEmpty();
          case "Subject To" -> inObjective || rest.isEmpty();
          case "End" -> rest.isEmpty();
          default -> !rest.startsWith("+") && (!rest.startsWith("-") || name.equals("Bounds"));
        };
    section = opens ? name : section;
    return opens;
  }

  private Token word() {
    Matcher number = NUMBER.matcher(line).region(at, line.length());
    int end = number.lookingAt() ? number.end() : endOfName();
    int after = end;
    while (after < line.length() && Words.isBlank(line.charAt(after))) {
      after++;
    }
    String text = line.substring(at, end);
    if (text.length() > LONGEST_NAME) {
      throw lines.error(
          "a name or number is longer than the limit of "
              + LONGEST_NAME
              + " characters. Shorten it.");
    }
    if (line.startsWith(":", after)) {
      return token(Kind.LABEL, text, after + 1);
    }
    if (",;.".indexOf(text.charAt(0)) >= 0 && !number.lookingAt()) {
      throw lines.error(
          Lines.quoted(text)
              + " is neither a number nor a name. Write decimal points, and no separators.");
    }
    return token(number.lookingAt() ? Kind.NUMBER : Kind.NAME, text, end);
  }

  /** Gurobi writes names such as flow[a-b,2], whose brackets may hold anything but a blank. */
  private int endOfName() {
    int end = at;
    for (int open = 0; end < line.length() && !Words.isBlank(line.charAt(end)); end++) {
      char c = line.charAt(end);
      if (open == 0 && c != '[' && OPERATORS.indexOf(c) >= 0) {
        break;
      }
      open += c == '[' ? 1 : c == ']' ? -1 : 0;
    }
    return end;
  }

  private int skipBlanks() {
    while (at < line.length() && Words.isBlank(line.charAt(at))) {
      at++;
    }
    return at;
  }

  private Token token(Kind kind, String text, int end) {
    at = end;
    return new Token(kind, text, lines.number());
  }
}
