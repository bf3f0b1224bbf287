package org.dcadmm.core.internal.auto;

import java.util.Arrays;
import java.util.List;
import org.dcadmm.core.Metric;
import org.dcadmm.core.internal.agent.Workplace;
import org.dcadmm.core.internal.model.Block;
import org.dcadmm.core.internal.model.IntervalBlock;
import org.dcadmm.core.internal.model.LocalModel;
import org.dcadmm.core.internal.model.LossBlock;
import org.dcadmm.core.internal.model.RowBlock;
import org.dcadmm.core.internal.model.Tuning;
import org.dcadmm.core.internal.model.Vectors;
import org.dcadmm.core.internal.state.Archive;
import org.dcadmm.core.internal.state.Memory;

/**
 * The whole metric of one agent: its consensus metric and a weight for each row of its blocks.
 *
 * <p>At a restart each weight moves towards the ratio of how far its dual and its point have moved.
 * So an active row stiffens, and an idle one lets go.
 */
final class Penalties {
  private static final double EQUALITY = Tuning.get("eq", 1e3);
  private static final double DENSE_EQUALITY = Tuning.get("deq", 1e2);
  private static final double POWER = Tuning.get("power", 0.5);
  private static final double CPOWER = Tuning.get("cpower", 0.5);
  private static final double STRIDE = Tuning.get("stride", 3);
  private static final double RANGE = Tuning.get("range", 1e3);
  private static final double CRANGE = Tuning.get("crange", 1e3);
  private static final double QUIET = Tuning.get("quiet", 1e-2);
  private static final int MOST_CHANGES = (int) Tuning.get("changes", 1000);
  private static final int LAST_REFRESH = 65;

  final ConsensusMetric metric;
  final double[][] weights;

  private final Workplace place;
  private final List<Block> blocks;
  private final double[][] natural;
  private final double[][] markedPoint;
  private final double[][] markedDual;
  private int changes;
  private double drift = 1;

  Penalties(Workplace place, double[][] shape) {
    this.place = place;
    blocks = place.model().blocks;
    Metric choice = place.plan().settings().metric();
    boolean dense =
        choice == Metric.FULL
            || (choice == Metric.AUTO
                && place.scales().isFit()
                && place.model().dimension <= LocalModel.SMALL);
    metric = dense ? new DenseMetric(place) : new DiagonalMetric(place);
    weights = blocks.stream().map(block -> new double[block.size()]).toArray(double[][]::new);
    natural = Parts.like(weights);
    markedPoint = Parts.like(shape);
    markedDual = Parts.like(shape);
  }

  void begin(Memory memory, Runnable then) {
    metric.begin(
        memory,
        place.plan().settings().gamma().orElseThrow(),
        () -> {
          for (int b = 0; b < weights.length; b++) {
            natural[b] = naturalWeights(blocks.get(b));
            if (!memory.recallWeights("weights" + b, weights[b])
                || !fits(blocks.get(b), weights[b])) {
              Vectors.copy(natural[b], weights[b]);
            }
          }
          then.run();
        });
  }

  private static boolean fits(Block block, double[] weights) {
    return block instanceof RowBlock || Arrays.stream(weights).allMatch(w -> w == weights[0]);
  }

  private double[] naturalWeights(Block block) {
    double[] compliance = metric.compliance(block.map);
    double[] result = new double[block.size()];
    if (block instanceof LossBlock loss) {
      return loss.typicalCurvature(new double[block.map.columns()]);
    } else if (block instanceof IntervalBlock rows) {
      double equality = metric instanceof DenseMetric ? DENSE_EQUALITY : EQUALITY;
      Arrays.setAll(
          result,
          r -> (rows.isEquality(r) ? equality : 1) / (compliance[r] > 0 ? compliance[r] : 1));
    } else {
      double meanLog = Arrays.stream(compliance).map(StrictMath::log).sum() / compliance.length;
      Arrays.fill(result, StrictMath.exp(-meanLog));
    }
    return result;
  }

  /** Returns the length of a vector in parts. */
  double norm(double[][] parts) {
    double squares = metric.squaredNorm(parts[0]);
    for (int b = 0; b < weights.length; b++) {
      squares += Vectors.weightedSquares(weights[b], parts[b + 1]);
    }
    return Math.sqrt(squares);
  }

  /** The Hessian of a loss changes most early on, so it is learned again at k = 3, 5, 9, 17... */
  boolean refreshDue(int k) {
    return metric instanceof DenseMetric
        && place.scales().isCurved()
        && k >= 3
        && k <= LAST_REFRESH
        && Integer.bitCount(k - 1) == 1;
  }

  void refresh(double[] y, Runnable then) {
    ((DenseMetric) metric)
        .learn(
            y,
            () -> {
              for (int b = 0; b < weights.length; b++) {
                if (!(blocks.get(b) instanceof LossBlock)) {
                  double[] now = naturalWeights(blocks.get(b));
                  for (int r = 0; r < now.length; r++) {
                    weights[b][r] *= now[r] / natural[b][r];
                  }
                  natural[b] = now;
                }
              }
              then.run();
            });
  }

  /** The metric must stop changing for the theory of ADMM to apply. */
  boolean canChange() {
    return changes < MOST_CHANGES;
  }

  /** Remembers where the points and duals are, to measure their movement from. */
  void mark(double[][] point, double[][] dual) {
    Parts.copy(point, markedPoint);
    Parts.copy(dual, markedDual);
  }

  void rebalance(double[][] point, double[][] dual, boolean stalled, Runnable then) {
    changes++;
    double[][] moved = Parts.difference(point, markedPoint);
    double[][] pushed = Parts.difference(dual, markedDual);
    mark(point, dual);
    metric.solve(pushed[0]);
    for (int b = 0; b < weights.length; b++) {
      for (int r = 0; r < weights[b].length; r++) {
        pushed[b + 1][r] /= weights[b][r];
      }
    }
    double[] lengths = {norm(moved), norm(pushed)};
    place
        .talk()
        .maxima(
            lengths,
            () -> {
              double factor =
                  lengths[0] == lengths[1]
                      ? 1
                      : Vectors.clamp(Math.sqrt(lengths[1] / lengths[0]), 0.1, 10);
              factor = Vectors.clamp(drift * factor, 1e-20, 1e20) / drift;
              drift *= factor;
              double quiet = QUIET * Math.sqrt(lengths[0] * lengths[1] / place.model().dimension);
              metric.scale(factor);
              for (int b = 0; b < weights.length; b++) {
                Vectors.scale(factor, weights[b]);
                Vectors.scale(factor, natural[b]);
                if (blocks.get(b) instanceof RowBlock) {
                  reweigh(
                      weights[b],
                      natural[b],
                      moved[b + 1],
                      pushed[b + 1],
                      factor,
                      lengths,
                      quiet,
                      POWER,
                      RANGE);
                } else {
                  double ratio =
                      (Vectors.norm(pushed[b + 1]) / factor + quiet / Math.sqrt(weights[b][0]))
                          / (Vectors.norm(moved[b + 1]) + quiet / Math.sqrt(weights[b][0]));
                  double stride =
                      ratio > 0 ? Vectors.clamp(Math.sqrt(ratio), 1 / STRIDE, STRIDE) : 1;
                  Arrays.fill(
                      weights[b],
                      Vectors.clamp(
                          weights[b][0] * stride, natural[b][0] / RANGE, natural[b][0] * RANGE));
                }
              }
              if (metric instanceof DiagonalMetric diagonal) {
                reweigh(
                    diagonal.weights,
                    diagonal.natural,
                    moved[0],
                    pushed[0],
                    factor,
                    lengths,
                    quiet,
                    CPOWER,
                    CRANGE);
                diagonal.agreeOnMean(then);
              } else if (stalled
                  && ((!place.scales().isConstrained() && ((DenseMetric) metric).sharpen())
                      || place.scales().isCurved())) {
                refresh(point[0], then);
              } else {
                then.run();
              }
            });
  }

  private static void reweigh(
      double[] weights,
      double[] natural,
      double[] moved,
      double[] pushed,
      double factor,
      double[] lengths,
      double quiet,
      double power,
      double range) {
    for (int e = 0; e < weights.length; e++) {
      double floor = quiet / Math.sqrt(weights[e] / factor);
      double balance = Math.sqrt(lengths[1] / lengths[0]);
      double ratio =
          (Math.abs(pushed[e]) / balance + floor) / (Math.abs(moved[e]) * balance + floor);
      double stride =
          ratio > 0 ? Vectors.clamp(StrictMath.pow(ratio, power), 1 / STRIDE, STRIDE) : 1;
      weights[e] = Vectors.clamp(weights[e] * stride, natural[e] / range, natural[e] * range);
    }
  }

  void remember(Memory memory) {
    metric.remember(memory);
    for (int b = 0; b < weights.length; b++) {
      memory.keep("weights" + b, weights[b]);
    }
  }

  void archive(Archive archive) {
    metric.archive(archive);
    archive.numbers(weights);
    archive.numbers(natural);
    archive.numbers(markedPoint);
    archive.numbers(markedDual);
    changes = archive.count(changes);
    drift = archive.number(drift);
  }
}
