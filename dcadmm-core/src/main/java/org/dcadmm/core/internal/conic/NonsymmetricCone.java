package org.dcadmm.core.internal.conic;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.DoublePredicate;
import org.dcadmm.core.internal.linalg.DenseCholesky;
import org.dcadmm.core.internal.linalg.Vectors;
import org.jspecify.annotations.Nullable;

/**
 * A cone in three dimensions that is not its own dual, known by the dual's barrier f*(z) = −Σ c·log
 * ψ. Each ψ is linear, or linear plus one concave function g of two entries that is homogeneous.
 *
 * <p>The scaling and the second-order term are those of Dahl and Andersen (2022). Near the boundary
 * the Hessian's condition is 1/μ², so it is only ever held as a sum of squares.
 */
abstract class NonsymmetricCone implements Cone {
  private static final int MOST_NEWTON_STEPS = 50;
  private static final int BISECTIONS = 30;

  /** Nearer to the central path than this, the second secant equation is rounding error. */
  private static final double CENTRAL = Math.sqrt(Vectors.ROUNDOFF);

  private @Nullable Barrier barrier;

  /** H⁻¹ is the sum of their outer products. */
  private double[][] roots = {};

  /** One −c·log ψ, with ψ's gradient and whether it holds g. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Term(double weight, double value, boolean curved, double... gradient) {}

  /** The dual barrier at a point. */
  static final class Barrier {
    private final List<Term> terms;
    private final double k;
    private final double[] kGradient;
    private final double[] p;
    private final double[] q;

    /** The Hessian is the sum of their outer products. */
    private final List<double[]> rows = new ArrayList<>();

    private final DenseCholesky hessian;

    /**
     * With p and q the gradients of the logarithms of its two entries, g has the Hessian −k·(p −
     * q)².
     */
    Barrier(List<Term> terms, double k, double[] kGradient, double[] p, double[] q) {
      this.terms = terms;
      this.k = k;
      this.kGradient = kGradient;
      this.p = p;
      this.q = q;
      for (Term term : terms) {
        rows.add(Vectors.times(Math.sqrt(term.weight) / term.value, term.gradient));
        if (term.curved) {
          rows.add(
              Vectors.times(Math.sqrt(term.weight * k / term.value), Vectors.difference(p, q)));
        }
      }
      double[][] columns = new double[3][];
      Arrays.setAll(columns, j -> Vectors.of(rows.size(), r -> rows.get(r)[j]));
      hessian = DenseCholesky.ofColumns(columns);
    }

    double[] negativeGradient() {
      double[] sum = new double[3];
      terms.forEach(term -> Vectors.addScaled(term.weight / term.value, term.gradient, sum));
      return sum;
    }

    double hessianProduct(double[] a, double[] b) {
      double sum = 0;
      for (double[] row : rows) {
        sum += Vectors.dot(row, a) * Vectors.dot(row, b);
      }
      return sum;
    }

    double[] solve(double[] v) {
      double[] solution = v.clone();
      hessian.solve(solution);
      return solution;
    }

    double[] thirdDerivative(double[] a, double[] b) {
      double[] d = Vectors.difference(p, q);
      double da = Vectors.dot(d, a);
      double db = Vectors.dot(d, b);
      double[] sum = new double[3];
      for (Term term : terms) {
        double factor = term.weight / term.value;
        double alongA = Vectors.dot(term.gradient, a) / term.value;
        double alongB = Vectors.dot(term.gradient, b) / term.value;
        Vectors.addScaled(
            -factor * (2 * alongA * alongB + (term.curved ? k * da * db / term.value : 0)),
            term.gradient,
            sum);
        if (term.curved) {
          Vectors.addScaled(-factor * k * (da * alongB + db * alongA), d, sum);
          Vectors.addScaled(factor * da * db, kGradient, sum);
          Vectors.addScaled(
              -factor * k * (Vectors.dot(p, a) * db + Vectors.dot(p, b) * da), p, sum);
          Vectors.addScaled(factor * k * (Vectors.dot(q, a) * db + Vectors.dot(q, b) * da), q, sum);
        }
      }
      return sum;
    }
  }

  /** Returns the dual barrier at a point inside the dual cone. */
  abstract Barrier dualBarrier(double[] z);

  abstract boolean isInside(double x, double y, double z);

  abstract boolean isInsideDual(double u, double v, double w);

  @Override
  public final int size() {
    return 3;
  }

  @Override
  public final int degree() {
    return 3;
  }

  /** H⁻¹ takes s to z and −∇f*(z) to −∇f(s), and is the BFGS update of (μ∇²f*)⁻¹ that does so. */
  @Override
  public final void updateScaling(double[] s, double[] z) {
    Barrier at = dualBarrier(z);
    barrier = at;
    double mu = Vectors.dot(s, z) / 3;
    double[] ds = Vectors.difference(s, Vectors.times(mu, at.negativeGradient()));
    double[] dz = Vectors.difference(z, centralMultiplier(Vectors.times(1 / mu, s), z, at));
    Vectors.addScaled(-Vectors.dot(dz, s) / (3 * mu), z, dz);
    double offCentre = Vectors.dot(ds, dz);
    double[] second;
    double[] third;
    if (offCentre > CENTRAL * mu) {
      second = Vectors.times(1 / Math.sqrt(offCentre), dz);
      third = cross(s, ds);
    } else {
      // Near the boundary s and z are orthogonal, and the Hessian is all but diagonal in this
      // basis.
      double[] boundary =
          cross(
              s,
              Vectors.dot(s, z) < Vectors.norm(s) * Vectors.norm(z) / 2
                  ? z
                  : new double[] {0, -s[2], s[1]});
      second = Vectors.times(1 / Math.sqrt(mu * at.hessianProduct(boundary, boundary)), boundary);
      third = cross(s, boundary);
      Vectors.addScaled(-mu * at.hessianProduct(second, third), second, third);
    }
    roots =
        new double[][] {
          Vectors.times(1 / Math.sqrt(3 * mu), z),
          second,
          Vectors.times(1 / Math.sqrt(mu * at.hessianProduct(third, third)), third)
        };
  }

  @Override
  public final double[] inverseScaling(double[] v) {
    double[] sum = new double[3];
    for (double[] root : roots) {
      Vectors.addScaled(Vectors.dot(root, v), root, sum);
    }
    return sum;
  }

  @Override
  public final double[] centralSlack() {
    return Objects.requireNonNull(barrier).negativeGradient();
  }

  @Override
  public final double[] secondOrder(double[] ds, double[] dz) {
    Barrier at = Objects.requireNonNull(barrier);
    return Vectors.times(-0.5, at.thirdDerivative(dz, at.solve(ds)));
  }

  @Override
  public final double inverseMaxStep(double[] s, double[] ds) {
    return least(t -> isInside(t * s[0] + ds[0], t * s[1] + ds[1], t * s[2] + ds[2]));
  }

  @Override
  public final double inverseMaxDualStep(double[] z, double[] dz) {
    return least(t -> isInsideDual(t * z[0] + dz[0], t * z[1] + dz[1], t * z[2] + dz[2]));
  }

  /** Returns −∇f(s), which minimises sᵀz + f*(z), by damped Newton steps. */
  private double[] centralMultiplier(double[] s, double[] start, Barrier atStart) {
    double[] z = start;
    Barrier at = atStart;
    for (int k = 0; k < MOST_NEWTON_STEPS; k++) {
      double[] slope = Vectors.difference(at.negativeGradient(), s);
      double[] step = at.solve(slope);
      double decrement = Math.sqrt(Math.abs(Vectors.dot(slope, step)));
      double[] next = z.clone();
      Vectors.addScaled(decrement < 0.25 ? 1 : 1 / (1 + decrement), step, next);
      boolean inside = isInsideDual(next[0], next[1], next[2]);
      if (!inside || decrement < Math.sqrt(CENTRAL)) {
        return inside ? next : z;
      }
      z = next;
      at = dualBarrier(z);
    }
    return z;
  }

  /** Returns the least t that passes, from above, by bisection of its logarithm. */
  private static double least(DoublePredicate inside) {
    double low = Vectors.ROUNDOFF * Vectors.ROUNDOFF;
    if (inside.test(low)) {
      return 0;
    }
    double high = 1 / (low * low * low);
    for (int k = 0; k < BISECTIONS; k++) {
      double middle = Math.sqrt(low * high);
      if (inside.test(middle)) {
        high = middle;
      } else {
        low = middle;
      }
    }
    return high;
  }

  private static double[] cross(double[] a, double[] b) {
    return new double[] {
      a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]
    };
  }
}
