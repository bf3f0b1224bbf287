package org.dcadmm.core.internal.admm;

import java.util.Arrays;
import java.util.stream.Stream;
import org.dcadmm.api.Matrix;
import org.dcadmm.core.internal.comm.Payload;
import org.dcadmm.core.internal.linalg.Matrices;
import org.dcadmm.core.internal.linalg.Vectors;
import org.dcadmm.core.internal.model.LocalModel;
import org.dcadmm.core.internal.state.Start;
import org.dcadmm.core.internal.state.StateCodec;

/**
 * One weight for each variable at each agent. The average is weighted, so an agent has little say
 * in a variable that it does not use, and much in one that its constraints pin down.
 */
final class DiagonalMetric implements ConsensusMetric {

  final double[] weights;

  /** The weight that each variable's unit calls for. */
  final double[] natural;

  private final double[] mean;
  private final double[] root;

  /** Agents average their offsets from this common point, which keeps rounding error small. */
  private final double[] origin;

  private final LocalModel model;

  DiagonalMetric(LocalModel model) {
    this.model = model;
    weights = new double[model.shared];
    natural = new double[model.shared];
    mean = new double[model.shared];
    root = new double[model.shared];
    origin = new double[model.shared];
  }

  /** Starts from the natural weights of all the agent's variables. */
  void begin(double[] naturalWeights, double[] ownCurvature) {
    System.arraycopy(naturalWeights, 0, natural, 0, natural.length);
    Arrays.setAll(weights, j -> ownCurvature[j] > 0 ? natural[j] : Tuning.UNUSED * natural[j]);
    Stream.concat(model.blocks.stream(), Stream.of(model.couplings))
        .forEach(
            block ->
                Matrices.forEach(
                    block.map,
                    (row, j, a) -> {
                      if (j < weights.length) {
                        weights[j] = natural[j];
                      }
                    }));
  }

  /** Offers the weights for their sum, which must follow any change of single weights. */
  void offerWeights(Payload payload) {
    Vectors.copy(weights, mean);
    payload.sum(mean);
  }

  void acceptWeights() {
    Arrays.setAll(mean, j -> mean[j] / model.agents);
    Arrays.setAll(root, j -> Math.sqrt(mean[j]));
  }

  /** Moves the origin to a point that is the same at all agents. */
  void centreOn(double[] common) {
    Vectors.copy(common, origin);
  }

  @Override
  public double[][] entries() {
    return new double[][] {weights};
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
    Matrices.forEach(
        map, (row, j, a) -> compliance[row] += j < natural.length ? a * a / natural[j] : 0);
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
      y[j] = model.separable.prox(j, origin[j] + average[j] / root[j], model.agents * mean[j]);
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
  public void remember(Start start) {
    start.keepCommon("diagonal", natural);
    start.keep("diagonal", weights);
  }

  @Override
  public void transfer(StateCodec codec) {
    codec.numbers(weights, natural, mean, root, origin);
  }
}
