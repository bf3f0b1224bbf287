package org.dcadmm.core.internal.auto;

import java.util.Arrays;
import org.dcadmm.api.Matrix;
import org.dcadmm.core.internal.agent.Workplace;
import org.dcadmm.core.internal.exchange.Conversation;
import org.dcadmm.core.internal.model.Block;
import org.dcadmm.core.internal.model.LocalModel;
import org.dcadmm.core.internal.model.Matrices;
import org.dcadmm.core.internal.model.Vectors;
import org.dcadmm.core.internal.state.Archive;
import org.dcadmm.core.internal.state.Memory;
import org.dcadmm.core.internal.stop.Scales;

/**
 * One weight for each variable at each agent. The average is weighted, so an agent has little say
 * in a variable that it does not use, and much in one that its constraints pin down.
 */
final class DiagonalMetric implements ConsensusMetric {
  private static final double UNUSED = 1e-3;

  /** An inexact mean weight only perturbs the step, never the fixed point. */
  private static final double MEAN_ACCURACY = 1e-4;

  final double[] weights;

  /** The weight that each variable's unit calls for. */
  final double[] natural;

  private final double[] mean;
  private final double[] root;

  /** Agents average their offsets from this common point, which keeps rounding error small. */
  private final double[] origin;

  private final LocalModel model;
  private final Scales scales;
  private final Conversation talk;

  DiagonalMetric(Workplace place) {
    model = place.model();
    scales = place.scales();
    talk = place.talk();
    weights = new double[model.dimension];
    natural = new double[model.dimension];
    mean = new double[model.dimension];
    root = new double[model.dimension];
    origin = new double[model.dimension];
  }

  @Override
  public void begin(Memory memory, double multiple, Runnable then) {
    if (!memory.recallCommonWeights("diagonal", natural)) {
      Arrays.setAll(
          natural, j -> multiple * scales.stiffness() / (scales.units[j] * scales.units[j]));
    }
    if (!memory.recallWeights("diagonal", weights)) {
      Arrays.setAll(weights, j -> scales.ownCurvature[j] > 0 ? natural[j] : UNUSED * natural[j]);
      for (Block block : model.blocks) {
        Matrices.forEach(block.map, (row, j, a) -> weights[j] = natural[j]);
      }
    }
    agreeOnMean(then);
  }

  /** Must follow any change of single weights. */
  void agreeOnMean(Runnable then) {
    double[] largest = weights.clone();
    talk.maxima(
        largest,
        () -> {
          double[] shares = new double[weights.length];
          Arrays.setAll(shares, j -> weights[j] / largest[j]);
          talk.agreeOnAverage(
              shares,
              MEAN_ACCURACY / model.agents,
              () -> {
                Arrays.setAll(mean, j -> shares[j] * largest[j]);
                Arrays.setAll(root, j -> Math.sqrt(mean[j]));
                then.run();
              });
        });
  }

  /** Moves the origin to a point that is the same at all agents. */
  void centreOn(double[] common) {
    Vectors.copy(common, origin);
  }

  @Override
  public double[] entries() {
    return weights;
  }

  @Override
  public void multiply(double[] v, double[] product) {
    for (int j = 0; j < v.length; j++) {
      product[j] = weights[j] * v[j];
    }
  }

  @Override
  public void solve(double[] v) {
    for (int j = 0; j < v.length; j++) {
      v[j] /= weights[j];
    }
  }

  @Override
  public double squaredNorm(double[] v) {
    return Vectors.weightedSquares(weights, v);
  }

  @Override
  public double[] compliance(Matrix map) {
    double[] compliance = new double[map.rows()];
    Matrices.forEach(map, (row, j, a) -> compliance[row] += a * a / natural[j]);
    return compliance;
  }

  /** Weighing only the offset from y is what keeps the fixed point free of the mean's error. */
  @Override
  public void encode(double[] t, double[] y, double[] input) {
    for (int j = 0; j < t.length; j++) {
      input[j] = root[j] * (y[j] - origin[j]) + weights[j] * (t[j] - y[j]) / root[j];
    }
  }

  @Override
  public void decode(double[] average, double[] y) {
    for (int j = 0; j < y.length; j++) {
      y[j] = model.common.prox(j, origin[j] + average[j] / root[j], model.agents * mean[j]);
    }
  }

  @Override
  public void scale(double factor) {
    Vectors.scale(factor, weights);
    Vectors.scale(factor, natural);
    Vectors.scale(factor, mean);
    Vectors.scale(Math.sqrt(factor), root);
  }

  @Override
  public void remember(Memory memory) {
    memory.keepCommon("diagonal", natural);
    memory.keep("diagonal", weights);
  }

  @Override
  public void archive(Archive archive) {
    archive.numbers(weights, natural, mean, root, origin);
  }
}
