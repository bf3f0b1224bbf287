package org.dcadmm.problems.solving;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.QRDecomposition;
import org.dcadmm.api.Matrix;
import org.dcadmm.api.Objective;
import org.dcadmm.core.Agent;
import org.dcadmm.core.Problem;
import org.dcadmm.core.Result;
import org.dcadmm.problems.Objectives;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Which metric a fit gets by default above 256 variables. */
class MetricChoiceTest {
  private static final int FEATURES = 260;

  private final Random random = new Random(1);

  @Test
  void uncentredFeaturesTakeTensOfIterations() {
    double[][] a = data(1200, 20, 1);
    double[] b = Draws.vector(random, a.length);
    double[] exact =
        new QRDecomposition(MatrixUtils.createRealMatrix(a))
            .getSolver()
            .solve(MatrixUtils.createRealVector(b))
            .toArray();
    Cases.assertSolved(Cases.solve(Cases.ADMM.withMaxIterations(100), fit(a, b)), 1e-6, exact);
  }

  @ParameterizedTest
  @CsvSource({
    "1200, 20, 1, full",
    "1200, 20, 1e-6, full",
    "1200, 0, 1, diagonal",
    "1200, 0, 1e6, diagonal",
    "120, 20, 1, diagonal"
  })
  void onlyTallAndCorrelatedDataGetsTheFullMetricInAnyUnits(
      int rows, double mean, double firstUnit, String metric) {
    Problem problem = fit(data(rows, mean, firstUnit), Draws.vector(random, rows));
    Result result = Cases.solve(Cases.ADMM.withMaxIterations(1), problem);
    assertThat(Cases.guarantee(result.guarantees(), "metric-settles").detail()).contains(metric);
  }

  @Test
  void aPlugInThatOffersItsSamplesIsTreatedLikeABuiltIn() {
    Objective loss =
        Objectives.leastSquares(Matrix.of(data(1200, 20, 1)), Draws.vector(random, 1200));
    Agent agent = Agent.named("a").minimising(new PlugIn(loss));
    Result result = Cases.solve(Cases.ADMM.withMaxIterations(1), Problem.of(FEATURES, agent));
    assertThat(Cases.guarantee(result.guarantees(), "metric-settles").detail()).contains("full");
  }

  private record PlugIn(Objective loss) implements Objective {
    @Override
    public int dimension() {
      return loss.dimension();
    }

    @Override
    public double value(double[] x) {
      return loss.value(x);
    }

    @Override
    public Optional<Gradient> gradient() {
      return loss.gradient();
    }

    @Override
    public Optional<Matrix> samples() {
      return loss.samples();
    }
  }

  private double[][] data(int rows, double mean, double firstUnit) {
    double[][] a = Draws.rows(random, rows, FEATURES);
    for (double[] row : a) {
      Arrays.setAll(row, j -> (row[j] + mean) * (j == 0 ? firstUnit : 1));
    }
    return a;
  }

  /** Three agents share the rows. A fourth has none, and must go along with their choice. */
  private static Problem fit(double[][] a, double[] b) {
    List<Agent> agents = new ArrayList<>(List.of(Agent.named("relay")));
    agents.addAll(Cases.leastSquares(a, b, a.length / 3));
    return Problem.of(FEATURES, agents);
  }
}
