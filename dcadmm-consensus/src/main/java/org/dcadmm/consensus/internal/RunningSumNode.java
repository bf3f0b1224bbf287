package org.dcadmm.consensus.internal;

import java.nio.DoubleBuffer;
import java.util.Arrays;
import org.dcadmm.api.ConsensusNode;
import org.dcadmm.api.Inbox;
import org.dcadmm.api.Message;
import org.dcadmm.api.NodeContext;

/**
 * Push-sum and box termination over links that delay, lose, repeat and reorder.
 *
 * <p>An agent broadcasts the total of the shares that it has sent, so any message makes up for all
 * those lost before it. Epochs stand in for a clock: an agent's epoch is one more than the lowest
 * that it has heard from its in-neighbours. D epochs make a cycle, which floods the box of the
 * estimates that the cycle began with.
 *
 * <p>An agent's total stops growing once it has announced a cycle's last epoch, and nobody ends the
 * cycle without having heard that from every in-neighbour. So each cycle ends with no mass in
 * flight: the next box holds the average, and the totals can restart before they lose digits. An
 * in-neighbour is at most D epochs ahead, so a message needs only this cycle and the one before.
 */
public final class RunningSumNode implements ConsensusNode {
  /** An agent keeps a share smaller than this part of its total, in which it would drown. */
  private static final double SMALLEST_SHARE = 1e-6;

  private static final double LIGHTEST = 1e-200;

  private final int dimension;
  private final int diameter;
  private final int outDegree;

  // A cycle's record: the total of mass and then of weight, the values' magnitude, and the box.
  // A message: this cycle's record, the epoch, and the last cycle's record if there was one.
  private final int magnitudeAt;
  private final double[] record;
  private final double[] lastRecord;
  private final double[] lateRecord;

  private final Box box;
  private final Centre centre;
  private final double[] offset;
  private final double[] midpoint;

  /** The mass held, and last, its weight. */
  private final double[] held;

  private final double[][] receivedTotal;
  private final long[] heardEpoch;

  private double tolerance;
  private long cycleStart;
  private long epoch;
  private boolean totalIsFinal;
  private boolean finished;

  /** Creates one agent's node. */
  public RunningSumNode(NodeContext context) {
    dimension = context.dimension();
    diameter = context.diameter();
    outDegree = context.outDegree();
    magnitudeAt = dimension + 1;
    record = new double[3 * dimension + 2];
    lastRecord = new double[record.length];
    lateRecord = new double[record.length];
    box = new Box(record, magnitudeAt + 1, dimension);
    centre = new Centre(dimension);
    offset = new double[dimension];
    midpoint = new double[dimension];
    held = new double[dimension + 1];
    receivedTotal = new double[context.inDegree()][dimension + 1];
    heardEpoch = new long[context.inDegree()];
  }

  @Override
  public void start(double[] value, double tolerance) {
    centre.take(value, offset, 0);
    centre.forget(offset);
    begin(value, tolerance);
  }

  @Override
  public void update(double[] value, double tolerance) {
    centre.take(value, offset, held[dimension]);
    begin(value, tolerance);
  }

  private void begin(double[] value, double tolerance) {
    this.tolerance = tolerance;
    record[magnitudeAt] = centre.norm(value);
    epoch = 0;
    finished = false;
    Arrays.fill(heardEpoch, -1);
    openCycle(1);
  }

  private void openCycle(double weight) {
    for (int j = 0; j < dimension; j++) {
      held[j] = weight * offset[j];
    }
    held[dimension] = weight;
    box.reset(offset);
    Arrays.fill(record, 0, magnitudeAt, 0);
    for (double[] total : receivedTotal) {
      Arrays.fill(total, 0);
    }
    cycleStart = epoch;
    totalIsFinal = finished;
  }

  @Override
  public void send(Message message) {
    if (!totalIsFinal) {
      split();
      totalIsFinal = epoch == cycleStart + diameter - 1;
    }
    int length = record.length;
    double[] numbers = message.reserve(cycleStart == 0 ? length + 1 : 2 * length + 1);
    System.arraycopy(record, 0, numbers, 0, length);
    numbers[length] = (double) epoch;
    if (cycleStart > 0) {
      System.arraycopy(lastRecord, 0, numbers, length + 1, length);
    }
  }

  /** Gives up exactly what the total gains, so that its rounding loses no mass. */
  private void split() {
    double share = 1.0 / (1 + outDegree);
    if (share * held[dimension] < SMALLEST_SHARE * record[dimension]) {
      return;
    }
    double copies = outDegree;
    for (int j = 0; j < held.length; j++) {
      double before = record[j];
      double after = before + share * held[j];
      record[j] = after;
      held[j] -= copies * (after - before);
    }
  }

  @Override
  public void receive(Inbox inbox) {
    if (finished) {
      return;
    }
    long cycleEnd = cycleStart + diameter;
    for (int k = 0; k < inbox.size(); k++) {
      double[] numbers = inbox.message(k).numbers();
      long theirEpoch = (long) numbers[record.length];
      if (theirEpoch >= cycleEnd) {
        System.arraycopy(numbers, record.length + 1, lateRecord, 0, record.length);
        absorb(inbox.sender(k), lateRecord, cycleEnd - 1);
      } else if (theirEpoch >= cycleStart) {
        absorb(inbox.sender(k), numbers, theirEpoch);
      }
    }
    epoch = cycleEnd;
    for (long heard : heardEpoch) {
      epoch = Math.min(epoch, heard + 1);
    }
    if (epoch == cycleEnd) {
      closeCycle();
    }
  }

  private void absorb(int sender, double[] theirs, long theirEpoch) {
    double[] total = receivedTotal[sender];
    if (theirs[dimension] > total[dimension]) { // the weight only grows, so it orders the messages
      Vectors.blendDifference(held, 1, theirs, total, 1, held.length);
      System.arraycopy(theirs, 0, total, 0, total.length);
    }
    Vectors.raise(record, theirs, magnitudeAt, record.length);
    heardEpoch[sender] = Math.max(heardEpoch[sender], theirEpoch);
  }

  private void closeCycle() {
    System.arraycopy(record, 0, lastRecord, 0, record.length);
    double magnitude = record[magnitudeAt];
    double allowed = Rounding.floor(tolerance, magnitude, Centre.FLOOR_ULPS);
    if (centre.spoilt(magnitude, allowed)) {
      centre.forget(offset);
      openCycle(1);
      return;
    }
    double weight = held[dimension];
    for (int j = 0; j < dimension; j++) {
      offset[j] = held[j] / weight;
    }
    finished = !(box.measure(midpoint) > allowed); // NaN ends the average too
    centre.move(midpoint, offset);
    if (finished) {
      centre.served(magnitude);
    }
    openCycle(Math.max(weight, LIGHTEST));
  }

  @Override
  public boolean finished() {
    return finished;
  }

  @Override
  public void result(double[] average) {
    centre.copyTo(average);
  }

  @Override
  public double[] save() {
    DoubleBuffer state = DoubleBuffer.allocate(held.length + centre.savedLength());
    centre.save(state.put(offset).put(held[dimension]));
    return state.array();
  }

  @Override
  public void restore(double[] state) {
    DoubleBuffer saved = SavedState.open(state, held.length + centre.savedLength());
    held[dimension] = saved.get(offset).get();
    centre.restore(saved);
  }
}
