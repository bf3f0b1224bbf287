package org.dcadmm.problems.model;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.dcadmm.api.InvalidInputException;

/**
 * A part's linear constraints: bounds where they have one variable, and otherwise rows. Each
 * remembers the entry of the user's constraint that it states.
 */
final class LinearRows {
  /**
   * An entry of a user's constraint, and what a multiplier is worth to it.
   *
   * @param above the factor of a positive multiplier, which belongs to an upper end
   * @param below the factor of a negative one
   */
  record Source(Label label, int entry, double above, double below) {
    String name() {
      return label.entryName(entry);
    }

    void credit(double multiplier, double[] sums) {
      double factor = multiplier > 0 ? above : below;
      if (factor != 0) {
        sums[label.first() + entry] += factor * multiplier;
      }
    }
  }

  record Row(double lower, double upper, Source source) {}

  record End(double value, Source source) {}

  final List<Label> labels = new ArrayList<>();
  final Affine.Builder coefficients = new Affine.Builder();
  final List<Row> rows = new ArrayList<>();
  final Map<Integer, End> lowerBounds = new HashMap<>();
  final Map<Integer, End> upperBounds = new HashMap<>();

  private Label label = new Label("", 0, 0, List.of());
  private int entry;
  private int multipliers;

  /** Makes room for the multipliers of a constraint. */
  Label declare(String name, int length, List<String> rowNames) {
    if (!rowNames.isEmpty() && rowNames.size() != length) {
      throw new InvalidInputException(
          rowNames.size()
              + " names were given for "
              + Refusal.entries(length)
              + ". Give one for each.");
    }
    Label declared = new Label(name, multipliers, length, rowNames);
    labels.add(declared);
    multipliers += length;
    return declared;
  }

  int multipliers() {
    return multipliers;
  }

  /** Says which entry the constraints that follow belong to. */
  void explain(Label constraint, int index) {
    label = constraint;
    entry = index;
  }

  /** Gives the constraints that follow a name, and no multiplier. */
  void explain(String name) {
    explain(new Label(name, 0, 0, List.of()), 0);
  }

  Source source(double above, double below) {
    return new Source(label, entry, above, below);
  }

  /** Requires u ≤ limit, where either is repeated to fit. */
  void atMost(Affine u, Affine limit, double factor) {
    Affine excess = u.plus(-1, limit);
    for (int r = 0; r < excess.length(); r++) {
      between(excess, r, Double.NEGATIVE_INFINITY, 0, factor, factor);
    }
  }

  /** Requires |u| ≤ limit. */
  void absoluteAtMost(Affine u, Affine limit, double factor) {
    if (!limit.isConstant()) {
      atMost(u, limit, factor);
      atMost(u.times(-1), limit, factor);
      return;
    }
    for (int r = 0; r < u.length(); r++) {
      double most = limit.offset[limit.fitted(r)];
      between(u, r, -most, most, factor, -factor);
    }
  }

  /** Requires lower ≤ a row, with its constant, ≤ upper. The factors are those of a source. */
  void between(Affine a, int row, double lower, double upper, double above, double below) {
    double least = lower == Double.NEGATIVE_INFINITY ? lower : lower - a.offset[row];
    double most = upper == Double.POSITIVE_INFINITY ? upper : upper - a.offset[row];
    if (!(least < Double.POSITIVE_INFINITY && most > Double.NEGATIVE_INFINITY)) {
      throw new InvalidInputException(
          "Entry "
              + (entry + 1)
              + " has an infinite limit that no number can meet. Correct its sign.");
    }
    boolean free = least == Double.NEGATIVE_INFINITY && most == Double.POSITIVE_INFINITY;
    if (free || (a.size(row) == 0 && least <= 0 && most >= 0)) {
      return;
    }
    if (least > most) {
      // Two rows let the solver prove that they contradict each other.
      addRow(a, row, least, Double.POSITIVE_INFINITY, source(above, below));
      addRow(a, row, Double.NEGATIVE_INFINITY, most, source(above, below));
    } else if (a.size(row) != 1
        || !bound(a.symbols[a.starts[row]], a.values[a.starts[row]], least, most, above, below)) {
      addRow(a, row, least, most, source(above, below));
    }
  }

  IntStream boundedSymbols() {
    return IntStream.concat(
        lowerBounds.keySet().stream().mapToInt(Integer::intValue),
        upperBounds.keySet().stream().mapToInt(Integer::intValue));
  }

  private void addRow(Affine a, int row, double lower, double upper, Source source) {
    coefficients.add(a, a.starts[row], a.starts[row + 1], 1).endRow();
    rows.add(new Row(lower, upper, source));
  }

  /** Narrows a variable's bounds, unless that would leave it no value or overflow. */
  private boolean bound(
      int symbol, double coefficient, double least, double most, double above, double below) {
    boolean flips = coefficient < 0;
    double lower = (flips ? most : least) / coefficient + 0.0;
    double upper = (flips ? least : most) / coefficient + 0.0;
    End oldLower = lowerBounds.get(symbol);
    End oldUpper = upperBounds.get(symbol);
    if (Double.isFinite(least) != Double.isFinite(least / coefficient)
        || Double.isFinite(most) != Double.isFinite(most / coefficient)
        || (oldLower != null && oldLower.value() > upper)
        || (oldUpper != null && oldUpper.value() < lower)) {
      return false;
    }
    Source source =
        source((flips ? below : above) / coefficient, (flips ? above : below) / coefficient);
    if (Double.isFinite(lower) && (oldLower == null || oldLower.value() < lower)) {
      lowerBounds.put(symbol, new End(lower, source));
    }
    if (Double.isFinite(upper) && (oldUpper == null || oldUpper.value() > upper)) {
      upperBounds.put(symbol, new End(upper, source));
    }
    return true;
  }
}
