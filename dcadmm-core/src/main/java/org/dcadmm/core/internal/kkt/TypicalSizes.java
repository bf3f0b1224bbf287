package org.dcadmm.core.internal.kkt;

import org.dcadmm.core.internal.linalg.Vectors;
import org.dcadmm.core.internal.state.StateCodec;

/**
 * The typical size of an inactive constraint's slack, and of an active one's multiplier, over all
 * agents. Neither depends on where the origin is, so they set the regularisation and the measure of
 * progress. They have no say in a verdict.
 */
public final class TypicalSizes {
  /**
   * The old values count as this share of all pairs, so that a kind that has none keeps its size.
   */
  private static final double MEMORY = 0.03;

  /** Where every constraint is active, slacks vanish. They then count as this share of x. */
  private static final double LEAST_SLACK = 1e-12;

  /** The same for multipliers, where the cost's gradient vanishes, as a share of the first. */
  private static final double LEAST_MULTIPLIER = 1e-20;

  public double primal = 1;
  public double dual = 1;

  /** The two at the start. */
  public double firstPrimal = 1;

  private double firstDual = 1;

  /** The largest entry of x, and the least length that the data state. */
  double extent;

  public double shortest;

  /** The regularisation, relative to these. */
  double regularisation = IpmTuning.REGULARISATION;

  /** Sets the sizes of a starting point. */
  public void begin(double slack, double multiplier, double largestEntry, double leastLength) {
    shortest = leastLength;
    primal = slack;
    firstPrimal = slack;
    dual = multiplier;
    firstDual = multiplier;
    extent = largestEntry;
  }

  /** Returns the typical product of a slack and a multiplier that are not yet complementary. */
  public double product() {
    return primal * dual;
  }

  /** Returns the least size of the pivot of a row in the interface. */
  double leastPivot() {
    return IpmTuning.LEAST_FORCING * regularisation * primal / dual;
  }

  /**
   * Adds a complementary pair to four sums: weighted logarithms of each kind, and their weights.
   */
  void addPair(double slack, double multiplier, double[] sums) {
    double ratio = (multiplier / dual) / (slack / primal);
    double inactive = 1 / (1 + ratio * ratio);
    sums[0] += inactive * Math.getExponent(slack / primal * Math.sqrt(2));
    sums[1] += inactive;
    sums[2] += (1 - inactive) * Math.getExponent(multiplier / dual * Math.sqrt(2));
    sums[3] += 1 - inactive;
  }

  /** Follows an iterate. */
  public void update(Summary now) {
    double[] sums = now.pairs;
    double memory = MEMORY * (1 + sums[1] + sums[3]);
    primal *= StrictMath.pow(2, sums[0] / (sums[1] + memory));
    primal = Math.max(primal, LEAST_SLACK * Math.min(firstPrimal, Math.max(extent, shortest)));
    dual *= StrictMath.pow(2, sums[2] / (sums[3] + memory));
    double gradient = now.largestGradient();
    dual = gradient > 0 ? Math.min(dual, Math.max(gradient, LEAST_MULTIPLIER * firstDual)) : dual;
    extent = now.extent.get();
  }

  /** Regularisation biases a step, and too little lets rounding error in. This balances them. */
  void balanceRegularisation(Refinement.Outcome step) {

    double factor =
        step.error() <= 1
            ? 1
            : step.error() <= 3 * step.bias()
                ? 0.1
                : Math.min(30, Math.sqrt(step.error() / step.bias()));
    regularisation =
        Vectors.clamp(
            regularisation * (factor > 0 ? factor : 100),
            IpmTuning.LEAST_REGULARISATION,
            IpmTuning.MOST_REGULARISATION);
  }

  public void transfer(StateCodec codec) {
    primal = codec.number(primal);
    dual = codec.number(dual);
    firstPrimal = codec.number(firstPrimal);
    firstDual = codec.number(firstDual);
    extent = codec.number(extent);
    shortest = codec.number(shortest);
    regularisation = codec.number(regularisation);
  }
}
