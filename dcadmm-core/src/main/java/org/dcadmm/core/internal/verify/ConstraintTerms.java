package org.dcadmm.core.internal.verify;

import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleBinaryOperator;
import org.dcadmm.api.ConstraintSet;
import org.dcadmm.api.Matrix;
import org.dcadmm.api.Objective;
import org.dcadmm.core.internal.comm.Payload;
import org.dcadmm.core.internal.comm.Scalar;
import org.dcadmm.core.internal.conic.Scales;
import org.dcadmm.core.internal.linalg.Matrices;
import org.dcadmm.core.internal.linalg.Vectors;
import org.dcadmm.core.internal.model.Constraint;
import org.dcadmm.core.internal.model.IntervalBlock;
import org.dcadmm.core.internal.model.PrimalDual;
import org.dcadmm.core.internal.model.Proximable;
import org.dcadmm.core.internal.model.Selection;
import org.dcadmm.core.internal.model.Separable;
import org.dcadmm.core.internal.model.Subproblem;

/**
 * What one agent's rows, sets and contributions add to the optimality conditions at a candidate.
 */
final class ConstraintTerms {
  /** Their part in the Lagrangian's gradient, and the size of its terms. */
  final double[] gradient;

  final double[] size;

  private final Subproblem problem;
  private final Scales scales;
  private final double[] x;
  private final double[] units;
  private final List<Violation> violations = new ArrayList<>();
  private final Scalar complementarity = new Scalar();

  /** The multipliers' products with slacks, less those with violations. */
  private final Scalar balance = new Scalar();

  /** The sum of the inequalities' slacks in equilibrated units, and their number. */
  private final Scalar slack = new Scalar();

  private final Scalar inequalities = new Scalar();

  /** For each coupling row: its multiplier, its value, the size of its terms, and its norm. */
  private final double[] couplingMultipliers;

  private final double[][] couplings;

  /** How far a row may be outside its ends, with the size of its terms and its norm. */
  private record Violation(double amount, double terms, double norm) {}

  ConstraintTerms(Subproblem problem, Scales scales, PrimalDual candidate) {
    this.problem = problem;
    this.scales = scales;
    x = candidate.x();
    units = scales.units();
    gradient = new double[x.length];
    size = new double[x.length];
    addRows(IntervalBlock.stacking(x.length, problem.rows()), candidate.rows());
    for (int c = 0; c < candidate.sets().length; c++) {
      Constraint constraint = problem.constraints().get(c);
      double[] normal = candidate.sets()[c];
      constraint
          .set()
          .bounds()
          .ifPresentOrElse(
              box -> addBox(box, constraint.selection(), normal), () -> addSet(constraint, normal));
    }
    double[] lower = problem.shape().couplingLower();
    double[] upper = problem.shape().couplingUpper();
    couplingMultipliers =
        Vectors.of(lower.length, r -> admissible(candidate.couplings()[r], lower[r], upper[r]));
    Matrix part = problem.contributions();
    addMultipliers(part, couplingMultipliers);
    couplings =
        new double[][] {
          Matrices.times(part, x), Matrices.termSizes(part, x), Matrices.termSizes(part, units)
        };
  }

  void offer(int shared, Payload payload) {
    payload
        .sum(size, problem.constraints().isEmpty() && scales.isFit() ? 0 : shared)
        .sum(complementarity);
    if (!scales.isFit()) {
      payload
          .sum(slack, inequalities, balance)
          .sum(couplings[0])
          .sum(couplings[1])
          .sum(couplings[2]);
    }
  }

  /**
   * Returns the worst violation, here or in a coupling, given each row's scale by its terms and
   * norm.
   */
  double worstViolation(DoubleBinaryOperator scale) {
    double[] lower = problem.shape().couplingLower();
    double[] upper = problem.shape().couplingUpper();
    for (int r = 0; r < lower.length; r++) {
      addRow(couplings[0][r], lower[r], upper[r], couplings[1][r], couplings[2][r]);
      addGap(couplings[0][r], lower[r], upper[r], couplingMultipliers[r], couplings[1][r]);
    }
    double worst = 0;
    for (Violation one : violations) {
      worst = Math.max(worst, Vectors.ratio(one.amount, scale.applyAsDouble(one.terms, one.norm)));
    }
    return worst;
  }

  /**
   * Slacks bound how far the cost is above the optimum, and violations how far below. Returns the
   * greater of the two, each weighted by its multipliers.
   */
  double gap() {
    return (complementarity.get() + Math.abs(balance.get())) / 2;
  }

  double meanSlack() {
    return Vectors.ratio(slack.get(), inequalities.get());
  }

  /** Returns the bounds that all who hold a variable know. */
  Separable knownBounds() {
    Separable bounds = new Separable(x.length);
    for (Constraint one : problem.constraints()) {
      one.set()
          .bounds()
          .ifPresent(
              box ->
                  one.selection()
                      .forEach(
                          (k, j) -> {
                            if (one.shared() || j >= problem.shape().shared()) {
                              bounds.narrow(j, box.lower(k), box.upper(k), 0);
                            }
                          }));
    }
    return bounds;
  }

  /** Returns a multiplier, or 0 if it belongs to an end that is missing. */
  static double admissible(double multiplier, double lower, double upper) {
    return Double.isInfinite(multiplier > 0 ? upper : lower) ? 0 : multiplier;
  }

  private void addRows(IntervalBlock rows, double[] given) {
    double[] multipliers =
        Vectors.of(given.length, r -> admissible(given[r], rows.lower[r], rows.upper[r]));
    addMultipliers(rows.map, multipliers);
    double[] terms = Matrices.termSizes(rows.map, x);
    double[] norms = Matrices.termSizes(rows.map, units);
    for (int r = 0; r < terms.length; r++) {
      addOwnRow(
          Matrices.compensatedRowTimes(rows.map, r, x),
          rows.lower[r],
          rows.upper[r],
          multipliers[r],
          terms[r],
          norms[r]);
    }
  }

  private void addBox(ConstraintSet.Bounds box, Selection variables, double[] normal) {
    variables.forEach(
        (k, j) -> {
          double multiplier = admissible(normal[j], box.lower(k), box.upper(k));
          gradient[j] += multiplier;
          size[j] += Math.abs(multiplier);
          addOwnRow(x[j], box.lower(k), box.upper(k), multiplier, 0, units[j]);
        });
  }

  /** Only what a projection removes is known to be a normal, so the given one is projected too. */
  private void addSet(Constraint constraint, double[] given) {
    Proximable set = constraint.proximable();
    double[] point = Matrices.times(set.map(), x);
    double[] own = constraint.units(units);
    double[] normal = constraint.inOwnSpace(given);
    Objective.Prox projection = set.prox();
    double[] member = new double[point.length];
    projection.apply(point, 1, member);
    ProxPair pair =
        ProxPair.near(
            projection,
            z -> 0,
            set.origin(),
            member,
            normal,
            Vectors.norm(point) + scales.shortest() * Vectors.norm(own),
            0);
    double[] outside = Vectors.difference(point, member);
    double extent = Vectors.maxAbsIn(own, Matrices.termSizes(set.map(), x));
    double distance = Vectors.maxAbsIn(own, outside);
    violations.add(new Violation(distance + Vectors.ROUNDOFF * extent, extent, 1));
    complementarity.add(2 * (pair.gap() + Math.abs(Vectors.dot(pair.subgradient(), outside))));
    addMultipliers(set.map(), pair.subgradient());
  }

  private void addMultipliers(Matrix a, double[] multipliers) {
    a.addTransposeTimes(multipliers, gradient);
    Matrices.forEach(a, (row, j, value) -> size[j] += Math.abs(value * multipliers[row]));
  }

  private void addOwnRow(
      double value, double lower, double upper, double multiplier, double terms, double norm) {
    addRow(value, lower, upper, terms, norm);
    addGap(value, lower, upper, multiplier, terms == 0 ? 0 : Math.abs(value));
    double room = Math.min(value - lower, upper - value);
    if (lower < upper && Double.isFinite(room) && norm > 0) {
      slack.add(Math.abs(room) / norm);
      inequalities.add(1);
    }
  }

  /**
   * Notes a row's violation.
   *
   * @param terms the size of the terms that were rounded to give its value
   */
  private void addRow(double value, double lower, double upper, double terms, double norm) {
    double outside = Math.max(lower - value, value - upper) + Vectors.ROUNDOFF * terms;
    if (!(outside <= 0)) {
      violations.add(
          new Violation(
              outside,
              Math.max(terms, Math.abs(value)) + Math.abs(Vectors.clamp(value, lower, upper)),
              norm));
    }
  }

  private void addGap(double value, double lower, double upper, double multiplier, double rounded) {
    if (multiplier != 0) {
      double product = multiplier * ((multiplier > 0 ? upper : lower) - value);
      complementarity.add(
          Math.abs(product) + 2 * Vectors.ROUNDOFF * Math.abs(multiplier) * rounded);
      balance.add(product);
    }
  }
}
