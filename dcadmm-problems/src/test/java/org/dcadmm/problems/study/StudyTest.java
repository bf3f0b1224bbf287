package org.dcadmm.problems.study;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.api.Objective;
import org.dcadmm.core.Problem;
import org.junit.jupiter.api.Test;

class StudyTest {
  private static final Study.Size SMALL = new Study.Size(3, 10, 2, 5000);

  private static Optimum optimum(Problem problem) {
    return Optimum.of(problem, () -> false).orElseThrow();
  }

  private static Objective loss(Study study, int agent) {
    return study.problem().agents().get(agent).objectives().get(0);
  }

  private static double[] gradient(Objective term, double[] x) {
    double[] gradient = new double[x.length];
    term.gradient().orElseThrow().evaluate(x, gradient);
    return gradient;
  }

  private static double[] hessian(Objective term, double[] x) {
    double[] hessian = new double[x.length * x.length];
    term.hessian().orElseThrow().full(x, hessian);
    return hessian;
  }

  /** An agent has a whole block and a part of one, and a row takes two draws and a part of one. */
  @Test
  void regeneratedSamplesAreTheStoredOnes() {
    Objective stored = loss(Study.logistic(SMALL, Study.Form.OPEN, 5, true), 2);
    Objective remade = loss(Study.logistic(SMALL, Study.Form.OPEN, 5, false), 2);
    double[] x = new Draws(9).normal(10);
    assertThat(remade).isInstanceOf(RegeneratedLogistic.class);
    assertThat(remade.value(x)).isCloseTo(stored.value(x), within(1e-9));
    assertThat(gradient(remade, x)).containsExactly(gradient(stored, x), within(1e-9));
    assertThat(hessian(remade, x)).containsExactly(hessian(stored, x), within(1e-9));
    assertThat(loss(Study.logistic(SMALL, Study.Form.OPEN, 6), 2).value(x))
        .isNotEqualTo(stored.value(x));
  }

  /**
   * At zero the loss is ln 2 a sample, and its Hessian is a quarter of the features' Gram matrix.
   */
  @Test
  void featuresAreUncorrelatedWithVarianceThreeFifths() {
    Study study = Study.logistic(new Study.Size(1, 10, 0, 40_000), Study.Form.PAPER, 1);
    assertThat(loss(study, 0).value(new double[10])).isCloseTo(40_000 * Math.log(2), within(1e-6));
    double[] hessian = hessian(loss(study, 0), new double[10]);
    for (int k = 0; k < hessian.length; k++) {
      assertThat(hessian[k] / 10_000).isCloseTo(k % 11 == 0 ? 0.6 : 0, within(0.025));
    }
    assertThat(Arrays.stream(study.truth()).filter(value -> value == 0).count()).isEqualTo(4);
  }

  @Test
  void thetaIsATenthOfThatWhichGivesZero() {
    Study study = Study.logistic(SMALL, Study.Form.OPEN, 2);
    double[] total = new double[10];
    for (int i = 0; i < 3; i++) {
      double[] gradient = gradient(loss(study, i), new double[10]);
      Arrays.setAll(total, j -> total[j] + gradient[j]);
    }
    double theta = study.problem().sharedObjectives().get(0).l1Weights().orElseThrow()[0];
    assertThat(10 * theta)
        .isCloseTo(Arrays.stream(total).map(Math::abs).max().orElseThrow(), within(1e-8));
  }

  @Test
  void thePapersRowsDecideTheAnswerAndTheOpenFormsDoNot() {
    Study paper = Study.logistic(new Study.Size(3, 10, 30, 150), Study.Form.PAPER, 1);
    assertThat(optimum(paper.problem()).x()).containsExactly(paper.truth(), within(1e-8));
    Study open = Study.logistic(new Study.Size(3, 10, 2, 150), Study.Form.OPEN, 1);
    assertThat(optimum(open.problem()).objective())
        .isLessThan(0.99 * open.problem().objective(open.truth()));
  }

  @Test
  void onlyPlantedDataLeadsBackToTheTruth() {
    Study planted = Study.huber(20, Study.Data.PLANTED, 1);
    assertThat(optimum(planted.problem()).x()).containsExactly(planted.truth(), within(5e-3));
    assertThat(planted.network().isUndirected()).isFalse();
    Study literal = Study.leastSquares(20, Study.Data.LITERAL, 1);
    assertThat(Lengths.of(optimum(literal.problem()).x())).isBetween(0.05, 0.2); // about √(25/2000)
    assertThat(literal.network().isUndirected()).isTrue();
  }

  @Test
  void sizesAreChecked() {
    assertThatThrownBy(() -> new Study.Size(10, 5, 1, 9))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining("9 samples");
  }
}
