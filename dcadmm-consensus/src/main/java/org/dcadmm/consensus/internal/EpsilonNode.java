package org.dcadmm.consensus.internal;

import java.nio.DoubleBuffer;
import java.util.Arrays;
import org.dcadmm.api.ConsensusNode;
import org.dcadmm.api.Inbox;
import org.dcadmm.api.Message;
import org.dcadmm.api.NodeContext;

/**
 * ε-consensus (Khatana and Salapaka, Algorithm 1): push-sum in windows of D rounds.
 *
 * <p>From R = 0, each round sets R ← max of ‖w − w_j‖ + R_j over the old states of the agent and
 * its in-neighbours. At the window's end, the ball of radius R about w holds every state of its
 * start, and so the average. The next window floods the largest R as the stop flag. If it is within
 * the tolerance, all agents stop together and return the centres of those balls.
 */
public final class EpsilonNode implements ConsensusNode {
  /** A hop's share of the radius that rounding alone can sustain. */
  private static final double ULPS_A_HOP = 4;

  /** A change added at an agent with less weight than this upsets more than a fresh start. */
  private static final double LEAST_WEIGHT_TO_CARRY = 1e-6;

  private final int dimension;
  private final int diameter;
  private final PushSum pushSum;
  private final double[] numbers;

  // Places in a message. All but the radius are flooded by their maximum.
  private final int radiusAt;
  private final int magnitudeAt;
  private final int flagAt;
  private final int unbalancedAt;

  private final double[] origin;
  private final double[] value;
  private final double[] remainder;
  private final double[] previous;
  private final double[] certified;

  private double tolerance;
  private double peak;
  private boolean canCarry;
  private boolean flagging;
  private boolean finished;
  private int roundsLeft;

  /** Creates one agent's node. */
  public EpsilonNode(NodeContext context) {
    dimension = context.dimension();
    diameter = context.diameter();
    pushSum = new PushSum(dimension, context.outDegree(), 4);
    numbers = pushSum.numbers;
    radiusAt = dimension + 1;
    magnitudeAt = dimension + 2;
    flagAt = dimension + 3;
    unbalancedAt = dimension + 4;
    origin = new double[dimension];
    value = new double[dimension];
    remainder = new double[dimension];
    previous = new double[dimension];
    certified = new double[dimension];
  }

  @Override
  public void start(double[] value, double tolerance) {
    begin(value, tolerance);
    forgetMass();
  }

  @Override
  public void update(double[] value, double tolerance) {
    if (!canCarry) {
      start(value, tolerance);
      return;
    }
    Vectors.blendDifference(remainder, 1, value, this.value, 1 / pushSum.weight(), dimension);
    Vectors.absorb(numbers, remainder, dimension);
    begin(value, tolerance);
  }

  private void begin(double[] value, double tolerance) {
    System.arraycopy(value, 0, this.value, 0, dimension);
    this.tolerance = tolerance;
    numbers[magnitudeAt] = Vectors.distance(value, origin, dimension);
    flagging = false;
    finished = false;
    openWindow();
  }

  private void forgetMass() {
    System.arraycopy(value, 0, numbers, 0, dimension);
    Arrays.fill(remainder, 0);
    pushSum.setWeight(1);
    peak = 0;
  }

  private void openWindow() {
    numbers[radiusAt] = 0;
    roundsLeft = diameter;
  }

  @Override
  public void send(Message message) {
    pushSum.send(message, messageLength());
  }

  private int messageLength() {
    return flagging ? numbers.length : flagAt;
  }

  @Override
  public void receive(Inbox inbox) {
    if (finished) {
      return;
    }
    System.arraycopy(numbers, 0, previous, 0, dimension);
    pushSum.mixCompensated(inbox, remainder);
    double radius = Vectors.distance(numbers, previous, dimension) + numbers[radiusAt];
    for (int k = 0; k < inbox.size(); k++) {
      double[] theirs = inbox.message(k).numbers();
      radius = Math.max(radius, Vectors.distance(numbers, theirs, dimension) + theirs[radiusAt]);
      Vectors.raise(numbers, theirs, magnitudeAt, messageLength());
    }
    numbers[radiusAt] = radius;
    if (--roundsLeft == 0) {
      closeWindow();
    }
  }

  private void closeWindow() {
    double magnitude = numbers[magnitudeAt];
    double allowed = Rounding.floor(tolerance, magnitude, ULPS_A_HOP * diameter);
    if (Rounding.spoilt(peak, magnitude, allowed)) {
      forgetMass();
    } else if (flagging && !(numbers[flagAt] > allowed)) { // NaN ends the average too
      peak = Math.max(peak, magnitude);
      canCarry = numbers[unbalancedAt] == 0;
      finished = true;
    } else {
      System.arraycopy(numbers, 0, certified, 0, dimension);
      numbers[flagAt] = numbers[radiusAt];
      numbers[unbalancedAt] = pushSum.weight() < LEAST_WEIGHT_TO_CARRY ? 1 : 0;
      flagging = true;
    }
    openWindow();
  }

  /** Returns the largest norm of any agent's value, once the average has finished. */
  double magnitude() {
    return numbers[magnitudeAt];
  }

  /** Returns this agent's radius, between a window's end and the next round. */
  double certifiedRadius() {
    return numbers[flagAt];
  }

  @Override
  public boolean finished() {
    return finished;
  }

  @Override
  public void result(double[] average) {
    System.arraycopy(certified, 0, average, 0, dimension);
  }

  @Override
  public double[] save() {
    if (!canCarry) {
      return new double[0];
    }
    return DoubleBuffer.allocate(3 * dimension + 2)
        .put(numbers, 0, dimension)
        .put(remainder)
        .put(value)
        .put(pushSum.weight())
        .put(peak)
        .array();
  }

  @Override
  public void restore(double[] state) {
    canCarry = state.length > 0;
    if (canCarry) {
      DoubleBuffer saved = SavedState.open(state, 3 * dimension + 2);
      saved.get(numbers, 0, dimension).get(remainder).get(value);
      pushSum.setWeight(saved.get());
      peak = saved.get();
    }
  }
}
