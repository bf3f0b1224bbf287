package org.dcadmm.core.internal.fit;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.dcadmm.core.Status;
import org.dcadmm.core.internal.comm.Agents;
import org.dcadmm.core.internal.comm.Payload;
import org.dcadmm.core.internal.linalg.Halt;
import org.dcadmm.core.internal.linalg.Vectors;
import org.dcadmm.core.internal.model.LocalModel;
import org.dcadmm.core.internal.model.Selection;
import org.dcadmm.core.internal.model.Separable;
import org.dcadmm.core.internal.state.StateCodec;

/**
 * Steps for a wide, penalised fit whose messages grow with the variables, and not with their
 * square. They are those of L-BFGS on the free variables, from the Hessian's diagonal, projected
 * onto the bounds and the current orthant (two-metric projection).
 */
final class QuasiNewtonModel {

  /** From so many variables in play, an exact Hessian costs as much as hundreds of gradients. */
  private static final int MANY = 1000;

  /** With fewer samples for each of them, the fit is likely ill-conditioned. */
  private static final int SAMPLES_EACH = 5;

  /** The steps in which the decrement must fall tenfold, while the exact Hessian would fit. */
  private static final int PATIENCE = 8;

  /** The same when it would not. */
  private static final int LAST_PATIENCE = 200;

  /**
   * A small gradient does not place x, so it must fall to this share of the tolerance, or to
   * rounding error.
   */
  private static final double MARGIN = 1e-5;

  private final Agents<FitAgent> agents;
  private final Separable terms;
  private final boolean curved;
  private final double tolerance;
  private final int p;

  private final CorrectionPairs pairs = new CorrectionPairs();
  private boolean inUse;
  private int steps;
  private int slowSteps;
  private double decrementToBeat = Double.POSITIVE_INFINITY;

  QuasiNewtonModel(Agents<FitAgent> agents, boolean curved, double tolerance) {
    this.agents = agents;
    this.curved = curved;
    this.tolerance = tolerance;
    terms = agents.any().separable;
    p = agents.any().problem.dimension();
  }

  /** Decides whether this model takes the next step, in place of the exact one. */
  boolean takesOver(NewtonModel exact, WorkingSet wanted) {
    boolean promising =
        wanted.violators() > (inUse ? LocalModel.SMALL : MANY)
            && agents.any().samples.get() >= SAMPLES_EACH * (double) wanted.violators()
            && slowSteps < PATIENCE;
    inUse =
        !exact.holdsAllVariables()
            && (promising || (!exact.fits(wanted) && slowSteps < LAST_PATIENCE))
            && unpenalised().count() <= 1;
    return inUse;
  }

  /** Takes no more steps, and returns whether it took the last. */
  boolean giveUp() {
    slowSteps = LAST_PATIENCE;
    return inUse;
  }

  /**
   * Adds the diagonal to the gradient's exchange, ever more seldom, as it costs two more passes.
   */
  void offer(FitAgent agent, double[] point, Payload payload) {
    if (inUse && curved && Integer.bitCount(steps) == 1) {
      agent.offerDiagonal(point, payload);
    }
  }

  /** Returns the quasi-Newton step from the point of the last sums. */
  FitStep step(double[] x, double cost) {
    if (steps++ == 0) {
      agents.allReduce((agent, payload) -> agent.offerDiagonal(x, payload));
    }
    double[] gradient = agents.any().gradient;
    double[] curvature = agents.any().diagonal.clone();
    if (!Vectors.isFinite(curvature)) {
      throw new Halt(Status.NUMERICAL_ERROR, "An objective's Hessian is NaN or infinite.");
    }
    Vectors.addScaled(1, terms.curvature, curvature);
    double[] withRidge = new double[p];
    Arrays.setAll(withRidge, j -> gradient[j] + terms.curvature[j] * x[j]);
    pairs.add(x, withRidge);

    double[] slope = new double[p];
    Arrays.setAll(slope, j -> terms.leastSubgradient(j, x[j], gradient[j]));
    int[] variables = IntStream.range(0, p).filter(j -> slope[j] != 0).toArray();
    Selection free = new Selection(variables, p);
    // A loss can have no curvature. The floor is below that of any sum of squares.
    double[] diagonal =
        Arrays.stream(variables)
            .mapToDouble(
                j ->
                    Math.max(
                        curvature[j],
                        1e-6 * slope[j] * slope[j] / (Math.abs(cost) + Double.MIN_NORMAL)))
            .toArray();
    Separable model = terms.part(variables, gradient);
    double[] from = free.gather(x);
    double[] to =
        project(model, from, free.gather(slope), pairs.solve(free, diagonal, free.gather(slope)));
    double[] target = x.clone();
    free.forEach((k, j) -> target[j] = to[k]);

    double decrement = Math.max(0, -model.change(from, to));
    slowSteps = decrement < decrementToBeat ? 0 : slowSteps + 1;
    decrementToBeat = slowSteps == 0 ? decrement / 10 : decrementToBeat;
    double rounding = 1e-15 * Math.sqrt(Math.abs(cost) + Vectors.weightedSquares(curvature, x));
    double residual = dualResidual(x, slope, 0);
    boolean conclusive =
        residual <= tolerance && dualResidual(x, slope, rounding) <= MARGIN * tolerance;

    return new FitStep(target, decrement, residual, curvature, conclusive);
  }

  /** Projection can turn a step uphill, so it is halved until it keeps a tenth of its slope. */
  private static double[] project(
      Separable model, double[] from, double[] slope, double[] direction) {
    double[] to = new double[from.length];
    for (double length = 1; length > 1e-20; length /= 2) {
      for (int k = 0; k < to.length; k++) {
        double moved = from[k] - length * direction[k];
        boolean crosses =
            model.slope[k] > 0
                && Math.signum(moved) != Math.signum(from[k] == 0 ? -slope[k] : from[k]);
        to[k] = Vectors.clamp(crosses ? 0 : moved, model.lower[k], model.upper[k]);
      }
      if (-model.change(from, to) >= 0.1 * length * Vectors.dot(slope, direction)) {
        return to;
      }
    }
    return from;
  }

  /**
   * This model may miss a direction of little curvature, so its step proves nothing. The residual
   * is measured against the penalties instead. Within ε of the l1 weights, x is the minimiser for
   * weights that differ by a share ε. Within ε of a ridge's gradient, x has a relative error of ε.
   * The variable without a penalty, an intercept, counts by what its own step would add to the
   * rest.
   *
   * @param excused the error to allow in an entry, over the root of its curvature
   */
  private double dualResidual(double[] x, double[] slope, double excused) {
    double[] diagonal = agents.any().diagonal;
    double ridge = Math.sqrt(Vectors.weightedSquares(terms.curvature, x) / p);
    double intercept =
        unpenalised()
            .mapToDouble(j -> Vectors.ratio(Math.abs(slope[j]), Math.sqrt(diagonal[j])))
            .sum();
    if (Double.isInfinite(intercept)) {
      return intercept;
    }
    return IntStream.range(0, p)
        .filter(this::isPenalised)
        .mapToDouble(
            j ->
                Vectors.ratio(
                    Math.abs(slope[j]) + (intercept - excused) * Math.sqrt(diagonal[j]),
                    terms.slope[j] + Math.sqrt(terms.curvature[j]) * ridge))
        .max()
        .orElseThrow();
  }

  private boolean isPenalised(int j) {
    return terms.slope[j] > 0 || terms.curvature[j] > 0;
  }

  private IntStream unpenalised() {
    return IntStream.range(0, p).filter(j -> !isPenalised(j));
  }

  void transfer(StateCodec codec) {
    pairs.transfer(codec);
    agents.any().diagonal = codec.resized(agents.any().diagonal);
    inUse = codec.flag(inUse);
    steps = codec.count(steps);
    slowSteps = codec.count(slowSteps);
    decrementToBeat = codec.number(decrementToBeat);
  }
}
