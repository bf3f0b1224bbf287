package org.dcadmm.consensus.internal.tree;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One agent's part in one stage of an exchange.
 *
 * <p>It runs in steps, each long enough for a message to arrive if links are synchronous. It then
 * sends everything once, and finishes in the same step at all agents. Otherwise each message must
 * hold all that its recipients may still lack, and finishing must imply that no agent needs the
 * previous phase any more.
 */
interface Phase {
  /** Returns what to send in this step, if anything. */
  @Nullable Output send();

  /** Reads what an in-neighbour sent, which may have been meant for other agents. */
  void receive(int sender, double[] numbers, int from, int to);

  /** Returns whether the phase is over, after so many steps of it. */
  boolean finished(int steps);

  /**
   * Numbers to send.
   *
   * @param recipients positions among the out-neighbours, or null for all
   * @param parts arrays to send one after another
   */
  @SuppressWarnings("ArrayRecordComponent") // never compared
  record Output(int @Nullable [] recipients, List<double[]> parts) {
    int length() {
      int length = 0;
      for (double[] part : parts) {
        length = Math.addExact(length, part.length);
      }
      return length;
    }
  }
}
