package org.dcadmm.consensus.internal;

import java.nio.DoubleBuffer;

/**
 * Chooses the round in which to take a box. Too early wastes up to D rounds on a box that fails,
 * too late wastes the excess; neither affects the accuracy.
 *
 * <p>It fits ln(error / change) = level − rate × round to the boxes seen, where the change is the
 * largest offset that the average began with. Every input is common to all agents, and the
 * arithmetic is strict, so all choose the same round.
 */
final class Forecast {
  static final int SAVED_LENGTH = 6;

  private static final double LEVEL_GAIN = 0.5;
  private static final double SCATTER_GAIN = 0.15;
  private static final double RATE_GAIN = 0.3;

  /** Stands for ln 0: a box that has shrunk by more than this is rounding error. */
  private static final double DEEPEST = -36;

  private final long floodRounds;

  /** Zero until two boxes of one average have shown it. */
  private double rate;

  private double level;

  /** The mean absolute error in predicting the level. */
  private double scatter;

  // The last box: ln(tolerance / change), its round, and how many averages ended before it.
  private double target;
  private long lastRound;
  private long averages;

  // Known only while an average goes on after a box that failed.
  private boolean retrying;
  private double lastDepth;

  Forecast(long floodRounds) {
    this.floodRounds = floodRounds;
  }

  void forget() {
    rate = 0;
    level = 0;
    scatter = 0;
    target = 0;
    lastRound = 0;
    averages = 0;
    retrying = false;
  }

  /**
   * Returns the round of the first box, before the change is known: it takes D rounds to flood.
   * Callers mostly keep the tolerance in proportion to the change, so the last target stands in.
   */
  long guess(double tolerance) {
    return tolerance == Double.POSITIVE_INFINITY ? 0 : firstRound(target);
  }

  /** Returns the round of the first box, once the change is known. */
  long plan(double change, double tolerance) {
    return firstRound(depth(tolerance, change));
  }

  private long firstRound(double target) {
    if (rate == 0) {
      return 0;
    }
    double rounds = (level - target) / rate + margin();
    return (long) Math.max(0, Math.min(Math.ceil(rounds), 2.0 * (lastRound + floodRounds)));
  }

  /**
   * Returns the rounds to add for safety. With a normal error, one more round pays while the
   * density exceeds 1/D. An error too wide for that favours an early look and a second box.
   */
  private double margin() {
    double deviation = 1.25 * scatter / rate;
    double gain = floodRounds / (deviation * Math.sqrt(2 * Math.PI));
    if (deviation < 1e-9) {
      return 0;
    }
    return gain > 1 ? deviation * Math.sqrt(2 * StrictMath.log(gain)) : -deviation * (1 - gain);
  }

  /** Returns the round of the next box, after one that failed. */
  long retry(long now) {
    if (rate == 0) {
      return now;
    }
    double needed = lastRound + (lastDepth - target) / rate;
    // The rate may be far out, so never more than double the rounds spent.
    return (long)
        Math.max((double) now, Math.min(Math.ceil(needed + 0.05 * floodRounds), 2.0 * now));
  }

  /** Learns from the box that was taken in {@code round}. */
  void observe(long round, double error, double change, double tolerance) {
    double depth = depth(error, change);
    if (retrying && depth < lastDepth) {
      double slope = (lastDepth - depth) / (round - lastRound);
      double newRate = averages == 0 || rate == 0 ? slope : rate + RATE_GAIN * (slope - rate);
      level += (newRate - rate) * round; // turn the line about this round
      rate = newRate;
    }
    retrying = error > tolerance;
    lastDepth = depth;
    lastRound = round;
    target = depth(tolerance, change);
    if (!retrying && change > 0 && tolerance < Double.POSITIVE_INFINITY) {
      fitLevel(depth + rate * round);
    }
  }

  private void fitLevel(double seen) {
    // The first average begins from whole values, so it says little about those that follow.
    if (averages++ < 2) {
      level = seen;
    } else {
      scatter += SCATTER_GAIN * (Math.abs(seen - level) - scatter);
      level += LEVEL_GAIN * (seen - level);
    }
  }

  /** Returns ln(size / change), kept finite. */
  private static double depth(double size, double change) {
    double ratio = size / change;
    return Double.isNaN(ratio) ? 0 : Math.max(DEEPEST, Math.min(-DEEPEST, StrictMath.log(ratio)));
  }

  void save(DoubleBuffer state) {
    state
        .put(rate)
        .put(level)
        .put(scatter)
        .put(target)
        .put((double) lastRound)
        .put((double) averages);
  }

  void restore(DoubleBuffer state) {
    rate = state.get();
    level = state.get();
    scatter = state.get();
    target = state.get();
    lastRound = (long) state.get();
    averages = (long) state.get();
  }
}
