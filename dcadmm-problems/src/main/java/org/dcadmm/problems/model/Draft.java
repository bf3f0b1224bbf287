package org.dcadmm.problems.model;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dcadmm.api.ConstraintSet;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.core.Coupling;
import org.dcadmm.problems.Sets;
import org.dcadmm.problems.model.LinearRows.Source;
import org.jspecify.annotations.Nullable;

/** A part's statements as the solver takes them, with the present data, but still over symbols. */
final class Draft {
  static final Affine ONE = Affine.constant(1);

  /**
   * An affine image that lies in a set. A norm's limit takes its multiplier from the set's normal.
   */
  record Member(
      ConstraintSet set, Affine image, Source source, ToDoubleFunction<double[]> multiplier) {}

  final Part part;
  final Cost cost = new Cost();
  final LinearRows rows = new LinearRows();
  final List<Member> members = new ArrayList<>();

  private final Map<String, Affine> contributions = new LinkedHashMap<>();
  private int auxiliaries;
  private @Nullable Affine unit;

  Draft(Part part) {
    this.part = part;
  }

  /** Returns so many new variables, which results leave out of their values. */
  Affine auxiliary(int count) {
    if (count > Model.MOST_VARIABLES - auxiliaries) {
      throw new InvalidInputException(
          "This needs more than the limit of "
              + Model.MOST_VARIABLES
              + " auxiliary variables. Use fewer entries.");
    }
    auxiliaries += count;
    return Affine.symbols(Affine.AUXILIARY + auxiliaries - count, count);
  }

  int auxiliaries() {
    return auxiliaries;
  }

  /** Returns a variable that is fixed at 1. */
  Affine unit() {
    if (unit == null) {
      unit = auxiliary(1);
      rows.between(unit, 0, 1, 1, 0, 0);
    }
    return unit;
  }

  /** Returns new variables that equal the running sums of x, in as many coefficients as x has. */
  Affine runningSum(Affine x) {
    Affine sums = auxiliary(x.length());
    for (int r = 0; r < x.length(); r++) {
      Affine.Builder step = new Affine.Builder().add(x, r, 1);
      if (r > 0) {
        step.add(sums, r - 1, 1);
      }
      rows.between(step.add(sums, r, -1).endRow().build(), 0, 0, 0, 0, 0);
    }
    return sums;
  }

  /** Requires that some vectors, joined, lie in a set. */
  void within(ConstraintSet set, Affine... parts) {
    members.add(new Member(set, image(parts), rows.source(0, 0), normal -> 0));
  }

  /** An image needs a variable, so a constant one is a multiple of the unit. */
  private Affine image(Affine... parts) {
    Affine image = parts.length == 1 ? parts[0] : Affine.stack(List.of(parts));
    return image.isConstant() ? unit().scaled(image.length(), r -> image.offset[r]) : image;
  }

  /** Requires ‖u‖ ≤ limit. */
  void normAtMost(Affine u, Affine limit, double factor) {
    Source source = rows.source(factor, factor);
    int n = u.length();
    members.add(
        limit.isConstant() && limit.offset[0] > 0
            ? new Member(
                Sets.ball(new double[n], limit.offset[0]), image(u), source, Reduction.NORM2::value)
            : new Member(
                Sets.secondOrderCone(n + 1), image(u, limit), source, normal -> -normal[n]));
  }

  /**
   * Requires ‖u‖² ≤ t, which is ‖(2u, t/s − s)‖ ≤ t/s + s. With s² near t its entries are of one
   * size, without which first-order steps stall.
   */
  void squaresAtMost(Affine u, Affine t, double likelySize) {
    double s = likelySize > 1 && likelySize < 1e100 ? Math.sqrt(likelySize) : 1;
    Affine scaled = t.times(1 / s);
    within(
        Sets.secondOrderCone(u.length() + 2),
        u.times(2),
        scaled.plus(-s, ONE),
        scaled.plus(s, ONE));
  }

  /**
   * Adds to a coupling. A constant becomes the column of a fixed variable, since moving it to the
   * coupling's ends would show it to all agents.
   */
  void contribute(Coupling coupling, Expression expression) {
    Evaluation evaluation = Evaluation.in(this);
    rows.explain("contribution to " + coupling.name());
    Affine given = evaluation.of(expression);
    if (given.isMatrix() || (given.length() != 1 && given.length() != coupling.size())) {
      throw expression.refusal(
          "This has "
              + (given.isMatrix() ? "the form of a matrix" : Refusal.entries(given.length()))
              + " but the coupling has "
              + coupling.size()
              + (coupling.size() == 1
                  ? " row. Sum the entries, or give the coupling their number of rows."
                  : " rows. Give one entry for each."));
    }
    Affine.requireRoom(
        given.length() == 1 ? (long) coupling.size() * given.size(0) : 0,
        given.stored() + coupling.size());
    Inequalities curved = new Inequalities(evaluation);
    Affine.Builder sum = new Affine.Builder();
    Affine earlier = contributions.get(coupling.name());
    for (int r = 0; r < coupling.size(); r++) {
      int row = given.fitted(r);
      curved.requireCurvature(
          given,
          row,
          coupling.lower(r),
          coupling.upper(r),
          "A contribution may be convex only if the coupling has no lower end, and concave only if it has no upper end.");
      if (!Double.isFinite(given.offset[row])) {
        throw expression.refusal("Entry " + (r + 1) + " is infinite. Correct the data.");
      }
      Affine linear =
          given.firstCurved(row) == given.starts[row + 1]
              ? given
              : curved.linearised(
                  given,
                  row,
                  Double.isFinite(coupling.upper(r)) ? coupling.upper(r) : coupling.lower(r));
      int at = linear.fitted(row);
      sum.add(linear, linear.starts[at], linear.starts[at + 1], 1);
      if (given.offset[row] != 0) {
        sum.add(unit(), 0, given.offset[row]);
      }
      (earlier == null ? sum : sum.add(earlier, r, 1)).endRow();
    }
    contributions.put(coupling.name(), sum.build());
  }

  /** Returns, for a part without variables, whether it has a cost or a false constraint. */
  boolean hasConstantPart() {
    return cost.constant() != 0 || !rows.rows.isEmpty();
  }

  Map<String, Affine> contributions() {
    return contributions;
  }

  /** Returns the declared shared entries that it mentions, in any order and with repeats. */
  IntStream sharedSymbols() {
    IntStream mentioned =
        Stream.of(
                cost.parts(),
                Stream.of(rows.coefficients.build()),
                members.stream().map(Member::image),
                contributions.values().stream())
            .flatMap(parts -> parts)
            .flatMapToInt(affine -> IntStream.of(affine.symbols));
    return IntStream.concat(mentioned, rows.boundedSymbols())
        .filter(symbol -> symbol < Affine.PRIVATE);
  }
}
