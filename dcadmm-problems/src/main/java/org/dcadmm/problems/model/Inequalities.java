package org.dcadmm.problems.model;

import java.util.HashMap;
import java.util.Map;
import org.dcadmm.problems.model.Evaluation.Call;

/** Checks the signs of one statement's curved functions, and states it in rows and cones. */
final class Inequalities {
  private final Evaluation evaluation;
  private final Draft draft;

  /** The variable that bounds each curved symbol. */
  private final Map<Integer, Affine> epigraphs = new HashMap<>();

  Inequalities(Evaluation evaluation) {
    this.evaluation = evaluation;
    draft = evaluation.draft();
  }

  /** Requires lower ≤ middle ≤ upper, in one row for each entry where the ends are constant. */
  void range(Label label, Affine lower, Affine middle, Affine upper) {
    if (lower.isConstant() && upper.isConstant() && Evaluation.isAffine(middle)) {
      for (int r = 0; r < label.length(); r++) {
        draft.rows.explain(label, r);
        draft.rows.between(
            middle,
            middle.fitted(r),
            lower.offset[lower.fitted(r)],
            upper.offset[upper.fitted(r)],
            1,
            1);
      }
      return;
    }
    Affine above = middle.plus(-1, lower);
    Affine below = middle.plus(-1, upper);
    for (int r = 0; r < label.length(); r++) {
      draft.rows.explain(label, r);
      compare(above, above.fitted(r), Relation.AT_LEAST);
      compare(below, below.fitted(r), Relation.AT_MOST);
    }
  }

  /** Requires that a row, which is the left side less the right, stands to 0 as stated. */
  void compare(Affine difference, int row, Relation relation) {
    int curved = difference.firstCurved(row);
    int end = difference.starts[row + 1];
    double lower = relation == Relation.AT_MOST ? Double.NEGATIVE_INFINITY : 0;
    double upper = relation == Relation.AT_LEAST ? Double.POSITIVE_INFINITY : 0;
    requireCurvature(
        difference,
        row,
        lower,
        upper,
        relation == Relation.EQUAL
            ? "Both sides of '==' must be affine. Use '<=' or '>=' if only one direction matters."
            : "The lesser side must be convex and the greater side concave. Check the signs and the direction.");
    if (curved == end || !Double.isFinite(difference.offset[row])) {
      draft.rows.between(difference, row, lower, upper, 1, 1);
      return;
    }
    if (curved == end - 1) {
      Call call = evaluation.callOf(difference.symbols[curved]);
      double weight = difference.values[curved];
      Affine limit =
          new Affine.Builder()
              .add(difference, difference.starts[row], curved, -1 / weight)
              .shift(-difference.offset[row] / weight)
              .endRow()
              .build();
      Affine argument = call.argumentOf(difference.symbols[curved]);
      boolean repeated = !call.atom().isElementwise() && difference.length() > 1;
      if (!repeated && call.blaming(() -> call.atom().limit(argument, limit, 1 / weight, draft))) {
        return;
      }
    }
    draft.rows.between(linearised(difference, row, 0), 0, lower, upper, 1, 1);
  }

  /** Refuses a row that is not convex if it has an upper end, or not concave if it has a lower. */
  void requireCurvature(Affine value, int row, double lower, double upper, String rule) {
    for (int k = value.firstCurved(row); k < value.starts[row + 1]; k++) {
      Call call = evaluation.callOf(value.symbols[k]);
      boolean convex = call.atom().sign() * value.values[k] > 0;
      if (Double.isFinite(convex ? lower : upper)) {
        throw call.place()
            .refusal(
                "This "
                    + (call.isConcave() ? "concave" : "convex")
                    + " function makes the problem not convex. "
                    + rule);
      }
    }
  }

  /** Returns a row with a variable for each curved symbol. The row's end suggests their sizes. */
  Affine linearised(Affine value, int row, double end) {
    Affine.Builder linear = new Affine.Builder().shift(value.offset[row]);
    linear.add(value, value.starts[row], value.firstCurved(row), 1);
    for (int k = value.firstCurved(row); k < value.starts[row + 1]; k++) {
      double size = Math.abs((end - value.offset[row]) / value.values[k]);
      linear.add(epigraph(value.symbols[k], size), 0, value.values[k]);
    }
    return linear.endRow().build();
  }

  Affine epigraph(int symbol, double size) {
    return epigraphs.computeIfAbsent(
        symbol,
        unused -> {
          Call call = evaluation.callOf(symbol);
          return call.blaming(
              () -> {
                Affine t = draft.auxiliary(1);
                call.atom().bound(call.argumentOf(symbol), t, size, draft);
                return t;
              });
        });
  }
}
