package org.dcadmm.core.internal.comm;

import java.util.Arrays;
import org.dcadmm.api.Inbox;
import org.dcadmm.api.Message;

/** What reaches one agent in a round. As an {@link Inbox} it shows only the packets' bodies. */
public final class Arrivals implements Inbox {
  /** The floods, as an inbox of their own. */
  final MessageList floods = new MessageList();

  private final MessageList bodies = new MessageList();

  void clear() {
    bodies.size = 0;
    floods.size = 0;
  }

  /** Adds a packet from the in-neighbour at a position. */
  void add(int sender, Packet packet, boolean withBody) {
    if (withBody) {
      bodies.add(sender, packet.body);
    }
    floods.add(sender, packet.flood);
  }

  @Override
  public int size() {
    return bodies.size;
  }

  @Override
  public int sender(int k) {
    return bodies.senders[k];
  }

  @Override
  public Message message(int k) {
    return bodies.messages[k];
  }

  /** Messages with the positions of their senders. */
  static final class MessageList {
    Message[] messages = new Message[0];
    int[] senders = new int[0];
    int size;

    private void add(int sender, Message message) {
      if (size == senders.length) {
        senders = Arrays.copyOf(senders, 2 * size + 2);
        messages = Arrays.copyOf(messages, senders.length);
      }
      senders[size] = sender;
      messages[size++] = message;
    }
  }
}
