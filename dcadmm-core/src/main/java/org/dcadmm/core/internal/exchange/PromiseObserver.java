package org.dcadmm.core.internal.exchange;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import org.dcadmm.api.ConsensusStrategy;
import org.dcadmm.core.SolveException;
import org.dcadmm.core.internal.model.Vectors;

/**
 * Holds a consensus strategy to its promises, by comparing each result with the true average. It
 * reads all agents, which only one process can do; it stops a run but never steers it.
 */
public final class PromiseObserver {
  /** Rounding allowed, relative to the largest value that the nodes have carried. */
  private static final double ROUNDING = 1e-10;

  private final Exchange[] exchanges;
  private final List<String> names;
  private double[] truth = new double[0];
  private long seen;
  private long checked;
  private double worstShare;

  public PromiseObserver(List<Exchange> exchanges, List<String> names) {
    this.exchanges = exchanges.toArray(new Exchange[0]);
    this.names = names;
  }

  /** Looks at the agents after a round, before any of them computes. */
  public void afterRound() {
    Exchange first = exchanges[0];
    for (int i = 0; i < exchanges.length; i++) {
      Channel channel = exchanges[i].channel;
      if (channel != null && first.seat.inStep() && exchanges[i].averaging != first.averaging) {
        throw broken(
            channel,
            "agents '"
                + names.get(0)
                + "' and '"
                + names.get(i)
                + "' did not finish an average in the same round (rule S2)");
      }
    }
    for (Exchange exchange : exchanges) {
      // When one agent completes an exchange, all have their results and none has moved on.
      if (exchange.completed > seen) {
        seen = exchange.completed;
        if (exchange.channel != null) {
          check(exchange.channel);
        }
      }
    }
  }

  /** Returns how many averages were compared with the truth. */
  public long checked() {
    return checked;
  }

  /** Returns the largest error seen, as a share of what was allowed. */
  public double worstShare() {
    return worstShare;
  }

  private void check(Channel model) {
    double allowed = model.tolerance + ROUNDING * findTruth(model.input.length);
    boolean accurate = model.promises(ConsensusStrategy.Promise.ACCURACY);
    boolean identical = model.promises(ConsensusStrategy.Promise.IDENTICAL_RESULTS);
    for (int i = 0; i < exchanges.length; i++) {
      double[] result = channel(i).output;
      double error = Vectors.distance(result, truth);
      if (accurate && !(error <= allowed)) {
        throw broken(
            model,
            String.format(
                Locale.ROOT,
                "agent '%s' got an average that is off by %.2e, where %.2e was promised (rule S3)",
                names.get(i),
                error,
                model.tolerance));
      }
      if (identical && !Arrays.equals(result, model.output)) {
        throw broken(
            model,
            "agent '"
                + names.get(i)
                + "' got a result that is not identical to the others' (rule S3)");
      }
      worstShare = Math.max(worstShare, error / allowed);
    }
    checked++;
  }

  /** Computes the true average, and returns the size of the largest value carried. */
  private double findTruth(int dimension) {
    truth = truth.length == dimension ? truth : new double[dimension];
    Arrays.fill(truth, 0);
    double magnitude = 0;
    for (int i = 0; i < exchanges.length; i++) {
      Vectors.addScaled(1.0 / exchanges.length, channel(i).input, truth);
      magnitude = Math.max(magnitude, channel(i).magnitude);
    }
    return magnitude;
  }

  private Channel channel(int agent) {
    return Objects.requireNonNull(exchanges[agent].channel);
  }

  private static SolveException broken(Channel channel, String how) {
    return new SolveException(
        "The consensus strategy '"
            + channel.strategy.name()
            + "' broke its contract: "
            + how
            + ". Mend it, or choose another.");
  }
}
