package org.dcadmm.core.internal.comm;

import org.dcadmm.api.Message;

/** All that an agent sends in one round. Its buffers are reused. */
public final class Packet {
  static final int[] NOBODY = {};

  /** What a consensus node or a rival method wrote. It may be for some out-neighbours only. */
  public final Message body = new Message();

  /** The maxima that the solver floods beside it, to every out-neighbour. */
  public final Message flood = new Message();

  /** Returns whether the body goes to the out-neighbour at a position. */
  public boolean hasBodyFor(int outNeighbour) {
    int[] recipients = body.recipients();
    for (int k = 0; recipients != null && k < recipients.length; k++) {
      if (recipients[k] == outNeighbour) {
        return true;
      }
    }
    return recipients == null;
  }

  /** Makes this an empty packet for nobody. */
  public void clear() {
    body.reserve(0);
    body.sendTo(NOBODY);
    flood.reserve(0);
  }

  /** Returns how many numbers go to the out-neighbour at a position. */
  int lengthFor(int outNeighbour) {
    return (hasBodyFor(outNeighbour) ? body.length() : 0) + flood.length();
  }

  void copyFrom(Packet other) {
    copy(other.body, body);
    copy(other.flood, flood);
  }

  private static void copy(Message from, Message to) {
    System.arraycopy(from.numbers(), 0, to.reserve(from.length()), 0, from.length());
    int[] recipients = from.recipients();
    if (recipients == null) {
      to.sendToAll();
    } else {
      to.sendTo(recipients.clone());
    }
  }
}
