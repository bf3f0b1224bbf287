package org.dcadmm.problems.internal.formula;

import java.util.List;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A part of a formula. Its text is spaced as R prints it, and parses to an equal part. */
public sealed interface Expression {
  default List<Expression> operands() {
    return List.of();
  }

  /** Returns this part and all within it. */
  default Stream<Expression> parts() {
    return Stream.concat(Stream.of(this), operands().stream().flatMap(Expression::parts));
  }

  /** Returns the columns that it names. */
  default Stream<String> columns() {
    return parts().filter(Name.class::isInstance).map(part -> ((Name) part).column());
  }

  default boolean calls(String function) {
    return this instanceof Call call && call.function().equals(function);
  }

  /** Returns this part with another in the place of each dot. */
  default Expression withDot(Expression columns) {
    UnaryOperator<List<Expression>> all =
        parts -> parts.stream().map(part -> part.withDot(columns)).toList();
    if (this instanceof Dot) {
      return columns;
    } else if (this instanceof Chain chain) {
      return new Chain(chain.operators(), all.apply(operands()));
    } else if (this instanceof Prefixed prefixed) {
      return new Prefixed(prefixed.operator(), prefixed.operand().withDot(columns));
    }
    return this instanceof Bracketed group ? new Bracketed(group.inner().withDot(columns)) : this;
  }

  private static String enclosed(String text, String mark) {
    return mark + text.replace("\\", "\\\\").replace(mark, "\\" + mark) + mark;
  }

  /** A column. */
  record Name(String column) implements Expression {
    static final Pattern BARE =
        Pattern.compile("(?:\\p{L}|\\.(?=[\\p{L}._]))[\\p{L}\\p{M}\\p{N}._]*+");

    @Override
    public String toString() {
      return BARE.matcher(column).matches() && !Constant.isLogical(column)
          ? column
          : enclosed(column, "`");
    }
  }

  /** All columns that are not in the response. */
  record Dot() implements Expression {
    @Override
    public String toString() {
      return ".";
    }
  }

  /** A number, TRUE or FALSE. */
  record Constant(String written) implements Expression {
    static boolean isLogical(String word) {
      return word.equals("TRUE") || word.equals("FALSE");
    }

    double value() {
      return isLogical(written) ? (written.equals("TRUE") ? 1 : 0) : Double.parseDouble(written);
    }

    @Override
    public String toString() {
      return written;
    }
  }

  /** A category's level in quotation marks. */
  record Quoted(String level) implements Expression {
    @Override
    public String toString() {
      return enclosed(level, "\"");
    }
  }

  record Call(String function, List<Expression> operands) implements Expression {
    @Override
    public String toString() {
      return operands.stream()
          .map(Expression::toString)
          .collect(Collectors.joining(", ", function + "(", ")"));
    }
  }

  record Bracketed(Expression inner) implements Expression {
    @Override
    public List<Expression> operands() {
      return List.of(inner);
    }

    @Override
    public String toString() {
      return "(" + inner + ")";
    }
  }

  record Prefixed(String operator, Expression operand) implements Expression {
    @Override
    public List<Expression> operands() {
      return List.of(operand);
    }

    @Override
    public String toString() {
      return operator + operand;
    }
  }

  /** Operators of one precedence, taken from the left. A list keeps a long sum shallow. */
  record Chain(List<String> operators, List<Expression> operands) implements Expression {
    @Override
    public String toString() {
      var text = new StringBuilder(operands.get(0).toString());
      for (int k = 0; k < operators.size(); k++) {
        String operator = operators.get(k);
        text.append("/^:".contains(operator) ? operator : " " + operator + " ");
        text.append(operands.get(k + 1));
      }
      return text.toString();
    }
  }
}
