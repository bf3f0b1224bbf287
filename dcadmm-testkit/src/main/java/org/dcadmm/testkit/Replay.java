package org.dcadmm.testkit;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.dcadmm.api.ConsensusNode;
import org.dcadmm.api.ConsensusStrategy;
import org.dcadmm.api.Inbox;
import org.dcadmm.api.Message;

/**
 * Plays a transcript to a new node, with no other node alive, and demands the same answers. A
 * masked node has new secrets, so it is only required to leave alone what it is lent.
 */
final class Replay {
  private final Rule rule;
  private final Scenario scenario;
  private final ConsensusStrategy strategy;
  private final Transcript transcript;
  private final boolean masked;
  private ConsensusNode node;
  private String cause = "It depends on something besides its inputs, or keeps an array lent to it";
  private String request = "";
  private Runnable whenFinished = () -> {};
  private int length;
  private int average;
  private int round;

  Replay(Rule rule, Scenario scenario, ConsensusStrategy strategy, Transcript transcript) {
    this.rule = rule;
    this.scenario = scenario;
    this.strategy = strategy;
    this.transcript = transcript;
    masked = strategy.promises().contains(ConsensusStrategy.Promise.MASKED);
    node = strategy.node(transcript.context());
  }

  void alone() {
    transcript.events().forEach(event -> attempt(() -> play(event)));
  }

  void restoringBetweenAverages() {
    for (Transcript.Event event : transcript.events()) {
      if ((event instanceof Transcript.Begun || event instanceof Transcript.Reduced)
          && average > 0) {
        attempt(this::restore);
      }
      attempt(() -> play(event));
    }
  }

  private void restore() {
    double[] state = node.save().clone();
    cause = "It was restored from " + Arrays.toString(state) + ", which leaves something out";
    node = strategy.node(transcript.context());
    node.restore(state);
  }

  private void play(Transcript.Event event) {
    if (event instanceof Transcript.Begun begun) {
      begin(begun);
    } else if (event instanceof Transcript.Reduced reduced) {
      reduce(reduced);
    } else if (event instanceof Transcript.Sent sent) {
      send(sent);
    } else if (event instanceof Transcript.Received received) {
      receive(received);
    }
  }

  private void begin(Transcript.Begun begun) {
    request = ", " + Request.series(scenario).get(average++);
    round = 0;
    length = begun.value().length();
    double[] lent = begun.value().toArray();
    if (begun.fresh()) {
      node.start(lent, begun.tolerance());
    } else {
      node.update(lent, begun.tolerance());
    }
    takeBack("its value", begun.value(), lent);
  }

  private void reduce(Transcript.Reduced reduced) {
    request = ", " + Reduction.series(scenario).get(average++);
    round = 0;
    length = reduced.values().length();
    double[] lent = reduced.values().toArray();
    node.reduce(lent, reduced.sums(), reduced.maxima());
    whenFinished = () -> takeBack("its values", reduced.values(), lent);
  }

  private void send(Transcript.Sent recorded) {
    round++;
    Message message = new Message();
    Arrays.fill(message.reserve(recorded.message().length() + 1), Double.NaN);
    message.reserve(0);
    node.send(message);
    var sent = new Transcript.Sent(message);
    rule.require(
        masked || sent.equals(recorded),
        "{} sent {}, but {} when replayed. {}",
        this,
        recorded,
        sent,
        cause);
    Arrays.fill(message.numbers(), Double.NaN);
  }

  private void receive(Transcript.Received recorded) {
    List<Message> lent = recorded.messages().stream().map(Numbers::toMessage).toList();
    node.receive(new Delivery(recorded.senders(), lent));
    for (int k = 0; k < lent.size(); k++) {
      Message message = lent.get(k);
      takeBack("a message in its inbox", recorded.messages().get(k), new Numbers(message));
      Arrays.fill(message.numbers(), Double.NaN);
      message.clear();
    }
    if (node.finished()) {
      whenFinished.run();
      whenFinished = () -> {};
    }
    Optional<Numbers> result = Transcript.resultOf(node, length);
    rule.require(
        masked || result.equals(recorded.result()),
        "{} had {}, but {} when replayed. {}",
        this,
        Transcript.show(recorded.result()),
        Transcript.show(result),
        cause);
  }

  private void takeBack(String what, Numbers original, double[] lent) {
    takeBack(what, original, new Numbers(lent, original.length()));
    Arrays.fill(lent, Double.NaN);
  }

  private void takeBack(String what, Numbers original, Numbers returned) {
    rule.require(
        returned.equals(original), "{} changed {} from {} to {}", this, what, original, returned);
  }

  private void attempt(Runnable step) {
    rule.attempt(
        () -> {
          step.run();
          return this;
        },
        "{}, replayed,",
        this);
  }

  /** Says where the replay is. */
  @Override
  public String toString() {
    return "on "
        + scenario
        + ", in round "
        + round
        + " of average "
        + average
        + request
        + ", agent "
        + transcript.context().index();
  }

  private record Delivery(List<Integer> senders, List<Message> messages) implements Inbox {
    @Override
    public int size() {
      return messages.size();
    }

    @Override
    public int sender(int k) {
      return senders.get(k);
    }

    @Override
    public Message message(int k) {
      return messages.get(k);
    }
  }
}
