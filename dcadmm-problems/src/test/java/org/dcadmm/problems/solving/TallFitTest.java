package org.dcadmm.problems.solving;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.Optional;
import java.util.Random;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.dcadmm.api.Matrix;
import org.dcadmm.api.Objective;
import org.dcadmm.core.Agent;
import org.dcadmm.core.Network;
import org.dcadmm.core.Problem;
import org.dcadmm.core.Result;
import org.dcadmm.core.Solver;
import org.dcadmm.core.Status;
import org.dcadmm.problems.Objectives;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Logistic fits with so many rows that the first Hessians may come from a subsample. */
class TallFitTest {
  private static final int ROWS = 20_000;
  private static final int P = 16;

  @ParameterizedTest
  @CsvSource({"0.5, true", "0.0008, false"})
  void theAnswerAndItsVariancesAreThoseOfAllRows(double categoryShare, boolean subsampled) {
    CountedLoss loss = new CountedLoss(categoryShare);

    Result result = Cases.solve(Cases.AUTO, loss.problem());

    assertThat(result.status()).isEqualTo(Status.SOLVED);
    assertThat(loss.hessians <= result.iterations()).as("subsampled").isEqualTo(subsampled);
    double[] x = result.x();
    double[] gradient = new double[P];
    double[][] hessian = new double[P][P];
    for (int r = 0; r < ROWS; r++) {
      double[] row = loss.rows[r];
      double chance = 1 / (1 + Math.exp(-Draws.dot(row, x)));
      gradient = Draws.plus(gradient, chance - (loss.labels[r] + 1) / 2, row);
      Arrays.setAll(hessian, i -> Draws.plus(hessian[i], chance * (1 - chance) * row[i], row));
    }
    RealMatrix covariance = MatrixUtils.inverse(MatrixUtils.createRealMatrix(hessian));
    assertThat(covariance.operate(gradient)).containsExactly(new double[P], within(1e-4));
    double[] variances = result.fitStatistics().orElseThrow().variances().orElseThrow();
    for (int j = 0; j < P; j++) {
      assertThat(variances[j]).isCloseTo(covariance.getEntry(j, j), withinPercentage(1e-7));
    }
  }

  @Test
  void aRunResumedAmongSubsamplesHasTheSameBits(@TempDir Path folder) {
    Problem problem = new CountedLoss(0.5).problem();
    Network alone = Network.ring(1);
    Solver.with(Cases.AUTO.withMaxIterations(1)).withCheckpoints(folder).solve(problem, alone);

    Result resumed = Solver.with(Cases.AUTO).withCheckpoints(folder).solve(problem, alone);

    assertThat(resumed.x()).containsExactly(Cases.solve(Cases.AUTO, problem).x());
  }

  /** A loss that counts its exact Hessians. Its first column marks a category. */
  private static final class CountedLoss implements Objective, Objective.Hessian {
    final double[][] rows;
    final double[] labels = new double[ROWS];
    int hessians;
    private final Objective loss;

    CountedLoss(double categoryShare) {
      Random random = new Random(1);
      rows = Draws.rows(random, ROWS, P);
      double[] truth = Draws.times(0.5, Draws.vector(random, P));
      for (int r = 0; r < ROWS; r++) {
        rows[r][0] = random.nextDouble() < categoryShare ? 1 : 0;
        labels[r] = random.nextDouble() * (1 + Math.exp(-Draws.dot(rows[r], truth))) < 1 ? 1 : -1;
      }
      loss = Objectives.logistic(Matrix.of(rows), labels);
    }

    Problem problem() {
      return Problem.of(P, Agent.named("site").minimising(this));
    }

    @Override
    public int dimension() {
      return P;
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
    public Optional<SampleLoss> sampleLoss() {
      return loss.sampleLoss();
    }

    @Override
    public Optional<Hessian> hessian() {
      return Optional.of(this);
    }

    @Override
    public void full(double[] x, double[] hessian) {
      hessians++;
      loss.hessian().orElseThrow().full(x, hessian);
    }

    @Override
    public void diagonal(double[] x, double[] diagonal) {
      loss.hessian().orElseThrow().diagonal(x, diagonal);
    }
  }
}
