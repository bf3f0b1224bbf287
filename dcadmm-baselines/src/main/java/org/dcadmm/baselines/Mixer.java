package org.dcadmm.baselines;

import java.util.Arrays;
import org.dcadmm.api.Inbox;
import org.dcadmm.api.Message;
import org.dcadmm.core.method.PeerContext;

/**
 * One agent's row of each mixing matrix. A vector travels at an offset in the message, so that
 * several can share a round, and is then mixed in place.
 */
final class Mixer {
  private final double share;
  private final double[] weights;
  private final double ownWeight;

  Mixer(PeerContext context) {
    share = 1.0 / (1 + context.outDegree());
    weights = context.metropolisWeights();
    ownWeight = 1 - Arrays.stream(weights).sum();
  }

  /** Writes vectors one after another. */
  static void write(Message message, double[]... vectors) {
    int length = 0;
    for (double[] vector : vectors) {
      length += vector.length;
    }
    double[] numbers = message.reserve(length);
    int offset = 0;
    for (double[] vector : vectors) {
      System.arraycopy(vector, 0, numbers, offset, vector.length);
      offset += vector.length;
    }
  }

  /** Cuts a vector to the share that stays and that each link carries: the first half of C. */
  void split(double[] vector) {
    scale(share, vector);
  }

  /** Adds the shares that arrive: the second half of the column stochastic C. */
  static void gather(Inbox inbox, int offset, double[] vector) {
    for (int k = 0; k < inbox.size(); k++) {
      add(1, inbox.message(k).numbers(), offset, vector);
    }
  }

  /** Applies the row stochastic R, the plain mean over the agent and its in-neighbours. */
  static void pull(Inbox inbox, int offset, double[] vector) {
    gather(inbox, offset, vector);
    scale(1.0 / (1 + inbox.size()), vector);
  }

  /** Applies the doubly stochastic W. */
  void average(Inbox inbox, int offset, double[] vector) {
    scale(ownWeight, vector);
    for (int k = 0; k < inbox.size(); k++) {
      add(weights[inbox.sender(k)], inbox.message(k).numbers(), offset, vector);
    }
  }

  /** Writes (Λx)_i = Σ (x_i − x_j), given messages that hold x_j. */
  static void laplacian(Inbox inbox, double[] x, double[] result) {
    Arrays.fill(result, 0);
    for (int k = 0; k < inbox.size(); k++) {
      double[] other = inbox.message(k).numbers();
      for (int j = 0; j < x.length; j++) {
        result[j] += x[j] - other[j];
      }
    }
  }

  /** Adds factor·a to sum. */
  static void add(double factor, double[] a, double[] sum) {
    add(factor, a, 0, sum);
  }

  private static void add(double factor, double[] a, int offset, double[] sum) {
    for (int j = 0; j < sum.length; j++) {
      sum[j] += factor * a[offset + j];
    }
  }

  private static void scale(double factor, double[] vector) {
    for (int j = 0; j < vector.length; j++) {
      vector[j] *= factor;
    }
  }
}
