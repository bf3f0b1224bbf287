package org.dcadmm.examples;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.dcadmm.api.ConsensusNode;
import org.dcadmm.api.ConsensusStrategy;
import org.dcadmm.api.Inbox;
import org.dcadmm.api.Matrix;
import org.dcadmm.api.Message;
import org.dcadmm.api.NodeContext;
import org.dcadmm.core.Agent;
import org.dcadmm.core.Network;
import org.dcadmm.core.Problem;
import org.dcadmm.core.Result;
import org.dcadmm.core.Settings;
import org.dcadmm.core.Solver;
import org.dcadmm.problems.Objectives;

/**
 * A consensus strategy of one's own, beside the default. Eight agents find the mean of their
 * points. The strategy promises no accuracy, but {@code SOLVED} means the same as ever: the solver
 * checks the answer with a certified strategy.
 */
public final class CustomStrategy {
  private CustomStrategy() {}

  /** Prints the answer and its cost under each strategy. */
  public static void main(String[] args) {
    Matrix identity = Matrix.of(new double[] {1, 0}, new double[] {0, 1});
    List<Agent> agents = new ArrayList<>();
    for (int i = 1; i <= 8; i++) {
      agents.add(
          Agent.named("agent " + i)
              .minimising(Objectives.leastSquares(identity, new double[] {i, i * i})));
    }
    Problem problem = Problem.of(2, agents);

    for (Settings settings :
        List.of(Settings.defaults(), Settings.defaults().withConsensus(new Gossip(6)))) {
      Result result = Solver.with(settings).solve(problem, Network.exponential(8));
      System.out.printf(
          Locale.ROOT,
          "%s: %s at %.5f %.5f after %d rounds%n",
          result.settings().consensus().orElseThrow().name(),
          result.status(),
          result.x()[0],
          result.x()[1],
          result.rounds());
    }
  }

  /** A fixed number of rounds of push-sum, whatever the tolerance. */
  record Gossip(int rounds) implements ConsensusStrategy {
    @Override
    public ConsensusNode node(NodeContext context) {
      return new GossipNode(context, rounds);
    }

    @Override
    public Set<Promise> promises() {
      return Set.of();
    }

    @Override
    public String name() {
      return "gossip";
    }
  }

  private static final class GossipNode implements ConsensusNode {
    private final int p;
    private final int shares;
    private final int rounds;

    /** The mass, with the weight as its last entry. */
    private final double[] mass;

    private final double[] value;
    private int roundsLeft;

    GossipNode(NodeContext context, int rounds) {
      p = context.dimension();
      shares = 1 + context.outDegree();
      this.rounds = rounds;
      mass = new double[p + 1];
      value = new double[p];
    }

    @Override
    public void start(double[] first, double tolerance) {
      Arrays.fill(value, 0);
      Arrays.fill(mass, 0);
      mass[p] = 1;
      update(first, tolerance);
    }

    /** Adds only the change, so that each average goes on mixing where the last one stopped. */
    @Override
    public void update(double[] next, double tolerance) {
      for (int j = 0; j < p; j++) {
        mass[j] += next[j] - value[j];
        value[j] = next[j];
      }
      roundsLeft = rounds;
    }

    @Override
    public void send(Message message) {
      Arrays.setAll(mass, j -> mass[j] / shares);
      System.arraycopy(mass, 0, message.reserve(p + 1), 0, p + 1);
    }

    @Override
    public void receive(Inbox inbox) {
      for (int k = 0; k < inbox.size(); k++) {
        double[] share = inbox.message(k).numbers();
        Arrays.setAll(mass, j -> mass[j] + share[j]);
      }
      roundsLeft--;
    }

    @Override
    public boolean finished() {
      return roundsLeft == 0;
    }

    @Override
    public void result(double[] average) {
      Arrays.setAll(average, j -> mass[j] / mass[p]);
    }

    @Override
    public double[] save() {
      double[] state = Arrays.copyOf(mass, 2 * p + 1);
      System.arraycopy(value, 0, state, p + 1, p);
      return state;
    }

    @Override
    public void restore(double[] state) {
      System.arraycopy(state, 0, mass, 0, p + 1);
      System.arraycopy(state, p + 1, value, 0, p);
    }
  }
}
