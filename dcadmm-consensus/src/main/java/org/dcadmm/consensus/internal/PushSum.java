package org.dcadmm.consensus.internal;

import org.dcadmm.api.Inbox;
import org.dcadmm.api.Message;

/**
 * One agent's push-sum over lossless links: it splits a mass u and a weight v equally over itself
 * and its out-neighbours, and the ratio w = u/v tends to the average.
 *
 * <p>It holds and sends w and v. On an unbalanced network v gets tiny, and u would underflow.
 */
final class PushSum {
  /** Weights stop shrinking here. The weight that this invents is far below rounding. */
  private static final double LIGHTEST = 1e-200;

  /** The message: w, then the share of v, then whatever the owner floods. */
  final double[] numbers;

  private final int dimension;
  private final double ways;
  private double weight = 1;
  private double keptWeight;

  PushSum(int dimension, int outDegree, int floodedNumbers) {
    this.dimension = dimension;
    ways = 1 + outDegree;
    numbers = new double[dimension + 1 + floodedNumbers];
  }

  double weight() {
    return weight;
  }

  void setWeight(double weight) {
    this.weight = Math.max(weight, LIGHTEST);
  }

  /** Sends the first {@code length} numbers. */
  void send(Message message, int length) {
    keptWeight = weight / ways;
    post(message, length, keptWeight);
  }

  /** Sends the first {@code length} numbers with a share of zero, and keeps all the mass. */
  void sendNoMass(Message message, int length) {
    keptWeight = weight;
    post(message, length, 0);
  }

  private void post(Message message, int length, double share) {
    numbers[dimension] = share;
    System.arraycopy(numbers, 0, message.reserve(length), 0, length);
  }

  /**
   * Takes one step. Its rounding error is relative to w, so this suits a w that is kept small. It
   * adds differences, because factors that do not quite sum to 1 would make w drift.
   */
  void mix(Inbox inbox) {
    double total = keptWeight;
    int k = 0;
    for (; k + 1 < inbox.size(); k += 2) {
      double[] y = inbox.message(k).numbers();
      double[] z = inbox.message(k + 1).numbers();
      total += y[dimension] + z[dimension];
      Vectors.pull(numbers, y, y[dimension] / total, z, z[dimension] / total, dimension);
    }
    if (k < inbox.size()) {
      double[] y = inbox.message(k).numbers();
      total += y[dimension];
      Vectors.pull(numbers, y, y[dimension] / total, dimension);
    }
    setWeight(total);
  }

  /**
   * Takes one step, and keeps what rounding drops from w in {@code remainder} for the next. Without
   * that, a slow network freezes with its agents thousands of units in the last place apart.
   */
  void mixCompensated(Inbox inbox, double[] remainder) {
    double before = weight;
    double scale = 1 / gatherWeight(inbox);
    double kept = before * scale;
    for (int k = 0; k < inbox.size(); k++) {
      double[] y = inbox.message(k).numbers();
      Vectors.blendDifference(remainder, kept, y, numbers, y[dimension] * scale, dimension);
      kept = 1;
    }
    Vectors.absorb(numbers, remainder, dimension);
  }

  private double gatherWeight(Inbox inbox) {
    double total = keptWeight;
    for (int k = 0; k < inbox.size(); k++) {
      total += inbox.message(k).numbers()[dimension];
    }
    setWeight(total);
    return total;
  }
}
