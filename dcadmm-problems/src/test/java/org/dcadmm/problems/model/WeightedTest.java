package org.dcadmm.problems.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import org.dcadmm.api.Matrix;
import org.dcadmm.api.Objective;
import org.dcadmm.api.QuadraticForm;
import org.dcadmm.problems.Objectives;
import org.junit.jupiter.api.Test;

class WeightedTest {
  private static final Matrix A = Matrix.of(new double[] {1, 2}, new double[] {-1, 0.5});

  @Test
  void itPassesOnAllThatAnObjectiveCanOffer() {
    assertThat(Weighted.class.getDeclaredMethods())
        .extracting(Method::getName)
        .containsAll(
            Arrays.stream(Objective.class.getMethods())
                .filter(Method::isDefault)
                .map(Method::getName)
                .toList());
  }

  @Test
  void itOffersWhatTheSameTermDoesWithItsOwnWeights() {
    double[] b = {1, 2};
    double[] three = {3, 3};
    double[] none = {0, 0};
    assertAlike(Objectives.leastSquares(A, b), Objectives.leastSquares(A, b, three, none));
    assertAlike(Objectives.huber(A, b, 0.5), Objectives.huber(A, b, 0.5, three, none));
    assertAlike(Objectives.l1(2, 2), Objectives.l1(2, 6));
    assertAlike(Objectives.negativeLog(2, 1), Objectives.negativeLog(2, 3));
  }

  private static void assertAlike(Objective once, Objective thrice) {
    assertThat(offered(new Weighted(once, 3))).containsExactly(offered(thrice), within(1e-9));
  }

  private static double[] offered(Objective f) {
    double[] x = {0.5, 0.4};
    DoubleStream.Builder all =
        DoubleStream.builder().add(f.value(x)).add(Math.min(1e9, f.slopeAtInfinity(x)));
    double[][] filled = new double[7][2];
    filled[0] = new double[4];
    f.hessian().ifPresent(hessian -> hessian.full(x, filled[0]));
    f.hessian().ifPresent(hessian -> hessian.diagonal(x, filled[1]));
    f.gradient().ifPresent(gradient -> all.add(gradient.evaluate(x, filled[2])));
    f.prox().ifPresent(prox -> prox.apply(x, 0.01, filled[3]));
    f.sampleLoss()
        .ifPresent(loss -> all.add(loss.evaluate(x, filled[4], filled[5])).add(loss.centre(1)));
    f.l1Weights().ifPresent(weights -> filled[6] = weights);
    f.rowSum().ifPresent(sum -> all.add(sum.value(1, 0.3)).add(sum.prox(1, 0.3, 0.1)));
    f.quadratic().ifPresent(form -> add(form, all));
    f.conicForm().flatMap(form -> form.cost()).ifPresent(form -> add(form, all));
    f.lipschitzConstant().ifPresent(all);
    f.strongConvexity().ifPresent(all);
    Arrays.stream(filled).flatMapToDouble(Arrays::stream).forEach(all);
    return all.build().toArray();
  }

  private static void add(QuadraticForm form, DoubleStream.Builder all) {
    DoubleStream.concat(Arrays.stream(form.matrix().values()), Arrays.stream(form.linear()))
        .forEach(all);
    all.add(form.constant());
  }
}
