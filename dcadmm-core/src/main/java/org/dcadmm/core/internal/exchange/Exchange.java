package org.dcadmm.core.internal.exchange;

import org.dcadmm.api.Inbox;
import org.dcadmm.core.Status;
import org.dcadmm.core.internal.engine.Halt;
import org.dcadmm.core.internal.engine.Mail;
import org.dcadmm.core.internal.engine.Packet;
import org.jspecify.annotations.Nullable;

/**
 * One agent's end of a series of exchanges. In each, agents average a vector, find the maximum of
 * each entry of another, or both in the same messages. The maxima are exact and the same at all
 * agents, so decisions that follow from them are common.
 */
public abstract sealed class Exchange permits ExchangeInStep, ExchangeByLevels {
  private static final double[] NOTHING = new double[0];

  final Seat seat;
  final Mail forNode = new Mail();

  /** The current exchange's average, if it has one; still set once the exchange is complete. */
  @Nullable Channel channel;

  double[] maxima = NOTHING;
  boolean averaging;
  boolean open;
  long completed;
  long age;

  Exchange(Seat seat) {
    this.seat = seat;
  }

  public static Exchange at(Seat seat) {
    return seat.inStep() ? new ExchangeInStep(seat) : new ExchangeByLevels(seat);
  }

  /** Begins to replace each entry of {@code values} by its maximum over all agents. */
  public final void beginMaxima(double[] values) {
    begin(null, values);
  }

  /** Begins an average, with maxima riding on its messages. */
  public final void beginAverage(Channel averaged, double tolerance, double[] values) {
    averaged.begin(tolerance);
    begin(averaged, values);
  }

  /** Returns whether an exchange is under way. */
  public final boolean isOpen() {
    return open;
  }

  /** Returns the rounds that the current or last exchange took. */
  public final long age() {
    return age;
  }

  public abstract void send(Packet packet);

  public final void receive(Mail mail) {
    if (open && ++age > seat.roundBudget()) {
      throw overBudget();
    }
    read(mail);
  }

  final Halt overBudget() {
    return new Halt(
        Status.NO_CONSENSUS,
        "an average did not end within "
            + seat.roundBudget()
            + " rounds. Use a better connected network, or allow more rounds.");
  }

  abstract void read(Mail mail);

  /** Steps the node, and takes its result when that first appears. */
  final void advance(Channel active, Inbox inbox) {
    active.node.receive(inbox);
    if (averaging && active.node.finished()) {
      active.node.result(active.output);
      averaging = false;
    }
  }

  final void merge(double[] theirs, int from) {
    for (int j = 0; j < maxima.length; j++) {
      maxima[j] = Math.max(maxima[j], theirs[from + j]);
    }
  }

  void complete() {
    open = false;
    completed++;
  }

  private void begin(@Nullable Channel averaged, double[] values) {
    for (int j = 0; j < values.length; j++) {
      // NaN must win a maximum, and the two zeros must not leave agents with different bits.
      values[j] = Double.isNaN(values[j]) ? Double.POSITIVE_INFINITY : values[j] + 0.0;
    }
    channel = averaged;
    maxima = values;
    averaging = averaged != null;
    open = true;
    age = 0;
  }
}
