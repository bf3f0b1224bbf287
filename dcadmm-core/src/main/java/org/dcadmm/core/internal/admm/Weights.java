package org.dcadmm.core.internal.admm;

import java.util.Arrays;
import java.util.List;
import org.dcadmm.core.internal.comm.Payload;
import org.dcadmm.core.internal.linalg.Matrices;
import org.dcadmm.core.internal.linalg.Vectors;
import org.dcadmm.core.internal.model.Block;
import org.dcadmm.core.internal.model.IntervalBlock;
import org.dcadmm.core.internal.model.LocalModel;
import org.dcadmm.core.internal.model.LossBlock;
import org.dcadmm.core.internal.model.VectorBlock;
import org.dcadmm.core.internal.scaling.Equilibration;
import org.dcadmm.core.internal.state.Start;
import org.dcadmm.core.internal.state.StateCodec;

/** The whole metric of one agent: its consensus metric, and a weight for each row of its blocks. */
final class Weights {
  final ConsensusMetric metric;
  final List<Block> blocks;
  final double[][] weights;

  /** For each coupling row, the mean over agents of how far a term moves for a unit of price. */
  final double[] meanCompliance;

  private final LocalModel model;
  private final Equilibration scaling;
  private final double[][] natural;

  /**
   * The weight that each variable's unit calls for. Only those of private ones are kept current.
   */
  private final double[] naturalDiagonal;

  private final double[][] markedPoint;
  private final double[][] markedDual;
  private double[][] moved = {};
  private double[][] pushed = {};

  /** The product of all factors applied to the whole metric. */
  private double drift = 1;

  /** Takes vectors in parts: one for consensus, and one for each block. */
  Weights(
      LocalModel model,
      Equilibration scaling,
      List<Block> blocks,
      double[][] shape,
      boolean dense) {
    this.model = model;
    this.scaling = scaling;
    this.blocks = blocks;
    metric = dense ? new DenseMetric(model, scaling) : new DiagonalMetric(model);
    weights = blocks.stream().map(block -> new double[block.size()]).toArray(double[][]::new);
    natural = Parts.like(weights);
    naturalDiagonal = new double[model.dimension];
    meanCompliance = new double[model.couplings.prices.length];
    markedPoint = Parts.like(shape);
    markedDual = Parts.like(shape);
  }

  /** Sets the consensus metric, and returns false if it has yet to be learned. */
  boolean beginMetric(Start start, double gamma) {
    Arrays.setAll(
        naturalDiagonal, j -> gamma * scaling.stiffness() / (scaling.units[j] * scaling.units[j]));
    double[] own = Arrays.copyOfRange(naturalDiagonal, model.shared, model.dimension);
    start.recallWeights("privateDiagonal", own);
    System.arraycopy(own, 0, naturalDiagonal, model.shared, own.length);
    if (metric instanceof DiagonalMetric diagonal) {
      double[] common = Arrays.copyOf(naturalDiagonal, model.shared);
      start.recallCommonWeights("diagonal", common);
      diagonal.begin(common, scaling.ownCurvature);
      start.recallWeights("diagonal", diagonal.weights);
      return true;
    }
    return ((DenseMetric) metric).recall(start, gamma);
  }

  /** Sets the blocks' weights, once there is a consensus metric. */
  void beginBlocks(Start start) {
    for (int b = 0; b < weights.length; b++) {
      Block block = blocks.get(b);
      double[] own = weights[b];
      double[] usual = naturalWeights(block);
      natural[b] = usual;
      boolean recalled = start.recallWeights("weights" + b, own);
      if (!recalled
          || (block instanceof VectorBlock && Arrays.stream(own).anyMatch(w -> w != own[0]))) {
        Arrays.setAll(
            own,
            r ->
                block instanceof IntervalBlock rows && rows.isEquality(r)
                    ? Tuning.EQUALITY * usual[r]
                    : usual[r]);
      }
    }
  }

  /**
   * Returns whether single weights enter a sum over agents, which must then follow their changes.
   */
  boolean needsSums() {
    return (metric instanceof DiagonalMetric && model.shared > 0) || meanCompliance.length > 0;
  }

  void offerSums(Payload payload) {
    if (metric instanceof DiagonalMetric diagonal) {
      diagonal.offerWeights(payload);
    }
    Vectors.copy(
        model.couplings.compliances(weights[blocks.indexOf(model.couplings)]), meanCompliance);
    payload.sum(meanCompliance);
  }

  void acceptSums() {
    if (metric instanceof DiagonalMetric diagonal) {
      diagonal.acceptWeights();
    }
    Arrays.setAll(
        meanCompliance, r -> meanCompliance[r] > 0 ? meanCompliance[r] / model.agents : 1);
  }

  /** Returns the length of a vector in parts. */
  double norm(double[][] parts) {
    double squares = metric.squaredNorm(parts[0]);
    for (int b = 0; b < weights.length; b++) {
      squares += Vectors.weightedSquares(weights[b], parts[b + 1]);
    }
    return Math.sqrt(squares);
  }

  /** Lets rows keep their stiffness relative to a dense metric that has been learned again. */
  void followMetric() {
    for (int b = 0; b < weights.length; b++) {
      if (!(blocks.get(b) instanceof LossBlock)) {
        double[] now = naturalWeights(blocks.get(b));
        for (int r = 0; r < now.length; r++) {
          weights[b][r] *= now[r] / natural[b][r];
        }
        natural[b] = now;
      }
    }
  }

  double drift() {
    return drift;
  }

  /** Remembers where the points and duals are, to measure their movement from. */
  void mark(double[][] point, double[][] dual) {
    Parts.copy(point, markedPoint);
    Parts.copy(dual, markedDual);
  }

  /** Returns how far the points and the duals have moved since the last mark. */
  double[] movement(double[][] point, double[][] dual) {
    moved = Parts.difference(point, markedPoint);
    pushed = Parts.difference(dual, markedDual);
    mark(point, dual);
    divide(pushed);
    return new double[] {norm(moved), norm(pushed)};
  }

  /** Changes all weights by this agent's own {@link #movement}, and the largest of any agent. */
  void rebalance(double[] lengths) {
    Reweighting rule = new Reweighting(lengths[0], lengths[1], model.dimension);
    for (int b = 0; b < weights.length; b++) {
      if (blocks.get(b) instanceof VectorBlock) {
        rule.applyToAll(weights[b], natural[b], moved[b + 1], pushed[b + 1]);
      } else {
        rule.applyToEach(weights[b], natural[b], moved[b + 1], pushed[b + 1]);
      }
    }
    if (metric instanceof DiagonalMetric diagonal) {
      rule.applyToEach(diagonal.weights, diagonal.natural, moved[0], pushed[0]);
    }
    scale(rule.overall());
  }

  /** Eases the weights towards their natural values, and returns the sizes of points and duals. */
  double[] moderate(double[][] point, double[][] dual) {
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
    return new double[] {norm(point), norm(offsets)};
  }

  /** Multiplies the whole metric by a factor that is the same at all agents. */
  void scale(double wanted) {
    double factor = Vectors.clamp(drift * wanted, 1 / Tuning.MOST_DRIFT, Tuning.MOST_DRIFT) / drift;
    drift *= factor;
    metric.scale(factor);
    Vectors.scale(factor, naturalDiagonal);
    for (int b = 0; b < weights.length; b++) {
      Vectors.scale(factor, weights[b]);
      Vectors.scale(factor, natural[b]);
    }
  }

  void remember(Start start) {
    metric.remember(start);
    start.keep(
        "privateDiagonal", Arrays.copyOfRange(naturalDiagonal, model.shared, model.dimension));
    for (int b = 0; b < weights.length; b++) {
      start.keep("weights" + b, weights[b]);
    }
  }

  void transfer(StateCodec codec) {
    metric.transfer(codec);
    codec.numbers(weights);
    codec.numbers(natural);
    codec.numbers(markedPoint);
    codec.numbers(markedDual);
    codec.numbers(naturalDiagonal, meanCompliance);
    drift = codec.number(drift);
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

  /**
   * A row is as stiff as the metric is along it. A block with one weight takes the geometric mean.
   */
  private double[] naturalWeights(Block block) {
    if (block instanceof LossBlock loss) {
      return loss.typicalCurvature(model.problem.inside(new double[model.dimension]));
    }
    double[] compliance = metric.compliance(block.map);
    Matrices.forEach(
        block.map,
        (row, j, a) -> compliance[row] += j < model.shared ? 0 : a * a / naturalDiagonal[j]);
    if (block instanceof VectorBlock) {
      return Vectors.filled(
          block.size(),
          1
              / Vectors.geometricMean(
                  Arrays.stream(compliance).anyMatch(c -> c > 0)
                      ? Arrays.stream(compliance).filter(c -> c > 0).toArray()
                      : new double[] {1 / scaling.stiffness()}));
    }
    return Arrays.stream(compliance).map(c -> c > 0 ? 1 / c : scaling.stiffness()).toArray();
  }
}
