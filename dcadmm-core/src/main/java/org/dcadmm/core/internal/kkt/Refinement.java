package org.dcadmm.core.internal.kkt;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.dcadmm.core.internal.comm.Agents;
import org.dcadmm.core.internal.comm.Payload;
import org.dcadmm.core.internal.comm.Scalar;
import org.dcadmm.core.internal.conic.Point;
import org.dcadmm.core.internal.linalg.DenseCholesky;
import org.dcadmm.core.internal.linalg.Vectors;

/**
 * Iterative refinement of a step against the unregularised equations, with Anderson's acceleration,
 * which is GMRES here. A direction so flat that the regularisation hides it takes plain refinement
 * for ever, and this two more exchanges. Each exchange also carries the step's greatest length, so
 * a step that is good enough costs no more.
 */
final class Refinement {
  private static final int MOST_STEPS = 12;

  /**
   * It gives up after so many steps that have not halved the error. Far from the answer it takes
   * more: rounding is then no excuse, and each pivot that had to be replaced can cost GMRES a step.
   */
  private static final int PATIENCE = 3;

  private static final int EARLY_PATIENCE = 8;
  private static final double EARLY = Math.sqrt(Vectors.ROUNDOFF);

  /** The least accuracy that a residual can be given, relative to its scale. */
  private static final double FINEST = 1e-14;

  private final KktAgent agent;
  private final double keep;
  private final Point allowed;

  /** The earlier steps with their plain corrections, and the weighted residuals that they had. */
  private final List<Point> corrected = new ArrayList<>();

  private final List<double[]> ownErrors = new ArrayList<>();
  private final List<double[]> commonErrors = new ArrayList<>();
  private double[] common = {};

  /** The last change in the errors times each change, and then the errors times each change. */
  private double[] products = {};

  private final Scalar error = new Scalar();
  private final Scalar bias = new Scalar();
  private final Scalar gapProduct = new Scalar();
  private Point bestStep;

  /**
   * The inverse of the step's greatest length, its δ, and how the solve went.
   *
   * @param error the first step's worst residual, as a multiple of what was allowed
   * @param bias the part of that which the regularisation explains
   */
  record Outcome(
      double inverseMaxStep, double delta, double error, double bias, double finalError) {}

  private Refinement(KktAgent agent, double keep, double primalShare, double dualShare) {
    this.agent = agent;
    this.keep = keep;
    bestStep = agent.step;
    allowed = agent.summary().scale.times(Math.max(FINEST, primalShare));
    Arrays.setAll(allowed.x, j -> agent.summary().scale.x[j] * Math.max(FINEST, dualShare));
    allowed.add(0.3, agent.summary().rounding);
  }

  /**
   * Refines the agents' steps, which remove a share of the residuals, to shares of the entries'
   * scales.
   */
  static Outcome run(
      Agents<KktAgent> owners, GapEquation gap, double keep, double primalShare, double dualShare) {

    Agents<Refinement> agents =
        owners.map(agent -> new Refinement(agent, keep, primalShare, dualShare));
    Refinement any = agents.any();
    double[][] gram = new double[MOST_STEPS][MOST_STEPS];
    int patience = Math.max(primalShare, dualShare) > EARLY ? EARLY_PATIENCE : PATIENCE;
    Outcome best = null;
    for (int k = 0, gainedAt = 0; true; k++) {
      agents.allReduce(Refinement::offer);

      double error = any.error.get();
      if (best == null || error < best.finalError) {
        gainedAt = best == null || error < best.finalError / 2 ? k : gainedAt;
        best =
            new Outcome(
                any.agent.inverseMaxStep.get(),
                any.agent.step.tau,
                best == null ? error : best.error,
                best == null ? any.bias.get() : best.bias,
                error);
        agents.each(one -> one.bestStep = one.agent.step);
      }
      if (!(error > 1 && Double.isFinite(error)) || k == MOST_STEPS || k - gainedAt >= patience) {
        agents.each(one -> one.agent.step = one.bestStep);
        return best;
      }
      InterfaceStep solved = any.agent.solveInterface(0);
      double delta = any.agent.step.tau;
      double change =
          gap.delta(any.gapProduct.get() + solved.gapProduct() - delta * gap.perTau()) - delta;
      double[] mix = any.mixture(gram);
      agents.each(one -> one.advance(solved, change, mix));
    }
  }

  private void offer(Payload payload) {
    Point step = agent.step;
    int shared = agent.program.shared;
    Point left = agent.summary().residual.times(keep + step.tau);
    agent.equations.subtractProduct(step, left);
    common = Vectors.joined(Arrays.copyOf(left.x, shared), left.couplings);
    double[] own =
        Vectors.joined(Arrays.copyOfRange(left.x, shared, left.x.length), left.y, left.z);
    divide(
        own,
        Vectors.joined(Arrays.copyOfRange(allowed.x, shared, left.x.length), allowed.y, allowed.z));
    ownErrors.add(own);
    error.set(Vectors.maxAbs(own));
    if (ownErrors.size() == 1) {
      Point regularisation = agent.equations.regularisation;
      bias.set(
          Math.max(
              Math.max(
                  worst(regularisation.x, step.x, allowed.x),
                  worst(regularisation.y, step.y, allowed.y)),
              Math.max(
                  worst(regularisation.z, step.z, allowed.z),
                  worst(regularisation.couplings, step.couplings, allowed.couplings))));
    }
    products = products(ownErrors);
    gapProduct.set(agent.gapProduct(step));
    agent.inverseMaxStep.set(agent.form.inverseMaxStep(agent.point, step));
    agent.offer(payload, left);
    payload
        .gather(common, common.length)
        .sum(products)
        .sum(gapProduct)
        .max(error, bias, agent.inverseMaxStep)
        .then(this::accept);
  }

  private void accept() {
    divide(
        common, Vectors.joined(Arrays.copyOf(allowed.x, agent.program.shared), allowed.couplings));
    commonErrors.add(common);
    error.raise(Vectors.maxAbs(common));
    Vectors.addScaled(1, products(commonErrors), products);
  }

  /** Returns the multiples of the changes in the errors that cancel most of the last error. */
  private double[] mixture(double[][] gram) {
    int changes = products.length / 2;
    double[] matrix = new double[changes * changes];
    for (int i = 0; i < changes; i++) {
      gram[i][changes - 1] = products[i];
      System.arraycopy(gram[i], i, matrix, i * changes + i, changes - i);
      matrix[i * changes + i] *= 1 + 1e-13;
    }
    DenseCholesky cholesky = new DenseCholesky(changes);
    double[] mix = Arrays.copyOfRange(products, changes, 2 * changes);
    if (!cholesky.factor(matrix)) {
      return new double[changes];
    }
    cholesky.solve(mix);
    return mix;
  }

  private void advance(InterfaceStep solved, double changeInDelta, double[] mix) {
    corrected.add(agent.expand(0, solved).add(changeInDelta, agent.perTau).add(1, agent.step));
    Point next = corrected.get(mix.length).times(1);
    for (int i = 0; i < mix.length; i++) {
      next.add(-mix[i], corrected.get(i + 1).times(1).add(-1, corrected.get(i)));
    }
    agent.step = next;
  }

  private static double[] products(List<double[]> errors) {
    int changes = errors.size() - 1;
    double[] products = new double[2 * changes];
    double[] last = errors.get(changes);
    double[] newest = changes == 0 ? last : Vectors.difference(last, errors.get(changes - 1));
    for (int i = 0; i < changes; i++) {
      double[] change = Vectors.difference(errors.get(i + 1), errors.get(i));
      products[i] = Vectors.dot(change, newest);
      products[changes + i] = Vectors.dot(change, last);
    }
    return products;
  }

  private static double worst(double[] regularisation, double[] step, double[] allowed) {
    double worst = 0;
    for (int k = 0; k < regularisation.length; k++) {
      worst = Math.max(worst, Math.abs(regularisation[k] * step[k]) / allowed[k]);
    }
    return worst;
  }

  private static void divide(double[] values, double[] divisors) {
    for (int k = 0; k < values.length; k++) {
      values[k] /= divisors[k];
    }
  }
}
