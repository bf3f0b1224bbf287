package org.dcadmm.core.internal.comm;

import java.util.Arrays;
import org.dcadmm.api.Inbox;
import org.dcadmm.api.Message;

/** What reaches one agent in a round. As an {@link Inbox} it shows only the packets' bodies. */
public final class Arrivals implements Inbox {
  /** The floods, as an inbox of their own. */
  final PacketList floods = new PacketList();

  private final PacketList bodies = new PacketList();

  void clear() {
    bodies.size = 0;
    floods.size = 0;
  }

  /** Adds a packet from the in-neighbour at a position. */
  void add(int sender, Packet packet, boolean withBody) {
    if (withBody) {
      bodies.add(sender, packet);
    }
    floods.add(sender, packet);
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
    return bodies.packets[k].delivered;
  }

  /** Packets with the positions of their senders. */
  static final class PacketList {
    Packet[] packets = new Packet[0];
    int[] senders = new int[0];
    int size;

    private void add(int sender, Packet packet) {
      if (size == senders.length) {
        senders = Arrays.copyOf(senders, 2 * size + 2);
        packets = Arrays.copyOf(packets, senders.length);
      }
      senders[size] = sender;
      packets[size++] = packet;
    }
  }
}
