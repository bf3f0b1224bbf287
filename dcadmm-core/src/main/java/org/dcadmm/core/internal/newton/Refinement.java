package org.dcadmm.core.internal.newton;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.dcadmm.core.internal.comm.Agents;
import org.dcadmm.core.internal.comm.Payload;
import org.dcadmm.core.internal.comm.Scalar;
import org.dcadmm.core.internal.linalg.DenseCholesky;
import org.dcadmm.core.internal.linalg.Vectors;

/**
 * Iterative refinement of a step against the unregularised equations, with Anderson's acceleration,
 * which is GMRES here. A direction so flat that the regularisation hides it takes plain refinement
 * for ever, and this two more exchanges. Each exchange also carries the step's reach, so a step
 * that is good enough costs no more.
 */
final class Refinement {
  private static final int MOST_STEPS = 12;

  /** It gives up after so many steps that have not halved the error. */
  private static final int PATIENCE = 3;

  /** The least accuracy that a residual can be given, relative to its scale. */
  private static final double FINEST = 1e-14;

  private final InteriorAgent agent;
  private final double keep;
  private final KktVector allowed;

  /** The earlier steps with their plain corrections, and the weighted residuals that they had. */
  private final List<KktVector> corrected = new ArrayList<>();

  private final List<double[]> ownErrors = new ArrayList<>();
  private final List<double[]> commonErrors = new ArrayList<>();
  private double[] common = {};

  /** The last change in the errors times each change, and then the errors times each change. */
  private double[] products = {};

  private final Scalar error = new Scalar();
  private final Scalar bias = new Scalar();
  private final Scalar gapProduct = new Scalar();
  private KktVector bestStep;

  /**
   * The step's inverse reach and its δ, and how the solve went.
   *
   * @param error the first step's worst residual, as a multiple of what was allowed
   * @param bias the part of that which the regularisation explains
   */
  record Outcome(double inverseReach, double delta, double error, double bias, double finalError) {}

  /**
   * The embedding's last equation, δ·divisor = constant + gapProduct; an infinite divisor keeps δ
   * at 0.
   */
  record GapEquation(double divisor, double constant, double perTau) {
    double delta(double gapProduct) {
      return (constant + gapProduct) / (divisor - perTau);
    }
  }

  private Refinement(InteriorAgent agent, double keep, double primalShare, double dualShare) {
    this.agent = agent;
    this.keep = keep;
    bestStep = agent.step;
    allowed = agent.errors().scale.times(Math.max(FINEST, primalShare));
    Arrays.setAll(allowed.x, j -> agent.errors().scale.x[j] * Math.max(FINEST, dualShare));
    allowed.add(0.3, agent.errors().rounding);
  }

  /**
   * Refines the agents' steps, which remove a share of the residuals, to shares of the entries'
   * scales.
   */
  static Outcome run(
      Agents<InteriorAgent> owners,
      InterfaceKkt kkt,
      GapEquation gap,
      double keep,
      double primalShare,
      double dualShare) {
    Agents<Refinement> agents =
        owners.map(agent -> new Refinement(agent, keep, primalShare, dualShare));
    Refinement any = agents.any();
    double[][] gram = new double[MOST_STEPS][MOST_STEPS];
    Outcome best = null;
    for (int k = 0, gainedAt = 0; true; k++) {
      agents.allReduce(Refinement::offer);
      agents.each(Refinement::accept);
      double error = any.error.get();
      if (best == null || error < best.finalError) {
        gainedAt = best == null || error < best.finalError / 2 ? k : gainedAt;
        best =
            new Outcome(
                any.agent.inverseReach.get(),
                any.agent.step.tau,
                best == null ? error : best.error,
                best == null ? any.bias.get() : best.bias,
                error);
        agents.each(one -> one.bestStep = one.agent.step);
      }
      if (!(error > 1 && Double.isFinite(error)) || k == MOST_STEPS || k - gainedAt >= PATIENCE) {
        agents.each(one -> one.agent.step = one.bestStep);
        return best;
      }
      InterfaceStep solved = any.agent.solveInterface(kkt, 0);
      double delta = any.agent.step.tau;
      double change =
          gap.delta(any.gapProduct.get() + solved.gapProduct() - delta * gap.perTau) - delta;
      double[] mix = any.mixture(gram);
      agents.each(one -> one.advance(solved, change, mix));
    }
  }

  private void offer(Payload payload) {
    KktVector step = agent.step;
    int shared = agent.program.shared;
    KktVector left = agent.errors().residual.times(keep + step.tau);
    agent.equations.subtractProduct(step, left);
    common = Vectors.joined(Arrays.copyOf(left.x, shared), left.prices);
    double[] own =
        Vectors.joined(Arrays.copyOfRange(left.x, shared, left.x.length), left.y, left.z);
    divide(
        own,
        Vectors.joined(Arrays.copyOfRange(allowed.x, shared, left.x.length), allowed.y, allowed.z));
    ownErrors.add(own);
    error.set(Vectors.maxAbs(own));
    if (ownErrors.size() == 1) {
      KktVector give = agent.equations.regularisation;
      bias.set(
          Math.max(
              Math.max(worst(give.x, step.x, allowed.x), worst(give.y, step.y, allowed.y)),
              Math.max(
                  worst(give.z, step.z, allowed.z),
                  worst(give.prices, step.prices, allowed.prices))));
    }
    products = products(ownErrors);
    gapProduct.set(agent.gapProduct(step));
    agent.inverseReach.set(agent.constraints.inverseReach(agent.point, step));
    agent.offer(payload, left);
    payload.sum(common).sum(products).sum(gapProduct).max(error, bias, agent.inverseReach);
  }

  private void accept() {
    divide(common, Vectors.joined(Arrays.copyOf(allowed.x, agent.program.shared), allowed.prices));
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
    KktVector next = corrected.get(mix.length).times(1);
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

  private static double worst(double[] give, double[] step, double[] allowed) {
    double worst = 0;
    for (int k = 0; k < give.length; k++) {
      worst = Math.max(worst, Math.abs(give[k] * step[k]) / allowed[k]);
    }
    return worst;
  }

  private static void divide(double[] values, double[] divisors) {
    for (int k = 0; k < values.length; k++) {
      values[k] /= divisors[k];
    }
  }
}
