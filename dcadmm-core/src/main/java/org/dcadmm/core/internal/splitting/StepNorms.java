package org.dcadmm.core.internal.splitting;

import org.dcadmm.core.internal.linalg.Vectors;
import org.dcadmm.core.internal.state.Start;
import org.dcadmm.core.internal.state.StateCodec;

/** The few numbers whose maxima ride on every iteration's average, so all agents know them. */
public final class StepNorms {
  private static final int STEP = 0;
  private static final int STATE = 1;
  private static final int INPUT = 2;
  private static final int PEAK = 3;
  private static final int STOP = 4;

  /** These come before the penalties can first change, and so before anything can run away. */
  private static final int FIRST_STEPS = 10;

  /** The numbers themselves, to be reduced. */
  public final double[] values = new double[5];

  private final double[] units;

  /** How many more iterates count as the first ones, which set the scale of the problem. */
  private int firstSteps = FIRST_STEPS;

  StepNorms(double[] units) {
    this.units = units;
  }

  /**
   * Sets this agent's own values.
   *
   * @param step the length of the iteration's step
   * @param state the size of the iterate, in the same norm
   * @param input what is about to be averaged
   */
  public void offer(
      double step, double state, double[] input, double[] localPoint, double stopRequest) {
    values[STEP] = step;
    values[STATE] = state;
    values[INPUT] = Vectors.norm(input);
    values[STOP] = stopRequest;
    if (firstSteps > 0) {
      firstSteps--;
      values[PEAK] = Math.max(values[PEAK], Vectors.maxAbsIn(units, localPoint));
    }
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

  public double stopRequests() {
    return values[STOP];
  }

  public double relativeStep() {
    return values[STEP] == 0 ? 0 : values[STEP] / values[STATE];
  }

  /** Returns the largest size, in natural units, of the first local points. */
  public double peak() {
    return values[PEAK];
  }

  /** A remembered peak stands, since a run that ran away may have left the start far out. */
  void recall(Start start) {
    double[] peak = {0};
    if (start.recallCommonWeights("peak", peak)) {
      values[PEAK] = peak[0];
      firstSteps = 0;
    }
  }

  void transfer(StateCodec codec) {
    codec.numbers(values);
    firstSteps = codec.count(firstSteps);
  }
}
