package org.dcadmm.core.internal.comm;

import java.util.Arrays;
import java.util.List;
import org.dcadmm.api.ConsensusNode;
import org.dcadmm.api.ConsensusStrategy;
import org.dcadmm.core.Status;
import org.dcadmm.core.internal.linalg.Halt;

/**
 * An all-reduce under a masked strategy, which is handed nothing but sums. Each term of a maximum
 * is rounded up to one of the {@link Levels}, and travels as its {@link LevelCode}.
 */
final class MaskedReduction {
  /** Codes are long, so those beyond so many words at all agents wait for a further exchange. */
  private static final int MOST_WORDS = 8_000_000;

  private final Exchanges exchanges;
  private final ConsensusStrategy strategy;
  private final List<ConsensusNode> nodes;
  private final List<LevelCode> codes;
  private final int mostMaxima;

  MaskedReduction(Exchanges exchanges, ConsensusStrategy strategy, List<ConsensusNode> nodes) {
    this.exchanges = exchanges;
    this.strategy = strategy;
    this.nodes = nodes;
    int agents = exchanges.contexts.get(0).agents();
    codes = nodes.stream().map(unused -> new LevelCode(agents)).toList();
    mostMaxima = Math.max(1, MOST_WORDS / agents / codes.get(0).words);
  }

  /** Returns each agent's sums, then its maxima. The terms of maxima are left rounded up. */
  double[][] reduce(double[][] terms, int sums) {
    int length = terms[0].length;
    double[][] totals = new double[terms.length][length];
    int from = sums;
    do {
      int count = Math.min(mostMaxima, length - from);
      exchange(terms, from == sums ? sums : 0, from, count, totals);
      from += count;
    } while (from < length);
    if (exchanges.observer != null) {
      exchanges.observer.checkReduction(strategy, terms, totals, sums, length - sums);
    }
    checkRange(terms, totals[0], sums);
    return totals;
  }

  /** A method copes with an infinite sum, but would take an infinite scale for a small error. */
  private void checkRange(double[][] terms, double[] totals, int sums) {
    for (int j = 0; j < totals.length; j++) {
      if (j < sums && !Double.isFinite(totals[j])) {
        int at = j;
        exchanges.overflowed |= Arrays.stream(terms).allMatch(own -> Double.isFinite(own[at]));
      } else if (j >= sums && totals[j] == Levels.TOO_LARGE) {
        exchanges.overflowed = true;
        throw new Halt(Status.NUMERICAL_ERROR, "A masked maximum overflowed.");
      }
    }
  }

  /** Reduces the first terms as sums, and some later ones as maxima. */
  private void exchange(double[][] terms, int sums, int from, int count, double[][] totals) {
    int words = codes.get(0).words;
    double[][] received = new double[terms.length][sums + count * words];
    exchanges.engine.compute(
        k -> {
          double[] sent = new double[received[k].length];
          System.arraycopy(terms[k], 0, sent, 0, sums);
          for (int j = 0; j < count; j++) {
            int level = Levels.above(terms[k][from + j]);
            terms[k][from + j] = Levels.value(level);
            codes.get(k).write(level, sent, sums + j * words);
          }
          nodes.get(k).reduceModular(sent, count * words);
          exchanges.endpoints.get(k).begin(nodes.get(k), true, received[k], new double[0]);
        });
    exchanges.run(strategy);
    for (int k = 0; k < terms.length; k++) {
      System.arraycopy(received[k], 0, totals[k], 0, sums);
      for (int j = 0; j < count; j++) {
        totals[k][from + j] = Levels.value(codes.get(k).highest(received[k], sums + j * words));
      }
    }
  }
}
