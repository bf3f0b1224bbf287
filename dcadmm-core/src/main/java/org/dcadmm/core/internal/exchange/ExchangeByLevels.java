package org.dcadmm.core.internal.exchange;

import java.util.Arrays;
import org.dcadmm.api.Message;
import org.dcadmm.core.Status;
import org.dcadmm.core.internal.engine.Halt;
import org.dcadmm.core.internal.engine.Mail;
import org.dcadmm.core.internal.engine.Packet;

/**
 * Exchanges with no common clock, sound under any loss, delay and duplication.
 *
 * <p>An agent's level is −1 while it averages, and then one more than the lowest level heard from
 * its in-neighbours. At level L it holds the maxima of all agents within L hops, and all of them
 * have their average. So at level D it can move on. Its node runs until then, for those who still
 * need it. An agent is never more than one exchange ahead of another, so packets also carry the
 * previous maxima, for a neighbour that lags to adopt.
 */
final class ExchangeByLevels extends Exchange {
  private static final int NUMBER = 0;
  private static final int LEVEL = 1;
  private static final int LENGTH = 2;
  private static final int HEADER = 3;

  private final int[] heard;
  private final long[] silence;
  private final Message previous = new Message();
  private int level = -1;

  ExchangeByLevels(Seat seat) {
    super(seat);
    heard = new int[seat.senders().size()];
    silence = new long[heard.length];
    Arrays.fill(heard, -1);
  }

  @Override
  public void send(Packet packet) {
    packet.body().reserve(0);
    if (open && channel != null) {
      channel.node.send(packet.body());
    }
    int length = open ? maxima.length : -1;
    int flooded = Math.max(0, length);
    double[] control = packet.control().reserve(HEADER + flooded + previous.length());
    control[NUMBER] = (double) completed;
    control[LEVEL] = level;
    control[LENGTH] = length;
    System.arraycopy(maxima, 0, control, HEADER, flooded);
    System.arraycopy(previous.numbers(), 0, control, HEADER + flooded, previous.length());
  }

  @Override
  void read(Mail mail) {
    if (!open) {
      return;
    }
    listenForSilence(mail);
    boolean adopted = false;
    forNode.clear();
    for (int k = 0; k < mail.size(); k++) {
      double[] control = mail.packet(k).control().numbers();
      long number = (long) control[NUMBER];
      if (number == completed + 1) {
        merge(control, HEADER + Math.max(0, (int) control[LENGTH]));
        adopted = true;
      } else if (number == completed && control[LENGTH] >= 0) {
        merge(control, HEADER);
        heard[mail.sender(k)] = Math.max(heard[mail.sender(k)], (int) control[LEVEL]);
        forNode.add(mail.sender(k), mail.packet(k));
      }
    }
    if (channel != null) {
      advance(channel, forNode);
    }
    level = averaging ? -1 : 1 + lowestHeard();
    if (adopted || level >= seat.diameter()) {
      complete();
    }
  }

  @Override
  void complete() {
    System.arraycopy(maxima, 0, previous.reserve(maxima.length), 0, maxima.length);
    Arrays.fill(heard, -1);
    level = -1;
    super.complete();
  }

  private int lowestHeard() {
    int lowest = seat.diameter();
    for (int theirs : heard) {
      lowest = Math.min(lowest, theirs);
    }
    return lowest;
  }

  private void listenForSilence(Mail mail) {
    for (int k = 0; k < mail.size(); k++) {
      silence[mail.sender(k)] = 0;
    }
    for (int j = 0; j < silence.length; j++) {
      if (silence[j]++ > seat.patience()) {
        throw new Halt(
            Status.NO_CONSENSUS,
            "the link from '"
                + seat.senders().get(j)
                + "' has been silent for "
                + seat.patience()
                + " rounds. Restore it, or leave it out of the network.");
      }
    }
  }
}
