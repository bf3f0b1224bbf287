package org.dcadmm.testkit;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.dcadmm.api.ConsensusNode;
import org.dcadmm.api.ConsensusStrategy;
import org.dcadmm.api.Inbox;
import org.dcadmm.api.Message;
import org.dcadmm.api.NodeContext;

/** A strategy whose nodes each keep a transcript. */
final class Recorder implements ConsensusStrategy {
  private final ConsensusStrategy strategy;
  private final List<Transcript> transcripts = new ArrayList<>();

  Recorder(ConsensusStrategy strategy) {
    this.strategy = strategy;
  }

  List<Transcript> transcripts() {
    return transcripts;
  }

  @Override
  public ConsensusNode node(NodeContext context) {
    List<Transcript.Event> events = new ArrayList<>();
    transcripts.add(new Transcript(context, events));
    return new Node(strategy.node(context), context.dimension(), events);
  }

  @Override
  public Set<Promise> promises() {
    return strategy.promises();
  }

  @Override
  public String name() {
    return strategy.name();
  }

  private record Node(ConsensusNode node, int dimension, List<Transcript.Event> events)
      implements ConsensusNode {
    @Override
    public void start(double[] value, double tolerance) {
      events.add(new Transcript.Begun(true, new Numbers(value, dimension), tolerance));
      node.start(value, tolerance);
    }

    @Override
    public void update(double[] value, double tolerance) {
      events.add(new Transcript.Begun(false, new Numbers(value, dimension), tolerance));
      node.update(value, tolerance);
    }

    @Override
    public void send(Message message) {
      node.send(message);
      events.add(new Transcript.Sent(new Numbers(message)));
    }

    @Override
    public void receive(Inbox inbox) {
      List<Integer> senders = new ArrayList<>();
      List<Numbers> messages = new ArrayList<>();
      for (int k = 0; k < inbox.size(); k++) {
        senders.add(inbox.sender(k));
        messages.add(new Numbers(inbox.message(k)));
      }
      node.receive(inbox);
      events.add(new Transcript.Received(senders, messages, Transcript.resultOf(node, dimension)));
    }

    @Override
    public boolean finished() {
      return node.finished();
    }

    @Override
    public void result(double[] average) {
      node.result(average);
    }
  }
}
