package org.dcadmm.consensus;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.dcadmm.api.ConsensusNode;
import org.dcadmm.api.ConsensusStrategy;
import org.dcadmm.api.Inbox;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.api.Message;
import org.dcadmm.consensus.internal.Context;
import org.dcadmm.consensus.internal.tree.SearchTree;

/** Runs one node for each agent in lock step, over links that deliver at once. */
final class PerfectNetwork {
  private final int dimension;
  private final ConsensusNode[] nodes;
  private final Message[] messages;
  private final Arrivals[] inboxes;
  private final int[][] out;
  private final int[][] senderNumber;

  PerfectNetwork(int[][] outNeighbours, int dimension, ConsensusStrategy strategy) {
    int agents = outNeighbours.length;
    out = new int[agents][];
    Arrays.setAll(out, i -> distinctOthers(i, outNeighbours[i], agents));
    int diameter = diameter(out);
    this.dimension = dimension;
    nodes = new ConsensusNode[agents];
    messages = new Message[agents];
    inboxes = new Arrivals[agents];
    Arrays.setAll(messages, i -> new Message());
    List<List<Integer>> in = Stream.<List<Integer>>generate(ArrayList::new).limit(agents).toList();
    senderNumber = new int[agents][];
    for (int from = 0; from < agents; from++) {
      senderNumber[from] = Arrays.stream(out[from]).map(to -> in.get(to).size()).toArray();
      for (int to : out[from]) {
        in.get(to).add(from);
      }
    }
    for (int i = 0; i < agents; i++) {
      int[] senders = in.get(i).stream().mapToInt(from -> from).toArray();
      inboxes[i] = new Arrivals(senders);
      nodes[i] =
          strategy.node(new Context(i, agents, dimension, out[i], senders, diameter, 0, 0, true));
    }
  }

  /** Runs an average to its end, and returns the number of rounds. */
  long average(double[][] values, double tolerance) {
    for (int i = 0; i < nodes.length; i++) {
      nodes[i].start(values[i], tolerance);
    }
    long rounds = 0;
    boolean finished;
    do {
      for (int i = 0; i < nodes.length; i++) {
        send(i);
      }
      finished = true;
      for (int i = 0; i < nodes.length; i++) {
        nodes[i].receive(inboxes[i]);
        inboxes[i].size = 0;
        finished &= nodes[i].finished();
      }
      rounds++;
    } while (!finished);
    return rounds;
  }

  private void send(int from) {
    Message message = messages[from];
    message.clear();
    nodes[from].send(message);
    int[] recipients = message.recipients();
    for (int r = 0; r < (recipients == null ? out[from] : recipients).length; r++) {
      int k = recipients == null ? r : recipients[r];
      Arrivals inbox = inboxes[out[from][k]];
      inbox.senders[inbox.size++] = senderNumber[from][k];
    }
  }

  double[][] results() {
    double[][] results = new double[nodes.length][dimension];
    for (int i = 0; i < nodes.length; i++) {
      nodes[i].result(results[i]);
    }
    return results;
  }

  private static int[] distinctOthers(int from, int[] targets, int agents) {
    for (int to : targets) {
      if (to < 0 || to >= agents) {
        throw new InvalidInputException(
            "Agent "
                + from
                + " sends to agent "
                + to
                + ", which does not exist. Number the agents"
                + " from 0 to "
                + (agents - 1)
                + ".");
      }
    }
    return Arrays.stream(targets).filter(to -> to != from).distinct().sorted().toArray();
  }

  private static int diameter(int[][] out) {
    int diameter = 1;
    for (int source = 0; source < out.length; source++) {
      diameter = Math.max(diameter, new SearchTree(out, source).depth);
    }
    return diameter;
  }

  private final class Arrivals implements Inbox {
    private final int[] inNeighbours;
    private final int[] senders;
    private int size;

    Arrivals(int[] inNeighbours) {
      this.inNeighbours = inNeighbours;
      senders = new int[inNeighbours.length];
    }

    @Override
    public int size() {
      return size;
    }

    @Override
    public int sender(int k) {
      return senders[k];
    }

    @Override
    public Message message(int k) {
      return messages[inNeighbours[senders[k]]];
    }
  }
}
