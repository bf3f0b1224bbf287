package org.dcadmm.core.internal.verify;

import java.util.Arrays;
import java.util.List;
import org.dcadmm.api.ConicForm;
import org.dcadmm.api.Matrix;
import org.dcadmm.api.QuadraticForm;
import org.dcadmm.core.internal.conic.ConeConstraint;
import org.dcadmm.core.internal.linalg.Matrices;
import org.dcadmm.core.internal.linalg.Vectors;
import org.dcadmm.core.internal.model.Separable;

/**
 * An affine lower bound on a function in conic form, by weak duality: its form's Lagrangian at some
 * multipliers, where that is stationary in the auxiliary variables.
 */
final class ConicBound {
  /** The bound's slope and the size of its terms, in x and then in the auxiliary variables. */
  final double[] gradient;

  final double[] size;

  /** The bound at x, and how far the auxiliary variables' residuals could move it. */
  double value;

  double doubt;

  /** The worst of those residuals, relative to its terms. It is infinite if there is no bound. */
  double residual;

  private final double[] v;
  private final int p;
  private final Separable bounds;

  /**
   * Finds the bound.
   *
   * @param solution the auxiliary variables, and the multipliers of the rows and then of the cones
   * @param share that of the cost's largest slope, below which no scale falls
   */
  ConicBound(ConicForm form, double[] x, double[] solution, double share) {
    p = x.length;
    gradient = new double[form.columns()];
    size = new double[form.columns()];
    bounds = new Separable(form.columns());
    List<ConeConstraint> cones = ConeConstraint.of(form);
    int next = form.columns() - p;
    v = Vectors.joined(x, Arrays.copyOf(solution, next));
    int length =
        next
            + form.rows().stream().mapToInt(block -> block.matrix().rows()).sum()
            + cones.stream().mapToInt(cone -> cone.offset().length).sum();
    if (solution.length != length) {
      residual = Double.POSITIVE_INFINITY;
      return;
    }
    form.cost().ifPresent(this::addCost);
    double[] costSize = size.clone();
    for (ConicForm.Linear block : form.rows()) {
      addRows(block, Arrays.copyOfRange(solution, next, next + block.matrix().rows()));
      next += block.matrix().rows();
    }
    for (ConeConstraint cone : cones) {
      addCone(cone, Arrays.copyOfRange(solution, next, next + cone.offset().length));
      next += cone.offset().length;
    }
    double steepest = Vectors.maxAbs(costSize);
    for (int j = p; j < v.length; j++) {
      double end = gradient[j] > 0 ? bounds.lower[j] : bounds.upper[j];
      double scale = costSize[j] + Math.min(size[j], steepest) + share * steepest;
      if (Double.isFinite(end)) {
        value += gradient[j] * (end - v[j]);
      } else {
        residual = Math.max(residual, Vectors.ratio(Math.abs(gradient[j]), scale));
        doubt += Math.abs(gradient[j] * v[j]);
      }
    }
  }

  private void addCost(QuadraticForm cost) {
    double[] product = Matrices.times(cost.matrix(), v);
    double[] linear = cost.linear();
    value += cost.constant() + Vectors.dot(v, linear) + Vectors.dot(v, product) / 2;
    Arrays.setAll(gradient, j -> product[j] + linear[j]);
    Arrays.setAll(size, j -> Math.abs(product[j]) + Math.abs(linear[j]));
  }

  /** A bound on an auxiliary variable takes up whatever is left of its gradient. */
  private void addRows(ConicForm.Linear block, double[] multipliers) {
    Matrix a = block.matrix();
    int[] entries = new int[a.rows()];
    Matrices.forEach(a, (row, j, entry) -> entries[row]++);
    for (int r = 0; r < multipliers.length; r++) {
      multipliers[r] =
          ConstraintTerms.admissible(multipliers[r], block.lower()[r], block.upper()[r]);
      value +=
          multipliers[r] == 0
              ? 0
              : multipliers[r]
                  * (a.rowTimes(r, v) - (multipliers[r] > 0 ? block.upper() : block.lower())[r]);
    }
    Matrices.forEach(
        a,
        (row, j, entry) -> {
          gradient[j] += entry * multipliers[row];
          size[j] += Math.abs(entry * multipliers[row]);
          if (entries[row] == 1 && j >= p) {
            double from = block.lower()[row] / entry;
            double to = block.upper()[row] / entry;
            bounds.narrow(j, Math.min(from, to), Math.max(from, to), 0);
          }
        });
  }

  /** Multipliers that are outside the dual cone are moved into it. */
  private void addCone(ConeConstraint constraint, double[] z) {
    double[] identity = constraint.cone().identity();
    Vectors.addScaled(constraint.cone().inverseMaxDualStep(identity, z), identity, z);
    value -=
        Vectors.dot(z, Matrices.times(constraint.matrix(), v))
            + Vectors.dot(z, constraint.offset());
    Matrices.forEach(
        constraint.matrix(),
        (row, j, entry) -> {
          gradient[j] -= entry * z[row];
          size[j] += Math.abs(entry * z[row]);
        });
  }
}
