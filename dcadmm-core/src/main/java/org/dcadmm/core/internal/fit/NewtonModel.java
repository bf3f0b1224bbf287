package org.dcadmm.core.internal.fit;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.dcadmm.core.Status;
import org.dcadmm.core.internal.comm.Agents;
import org.dcadmm.core.internal.comm.Payload;
import org.dcadmm.core.internal.kkt.InterfaceLayout;
import org.dcadmm.core.internal.linalg.Halt;
import org.dcadmm.core.internal.linalg.Vectors;
import org.dcadmm.core.internal.local.DenseProx;
import org.dcadmm.core.internal.model.LocalModel;
import org.dcadmm.core.internal.model.Separable;
import org.dcadmm.core.internal.state.StateCodec;

/**
 * The quadratic model of a fit by its exact Hessian. With many variables under an l1 term, the
 * gradient comes first, and only the block on the nonzeros and the worst violators follows.
 */
final class NewtonModel {
  private static final int MOST_BASES = 4;

  /** Sweeps of coordinate descent come first, as each costs far less than a factorisation. */
  private static final int MOST_SWEEPS = 200;

  /** Subsamples serve until a step predicts that the cost falls by less than this share. */
  private static final double NEAR = 1e-2;

  private final Agents<FitAgent> agents;
  private final Separable terms;
  private final boolean curved;

  private final int p;
  private int[] working = {};
  private HessianRoot hessian = new HessianRoot(0);
  private double[] matrix = {};
  private int steps;
  private boolean maySubsample;

  NewtonModel(Agents<FitAgent> agents, boolean curved) {
    this.agents = agents;
    this.curved = curved;
    terms = agents.any().separable;
    p = agents.any().problem.dimension();
  }

  /** Takes all variables into the working set, if they are few. */
  void begin(double[] x) {
    if (p <= LocalModel.SMALL) {
      chooseWorkingSet(IntStream.range(0, p).toArray());
      maySubsample = curved && Vectors.maxAbs(x) == 0;
    }
  }

  void stopSubsampling() {
    maySubsample = false;
  }

  int steps() {
    return steps;
  }

  boolean holdsAllVariables() {
    return working.length == p;
  }

  /** Returns whether the Hessian of the next step would fit in a message. */
  boolean fits(WorkingSet wanted) {
    return !wanted.shouldReplace(working)
        || InterfaceLayout.fits(triangle(wanted.size()), agentCount());
  }

  /** Adds the Hessian to the gradient's exchange, if the working set is known to be all of x. */
  void offer(FitAgent agent, double[] point, Payload payload) {
    agent.hessian = new double[0];
    if (holdsAllVariables() && (curved || matrix.length == 0)) {
      agent.offerHessian(point, working, hessian.basis, maySubsample, payload);
    }
  }

  /** Returns the Newton step from the point of the last sums. */
  FitStep step(double[] x, double cost, WorkingSet wanted) {
    boolean covered = true;
    if (wanted.shouldReplace(working)) {
      chooseWorkingSet(wanted.choose());
      covered = working.length >= wanted.violators();
    }
    if (curved || matrix.length == 0) {
      factorHessian(x);
    }
    steps++;
    boolean estimated = agents.any().subsampled.get() > 0;
    FitStep step = minimise(x, cost, covered && !estimated);
    maySubsample = estimated && step.decrement() > NEAR * Math.abs(cost);
    return step;
  }

  private FitStep minimise(double[] x, double cost, boolean conclusive) {
    int w = working.length;
    double[] from = Arrays.stream(working).mapToDouble(j -> x[j]).toArray();
    Separable model = terms.part(working, agents.any().gradient);
    boolean unrestrained = IntStream.range(0, p).noneMatch(terms::restrains);
    Aliases aliases = aliases();
    IntStream.range(0, w)
        .filter(k -> unrestrained && aliases.held[k])
        .forEach(k -> model.narrow(k, from[k], from[k], 0));
    DenseProx prox = new DenseProx(model, matrix, w, 1);
    prox.useRoot(hessian.basis);
    double[] to = from.clone();
    prox.approach(from, to, unrestrained ? 0 : MOST_SWEEPS);
    prox.apply(from, to);
    double[] target = x.clone();
    double[] curvature = new double[p];
    for (int k = 0; k < w; k++) {
      target[working[k]] = to[k];
      curvature[working[k]] = matrix[k * w + k] + terms.curvature[working[k]];
    }
    return new FitStep(
        target,
        Math.max(0, -model.change(from, to)),
        dualResidual(x, cost, curvature),
        curvature,
        conclusive);
  }

  /** Returns the worst entry of the gradient, whose terms are of the size √(Hⱼⱼ·cost). */
  private double dualResidual(double[] x, double cost, double[] curvature) {
    return Vectors.maxAbs(
        Vectors.of(
            p,
            j ->
                Vectors.ratio(
                    terms.leastSubgradient(j, x[j], agents.any().gradient[j]),
                    terms.gradientSize(j, x[j]) + Math.sqrt(curvature[j] * Math.abs(cost)))));
  }

  Aliases aliases() {
    return new Aliases(hessian, agents.any().withoutIntercept.get() == 0);
  }

  private void chooseWorkingSet(int[] variables) {
    InterfaceLayout.requireFit(triangle(variables.length), agentCount());
    working = variables;
    hessian = new HessianRoot(variables.length);
    matrix = new double[0];
  }

  /**
   * A large working set is often singular, where its l1 term decides, so it gets a ridge and no new
   * basis.
   */
  private boolean isRidged() {
    return working.length < p && working.length > LocalModel.SMALL;
  }

  private void factorHessian(double[] x) {
    for (int bases = 0; bases < MOST_BASES; bases++) {
      if (bases > 0 || agents.any().hessian.length == 0) {
        agents.allReduce(
            (agent, payload) -> agent.offerHessian(x, working, hessian.basis, false, payload));
      }
      double[] packed = agents.any().hessian;
      if (!Vectors.isFinite(packed)) {
        throw new Halt(Status.NUMERICAL_ERROR, "An objective's Hessian is NaN or infinite.");
      } else if (isRidged()) {
        matrix = HessianRoot.withRidge(packed, working.length);
        return;
      } else if (hessian.factor(packed)) {
        break;
      }
    }
    matrix = hessian.matrix();
  }

  private static double triangle(long order) {
    return order * (order + 1.0) / 2;
  }

  private int agentCount() {
    return agents.any().problem.shape().agents();
  }

  void transfer(StateCodec codec) {
    working =
        Arrays.stream(codec.resized(Arrays.stream(working).asDoubleStream().toArray()))
            .mapToInt(j -> (int) j)
            .toArray();
    hessian = codec.isReading() ? new HessianRoot(working.length) : hessian;
    hessian.transfer(codec);
    matrix = codec.resized(matrix);
    agents.any().hessian = codec.resized(agents.any().hessian);
    agents.any().subsampled.set(codec.number(agents.any().subsampled.get()));
    steps = codec.count(steps);
    maySubsample = codec.flag(maySubsample);
  }
}
