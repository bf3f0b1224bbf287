package com.example.plugin;

import java.util.Arrays;
import java.util.Set;
import org.dcadmm.api.Arguments;
import org.dcadmm.api.ConsensusNode;
import org.dcadmm.api.ConsensusStrategy;
import org.dcadmm.api.ConsensusStrategy.Promise;
import org.dcadmm.api.ConsensusStrategyProvider;
import org.dcadmm.api.Inbox;
import org.dcadmm.api.Message;
import org.dcadmm.api.NodeContext;

/** Push-sum on differences that are rounded to a byte. It is its own provider. */
public final class Bytewise implements ConsensusStrategyProvider, ConsensusStrategy {

  @Override
  public String name() {
    return "bytewise";
  }

  @Override
  public String summary() {
    return "Push-sum on differences of one byte each";
  }

  @Override
  public ConsensusStrategy create(Arguments arguments) {
    return this;
  }

  @Override
  public Set<Promise> promises() {
    return Set.of(); // It stops after 2D rounds, whatever the tolerance.
  }

  @Override
  public ConsensusNode node(NodeContext context) {
    return new Node(context);
  }

  private static final class Node implements ConsensusNode {
    private final NodeContext context;
    // The last value, the estimate, what out-neighbours know of it, the same for each
    // in-neighbour's estimate, and last the weight.
    private final double[] state;
    private final int p;
    private final int estimate;
    private final int known;
    private final int heard;
    private final int weight;

    private int rounds;

    Node(NodeContext context) {
      this.context = context;
      p = context.dimension();
      estimate = p;
      known = 2 * p;
      heard = 3 * p;
      weight = heard + context.inDegree() * p;
      state = new double[weight + 1];
    }

    @Override
    public void start(double[] value, double tolerance) {
      Arrays.fill(state, 0);
      state[weight] = 1;
      update(value, tolerance);
    }

    @Override
    public void update(double[] value, double tolerance) {
      for (int j = 0; j < p; j++) {
        state[estimate + j] += (value[j] - state[j]) / state[weight];
        state[j] = value[j];
      }
      rounds = 0;
    }

    @Override
    public void send(Message message) {
      double step = Double.MIN_NORMAL;
      for (int j = 0; j < p; j++) {
        step = Math.max(step, Math.abs(state[estimate + j] - state[known + j]) / 127);
      }
      double[] header = message.reserve(2);
      header[0] = state[weight] / (1 + context.outDegree());
      header[1] = step;
      for (int j = 0; j < p; j++) {
        message.pack(127 + Math.round((state[estimate + j] - state[known + j]) / step), 8);
      }
      correct(known, message);
    }

    private void correct(int copy, Message message) {
      for (int j = 0; j < p; j++) {
        state[copy + j] += (message.unpack(8L * j, 8) - 127) * message.numbers()[1];
      }
    }

    @Override
    public void receive(Inbox inbox) {
      // Shares carry what the receivers know. The rounding error stays here, so no mass is lost.
      double[] change = new double[p];
      transfer(-context.outDegree() * (state[weight] / (1 + context.outDegree())), known, change);
      for (int k = 0; k < inbox.size(); k++) {
        correct(heard + inbox.sender(k) * p, inbox.message(k));
        transfer(inbox.message(k).numbers()[0], heard + inbox.sender(k) * p, change);
      }
      for (int j = 0; j < p; j++) {
        state[estimate + j] += change[j] / state[weight];
      }
      rounds++;
    }

    private void transfer(double share, int copy, double[] change) {
      state[weight] += share;
      Arrays.setAll(change, j -> change[j] + share * (state[copy + j] - state[estimate + j]));
    }

    @Override
    public boolean finished() {
      return rounds >= 2 * context.diameter();
    }

    @Override
    public void result(double[] average) {
      System.arraycopy(state, estimate, average, 0, p);
    }

    @Override
    public double[] save() {
      return state.clone();
    }

    @Override
    public void restore(double[] saved) {
      System.arraycopy(saved, 0, state, 0, state.length);
    }
  }
}
