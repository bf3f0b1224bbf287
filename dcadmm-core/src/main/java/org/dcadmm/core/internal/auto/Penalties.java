package org.dcadmm.core.internal.auto;

import java.util.Arrays;
import java.util.List;
import org.dcadmm.core.Metric;
import org.dcadmm.core.internal.agent.Signals;
import org.dcadmm.core.internal.agent.Workplace;
import org.dcadmm.core.internal.model.Block;
import org.dcadmm.core.internal.model.IntervalBlock;
import org.dcadmm.core.internal.model.LossBlock;
import org.dcadmm.core.internal.model.RowBlock;
import org.dcadmm.core.internal.model.VectorBlock;
import org.dcadmm.core.internal.model.Vectors;
import org.dcadmm.core.internal.state.Archive;
import org.dcadmm.core.internal.state.Memory;

/** The whole metric of one agent: its consensus metric, and a weight for each row of its blocks. */
final class Penalties {
  /** An equality is always active, so it starts this much stiffer than an inequality. */
  private static final double EQUALITY = 300;

  /** The metric must stop changing for the theory of ADMM to apply. */
  private static final int MOST_CHANGES = 1000;

  /**
   * If this many have not helped, the tolerance is out of reach, and more would only unsettle x.
   */
  private static final int MOST_MODERATIONS = 3;

  private static final int LAST_REFRESH = 65;

  /** Once steps are this share of the state, the Hessian has all but stopped changing. */
  private static final double SETTLED = 2e-3;

  private static final double MOST_DRIFT = 1e20;

  final ConsensusMetric metric;
  final double[][] weights;

  private final Workplace place;
  private final List<Block> blocks;
  private final double[][] natural;
  private final double[][] markedPoint;
  private final double[][] markedDual;
  private int changes;
  private int moderations;

  /** The product of all factors applied to the whole metric. */
  private double drift = 1;

  Penalties(Workplace place, double[][] shape) {
    this.place = place;
    blocks = place.model().blocks;
    Metric choice = place.plan().settings().metric();
    boolean dense =
        choice == Metric.FULL || (choice == Metric.AUTO && place.scales().wantsFullMetric());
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
            Block block = blocks.get(b);
            double[] usual = naturalWeights(block);
            natural[b] = usual;
            if (!memory.recallWeights("weights" + b, weights[b]) || !fits(block, weights[b])) {
              Arrays.setAll(
                  weights[b],
                  r ->
                      block instanceof IntervalBlock rows && rows.isEquality(r)
                          ? EQUALITY * usual[r]
                          : usual[r]);
            }
          }
          then.run();
        });
  }

  /** Returns the length of a vector in parts. */
  double norm(double[][] parts) {
    double squares = metric.squaredNorm(parts[0]);
    for (int b = 0; b < weights.length; b++) {
      squares += Vectors.weightedSquares(weights[b], parts[b + 1]);
    }
    return Math.sqrt(squares);
  }

  /** The Hessian of a loss is learned again at k = 3, 5, 9, 17..., while x is still on the move. */
  boolean refreshDue(int k, Signals signals) {
    boolean onSchedule = k >= 3 && k <= LAST_REFRESH && Integer.bitCount(k - 1) == 1;
    boolean moving = signals.step() > SETTLED * signals.state();
    return onSchedule && moving && metric instanceof DenseMetric && place.scales().isCurved();
  }

  /** Learns the dense metric again at y. Rows keep their stiffness relative to it. */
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

  boolean canChange(boolean atRounding) {
    return changes < MOST_CHANGES && (!atRounding || moderations < MOST_MODERATIONS);
  }

  double drift() {
    return drift;
  }

  /** Remembers where the points and duals are, to measure their movement from. */
  void mark(double[][] point, double[][] dual) {
    Parts.copy(point, markedPoint);
    Parts.copy(dual, markedDual);
  }

  /** Changes all weights by how far the points and the duals have moved since the last mark. */
  void rebalance(double[][] point, double[][] dual, boolean stalled, Runnable then) {
    changes++;
    double[][] moved = Parts.difference(point, markedPoint);
    double[][] pushed = Parts.difference(dual, markedDual);
    mark(point, dual);
    divide(pushed);
    double[] lengths = {norm(moved), norm(pushed)};
    place
        .talk()
        .maxima(
            lengths,
            () -> {
              Reweighting rule = new Reweighting(lengths[0], lengths[1], place.model().dimension);
              reweighBlocks(rule, moved, pushed);
              if (metric instanceof DiagonalMetric diagonal) {
                rule.applyToEach(diagonal.weights, diagonal.natural, moved[0], pushed[0]);
                scale(rule.overall());
                diagonal.agreeOnMean(then);
                return;
              }
              scale(rule.overall());
              if (stalled && ((DenseMetric) metric).mayImprove()) {
                refresh(point[0], then);
              } else {
                then.run();
              }
            });
  }

  /**
   * Changes the weights when movement is mere rounding error. The state adds each point to its dual
   * over its weight, so the larger of the two drowns the other: this makes them alike in size.
   */
  void moderate(double[][] point, double[][] dual, Runnable then) {
    changes++;
    moderations++;
    mark(point, dual);
    for (int b = 0; b < weights.length; b++) {
      Reweighting.moderate(weights[b], natural[b]);
    }
    if (metric instanceof DiagonalMetric diagonal) {
      Reweighting.moderate(diagonal.weights, diagonal.natural);
    }
    double[][] offsets = Parts.like(dual);
    Parts.copy(dual, offsets);
    divide(offsets);
    double[] lengths = {norm(point), norm(offsets)};
    place
        .talk()
        .maxima(
            lengths,
            () -> {
              scale(
                  lengths[0] > 0 && lengths[1] > 0
                      ? Vectors.clamp(lengths[1] / lengths[0], 1e-6, 1e6)
                      : 1);
              if (metric instanceof DiagonalMetric diagonal) {
                diagonal.agreeOnMean(then);
              } else {
                then.run();
              }
            });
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
    moderations = archive.count(moderations);
    drift = archive.number(drift);
  }

  /** Divides duals by the metric, which puts them in the units of points. */
  private void divide(double[][] duals) {
    metric.solve(duals[0]);
    for (int b = 0; b < weights.length; b++) {
      for (int r = 0; r < weights[b].length; r++) {
        duals[b + 1][r] /= weights[b][r];
      }
    }
  }

  private void reweighBlocks(Reweighting rule, double[][] moved, double[][] pushed) {
    for (int b = 0; b < weights.length; b++) {
      if (blocks.get(b) instanceof RowBlock) {
        rule.applyToEach(weights[b], natural[b], moved[b + 1], pushed[b + 1]);
      } else {
        rule.applyToAll(weights[b], natural[b], moved[b + 1], pushed[b + 1]);
      }
    }
  }

  private void scale(double wanted) {
    double factor = Vectors.clamp(drift * wanted, 1 / MOST_DRIFT, MOST_DRIFT) / drift;
    drift *= factor;
    metric.scale(factor);
    for (int b = 0; b < weights.length; b++) {
      Vectors.scale(factor, weights[b]);
      Vectors.scale(factor, natural[b]);
    }
  }

  /**
   * A row is as stiff as the metric is along it. A block with one weight takes the geometric mean.
   */
  private double[] naturalWeights(Block block) {
    if (block instanceof LossBlock loss) {
      return loss.typicalCurvature(new double[block.map.columns()]);
    }
    double[] compliance = metric.compliance(block.map);
    if (block instanceof VectorBlock) {
      return Vectors.filled(block.size(), 1 / Vectors.geometricMean(compliance));
    }
    return Arrays.stream(compliance).map(c -> c > 0 ? 1 / c : place.scales().stiffness()).toArray();
  }

  private static boolean fits(Block block, double[] weights) {
    return block instanceof RowBlock || Arrays.stream(weights).allMatch(w -> w == weights[0]);
  }
}
