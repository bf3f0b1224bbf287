package org.dcadmm.core.internal.newton;

import java.util.Arrays;
import java.util.function.Consumer;
import org.dcadmm.api.Matrix;
import org.dcadmm.core.internal.comm.Payload;
import org.dcadmm.core.internal.comm.Scalar;
import org.dcadmm.core.internal.linalg.Matrices;
import org.dcadmm.core.internal.linalg.Vectors;

/**
 * One agent's part in solving the regularised Newton equations for a step (x, y, z, s):
 *
 * <pre>
 * Hx + Eᵀy + Gᵀz = r.x     Ex = r.y     Gx + s = r.z     z₀ ∘ s + s₀ ∘ z = r.s
 * </pre>
 *
 * <p>The slacks and the inequalities' multipliers have closed forms, which leaves one unknown for
 * each variable and row. A solve has two halves, with an exchange between them.
 */
final class StepEquations {
  /** A row with no ends has this weight, in place of none. */
  private static final double WEIGHTLESS = 1e-120;

  final Constraints constraints;
  final LocalKkt kkt;

  /** What each equation gives way, for a unit of its own unknown. */
  final KktVector regularisation;

  private final ConicProgram program;
  private final CurvedTerms curved;
  private final double[] weights;

  /** The sum of the weights on each variable's bounds and on each row. */
  private final double[] totals;

  private Matrix curvature;
  private KktVector at;

  /** A right-hand side between the two halves of its solve. */
  final class Condensed {
    final KktVector residual;

    /** The terms of the interface's right-hand side, which become their sums. */
    final double[] onInterface;

    /** The part of a product with the solution that does not depend on the interface. */
    final Scalar product = new Scalar();

    private final double[] shifted;
    private final double[] pulls;
    private final double[] forward;

    private Condensed(KktVector residual) {
      this.residual = residual;
      shifted = residual.z.clone();
      pulls = new double[totals.length];
      for (int i = 0; i < weights.length; i++) {
        shifted[i] -= residual.s[i] / at.z[i];
        pulls[constraints.sides[i]] += constraints.signs[i] * weights[i] * shifted[i];
      }
      for (int e = 0; e < residual.y.length; e++) {
        pulls[constraints.equalities[e]] = residual.y[e] / regularisation.y[e];
      }
      double[] own = new double[totals.length];
      for (int c = 0; c < own.length; c++) {
        own[c] = c < program.size ? residual.x[c] + pulls[c] : pulls[c] / totals[c];
      }
      for (SecondOrderCone cone : constraints.cones) {
        cone.put(
            Vectors.difference(cone.part(shifted), cone.slackFor(cone.part(residual.s))), shifted);
        constraints.addConeTranspose(cone, cone.weigh(cone.part(shifted)), own);
      }
      forward = kkt.forward(own, residual.prices);
      onInterface = kkt.onInterface(forward);
    }

    /** Offers it for the exchange, with its part in the product of its solution with another. */
    void offer(Condensed other, Payload payload) {
      KktVector offset = recover(new double[totals.length], new double[residual.prices.length]);
      product.set(kkt.product(forward, other.forward) + other.residual.dot(offset));
      payload.sum(onInterface).sum(product);
    }

    /** Returns the step, given the interface's part of it. */
    KktVector expand(double[] solved) {
      return recover(
          kkt.backward(forward, solved),
          Arrays.copyOfRange(solved, program.shared, program.shared + residual.prices.length));
    }

    /**
     * A row's value follows from its multiplier, which is more accurate than a·x under a large
     * weight.
     */
    private KktVector recover(double[] own, double[] prices) {
      KktVector step = constraints.newVector();
      System.arraycopy(own, 0, step.x, 0, step.x.length);
      Vectors.copy(prices, step.prices);
      for (int e = 0; e < step.y.length; e++) {
        int c = constraints.equalities[e];
        step.y[e] = c < program.size ? own[c] * totals[c] - pulls[c] : own[c];
      }
      for (int i = 0; i < weights.length; i++) {
        int c = constraints.sides[i];
        double value = c < program.size ? own[c] : (own[c] + pulls[c]) / totals[c];
        step.z[i] = weights[i] * (constraints.signs[i] * value - shifted[i]);
        step.s[i] = (residual.s[i] - at.s[i] * step.z[i]) / at.z[i];
      }
      for (SecondOrderCone cone : constraints.cones) {
        double[] value = constraints.coneProduct(cone, step.x);
        cone.put(cone.weigh(Vectors.difference(value, cone.part(shifted))), step.z);
        cone.put(Vectors.difference(cone.part(residual.z), value), step.s);
      }
      return step;
    }
  }

  StepEquations(Constraints constraints, boolean keepsRows) {
    this.constraints = constraints;
    program = constraints.program;
    curved = new CurvedTerms(program);
    regularisation = constraints.newVector();
    at = regularisation;
    weights = new double[constraints.sides.length];
    totals = new double[program.lower.length];
    curvature = Matrix.builder(program.size, program.size).build();
    Consumer<Matrices.EntryVisitor> varying =
        visitor -> {
          curved.pattern(visitor);
          constraints.cones.forEach(cone -> cone.curvature(visitor));
        };
    kkt = new LocalKkt(program, varying, keepsRows);
  }

  /** Takes the Hessians of the curved terms at a point. */
  void linearise(double[] x) {
    curvature = program.curved.isEmpty() ? curvature : curved.hessian(x);
  }

  /** Returns the quadratic form of the curved terms' Hessians. */
  double curvatureAlong(double[] step) {
    return Vectors.dot(step, Matrices.times(curvature, step));
  }

  /** Returns |H|·|x|. */
  double[] hessianTermSizes(double[] x) {
    double[] sizes = Matrices.termSizes(program.hessian, x);
    Vectors.addScaled(1, Matrices.termSizes(curvature, x), sizes);
    return sizes;
  }

  /** Factorises at an iterate under the present regularisation, and offers the Schur complement. */
  void factor(KktVector point, Payload payload) {
    factor(point, true, payload);
  }

  /** As {@link #factor}, with H = 0. */
  void factorWithoutCost(KktVector point, Payload payload) {
    factor(point, false, payload);
  }

  private void factor(KktVector point, boolean withCost, Payload payload) {
    at = point;
    Arrays.fill(totals, 0);
    for (int i = 0; i < weights.length; i++) {
      weights[i] = 1 / (point.s[i] / point.z[i] + regularisation.z[i]);
      totals[constraints.sides[i]] += weights[i];
    }
    for (int e = 0; e < point.y.length; e++) {
      totals[constraints.equalities[e]] = 1 / regularisation.y[e];
    }
    double[] diagonal = new double[totals.length];
    for (int c = 0; c < totals.length; c++) {
      totals[c] = Math.max(totals[c], c < program.size ? 0 : WEIGHTLESS);
      diagonal[c] =
          c >= program.size
              ? -1 / totals[c]
              : totals[c] + (c < program.shared ? 0 : regularisation.x[c]);
    }
    constraints.cones.forEach(cone -> cone.scale(point.s, point.z));
    kkt.factor(
        diagonal,
        withCost,
        visitor -> {
          if (withCost) {
            Matrices.forEach(curvature, visitor);
          }
          constraints.cones.forEach(cone -> cone.curvature(visitor));
        });
    payload.sum(kkt.complement);
  }

  /** Factorises the sum of the complements, at any one agent of a host. */
  void factorInterface(InterfaceKkt common, double leastForRows) {
    double[] prices = Arrays.stream(regularisation.prices).map(delta -> -delta).toArray();
    common.factor(
        kkt.complement,
        Vectors.joined(Arrays.copyOf(regularisation.x, program.shared), prices),
        leastForRows);
  }

  Condensed condense(KktVector residual) {
    return new Condensed(residual);
  }

  /** Subtracts the unregularised equations' left-hand side from a right-hand side, but for r.s. */
  void subtractProduct(KktVector step, KktVector residual) {
    constraints.subtractProduct(step, residual);
    Vectors.addScaled(-1, Matrices.times(program.hessian, step.x), residual.x);
    Vectors.addScaled(-1, Matrices.times(curvature, step.x), residual.x);
  }
}
