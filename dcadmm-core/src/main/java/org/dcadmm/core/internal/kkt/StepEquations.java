package org.dcadmm.core.internal.kkt;

import java.util.Arrays;
import java.util.function.Consumer;
import org.dcadmm.core.internal.comm.Payload;
import org.dcadmm.core.internal.comm.Scalar;
import org.dcadmm.core.internal.conic.ConicProgram;
import org.dcadmm.core.internal.conic.CurvedTerms;
import org.dcadmm.core.internal.conic.Point;
import org.dcadmm.core.internal.conic.ProductCone;
import org.dcadmm.core.internal.conic.StandardForm;
import org.dcadmm.core.internal.linalg.Matrices;
import org.dcadmm.core.internal.linalg.Vectors;
import org.dcadmm.core.internal.model.Selection;

/**
 * One agent's part in solving the regularised Newton equations for a step (x, y, z, s):
 *
 * <pre>
 * Hx + Eᵀy + Gᵀz = r.x     Ex = r.y     Gx + s = r.z     s + Sz = r.s
 * </pre>
 *
 * <p>S is the scaling of the cones. The slacks and the inequalities' multipliers have closed forms,
 * which leaves one unknown for each variable and row. A solve has two halves, with an exchange
 * between them.
 */
final class StepEquations {
  /** A row with no ends has this weight, in place of none. */
  private static final double WEIGHTLESS = 1e-120;

  final StandardForm form;
  final LocalKkt kkt;

  /** What is added to the matrix's diagonal for the variables, and taken from it for the rest. */
  final Point regularisation;

  private final ConicProgram program;
  private final CurvedTerms curved;
  private final double[] weights;

  /** The sum of the weights on each variable's bounds and on each row. */
  private final double[] totals;

  private Point at;

  /** A right-hand side between the two halves of its solve. */
  final class Condensed {
    final Point residual;

    /** The terms of the interface's right-hand side, which become their sums. */
    final double[] onInterface;

    /** The part of a product with the solution that does not depend on the interface. */
    final Scalar product = new Scalar();

    private final double[] shifted;
    private final double[] weighted;
    private final double[] forward;

    private Condensed(Point residual) {
      this.residual = residual;
      shifted = Vectors.difference(residual.z, residual.s);
      weighted = new double[totals.length];
      for (int i = 0; i < weights.length; i++) {

        weighted[form.sides[i]] += form.signs[i] * weights[i] * shifted[i];
      }
      for (int e = 0; e < residual.y.length; e++) {
        weighted[form.equalities[e]] = residual.y[e] / regularisation.y[e];
      }
      double[] own = new double[totals.length];
      for (int c = 0; c < own.length; c++) {
        own[c] = c < program.size ? residual.x[c] + weighted[c] : weighted[c] / totals[c];
      }
      for (StandardForm.ConeRows one : form.cones) {
        one.addTranspose(1, one.slice().cone().inverseScaling(one.slice().of(shifted)), own);
      }
      forward = kkt.forward(own, residual.couplings);
      onInterface = kkt.onInterface(forward);
    }

    /** Offers it for the exchange, with its part in the product of its solution with another. */
    void offer(Condensed other, Payload payload) {
      Point offset = recover(new double[totals.length], new double[residual.couplings.length]);
      product.set(kkt.product(forward, other.forward) + other.residual.dot(offset));
      payload.sum(onInterface, onInterface.length).sum(product);
    }

    /** Returns the step, given the interface's part of it. */
    Point expand(double[] solved) {
      return recover(
          kkt.backward(forward, solved),
          Arrays.copyOfRange(solved, program.shared, program.shared + residual.couplings.length));
    }

    /**
     * A row's value follows from its multiplier, which is more accurate than a·x under a large
     * weight.
     */
    private Point recover(double[] own, double[] couplings) {
      Point step = form.newVector();
      System.arraycopy(own, 0, step.x, 0, step.x.length);
      Vectors.copy(couplings, step.couplings);
      for (int e = 0; e < step.y.length; e++) {
        int c = form.equalities[e];
        step.y[e] = c < program.size ? own[c] * totals[c] - weighted[c] : own[c];
      }
      for (int i = 0; i < weights.length; i++) {
        int c = form.sides[i];
        double value = c < program.size ? own[c] : (own[c] + weighted[c]) / totals[c];
        step.z[i] = weights[i] * (form.signs[i] * value - shifted[i]);
        step.s[i] = residual.s[i] - at.s[i] / at.z[i] * step.z[i];
      }
      for (StandardForm.ConeRows one : form.cones) {
        ProductCone.Slice slice = one.slice();
        double[] value = one.times(step.x);
        slice.put(
            slice.cone().inverseScaling(Vectors.difference(value, slice.of(shifted))), step.z);
        slice.put(Vectors.difference(slice.of(residual.z), value), step.s);
      }
      return step;
    }
  }

  StepEquations(StandardForm form, boolean keepsRows) {
    this.form = form;
    program = form.program;
    curved = new CurvedTerms(program);
    regularisation = form.newVector();
    at = regularisation;
    weights = new double[form.sides.length];
    totals = new double[program.lower.length];

    Consumer<Matrices.EntryVisitor> varying =
        visitor -> {
          curved.pattern(visitor);
          form.cones.forEach(
              one ->
                  one.columns()
                      .forEach((k, i) -> one.columns().forEach((l, j) -> visitor.visit(i, j, 1))));
        };
    kkt = new LocalKkt(program, varying, keepsRows);
  }

  /** Takes the Hessians of the curved terms at a point. */
  void linearise(double[] x) {
    if (!program.curved.isEmpty()) {
      curved.linearise(x);
    }
  }

  /** Returns the quadratic form of the curved terms' Hessians. */
  double curvatureAlong(double[] step) {
    return Vectors.dot(step, curved.times(step));
  }

  /** Returns |H|·|x|. */
  double[] hessianTermSizes(double[] x) {
    double[] sizes = Matrices.termSizes(program.hessian, x);
    Vectors.addScaled(1, curved.termSizes(x), sizes);
    return sizes;
  }

  /**
   * Factorises at an iterate under the present regularisation, and offers the Schur complement.
   *
   * @param withCost false to take H = 0
   */
  void factor(Point point, boolean withCost, Payload payload) {
    at = point;
    Arrays.fill(totals, 0);
    for (int i = 0; i < weights.length; i++) {
      weights[i] = 1 / (point.s[i] / point.z[i] + regularisation.z[i]);
      totals[form.sides[i]] += weights[i];
    }
    for (int e = 0; e < point.y.length; e++) {
      totals[form.equalities[e]] = 1 / regularisation.y[e];
    }
    double[] diagonal = new double[totals.length];
    for (int c = 0; c < totals.length; c++) {
      totals[c] = Math.max(totals[c], c < program.size ? 0 : WEIGHTLESS);
      diagonal[c] =
          c >= program.size
              ? -1 / totals[c]
              : totals[c] + (c < program.shared ? 0 : regularisation.x[c]);
    }
    form.cone.updateScaling(point.s, point.z);
    kkt.factor(
        diagonal,
        withCost,
        visitor -> {
          if (withCost) {
            curved.forEach(visitor);
          }
          for (StandardForm.ConeRows one : form.cones) {
            Selection columns = one.columns();
            double[] block = one.slice().cone().condense(one.rows());
            columns.forEach(
                (k, i) ->
                    columns.forEach((l, j) -> visitor.visit(i, j, block[k * columns.size() + l])));
          }
        });
    payload.gatherPairs(kkt.complement, kkt.pairs);
  }

  /** Factorises the sum of the complements, at any one agent of a host. */
  void factorInterface(InterfaceSolver solver, double leastForRows) {
    double[] common =
        Vectors.joined(
            Arrays.copyOf(regularisation.x, program.shared),
            Vectors.times(-1, regularisation.couplings));
    solver.factor(kkt.complement, common, leastForRows);
  }

  Condensed condense(Point residual) {
    return new Condensed(residual);
  }

  /** Subtracts the unregularised equations' left-hand side from a right-hand side, but for r.s. */
  void subtractProduct(Point step, Point residual) {
    form.subtractProduct(step, residual);
    Vectors.addScaled(-1, Matrices.times(program.hessian, step.x), residual.x);
    Vectors.addScaled(-1, curved.times(step.x), residual.x);
  }
}
