package org.dcadmm.core.internal.comm;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.LongPredicate;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.core.Settings;
import org.dcadmm.core.Status;
import org.dcadmm.core.internal.graph.FaultModel;
import org.dcadmm.core.internal.linalg.Halt;

/**
 * Links that delay, lose and duplicate packets. What happens on a link in a round follows from the
 * seed alone, so a round can be replayed, and a checkpoint need hold nothing of the links.
 */
final class FaultyLinks {
  private static final int CHURN_PERIODS = 3;

  private final List<String> names;
  private final FaultModel faults;
  private final long seed;
  private final long patience;
  private final List<Link> links = new ArrayList<>();

  /** Copies of the packets of the last few rounds, and the inboxes of the next few. */
  private final Packet[][] inFlight;

  private final Arrivals[][] due;
  private int now;

  private enum Draw {
    LOSS,
    REDRAW,
    PERIOD,
    DUPLICATE,
    DELAY,
    REORDER
  }

  FaultyLinks(Placement placement, int[][] receivers, int[][] positions, Settings settings) {
    names = placement.names();
    faults = Contacts.model(settings.faults());
    seed = settings.seed();
    patience = (long) (1000 * faults.slowdown());
    inFlight = new Packet[faults.maxDelay() + 1][names.size()];
    due = new Arrivals[inFlight.length][names.size()];
    for (int slot = 0; slot < inFlight.length; slot++) {
      Arrays.setAll(inFlight[slot], agent -> new Packet());
      Arrays.setAll(due[slot], agent -> new Arrivals());
    }
    for (int from = 0; from < receivers.length; from++) {
      for (int k = 0; k < receivers[from].length; k++) {
        links.add(new Link(from, k, receivers[from][k], positions[from][k]));
      }
    }
    faults.cuts().forEach(cut -> find(cut).cutFrom = cut.round());
    if (!faults.contacts().isEmpty()) {
      Contacts contacts =
          new Contacts(settings.faults(), placement.network().names().orElse(names), names);
      links.forEach(link -> link.inContact = contacts.timetable(link.from, link.to));
    }
  }

  /** Drops all that is in flight. */
  void clear() {
    Arrays.stream(due).flatMap(Arrays::stream).forEach(Arrivals::clear);
    links.forEach(link -> link.silence = 0);
  }

  /** Takes the packets just sent, and returns what reaches each agent in this round. */
  Arrivals[] deliver(long round, Packet[] sent) {
    for (Arrivals delivered : due[now]) {
      delivered.clear();
    }
    now = (int) (round % due.length);
    for (int agent = 0; agent < sent.length; agent++) {
      inFlight[now][agent].copyFrom(sent[agent]);
    }
    for (Link link : links) {
      if (sent[link.from].bitsFor(link.outPosition) == 0
          && sent[link.from].body.recipients() != null) {
        continue;
      }
      if (isUp(link, round) && !loses(link, round)) {
        link.silence = 0;
        post(link, round);
        if (draw(link, round, Draw.DUPLICATE) < faults.duplicate()) {
          post(link, ~round);
        }
      } else if (++link.silence > patience) {
        throw new Halt(
            Status.NO_CONSENSUS,
            "At agent '"
                + names.get(link.to)
                + "', the link from '"
                + names.get(link.from)
                + "' has been silent for "
                + patience
                + " rounds. Restore it, or leave it out of the network.");
      }
    }
    return due[now];
  }

  private void post(Link link, long key) {
    int late = (int) (draw(link, key, Draw.DELAY) * (faults.delay() + 1));
    late += draw(link, key, Draw.REORDER) < faults.reorder() ? FaultModel.HOLD : 0;
    Packet packet = inFlight[now][link.from];
    due[(now + late) % due.length][link.to].add(
        link.inPosition, packet, packet.hasBodyFor(link.outPosition));
  }

  /**
   * A link keeps its state until it redraws it: a two-state Markov chain with the stated bursts.
   */
  private boolean loses(Link link, long round) {
    double redraws = 1 / (faults.burst() * (1 - faults.loss()));
    long drawn = round;
    while (draw(link, drawn, Draw.REDRAW) >= redraws) {
      drawn--;
    }
    return draw(link, drawn, Draw.LOSS) < faults.loss();
  }

  private boolean isUp(Link link, long round) {
    int upPeriod = (int) (draw(link, 0, Draw.PERIOD) * CHURN_PERIODS);
    return round < link.cutFrom
        && link.inContact.test(round)
        && (faults.churn() == 0 || round / faults.churn() % CHURN_PERIODS == upPeriod);
  }

  private double draw(Link link, long round, Draw what) {
    long stream =
        new SplittableRandom(
                seed + ((long) link.from * names.size() + link.to) * 8191 + what.name().hashCode())
            .nextLong();
    return new SplittableRandom(stream + round).nextDouble();
  }

  private Link find(FaultModel.Cut cut) {
    for (Link link : links) {
      if (names.get(link.from).equals(cut.from()) && names.get(link.to).equals(cut.to())) {
        return link;
      }
    }
    String example =
        links.isEmpty()
            ? "The network has no links."
            : "Name a link by its agents, as in cut="
                + names.get(links.get(0).from)
                + ">"
                + names.get(links.get(0).to)
                + ".";
    throw new InvalidInputException(
        "The faults cut a link from '"
            + cut.from()
            + "' to '"
            + cut.to()
            + "', but there is none. "
            + example);
  }

  private static final class Link {
    final int from;
    final int outPosition;
    final int to;
    final int inPosition;
    long cutFrom = Long.MAX_VALUE;
    long silence;
    LongPredicate inContact = round -> true;

    Link(int from, int outPosition, int to, int inPosition) {
      this.from = from;
      this.outPosition = outPosition;
      this.to = to;
      this.inPosition = inPosition;
    }
  }
}
