package org.dcadmm.core.internal.engine;

import java.util.Arrays;
import org.dcadmm.api.Inbox;
import org.dcadmm.api.Message;

/** The packets that reach one agent in a round. As an {@link Inbox} it shows only their bodies. */
public final class Mail implements Inbox {
  private Packet[] packets = new Packet[0];
  private Message[] bodies = new Message[0];
  private int[] senders = new int[0];
  private int size;

  public void clear() {
    size = 0;
  }

  /** Adds a packet from the in-neighbour with the given position. */
  public void add(int sender, Packet packet) {
    if (size == packets.length) {
      packets = Arrays.copyOf(packets, 2 * size + 2);
      bodies = Arrays.copyOf(bodies, packets.length);
      senders = Arrays.copyOf(senders, packets.length);
    }
    packets[size] = packet;
    bodies[size] = packet.body();
    senders[size++] = sender;
  }

  public Packet packet(int k) {
    return packets[k];
  }

  @Override
  public int size() {
    return size;
  }

  @Override
  public int sender(int k) {
    return senders[k];
  }

  @Override
  public Message message(int k) {
    return bodies[k];
  }
}
