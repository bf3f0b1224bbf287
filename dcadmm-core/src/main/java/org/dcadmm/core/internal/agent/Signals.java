package org.dcadmm.core.internal.agent;

import java.util.Optional;
import java.util.function.Supplier;
import org.dcadmm.core.Status;
import org.dcadmm.core.internal.model.Vectors;
import org.dcadmm.core.internal.state.Archive;

/** The few numbers whose maxima ride on every iteration's average, so all agents know them. */
public final class Signals {
  private static final int STEP = 0;
  private static final int STATE = 1;
  private static final int INPUT = 2;
  private static final int PEAK = 3;
  private static final int STOP = 4;

  /** The numbers themselves, to be flooded. */
  public final double[] values = new double[5];

  /** Whether the iterates still count as the first ones, which set the scale of the problem. */
  boolean peakIsOpen;

  private final double[] units;
  private final Supplier<Optional<Status>> stopRequest;

  Signals(double[] units, Supplier<Optional<Status>> stopRequest) {
    this.units = units;
    this.stopRequest = stopRequest;
  }

  /**
   * Sets this agent's own values.
   *
   * @param step the length of the iteration's step
   * @param state the size of the iterate, in the same norm
   * @param input what is about to be averaged
   * @param localPoint x_i
   */
  public void offer(double step, double state, double[] input, double[] localPoint) {
    values[STEP] = step;
    values[STATE] = state;
    values[INPUT] = Vectors.norm(input);
    if (peakIsOpen) {
      values[PEAK] = Math.max(values[PEAK], Vectors.maxAbsIn(units, localPoint));
    }
    Optional<Status> request = stopRequest.get();
    values[STOP] = request.isEmpty() ? 0 : request.get() == Status.TIME_LIMIT ? 1 : 2;
  }

  public double step() {
    return values[STEP];
  }

  public double state() {
    return values[STATE];
  }

  /** Returns the tolerance below which rounding error could keep an average from ending. */
  public double roundingFloor() {
    return 1e-14 * values[INPUT];
  }

  /** Returns the length of the longest vector that was averaged. */
  public double input() {
    return values[INPUT];
  }

  double relativeStep() {
    return values[STEP] == 0 ? 0 : values[STEP] / values[STATE];
  }

  /** Returns the largest size, in natural units, of the first local points. */
  double peak() {
    return values[PEAK];
  }

  void restorePeak(double peak) {
    values[PEAK] = peak;
  }

  /** A request to stop was meant for the run that saved it, not for the one that resumes. */
  void archive(Archive archive) {
    archive.numbers(values);
    if (archive.isReading()) {
      values[STOP] = 0;
    }
  }

  Optional<Status> stop() {
    return values[STOP] == 0
        ? Optional.empty()
        : Optional.of(values[STOP] == 1 ? Status.TIME_LIMIT : Status.INTERRUPTED);
  }
}
