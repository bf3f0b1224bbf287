package org.dcadmm.core.internal.engine;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.core.Network;

/** Links that delay, lose and duplicate packets, from a seed. */
final class FaultyLinks implements Links {
  private static final int CHURN_PERIODS = 3;

  private final FaultModel faults;
  private final SplittableRandom random;
  private final Packet[] sent;
  private final List<Link> links = new ArrayList<>();

  /** Copies of the packets of the last few rounds, and the inboxes of the next few. */
  private final Packet[][] inFlight;

  private final Mail[][] due;
  private int now;

  FaultyLinks(Network network, List<String> names, Packet[] sent, FaultModel faults, long seed) {
    this.faults = faults;
    this.random = new SplittableRandom(seed);
    this.sent = sent;
    inFlight = new Packet[faults.maxDelay() + 1][sent.length];
    due = new Mail[inFlight.length][sent.length];
    for (int slot = 0; slot < inFlight.length; slot++) {
      Arrays.setAll(inFlight[slot], agent -> new Packet());
      Arrays.setAll(due[slot], agent -> new Mail());
    }
    for (int to = 0; to < sent.length; to++) {
      int[] senders = network.inNeighbours(to);
      for (int k = 0; k < senders.length; k++) {
        links.add(new Link(senders[k], to, k, random.nextInt(CHURN_PERIODS)));
      }
    }
    faults.cuts().forEach(cut -> find(cut, names).cutFrom = cut.round());
  }

  @Override
  public void carry(long round) {
    for (Mail delivered : due[now]) {
      delivered.clear();
    }
    now = (int) (round % due.length);
    for (int agent = 0; agent < sent.length; agent++) {
      inFlight[now][agent].copyFrom(sent[agent]);
    }
    for (Link link : links) {
      if (!loses(link) && isUp(link, round)) {
        post(link);
        if (random.nextDouble() < faults.duplicate()) {
          post(link);
        }
      }
    }
  }

  @Override
  public Mail mail(int agent) {
    return due[now][agent];
  }

  private void post(Link link) {
    int late = random.nextInt(faults.delay() + 1);
    if (random.nextDouble() < faults.reorder()) {
      late += FaultModel.HOLD;
    }
    due[(now + late) % due.length][link.to].add(link.position, inFlight[now][link.from]);
  }

  /** Bursts are a two-state chain whose share of bad rounds is the loss rate. */
  private boolean loses(Link link) {
    if (faults.burst() == 1) {
      return random.nextDouble() < faults.loss();
    }
    double odds = faults.loss() / (1 - faults.loss());
    double recovery = 1 / Math.max(faults.burst(), odds);
    link.inBurst ^= random.nextDouble() < (link.inBurst ? recovery : recovery * odds);
    return link.inBurst;
  }

  private boolean isUp(Link link, long round) {
    return round < link.cutFrom
        && (faults.churn() == 0 || round / faults.churn() % CHURN_PERIODS == link.upPeriod);
  }

  private Link find(FaultModel.Cut cut, List<String> names) {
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
    final int to;
    final int position;
    final int upPeriod;
    long cutFrom = Long.MAX_VALUE;
    boolean inBurst;

    Link(int from, int to, int position, int upPeriod) {
      this.from = from;
      this.to = to;
      this.position = position;
      this.upPeriod = upPeriod;
    }
  }
}
