package org.dcadmm.core.internal.splitting;

import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dcadmm.core.internal.iteration.Iterate;
import org.dcadmm.core.internal.linalg.Vectors;
import org.dcadmm.core.internal.model.LocalModel;
import org.dcadmm.core.internal.model.PrimalDual;
import org.dcadmm.core.internal.scaling.Equilibration;
import org.dcadmm.core.internal.state.Start;
import org.dcadmm.core.internal.state.StateCodec;
import org.dcadmm.core.internal.theory.Observations;

/** What the agents of both splitting methods have, which is all that their termination needs. */
public abstract class SplittingAgent {
  public final LocalModel model;
  public final Equilibration scaling;
  public final StepNorms norms;
  public final Observations observations = new Observations();

  /** x_i, the result of the local step. */
  protected final double[] x;

  /** y_i, this agent's estimate of the answer. */
  protected final double[] estimate;

  /** The point and the multipliers at the last search for a certificate. */
  final double[] earlierX;

  final double[][] earlierMultipliers;

  protected SplittingAgent(LocalModel model) {
    this.model = model;
    scaling = new Equilibration(model);
    norms = new StepNorms(scaling.units);
    x = new double[model.dimension];
    estimate = new double[model.dimension];
    earlierX = new double[model.dimension];
    earlierMultipliers =
        Arrays.stream(multipliers()).map(part -> new double[part.length]).toArray(double[][]::new);
  }

  /** Returns the multipliers of each block, and last, those of the couplings. */
  public final double[][] multipliers() {
    return Stream.concat(
            model.blocks.stream().map(block -> block.multiplier), Stream.of(model.couplings.prices))
        .toArray(double[][]::new);
  }

  public final double[] estimate() {
    return estimate;
  }

  /** Returns the change in the consensus dual's pull on the estimate in the last iteration. */
  protected abstract double[] dualChange();

  /** Returns the consensus dual. */
  protected abstract double[] dual();

  /** Returns the state after an iteration, with residuals relative to the sizes of their terms. */
  public final Iterate iterate(double tolerance) {
    ResidualScaling at =
        new ResidualScaling(
            estimate, scaling.units, norms.peak(), Vectors.maxAbsIn(scaling.units, estimate));
    double[] sizes = dual().clone();
    Arrays.setAll(sizes, j -> Math.abs(sizes[j]) + scaling.ownCurvature[j] * Math.abs(estimate[j]));
    double largestEntry = at.largestEntry(sizes, 0, sizes.length);
    at.temper(sizes, largestEntry, largestEntry);
    double[] change = dualChange();
    double dual =
        IntStream.range(0, sizes.length)
            .mapToDouble(j -> Vectors.ratio(Math.abs(change[j]), sizes[j]))
            .max()
            .orElse(0);
    double primal = Math.max(at.distanceFrom(x), KktTerms.primalResidual(model, at));
    return new Iterate(estimate, x, tolerance, primal, dual);
  }

  /** Takes up a start, once the agents have agreed on the units. */
  protected void recall(Start start) {
    scaling.recall(start);
    norms.recall(start);
    Vectors.copy(start.x(), estimate);
    Vectors.copy(model.problem.inside(start.x()), x);
    if (start.hasDuals()) {
      model.load(PrimalDual.from(model.problem, start));
    }
  }

  /** Returns a start from a point that has forgotten the duals and the weights. */
  public final Start pointOnly(double[] point) {
    Start start = Start.at(point.clone());
    start.keepCommon("peak", norms.peak());
    return start;
  }

  /** Returns what a later run needs in order to start from here. */
  public Start remember() {
    Start start = pointOnly(estimate);
    for (int b = 0; b < model.blocks.size(); b++) {
      model.blocks.get(b).remember(start, b);
    }
    model
        .problem
        .shape()
        .byCoupling(model.couplings.prices)
        .forEach((name, part) -> start.keepCommon(Start.COUPLING + name, part));

    scaling.remember(start);
    return start;
  }

  /**
   * Returns the consensus dual of a start. Where it holds other multipliers only, this is what
   * makes the local step stationary with them.
   */
  protected final double[] startingDual(Start start, int length) {
    double[] dual = new double[length];
    if (!start.recall("dual", dual) && start.hasMultipliers()) {
      Vectors.copy(Arrays.copyOf(stationaryDual(), length), dual);
    }
    return dual;
  }

  /** Returns minus the gradient of this agent's own Lagrangian at its local point. */
  protected final double[] stationaryDual() {
    double[] gradient = new double[x.length];
    model.smooth.evaluateFinite(x, gradient);
    model.blocks.forEach(block -> block.map.addTransposeTimes(block.multiplier, gradient));
    model.couplings.map.addTransposeTimes(model.couplings.multiplier, gradient);
    Vectors.scale(-1, gradient);
    return gradient;
  }

  public void transfer(StateCodec codec) {
    scaling.transfer(codec);
    norms.transfer(codec);
    model.blocks.forEach(block -> codec.numbers(block.point, block.multiplier));
    codec.numbers(
        x,
        estimate,
        earlierX,
        model.couplings.prices,
        model.couplings.total,
        model.couplings.point,
        model.couplings.multiplier);
    codec.numbers(earlierMultipliers);
    observations.transfer(codec);
  }
}
