package org.dcadmm.problems.internal.formula;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoublePredicate;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.problems.internal.formula.Expression.Call;
import org.dcadmm.problems.internal.formula.Expression.Chain;
import org.dcadmm.problems.internal.formula.Expression.Constant;
import org.dcadmm.problems.internal.formula.Expression.Name;
import org.dcadmm.problems.internal.formula.Expression.Prefixed;
import org.dcadmm.problems.internal.formula.Expression.Quoted;
import org.dcadmm.problems.internal.table.DataFrame;
import org.dcadmm.problems.internal.text.Lines;
import org.dcadmm.problems.internal.text.Words;
import org.jspecify.annotations.Nullable;

/** Computes the parts of a formula for each row of a table. A condition gives 1 or 0. */
public final class FormulaValues {
  public final DataFrame frame;
  final Function<String, InvalidInputException> error;
  private final Map<String, Integer> places = new HashMap<>();

  public FormulaValues(DataFrame frame, Function<String, InvalidInputException> error) {
    this.frame = frame;
    this.error = error;
    IntStream.range(0, frame.width()).forEach(j -> places.putIfAbsent(frame.column(j).name(), j));
  }

  /** Returns where the table has a column. */
  public int place(String column) {
    Integer place = places.get(column);
    if (place == null) {
      throw error.apply(
          "there is no column " + Lines.quoted(column) + ", which the formula has. Add it.");
    }
    return place;
  }

  /** Returns the sum of a formula's offsets, or null if it has none. */
  public double @Nullable [] offset(Formula formula) {
    double[] sum = new double[frame.rows()];
    for (Expression offset : formula.offsets) {
      double[] values = numbers(offset);
      Arrays.setAll(sum, r -> sum[r] + values[r]);
      require(offset, sum, Double::isFinite, "a finite number");
    }
    return formula.offsets.isEmpty() ? null : sum;
  }

  /** Returns a part's values in a new array, or refuses one that is not finite. */
  public double[] numbers(Expression part) {
    return require(part, computed(part), Double::isFinite, "a finite number");
  }

  /** Returns a part's values if all pass a test, and otherwise shows a row that fails it. */
  public double[] require(Expression part, double[] values, DoublePredicate test, String wanted) {
    int[] failing = IntStream.range(0, values.length).filter(r -> !test.test(values[r])).toArray();
    if (failing.length == 0) {
      return values;
    }
    String cells =
        part.columns()
            .distinct()
            .map(column -> Lines.quoted(column) + " is " + cell(failing[0], place(column)))
            .collect(Collectors.joining(" and "));
    throw error.apply(
        "in %s of %s rows%s, %s is not %s. Correct those rows, or change the formula."
            .formatted(
                failing.length,
                values.length,
                cells.isEmpty() ? "" : ", as where " + cells,
                part,
                wanted));
  }

  private String cell(int row, int place) {
    double value = frame.get(row, place);
    List<String> levels = frame.column(place).levels();
    return levels.isEmpty() ? Words.written(value) : Lines.quoted(levels.get((int) value));
  }

  private double[] computed(Expression part) {
    if (part instanceof Name name) {
      return column(name);
    } else if (part instanceof Constant constant) {
      return IntStream.range(0, frame.rows()).mapToDouble(r -> constant.value()).toArray();
    } else if (Formula.isTextComparison(part)) {
      return compared((Chain) part);
    }
    double[] values = numbers(part.operands().get(0));
    for (int k = 1; k < part.operands().size(); k++) {
      double[] right = numbers(part.operands().get(k));
      DoubleBinaryOperator operator =
          binary(part instanceof Chain chain ? chain.operators().get(k - 1) : "log");
      Arrays.setAll(values, r -> operator.applyAsDouble(values[r], right[r]));
    }
    if (part.operands().size() == 1) {
      DoubleUnaryOperator function =
          unary(
              part instanceof Call call
                  ? call.function()
                  : part instanceof Prefixed prefixed ? prefixed.operator() : "+");
      Arrays.setAll(values, r -> function.applyAsDouble(values[r]));
    }
    return values;
  }

  /** A category whose levels are numbers serves as those numbers. */
  private double[] column(Name name) {
    int place = place(name.column());
    double[] values =
        IntStream.range(0, frame.rows()).mapToDouble(r -> frame.get(r, place)).toArray();
    List<String> levels = frame.column(place).levels();
    if (!levels.isEmpty()) {
      double[] numbers = levels.stream().mapToDouble(FormulaValues::plainNumber).toArray();
      Arrays.setAll(values, r -> numbers[(int) values[r]]);
      require(
          name,
          values,
          Double::isFinite,
          "a number; text can only be a category, or be compared as in " + name + " == \"...\"");
    }
    return values;
  }

  /** A comma could be a decimal mark or group thousands, so it makes no number here. */
  private static double plainNumber(String level) {
    return level.matches("-?\\d+(\\.\\d+)?") ? Double.parseDouble(level) : Double.NaN;
  }

  private double[] compared(Chain comparison) {
    int place = place(comparison.columns().findFirst().orElseThrow());
    if (!frame.column(place).isCategory()) {
      throw error.apply(
          comparison + " compares text with a column that holds none. Remove the quotation marks.");
    }
    int level = frame.column(place).levels().indexOf(level(comparison));
    boolean equal = comparison.operators().get(0).equals("==");
    return IntStream.range(0, frame.rows())
        .mapToDouble(r -> indicator((frame.get(r, place) == level) == equal))
        .toArray();
  }

  /** Returns the text in a comparison, or in a call of relevel. */
  public static String level(Expression part) {
    return part.operands().stream()
        .filter(Quoted.class::isInstance)
        .map(operand -> ((Quoted) operand).level())
        .findFirst()
        .orElseThrow();
  }

  private static DoubleUnaryOperator unary(String function) {
    return switch (function) {
      case "-" -> x -> -x;
      case "!" -> x -> indicator(x == 0);
      case "abs" -> Math::abs;
      case "exp" -> Math::exp;
      case "log" -> Math::log;
      case "log10" -> Math::log10;
      case "log1p" -> Math::log1p;
      case "log2" -> x -> Math.log(x) / Math.log(2);
      case "sqrt" -> Math::sqrt;
      case "+", "I", "offset" -> x -> x;
      default -> throw new IllegalArgumentException(function);
    };
  }

  private static DoubleBinaryOperator binary(String operator) {
    return switch (operator) {
      case "+" -> (a, b) -> a + b;
      case "-" -> (a, b) -> a - b;
      case "*" -> (a, b) -> a * b;
      case "/" -> (a, b) -> a / b;
      case "^" -> Math::pow;
      case "log" -> (a, base) -> base > 0 ? Math.log(a) / Math.log(base) : Double.NaN;
      case "==" -> (a, b) -> indicator(a == b);
      case "!=" -> (a, b) -> indicator(a != b);
      case "<" -> (a, b) -> indicator(a < b);
      case "<=" -> (a, b) -> indicator(a <= b);
      case ">" -> (a, b) -> indicator(a > b);
      case ">=" -> (a, b) -> indicator(a >= b);
      case "&" -> (a, b) -> indicator(a != 0 && b != 0);
      case "|" -> (a, b) -> indicator(a != 0 || b != 0);
      default -> throw new IllegalArgumentException(operator);
    };
  }

  private static double indicator(boolean condition) {
    return condition ? 1 : 0;
  }
}
