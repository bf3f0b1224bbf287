package org.dcadmm.consensus.internal;

import java.nio.DoubleBuffer;
import java.util.Arrays;
import org.dcadmm.api.ConsensusNode;
import org.dcadmm.api.Inbox;
import org.dcadmm.api.Message;
import org.dcadmm.api.NodeContext;

/**
 * Finite-time ratio consensus: a few rounds of push-sum, extrapolated to their limit.
 *
 * <p>The first average begins with a {@link Calibration}. An average whose tolerance that does not
 * vouch for goes to ε-consensus. All agents take the same path, since they decide on flooded
 * numbers.
 */
public final class ExactRatioNode implements ConsensusNode {
  private enum Stage {
    CALIBRATING,
    EXTRAPOLATING,
    EXTRAPOLATED,
    FALLING_BACK
  }

  private static final double[] NO_MASS = {};

  private final int dimension;
  private final int diameter;
  private final int magnitudeAt;
  private final Calibration calibration;
  private final EpsilonNode fallback;
  private final PushSum pushSum;
  private final double[] origin;
  private final double[] value;
  private final double[] massSum;

  private Stage stage = Stage.CALIBRATING;
  private double tolerance;
  private double weightSum;
  private int round;

  /** The largest norm of a value in the last average: a forecast that spares doomed attempts. */
  private double magnitude;

  /** Creates one agent's node. */
  public ExactRatioNode(NodeContext context) {
    dimension = context.dimension();
    diameter = context.diameter();
    magnitudeAt = dimension + 1;
    calibration = new Calibration(context);
    fallback = new EpsilonNode(context);
    pushSum = new PushSum(dimension, context.outDegree(), 1);
    origin = new double[dimension];
    value = new double[dimension];
    massSum = new double[dimension];
  }

  @Override
  public void start(double[] value, double tolerance) {
    fallback.restore(NO_MASS);
    magnitude = 0;
    update(value, tolerance);
  }

  @Override
  public void update(double[] value, double tolerance) {
    System.arraycopy(value, 0, this.value, 0, dimension);
    this.tolerance = tolerance;
    if (calibration.done()) {
      beginAverage();
    } else {
      stage = Stage.CALIBRATING;
      calibration.begin();
    }
  }

  private void beginAverage() {
    if (!calibration.trusts(magnitude, tolerance)) {
      fallBack();
      return;
    }
    stage = Stage.EXTRAPOLATING;
    System.arraycopy(value, 0, pushSum.numbers, 0, dimension);
    pushSum.numbers[magnitudeAt] = Vectors.distance(value, origin, dimension);
    pushSum.setWeight(1);
    Arrays.fill(massSum, 0);
    weightSum = 0;
    round = 0;
    accumulate();
  }

  private void fallBack() {
    stage = Stage.FALLING_BACK;
    fallback.update(value, tolerance);
  }

  @Override
  public void send(Message message) {
    switch (stage) {
      case CALIBRATING -> calibration.send(message);
      case EXTRAPOLATING, EXTRAPOLATED -> pushSum.send(message, pushSum.numbers.length);
      case FALLING_BACK -> fallback.send(message);
    }
  }

  @Override
  public void receive(Inbox inbox) {
    switch (stage) {
      case CALIBRATING -> {
        calibration.receive(inbox);
        if (calibration.done()) {
          beginAverage();
        }
      }
      case EXTRAPOLATING -> extrapolate(inbox);
      case EXTRAPOLATED -> {}
      case FALLING_BACK -> {
        fallback.receive(inbox);
        magnitude = fallback.magnitude();
      }
    }
  }

  private void extrapolate(Inbox inbox) {
    pushSum.mix(inbox);
    for (int k = 0; k < inbox.size(); k++) {
      Vectors.raise(pushSum.numbers, inbox.message(k).numbers(), magnitudeAt, magnitudeAt + 1);
    }
    round++;
    accumulate();
    if (round >= diameter) {
      magnitude = pushSum.numbers[magnitudeAt];
      if (!calibration.trusts(magnitude, tolerance)) {
        fallBack();
      } else if (round >= calibration.order()) {
        stage = Stage.EXTRAPOLATED;
      }
    }
  }

  private void accumulate() {
    double weight = calibration.coefficient(round) * pushSum.weight();
    Vectors.blend(massSum, 1, pushSum.numbers, weight, dimension);
    weightSum += weight;
  }

  @Override
  public boolean finished() {
    return stage == Stage.EXTRAPOLATED || (stage == Stage.FALLING_BACK && fallback.finished());
  }

  @Override
  public void result(double[] average) {
    if (stage == Stage.FALLING_BACK) {
      fallback.result(average);
      return;
    }
    for (int j = 0; j < dimension; j++) {
      average[j] = massSum[j] / weightSum;
    }
  }

  @Override
  public double[] save() {
    double[] mass = fallback.save();
    DoubleBuffer state = DoubleBuffer.allocate(1 + calibration.savedLength() + mass.length);
    calibration.save(state.put(magnitude));
    return state.put(mass).array();
  }

  @Override
  public void restore(double[] state) {
    int own = Math.min(state.length, 1 + calibration.savedLength());
    DoubleBuffer saved = SavedState.open(Arrays.copyOf(state, own), 1 + calibration.savedLength());
    magnitude = saved.get();
    calibration.restore(saved);
    fallback.restore(Arrays.copyOfRange(state, own, state.length));
  }
}
