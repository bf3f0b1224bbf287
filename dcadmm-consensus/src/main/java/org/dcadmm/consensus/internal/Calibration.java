package org.dcadmm.consensus.internal;

import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.SplittableRandom;
import org.dcadmm.api.Inbox;
import org.dcadmm.api.Message;
import org.dcadmm.api.NodeContext;

/**
 * Learns and tests one agent's extrapolation of push-sum: β with Σ β_k u_k / Σ β_k v_k equal to the
 * average, whatever the data.
 *
 * <p>Such a β is a recurrence of the differences u_{k+1} − u_k. It is learned on random probes,
 * never on data, which may be degenerate. It is tested on other probes, whose average every agent
 * can work out from the seed. The worst error and the longest β are then flooded.
 */
final class Calibration {
  /** Longer recurrences are beyond double precision. */
  private static final int HIGHEST_ORDER = 24;

  private static final int SPARE_PROBES = 8;
  private static final int TEST_PROBES = 4;

  /** The error on probes of unit size above which an extrapolation does not count as exact. */
  private static final double WORST_ERROR = 1e-9;

  private final NodeContext context;
  private final int learningRounds;
  private final int learningProbes;
  private final PushSum probes;

  /** For each round, the probes' masses and then the weight. */
  private final double[][] history;

  /** The error on the test probes, and the order of β: this agent's, then the largest of all. */
  private final double[] verdict = new double[2];

  private double[] beta = new double[0];
  private int round;

  Calibration(NodeContext context) {
    this.context = context;
    learningRounds = Math.min(context.agents(), HIGHEST_ORDER + 1);
    learningProbes = learningRounds + SPARE_PROBES;
    probes = new PushSum(learningProbes + TEST_PROBES, context.outDegree(), 0);
    history = new double[learningRounds + 1][probes.numbers.length];
  }

  /** Goes back to the first round, and draws the probes. */
  void begin() {
    var own =
        new SplittableRandom(new SplittableRandom(context.seed() + 1 + context.index()).nextLong());
    for (int probe = 0; probe < learningProbes; probe++) {
      probes.numbers[probe] = unitDraw(own);
    }
    var common = new SplittableRandom(context.seed());
    for (int probe = 0; probe < TEST_PROBES; probe++) {
      probes.numbers[learningProbes + probe] = zeroMeanDraw(common);
    }
    probes.setWeight(1);
    round = 0;
    remember();
  }

  private double zeroMeanDraw(SplittableRandom common) {
    double sum = 0;
    double mine = 0;
    for (int agent = 0; agent < context.agents(); agent++) {
      double draw = unitDraw(common);
      sum += draw;
      mine = agent == context.index() ? draw : mine;
    }
    return mine - sum / context.agents();
  }

  private static double unitDraw(SplittableRandom random) {
    return Math.sqrt(3) * (2 * random.nextDouble() - 1);
  }

  void send(Message message) {
    if (round < learningRounds) {
      probes.send(message, probes.numbers.length);
    } else {
      System.arraycopy(verdict, 0, message.reserve(verdict.length), 0, verdict.length);
    }
  }

  void receive(Inbox inbox) {
    if (round++ >= learningRounds) {
      for (int k = 0; k < inbox.size(); k++) {
        Vectors.raise(verdict, inbox.message(k).numbers(), 0, verdict.length);
      }
      return;
    }
    probes.mix(inbox);
    remember();
    if (round == learningRounds) {
      learn();
    }
  }

  private void remember() {
    double[] masses = history[round];
    Arrays.setAll(masses, probe -> probes.weight() * probes.numbers[probe]);
    masses[masses.length - 1] = probes.weight();
  }

  private void learn() {
    double[][] differences = new double[learningRounds][learningProbes];
    double heaviest = 1;
    for (int k = 0; k < learningRounds; k++) {
      Vectors.blendDifference(differences[k], 0, history[k + 1], history[k], 1, learningProbes);
      heaviest = Math.max(heaviest, history[k][history[k].length - 1]);
    }
    beta = Recurrence.find(differences, heaviest * Math.sqrt(learningProbes));
    double[] limit = new double[probes.numbers.length];
    for (int k = 0; k < beta.length; k++) {
      Vectors.blend(limit, 1, history[k], beta[k], limit.length);
    }
    verdict[0] = Math.ulp(1.0);
    for (int probe = learningProbes; probe < learningProbes + TEST_PROBES; probe++) {
      verdict[0] = Math.max(verdict[0], Math.abs(limit[probe] / limit[limit.length - 1]));
    }
    verdict[1] = beta.length - 1;
  }

  boolean done() {
    return round - learningRounds == context.diameter();
  }

  /** Returns whether the extrapolation should meet a tolerance, with a hundredfold margin. */
  boolean trusts(double magnitude, double tolerance) {
    return verdict[0] <= WORST_ERROR && 100 * verdict[0] * magnitude <= tolerance;
  }

  /** Returns the rounds after which every agent can extrapolate. */
  int order() {
    return (int) verdict[1];
  }

  double coefficient(int round) {
    return round < beta.length ? beta[round] : 0;
  }

  int savedLength() {
    return 1 + verdict.length + learningRounds;
  }

  void save(DoubleBuffer state) {
    state.put(round).put(verdict).put(Arrays.copyOf(beta, learningRounds));
  }

  void restore(DoubleBuffer state) {
    round = (int) state.get();
    beta = new double[learningRounds];
    state.get(verdict).get(beta);
  }
}
