package org.dcadmm.problems.internal.formula;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dcadmm.api.Matrix;
import org.dcadmm.problems.internal.formula.Expression.Name;
import org.dcadmm.problems.internal.table.Layouts;
import org.dcadmm.problems.internal.text.Limits;

/**
 * The columns that a formula gives, in the order and the coding of R's {@code model.matrix} with
 * treatment contrasts, but without the intercept. It holds no rows.
 */
public final class ModelMatrix {
  private static final int WIDEST = 100_000;
  private static final List<String> TRUTH = List.of("FALSE", "TRUE");

  /**
   * A variable as one term has it.
   *
   * @param levels none for numbers
   * @param skipped 1 if the first level is the reference, and 0 if every level has an indicator
   */
  private record Coded(
      Expression variable, String label, List<String> levels, boolean logical, int skipped) {
    int width() {
      return levels.isEmpty() ? 1 : levels.size() - skipped;
    }

    String name(int k) {
      return levels.isEmpty() || (logical && skipped == 1)
          ? label
          : label + "=" + levels.get(k + skipped);
    }
  }

  private final Formula formula;
  private final Map<String, ModelColumn> columns = new HashMap<>();
  private final List<List<Coded>> terms = new ArrayList<>();

  ModelMatrix(Formula formula, List<ModelColumn> sources) {
    this.formula = formula;
    sources.forEach(column -> columns.put(column.name(), column));
    Map<Expression, Long> spellings =
        formula
            .variables()
            .filter(variable -> !levels(variable).isEmpty())
            .collect(Collectors.groupingBy(Formula::withoutFactor, Collectors.counting()));
    boolean spansConstant = formula.intercept || formula.isSurvival();
    for (List<Expression> term : formula.terms) {
      List<Coded> coded = new ArrayList<>();
      for (Expression variable : term) {
        Expression inner = Formula.withoutFactor(variable);
        List<String> levels = levels(variable);
        boolean contrasted = !levels.isEmpty() && hasMargin(term, variable);
        if (!spansConstant && !levels.isEmpty()) {
          spansConstant = true;
          contrasted = false;
        }
        coded.add(
            new Coded(
                variable,
                label(spellings.getOrDefault(inner, 1L) == 1 ? inner : variable),
                levels,
                isLogical(variable),
                contrasted ? 1 : 0));
      }
      terms.add(coded);
    }
    if (terms.stream().mapToDouble(ModelMatrix::width).sum() > WIDEST) {
      throw Formula.refusal(
          "it has more than " + WIDEST + " coefficients. Give fewer interactions.");
    }
  }

  /** Returns a variable's name, which is a column's own without backticks. */
  public static String label(Expression variable) {
    return variable instanceof Name name ? name.column() : variable.toString();
  }

  /** Returns whether an earlier term spans what is left of this one without a variable. */
  private boolean hasMargin(List<Expression> term, Expression variable) {
    List<Expression> margin = term.stream().filter(other -> !other.equals(variable)).toList();
    return margin.isEmpty()
        || formula.terms.subList(0, terms.size()).stream()
            .anyMatch(earlier -> earlier.containsAll(margin));
  }

  private ModelColumn source(Name name) {
    return columns.getOrDefault(name.column(), ModelColumn.numeric(name.column()));
  }

  private boolean isLogical(Expression variable) {
    return variable instanceof Name name
        ? source(name).unit().equals(ModelColumn.LOGICAL)
        : Formula.isCondition(variable);
  }

  private List<String> levels(Expression variable) {
    if (isLogical(variable)) {
      return TRUTH;
    } else if (variable.calls("factor")) {
      return levels(variable.operands().get(0));
    } else if (variable.calls("relevel")) {
      String reference = FormulaValues.level(variable);
      List<String> all = levels(variable.operands().get(0));
      return Stream.concat(
              all.stream().filter(reference::equals),
              all.stream().filter(level -> !level.equals(reference)))
          .toList();
    }
    return variable instanceof Name name ? source(name).levels() : List.of();
  }

  /** Refuses a level that the terms name but no row has, given the levels of all sites. */
  void requireKnownLevels() {
    formula
        .variables()
        .flatMap(Expression::parts)
        .filter(part -> part.calls("relevel") || Formula.isTextComparison(part))
        .forEach(
            part -> {
              List<String> levels =
                  source(new Name(part.columns().findFirst().orElseThrow())).levels();
              if (!levels.isEmpty() && !levels.contains(FormulaValues.level(part))) {
                throw Formula.refusal(
                    "%s names a category that no row has. Choose one of %s."
                        .formatted(part, Design.listed(levels)));
              }
            });
  }

  private static double width(List<Coded> term) {
    return term.stream().mapToDouble(Coded::width).reduce(1, (a, b) -> a * b);
  }

  /** Returns the names, in which a term's first variable changes fastest. */
  List<String> names() {
    List<String> names = new ArrayList<>();
    for (List<Coded> term : terms) {
      for (int k = 0; k < width(term); k++) {
        List<String> parts = new ArrayList<>();
        int rest = k;
        for (Coded coded : term) {
          parts.add(coded.name(rest % coded.width()));
          rest /= coded.width();
        }
        names.add(String.join(":", parts));
      }
    }
    return names;
  }

  /** Encodes a table's rows. A term has at most one entry in each. */
  Matrix encode(FormulaValues table) {
    int rows = table.frame.rows();
    Limits.requireMemory(40L * rows * terms.size(), "the formula's matrix", table.error);
    Matrix.Builder matrix =
        Matrix.builder(rows, (int) terms.stream().mapToDouble(ModelMatrix::width).sum());
    int first = 0;
    for (List<Coded> term : terms) {
      double[] entries = new double[rows];
      Arrays.fill(entries, 1);
      int[] places = new int[rows];
      int stride = 1;
      for (Coded coded : term) {
        double[] values = values(coded, table);
        for (int r = 0; r < rows; r++) {
          if (coded.levels.isEmpty()) {
            entries[r] *= values[r];
          } else {
            places[r] += stride * ((int) values[r] - coded.skipped);
            entries[r] *= values[r] < coded.skipped ? 0 : 1;
          }
        }
        stride *= coded.width();
      }
      if (!Arrays.stream(entries).allMatch(Double::isFinite)) {
        throw table.error.apply("an interaction in the formula overflows. Rescale its columns.");
      }
      for (int r = 0; r < rows; r++) {
        if (entries[r] != 0) {
          matrix.add(r, first + places[r], entries[r]);
        }
      }
      first += (int) width(term);
    }
    return Layouts.best(matrix.build());
  }

  /** Returns each row's number, or the place of its level. */
  private static double[] values(Coded coded, FormulaValues table) {
    Expression inner = Formula.withoutFactor(coded.variable);
    if (coded.levels.isEmpty()) {
      return table.numbers(inner);
    } else if (coded.logical) {
      return table.require(inner, table.numbers(inner), v -> v == 0 || v == 1, "TRUE or FALSE");
    }
    int place = table.place(label(inner));
    int[] ranks =
        Design.ranks(
            new ModelColumn(coded.label, coded.levels, ""), table.frame, place, table.error);
    return IntStream.range(0, table.frame.rows())
        .mapToDouble(r -> ranks[(int) table.frame.get(r, place)])
        .toArray();
  }
}
