package org.dcadmm.problems.internal.data;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.dcadmm.problems.internal.formula.Design;
import org.dcadmm.problems.internal.formula.Expression;
import org.dcadmm.problems.internal.formula.Expression.Name;
import org.dcadmm.problems.internal.formula.Formula;
import org.dcadmm.problems.internal.formula.FormulaValues;
import org.dcadmm.problems.internal.table.Categories;
import org.jspecify.annotations.Nullable;

/** Computes a response that is more than a column: a function, binomial counts or survival. */
final class FormulaResponses {
  /** Computed times that agree to so many digits are tied, as 0.3 − 0.1 and 0.2 are meant to be. */
  private static final MathContext TIME_DIGITS = new MathContext(11);

  private FormulaResponses() {}

  static Responses of(
      Formula formula, FormulaValues table, int skipped, double @Nullable [] weights) {
    Expression first = formula.outcomes().get(0);
    double[] labels = table.numbers(first);
    double[] offset = table.offset(formula);
    if (formula.hasCounts()) {
      Expression second = formula.outcomes().get(1);
      double[] successes = table.require(first, labels, count -> count >= 0, "a count");
      double[] trials =
          table.require(second, table.numbers(second), count -> count >= 0, "a count");
      Arrays.setAll(trials, r -> successes[r] + trials[r]);
      table.require(formula.response, trials, count -> count < 1e15, "a pair of counts");
      return Responses.ofCounts(successes, trials, skipped, weights, offset);
    } else if (!formula.isSurvival()) {
      return new Responses(labels, List.of(), skipped, weights, offset);
    }
    Expression event = formula.outcomes().get(1);
    double[] events =
        table.require(
            event,
            table.numbers(event),
            value -> value == 0 || value == 1,
            "1 for an event or 0 for a censored row; compare other codes, as in "
                + event
                + " == 2");
    if (!(first instanceof Name)) {
      Arrays.setAll(labels, r -> BigDecimal.valueOf(labels[r]).round(TIME_DIGITS).doubleValue());
    }
    return Responses.ofSurvival(
        labels, new Survival(events, strata(formula, table)), skipped, weights, offset);
  }

  /** Numbers the combinations that occur, from 0. */
  private static int[] strata(Formula formula, FormulaValues table) {
    List<double[]> keys = new ArrayList<>();
    for (Expression call : formula.strata) {
      for (Expression operand : call.operands()) {
        if (Formula.withoutFactor(operand) instanceof Name name) {
          int place = table.place(name.column());
          double[] codes = new double[table.frame.rows()];
          Arrays.setAll(codes, r -> table.frame.get(r, place));
          keys.add(codes);
        } else {
          keys.add(table.numbers(operand));
        }
      }
    }
    Map<List<Double>, Integer> numbers = new HashMap<>();
    int[] strata = new int[table.frame.rows()];
    Arrays.setAll(
        strata,
        r ->
            numbers.computeIfAbsent(
                keys.stream().map(key -> key[r] + 0.0).toList(), key -> numbers.size()));
    return strata;
  }

  /** A level that is misspelt at one site would make all its rows censored, or all failures. */
  static void warnOfAbsentLevels(Formula formula, FormulaValues table, Consumer<String> warning) {
    Stream.of(List.of(formula.response), formula.strata, formula.offsets)
        .flatMap(List::stream)
        .flatMap(Expression::parts)
        .filter(Formula::isTextComparison)
        .forEach(
            comparison -> {
              List<String> levels =
                  Categories.present(
                      table.frame, table.place(comparison.columns().findFirst().orElseThrow()));
              if (!levels.contains(FormulaValues.level(comparison))) {
                warning.accept(
                    "no row has the category in %s. There are %s."
                        .formatted(comparison, Design.listed(levels)));
              }
            });
  }
}
