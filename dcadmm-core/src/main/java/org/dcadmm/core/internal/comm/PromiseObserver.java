package org.dcadmm.core.internal.comm;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.dcadmm.api.ConsensusStrategy;
import org.dcadmm.api.KeyedTerms;
import org.dcadmm.core.SolveException;
import org.dcadmm.core.internal.linalg.Vectors;

/**
 * Holds a consensus strategy to its promises, by comparing each result with the truth. It reads all
 * agents, which only one process can do; it stops a run but never steers it.
 */
final class PromiseObserver {
  /** Rounding allowed, relative to the largest value that the nodes have carried. */
  private static final double ROUNDING = 1e-10;

  /** A strategy that adds in fixed point may lose what is below this. */
  private static final double SMALLEST_SUM = 1e-100;

  /** A masked strategy may overflow from here on, which is the data's fault and not its own. */
  private static final double LARGEST_MASKED_SUM = 1e100;

  private final List<String> names;
  private long checked;

  PromiseObserver(List<String> names) {
    this.names = names;
  }

  long checked() {
    return checked;
  }

  void requireInStep(ConsensusStrategy strategy, List<Endpoint> endpoints) {
    for (int i = 1; i < endpoints.size(); i++) {
      if (endpoints.get(i).nodeIsDone != endpoints.get(0).nodeIsDone) {
        throw broken(
            strategy,
            "agents '"
                + names.get(0)
                + "' and '"
                + names.get(i)
                + "' did not finish an average in the same round (rule S2)");
      }
    }
  }

  void checkAverage(List<Channel> channels, double tolerance) {
    Channel first = channels.get(0);
    double[] truth = new double[first.input.length];
    double magnitude = 0;
    for (Channel channel : channels) {
      Vectors.addScaled(1.0 / channels.size(), channel.input, truth);
      magnitude = Math.max(magnitude, channel.magnitude);
    }
    boolean accurate = first.promises(ConsensusStrategy.Promise.ACCURACY);
    for (int i = 0; i < channels.size(); i++) {
      double error = Vectors.distance(channels.get(i).output, truth);
      if (accurate && !(error <= tolerance + ROUNDING * magnitude)) {
        throw broken(
            first.strategy,
            String.format(
                Locale.ROOT,
                "agent '%s' got an average that is off by %.2e, where %.2e was promised (rule S3)",
                names.get(i),
                error,
                tolerance));
      }
    }
    if (first.promises(ConsensusStrategy.Promise.IDENTICAL_RESULTS)) {
      requireIdentical(first.strategy, channels.stream().map(channel -> channel.output).toList());
    }
    checked++;
  }

  void checkReduction(
      ConsensusStrategy strategy, double[][] terms, double[][] totals, int sums, int maxima) {
    double[] truth = combine(terms, sums, maxima);
    for (int j = 0; j < truth.length; j++) {
      double got = totals[0][j];
      if (got != truth[j] && Double.isFinite(truth[j])) {
        double size = 0;
        for (int i = 0; i < terms.length && j < sums; i++) {
          size += Math.abs(terms[i][j]);
        }
        boolean overflowed =
            !Double.isFinite(got)
                && size >= LARGEST_MASKED_SUM
                && strategy.promises().contains(ConsensusStrategy.Promise.MASKED);
        if (!overflowed
            && !(Math.abs(got - truth[j]) <= ROUNDING * size + (j < sums ? SMALLEST_SUM : 0))) {
          throw broken(
              strategy, "an all-reduce gave " + got + " in place of " + truth[j] + " (rule S3)");
        }
      }
    }
    requireIdentical(strategy, Arrays.asList(totals));
    checked++;
  }

  /** Returns the sums, then the maxima, then the minima of all agents' terms. */
  static double[] combine(double[][] terms, int sums, int maxima) {
    double[] total = terms[0].clone();
    for (int i = 1; i < terms.length; i++) {
      double[] own = terms[i];
      for (int j = 0; j < sums; j++) {
        total[j] += own[j];
      }
      for (int j = sums; j < total.length; j++) {
        total[j] = j < sums + maxima ? Math.max(total[j], own[j]) : Math.min(total[j], own[j]);
      }
    }
    return total;
  }

  /** Writes what a reduction by key would give each agent. */
  static void combine(List<? extends KeyedTerms> terms, int root, double[][] results) {
    Map<Long, Double> totals = new TreeMap<>();
    for (KeyedTerms own : terms) {
      IntStream.range(0, own.keys().length)
          .forEach(
              k ->
                  totals.merge(
                      own.keys()[k],
                      own.values()[k],
                      own.keys()[k] < own.firstMaximum() ? Double::sum : Math::max));
    }
    long[] keys = totals.keySet().stream().mapToLong(key -> key).toArray();
    double[] values = totals.values().stream().mapToDouble(value -> value).toArray();
    terms.get(root).atRoot(keys, values);
    Arrays.setAll(
        results,
        i ->
            Arrays.stream(terms.get(i).keys())
                .mapToDouble(key -> values[Arrays.binarySearch(keys, key)])
                .toArray());
  }

  private void requireIdentical(ConsensusStrategy strategy, List<double[]> results) {
    for (int i = 1; i < results.size(); i++) {
      if (!Arrays.equals(results.get(i), results.get(0))) {
        throw broken(
            strategy,
            "agent '"
                + names.get(i)
                + "' got a result that is not identical to the others' (rule S3)");
      }
    }
  }

  private static SolveException broken(ConsensusStrategy strategy, String how) {
    return new SolveException(
        "The consensus strategy '"
            + strategy.name()
            + "' broke its contract: "
            + how
            + ". Mend it, or choose another.");
  }
}
