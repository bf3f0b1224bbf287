package org.dcadmm.consensus.internal;

import java.nio.DoubleBuffer;
import org.dcadmm.api.ConsensusNode;
import org.dcadmm.api.Inbox;
import org.dcadmm.api.Message;
import org.dcadmm.api.NodeContext;

/**
 * A fixed number of rounds of ζ ← (1 − dω)ζ + Σ ω_j ζ_j, where d is the out-degree and the sum runs
 * over the in-neighbours. That loses no mass. Meanwhile ω ← (ω + Σ ω_j / d) / 2 tends to weights
 * that flow in as fast as out, under which ζ tends to the average.
 *
 * <p>Only the ratios of the weights are fixed by that. Every D rounds, the agents scale them so
 * that the largest (1 + d)ω, which they have flooded, is 1.
 *
 * <p>An update adds the change in value to the last result. In ADMM that mixes x, where a fresh
 * start would mix x + λ/γ and leave a bias.
 */
public final class WeightBalancingNode implements ConsensusNode {
  /** The first average begins with this many times D rounds that balance the weights alone. */
  private static final int SET_UP_WINDOWS = 10;

  private final int dimension;
  private final int diameter;
  private final int outDegree;
  private final long roundsAnAverage;
  private final double[] estimate;
  private final double[] value;

  private double weight;
  private double largestLoad;
  private long age;
  private long roundsLeft;

  /** Creates a node that mixes long enough to shrink disagreement fourfold on a directed ring. */
  public WeightBalancingNode(NodeContext context) {
    this(context, ((long) context.diameter() * context.diameter() + 1) / 2);
  }

  /** Creates a node that mixes for so many rounds in each average. */
  public WeightBalancingNode(NodeContext context, long rounds) {
    dimension = context.dimension();
    diameter = context.diameter();
    outDegree = context.outDegree();
    roundsAnAverage = rounds;
    estimate = new double[dimension];
    value = new double[dimension];
    weight = 1.0 / (1 + outDegree);
    largestLoad = load();
  }

  @Override
  public void start(double[] value, double tolerance) {
    System.arraycopy(value, 0, estimate, 0, dimension);
    begin(value);
  }

  /** In ADMM, the last result plus the change in x + λ/γ is x. Mixing x + λ/γ would be biased. */
  @Override
  public void update(double[] value, double tolerance) {
    Vectors.blendDifference(estimate, 1, value, this.value, 1, dimension);
    begin(value);
  }

  private void begin(double[] value) {
    System.arraycopy(value, 0, this.value, 0, dimension);
    roundsLeft = roundsAnAverage;
  }

  @Override
  public void send(Message message) {
    int shares = settingUp() ? 0 : dimension;
    double[] numbers = message.reserve(shares + 2);
    double share = share();
    for (int j = 0; j < shares; j++) {
      numbers[j] = share * estimate[j];
    }
    numbers[shares] = weight;
    numbers[shares + 1] = largestLoad;
  }

  @Override
  public void receive(Inbox inbox) {
    if (finished()) {
      return;
    }
    int shares = settingUp() ? 0 : dimension;
    double kept = 1 - outDegree * share();
    double inflow = 0;
    for (int k = 0; k < inbox.size(); k++) {
      double[] theirs = inbox.message(k).numbers();
      Vectors.blend(estimate, k == 0 ? kept : 1, theirs, 1, shares);
      inflow += theirs[shares];
      largestLoad = Math.max(largestLoad, theirs[shares + 1]);
    }
    if (outDegree > 0) {
      weight = (weight + inflow / outDegree) / 2;
    }
    if (!settingUp()) {
      roundsLeft--;
    }
    if (++age % diameter == 0) {
      weight /= largestLoad;
      largestLoad = load();
    }
  }

  private boolean settingUp() {
    return age < (long) SET_UP_WINDOWS * diameter;
  }

  private double load() {
    return (1 + outDegree) * weight;
  }

  /** A weight can overshoot between two scalings, but nobody may give away more than it has. */
  private double share() {
    return Math.min(weight, 1 / (outDegree + 0.5));
  }

  @Override
  public boolean finished() {
    return roundsLeft == 0;
  }

  @Override
  public void result(double[] average) {
    System.arraycopy(estimate, 0, average, 0, dimension);
  }

  @Override
  public double[] save() {
    return DoubleBuffer.allocate(2 * dimension + 3)
        .put(estimate)
        .put(value)
        .put(weight)
        .put(largestLoad)
        .put((double) age)
        .array();
  }

  @Override
  public void restore(double[] state) {
    DoubleBuffer saved = SavedState.open(state, 2 * dimension + 3);
    weight = saved.get(estimate).get(value).get();
    largestLoad = saved.get();
    age = (long) saved.get();
  }
}
