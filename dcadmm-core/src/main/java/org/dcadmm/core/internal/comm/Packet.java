package org.dcadmm.core.internal.comm;

import org.dcadmm.api.Message;

/** All that an agent sends in one round. Its buffers are reused. */
public final class Packet {
  static final int[] NOBODY = {};

  /** What a consensus node or a rival method wrote. It may be for some out-neighbours only. */
  public final Message body = new Message();

  /** The maxima that the solver floods beside it, to every out-neighbour. */
  public final Message flood = new Message();

  /** The body as its receivers get it. */
  Message delivered = body;

  private final Message trimmed = new Message();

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
    body.clear();
    body.sendTo(NOBODY);
    flood.reserve(0);
  }

  /** Keeps from the receivers whatever was written past the body's length, and so not counted. */
  void seal() {
    boolean spare = body.numbers().length > body.length() && body.recipients() != NOBODY;
    if (spare) {
      trimmed.copyFrom(body);
    }
    delivered = spare ? trimmed : body;
  }

  /** Returns how many bits go to the out-neighbour at a position. */
  long bitsFor(int outNeighbour) {
    return (hasBodyFor(outNeighbour) ? body.bits() : 0) + flood.bits();
  }

  void copyFrom(Packet other) {
    body.copyFrom(other.body);
    flood.copyFrom(other.flood);
  }
}
