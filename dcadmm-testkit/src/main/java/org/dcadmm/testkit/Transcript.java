package org.dcadmm.testkit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.dcadmm.api.ConsensusNode;
import org.dcadmm.api.Message;
import org.dcadmm.api.NodeContext;

/** All that one node was given and all that it answered, in order. */
record Transcript(NodeContext context, List<Event> events) {
  /** Requires a node that has finished to stay so, with the same result, until the next average. */
  void requireSteadyResults(Rule rule, Scenario scenario) {
    Optional<Numbers> ready = Optional.empty();
    for (Event event : events) {
      if (event instanceof Begun || event instanceof Reduced) {
        ready = Optional.empty();
      } else if (event instanceof Received received) {
        rule.require(
            ready.isEmpty() || ready.equals(received.result()),
            "on {}, agent {} finished with {}, and a round later has {}",
            scenario,
            context.index(),
            show(ready),
            show(received.result()));
        ready = received.result();
      }
    }
  }

  /** Returns the messages of one all-reduce, counted from 1. */
  List<Numbers> sentIn(int exchange) {
    List<Numbers> messages = new ArrayList<>();
    int begun = 0;
    for (Event event : events) {
      begun += event instanceof Reduced ? 1 : 0;
      if (begun == exchange && event instanceof Sent sent && !sent.message().isEmpty()) {
        messages.add(sent.message());
      }
    }
    return messages;
  }

  /** Returns a node's result, if it is ready. */
  static Optional<Numbers> resultOf(ConsensusNode node, int dimension) {
    if (!node.finished()) {
      return Optional.empty();
    }
    double[] result = Vectors.unwritten(dimension);
    node.result(result);
    return Optional.of(new Numbers(result, dimension));
  }

  static Object show(Optional<Numbers> result) {
    return result.isPresent() ? result.orElseThrow() : "no result";
  }

  /** One call to a node. */
  sealed interface Event {}

  record Begun(boolean fresh, Numbers value, double tolerance) implements Event {}

  record Reduced(Numbers values, int sums, int maxima) implements Event {}

  /** A message, with no list of recipients if it was for all. */
  record Sent(Numbers message, Optional<List<Integer>> recipients) implements Event {
    Sent(Message message) {
      this(
          new Numbers(message),
          Optional.ofNullable(message.recipients())
              .map(positions -> Arrays.stream(positions).boxed().toList()));
    }

    @Override
    public String toString() {
      return message + recipients.map(positions -> " to out-neighbours " + positions).orElse("");
    }
  }

  record Received(List<Integer> senders, List<Numbers> messages, Optional<Numbers> result)
      implements Event {}
}
