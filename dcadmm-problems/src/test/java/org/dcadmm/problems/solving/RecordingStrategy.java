package org.dcadmm.problems.solving;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import org.dcadmm.api.ConsensusNode;
import org.dcadmm.api.ConsensusStrategy;
import org.dcadmm.api.Inbox;
import org.dcadmm.api.Message;
import org.dcadmm.api.NodeContext;

/** Another strategy, with a copy of every message that it sends. */
final class RecordingStrategy implements ConsensusStrategy {
  final List<double[]> messages = Collections.synchronizedList(new ArrayList<>());

  /** What the solver has handed over to be summed or averaged, which a message might disguise. */
  final List<double[]> terms = Collections.synchronizedList(new ArrayList<>());

  /** The terms of maxima and minima among those, which no strategy hides. */
  final List<double[]> extrema = Collections.synchronizedList(new ArrayList<>());

  /** The results, which all agents can read. */
  final List<double[]> totals = Collections.synchronizedList(new ArrayList<>());

  private final ConsensusStrategy inner;

  RecordingStrategy(ConsensusStrategy inner) {
    this.inner = inner;
  }

  @Override
  public Set<Promise> promises() {
    return inner.promises();
  }

  @Override
  public ConsensusNode node(NodeContext context) {
    ConsensusNode node = inner.node(context);
    return new ConsensusNode() {
      @Override
      public void start(double[] value, double tolerance) {
        terms.add(value.clone());
        node.start(value, tolerance);
      }

      @Override
      public void update(double[] value, double tolerance) {
        terms.add(value.clone());
        node.update(value, tolerance);
      }

      @Override
      public void reduce(double[] values, int sums, int maxima) {
        terms.add(values.clone());
        extrema.add(Arrays.copyOfRange(values, sums, values.length));
        node.reduce(values, sums, maxima);
      }

      @Override
      public void reduceModular(double[] values, int residues) {
        terms.add(Arrays.copyOf(values, values.length - residues));
        node.reduceModular(values, residues);
      }

      @Override
      public void send(Message message) {
        node.send(message);
        messages.add(Arrays.copyOf(message.numbers(), message.length()));
      }

      @Override
      public void receive(Inbox inbox) {
        node.receive(inbox);
      }

      @Override
      public boolean finished() {
        return node.finished();
      }

      @Override
      public void result(double[] average) {
        node.result(average);
        totals.add(average.clone());
      }
    };
  }
}
