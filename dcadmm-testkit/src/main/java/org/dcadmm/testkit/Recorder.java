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
  private final boolean restoring;
  private final List<Transcript> transcripts = new ArrayList<>();

  Recorder(ConsensusStrategy strategy) {
    this(strategy, false);
  }

  private Recorder(ConsensusStrategy strategy, boolean restoring) {
    this.strategy = strategy;
    this.restoring = restoring;
  }

  /** Returns one that replaces each node by a restored one between all-reduces. */
  static Recorder restoring(ConsensusStrategy strategy) {
    return new Recorder(strategy, true);
  }

  List<Transcript> transcripts() {
    return transcripts;
  }

  @Override
  public ConsensusNode node(NodeContext context) {
    List<Transcript.Event> events = new ArrayList<>();
    transcripts.add(new Transcript(context, events));
    return new Node(context, events);
  }

  @Override
  public Set<Promise> promises() {
    return strategy.promises();
  }

  @Override
  public String name() {
    return strategy.name();
  }

  private final class Node implements ConsensusNode {
    private final NodeContext context;
    private final List<Transcript.Event> events;
    private ConsensusNode node;
    private int length;

    Node(NodeContext context, List<Transcript.Event> events) {
      this.context = context;
      this.events = events;
      node = strategy.node(context);
    }

    @Override
    public void reduce(double[] values, int sums, int maxima) {
      if (restoring && !events.isEmpty()) {
        double[] state = node.save().clone();
        node = strategy.node(context);
        node.restore(state);
      }
      length = values.length;
      events.add(new Transcript.Reduced(new Numbers(values, length), sums, maxima));
      node.reduce(values, sums, maxima);
    }

    @Override
    public void start(double[] value, double tolerance) {
      length = context.dimension();
      events.add(new Transcript.Begun(true, new Numbers(value, length), tolerance));
      node.start(value, tolerance);
    }

    @Override
    public void update(double[] value, double tolerance) {
      length = context.dimension();
      events.add(new Transcript.Begun(false, new Numbers(value, length), tolerance));
      node.update(value, tolerance);
    }

    @Override
    public void send(Message message) {
      node.send(message);
      events.add(new Transcript.Sent(message));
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
      events.add(new Transcript.Received(senders, messages, Transcript.resultOf(node, length)));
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
