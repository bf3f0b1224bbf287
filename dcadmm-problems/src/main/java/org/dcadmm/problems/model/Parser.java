package org.dcadmm.problems.model;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.problems.model.Calls.Argument;
import org.dcadmm.problems.model.Tokens.Kind;

/**
 * Reads the expressions of a problem file.
 *
 * <pre>
 * constraint = sum {("&lt;=" | "&gt;=" | "==") sum} | sum "in" name arguments
 * sum        = product {("+" | "-") product}
 * product    = factor {("*" | "/" | "@") factor}
 * factor     = ("-" | "+") factor | primary {list}
 * primary    = number | name | name arguments | "(" sum ")" | list | "[" list {"," list} "]"
 * list       = "[" sum [".." sum] {"," sum [".." sum]} "]"
 * arguments  = "(" [[name "="] (sum | text) {"," [name "="] (sum | text)}] ")"
 * </pre>
 */
final class Parser {
  static final int DEEPEST = 64;

  private final Tokens tokens;
  private final Part part;
  private int depth;

  private Parser(String text, Part part) {
    tokens = new Tokens(text);
    this.part = part;
  }

  static Expression expression(String text, Part part) {
    Parser parser = new Parser(text, part);
    Expression expression = parser.sum();
    parser.requireEnd();
    return expression;
  }

  static Constraint constraint(String text, Part part) {
    Parser parser = new Parser(text, part);
    Constraint constraint = parser.constraint();
    parser.requireEnd();
    return constraint;
  }

  private Constraint constraint() {
    List<Expression> sides = new ArrayList<>(List.of(sum()));
    if (tokens.kind == Kind.NAME && tokens.text.equals("in")) {
      tokens.advance();
      return membership(sides.get(0));
    }
    List<Relation> relations = new ArrayList<>();
    for (boolean more = true; more; ) {
      more = false;
      for (Relation relation : Relation.values()) {
        if (tokens.take(relation.symbol)) {
          relations.add(relation);
          sides.add(sum());
          more = true;
        }
      }
    }
    if (relations.isEmpty()) {
      throw unexpected("'<=', '>=', '==' or 'in'");
    }
    return Constraint.chain(sides, relations);
  }

  private Constraint membership(Expression member) {
    if (tokens.kind != Kind.NAME) {
      throw tokens.refusal(
          "A set is expected, such as ball(radius=1). For an interval, write 0 <= x <= 1.");
    }
    int start = tokens.start;
    String name = tokens.text;
    tokens.advance();
    Place place = tokens.since(start);
    List<Argument> arguments = tokens.take("(") ? arguments() : List.of();
    return at(place, () -> Calls.member(member, name, arguments, part.model.providers));
  }

  private Expression sum() {
    int start = tokens.start;
    List<Expression> terms = new ArrayList<>(List.of(product()));
    DoubleStream.Builder signs = DoubleStream.builder().add(1);
    while (tokens.is("+") || tokens.is("-")) {
      signs.add(tokens.is("+") ? 1 : -1);
      tokens.advance();
      terms.add(product());
    }
    return terms.size() == 1
        ? terms.get(0)
        : Algebra.add(terms, signs.build().toArray()).at(tokens.since(start));
  }

  private Expression product() {
    int start = tokens.start;
    Expression left = factor();
    while (tokens.is("*") || tokens.is("/") || tokens.is("@")) {
      String sign = tokens.text;
      tokens.advance();
      Expression right = factor();
      left =
          (sign.equals("*")
                  ? left.times(right)
                  : sign.equals("/") ? left.dividedBy(right) : left.dot(right))
              .at(tokens.since(start));
    }
    return left;
  }

  private Expression factor() {
    if (++depth > DEEPEST) {
      throw tokens.refusal(
          "This is nested beyond the limit of "
              + DEEPEST
              + " levels. Simplify it, or add a variable for a part of it.");
    }
    int start = tokens.start;
    Expression factor;
    if (tokens.take("-")) {
      factor = factor().negated().at(tokens.since(start));
    } else if (tokens.take("+")) {
      factor = factor();
    } else {
      factor = primary();
      while (tokens.take("[")) {
        factor = Algebra.select(factor, positions()).at(tokens.since(start));
      }
    }
    depth--;
    return factor;
  }

  private Expression primary() {
    int start = tokens.start;
    String text = tokens.text;
    if (tokens.kind == Kind.NUMBER) {
      double number = Double.parseDouble(text);
      if (Double.isInfinite(number)) {
        throw tokens.refusal("This number is too large. Write inf for no limit.");
      }
      tokens.advance();
      return Functions.constant(number).at(tokens.since(start));
    } else if (tokens.kind == Kind.NAME) {
      tokens.advance();
      Place name = tokens.since(start);
      if (!tokens.take("(")) {
        Expression found = at(name, () -> part.find(text));
        return new Expression("$", List.of(found), (given, evaluation) -> given.get(0)).at(name);
      }
      List<Argument> arguments = arguments();
      return at(name, () -> Calls.function(text, arguments, part.model.providers))
          .at(tokens.since(start));
    } else if (tokens.take("(")) {
      Expression inner = sum();
      close(")");
      return inner;
    } else if (tokens.take("[")) {
      return (tokens.is("[") ? matrix() : list()).at(tokens.since(start));
    }
    throw unexpected("a number, a name or '('");
  }

  /** Reads what follows '[' after a vector. A comma there would be taken for a matrix's. */
  private Expression positions() {
    Expression positions = item();
    if (tokens.is(",")) {
      throw tokens.refusal(
          "One position or range goes between the brackets. Write x[[1, 3]] for several entries, and A[2] @ x for a row of a matrix.");
    }
    close("]");
    return positions;
  }

  private Expression list() {
    List<Expression> items = new ArrayList<>();
    do {
      items.add(item());
    } while (tokens.take(","));
    close("]");
    return Functions.stack(items.toArray(Expression[]::new));
  }

  private Expression matrix() {
    List<Expression> rows = new ArrayList<>();
    do {
      int start = tokens.start;
      if (!tokens.take("[")) {
        throw unexpected("'[' for another row");
      }
      rows.add(list().at(tokens.since(start)));
    } while (tokens.take(","));
    close("]");
    return Algebra.matrix(rows);
  }

  private Expression item() {
    int start = tokens.start;
    Expression first = sum();
    return tokens.take("..") ? Algebra.range(first, sum()).at(tokens.since(start)) : first;
  }

  private List<Argument> arguments() {
    List<Argument> arguments = new ArrayList<>();
    if (tokens.take(")")) {
      return arguments;
    }
    do {
      String keyword = "";
      if (tokens.isKeyword()) {
        keyword = tokens.text;
        tokens.advance();
        if (!tokens.take("=")) {
          throw unexpected("'='");
        }
      }
      if (tokens.kind == Kind.TEXT) {
        arguments.add(
            new Argument(keyword, null, tokens.text.substring(1, tokens.text.length() - 1)));
        tokens.advance();
      } else {
        arguments.add(new Argument(keyword, sum(), ""));
      }
    } while (tokens.take(","));
    close(")");
    return arguments;
  }

  private void close(String bracket) {
    if (tokens.kind == Kind.END) {
      throw tokens.refusal(
          "A '"
              + bracket
              + "' is missing. Add it, or put the expression in quotes: within { } or [ ], YAML ends it at a comma.");
    } else if (!tokens.take(bracket)) {
      throw unexpected("an operator or '" + bracket + "'");
    }
  }

  private void requireEnd() {
    if (tokens.kind != Kind.END) {
      throw unexpected("an operator or the end");
    }
  }

  /** Says what was expected, or the way out of a habit from another language. */
  private Refusal unexpected(String wanted) {
    return tokens.refusal(
        switch (tokens.kind == Kind.SIGN ? tokens.text : "") {
          case ":" -> "A range is written x[2..6]. It is counted from 1, and includes both ends.";
          case "^", "**" ->
              "There is no sign for a power. Write square(x), sum_squares(x) or power(x, p).";
          case "<", ">", "=<", "=>", "!=" ->
              "The comparisons are '<=', '>=' and '=='. Use one of them.";
          case "=" -> "An equality is written '=='.";
          case "<=", ">=", "==" -> "A comparison cannot stand here. Expected " + wanted + ".";
          case "|" -> "There are no bars. Write abs(x), norm1(x) or norm2(x).";
          case "'", "." ->
              "There is no transpose or method. Write p @ x for an inner product, x @ A for the transpose of A times x, and sum(x) for a sum.";
          default ->
              "Expected "
                  + wanted
                  + (tokens.kind == Kind.NAME && wanted.startsWith("an operator")
                      ? ". A product needs '*'."
                      : ".");
        });
  }

  private static <T> T at(Place place, Supplier<T> step) {
    try {
      return step.get();
    } catch (InvalidInputException e) {
      throw new Refusal(place.describe(), String.valueOf(e.getMessage()));
    }
  }
}
