package org.dcadmm.core.internal.exchange;

import org.dcadmm.core.internal.engine.Mail;
import org.dcadmm.core.internal.engine.Packet;

/**
 * Exchanges on a common clock, for links that lose nothing: a maximum has reached everyone after D
 * hops of at most 1 + τ rounds. If messages can be late, they carry their exchange's number.
 */
final class ExchangeInStep extends Exchange {
  private final long floodRounds;
  private final int header;

  ExchangeInStep(Seat seat) {
    super(seat);
    floodRounds = seat.diameter() * (1L + seat.maxDelay());
    header = seat.maxDelay() > 0 ? 1 : 0;
  }

  @Override
  public void send(Packet packet) {
    packet.body().reserve(0);
    if (averaging && channel != null) {
      channel.node.send(packet.body());
    }
    int flooded = open && age < floodRounds ? maxima.length : 0;
    double[] control = packet.control().reserve(header + flooded);
    if (header > 0) {
      control[0] = (double) completed;
    }
    System.arraycopy(maxima, 0, control, header, flooded);
  }

  @Override
  void read(Mail mail) {
    if (!open) {
      return;
    }
    Mail current = header > 0 ? ofThisExchange(mail) : mail;
    if (averaging && channel != null) {
      advance(channel, current);
    }
    if (age <= floodRounds) {
      for (int k = 0; k < current.size(); k++) {
        merge(current.packet(k).control().numbers(), header);
      }
    }
    if (!averaging && (age >= floodRounds || maxima.length == 0)) {
      complete();
    }
  }

  private Mail ofThisExchange(Mail mail) {
    forNode.clear();
    for (int k = 0; k < mail.size(); k++) {
      if ((long) mail.packet(k).control().numbers()[0] == completed) {
        forNode.add(mail.sender(k), mail.packet(k));
      }
    }
    return forNode;
  }
}
