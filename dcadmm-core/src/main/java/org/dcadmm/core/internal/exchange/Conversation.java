package org.dcadmm.core.internal.exchange;

import java.util.Arrays;
import java.util.function.BooleanSupplier;
import org.dcadmm.api.ConsensusStrategy;
import org.dcadmm.core.internal.engine.Mail;
import org.dcadmm.core.internal.engine.Packet;
import org.dcadmm.core.internal.engine.Participant;
import org.dcadmm.core.internal.model.Vectors;
import org.dcadmm.core.internal.state.Archive;
import org.jspecify.annotations.Nullable;

/**
 * An agent's side of the whole run, as a chain of steps. Each step computes, begins an exchange,
 * and names the step that follows it. So the agent never blocks, and its code reads in order.
 */
public final class Conversation implements Participant {
  private static final double[] NO_MAXIMA = new double[0];

  private final Seat seat;
  private final Exchange exchange;
  private final ConsensusStrategy certified;
  private @Nullable Runnable next;
  private boolean paused;
  private int agents;

  /** Takes the strategy for sums that must be right, which has to promise accuracy. */
  public Conversation(Seat seat, ConsensusStrategy certified) {
    this.seat = seat;
    this.exchange = Exchange.at(seat);
    this.certified = certified;
  }

  /** Sets the step to run next, with no exchange before it. */
  public void continueWith(Runnable step) {
    next = step;
  }

  /** Makes {@link #work} return before the next step, which its next call runs. */
  public void pause() {
    paused = true;
  }

  /** Returns whether the given step is the one that is ready to run. */
  public boolean isAbout(Runnable step) {
    return step.equals(next) && !exchange.isOpen();
  }

  /** Learns the number of agents, as one more than the highest index. */
  public void countAgents(Runnable then) {
    double[] count = {seat.index() + 1};
    maxima(
        count,
        () -> {
          agents = (int) count[0];
          then.run();
        });
  }

  public int agents() {
    return agents;
  }

  /** Replaces each entry by its maximum over all agents. */
  public void maxima(double[] values, Runnable then) {
    exchange.beginMaxima(values);
    next = then;
  }

  /** Averages on a channel, with maxima riding on the same messages. */
  public void average(Channel channel, double tolerance, double[] maxima, Runnable then) {
    exchange.beginAverage(channel, tolerance, maxima);
    next = then;
  }

  /**
   * Replaces values by their average, with the same bits at every agent and each entry within the
   * tolerance of the truth.
   */
  public void agreeOnAverage(double[] values, double tolerance, Runnable then) {
    agreeOnAverage(certifiedChannel(values), values, tolerance, then);
  }

  /** As above, but stops at a coarse tolerance if the values then pass a test common to all. */
  public void agreeOnAverage(
      double[] values, double coarse, BooleanSupplier enough, double fine, Runnable then) {
    Channel channel = certifiedChannel(values);
    Runnable refine = () -> agreeOnAverage(channel, values, fine, then);
    agreeOnAverage(channel, values, coarse, () -> (enough.getAsBoolean() ? then : refine).run());
  }

  private Channel certifiedChannel(double[] input) {
    Channel channel = channel(certified, input.length);
    Vectors.copy(input, channel.input);
    return channel;
  }

  private void agreeOnAverage(Channel channel, double[] values, double tolerance, Runnable then) {
    average(
        channel,
        tolerance,
        NO_MAXIMA,
        () -> {
          System.arraycopy(channel.output, 0, values, 0, values.length);
          if (channel.promises(ConsensusStrategy.Promise.IDENTICAL_RESULTS)) {
            then.run();
          } else {
            agreeOnMidpoint(values, then);
          }
        });
  }

  /**
   * Averages to within the tolerance, whatever the strategy. One that promises no accuracy is run
   * again and again, until the flooded range of its results, which holds the average, is small.
   */
  public void averageWithin(Channel channel, double tolerance, double[] maxima, Runnable then) {
    if (channel.promises(ConsensusStrategy.Promise.ACCURACY)) {
      average(channel, tolerance, maxima, then);
    } else {
      repeatUntilWithin(channel, tolerance, maxima, seat.roundBudget(), then);
    }
  }

  private void repeatUntilWithin(
      Channel channel, double tolerance, double[] maxima, long roundsLeft, Runnable then) {
    if (roundsLeft <= 0) {
      throw exchange.overBudget();
    }
    average(
        channel,
        tolerance,
        maxima,
        () -> {
          long spent = exchange.age() + seat.diameter();
          double[] highest = channel.output.clone();
          double[] negatedLowest = Arrays.stream(highest).map(value -> -value).toArray();
          double[] magnitude = {channel.magnitude};
          double[] range = Vectors.joined(highest, negatedLowest, magnitude);
          maxima(
              range,
              () -> {
                Vectors.split(range, highest, negatedLowest, magnitude);
                Vectors.addScaled(1, negatedLowest, highest);
                if (Vectors.norm(highest) <= Math.max(tolerance, 1e-13 * magnitude[0])) {
                  then.run();
                } else {
                  repeatUntilWithin(channel, tolerance, NO_MAXIMA, roundsLeft - spent, then);
                }
              });
        });
  }

  /** Replaces each entry by the middle of its range over all agents. */
  public void agreeOnMidpoint(double[] values, Runnable then) {
    int length = values.length;
    double[] range = Arrays.copyOf(values, 2 * length);
    for (int j = 0; j < length; j++) {
      range[length + j] = -values[j];
    }
    maxima(
        range,
        () -> {
          Arrays.setAll(values, j -> range[j] / 2 - range[length + j] / 2);
          then.run();
        });
  }

  public Channel channel(ConsensusStrategy strategy, int dimension) {
    return new Channel(strategy, seat, agents, dimension);
  }

  public Exchange exchange() {
    return exchange;
  }

  public void archive(Archive archive) {
    agents = archive.count(agents);
  }

  @Override
  public boolean hasWork() {
    return next != null && !exchange.isOpen();
  }

  @Override
  public void work() {
    paused = false;
    while (next != null && !exchange.isOpen() && !paused) {
      Runnable step = next;
      next = null;
      step.run();
    }
  }

  @Override
  public void send(Packet packet) {
    exchange.send(packet);
  }

  @Override
  public void receive(Mail mail) {
    exchange.receive(mail);
  }

  @Override
  public boolean finished() {
    return next == null;
  }
}
