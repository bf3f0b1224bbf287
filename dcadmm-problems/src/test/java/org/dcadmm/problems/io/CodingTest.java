package org.dcadmm.problems.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.List;
import org.dcadmm.core.Network;
import org.dcadmm.core.Problem;
import org.dcadmm.core.Result;
import org.dcadmm.core.Solver;
import org.dcadmm.problems.io.DataSet.Fit;
import org.dcadmm.problems.io.DataSet.Options;
import org.junit.jupiter.api.Test;

/** Fits whose answers are the means of groups. */
class CodingTest extends WithFiles {
  @Test
  void withoutAnInterceptTheFirstCategoryKeepsEveryLevel() {
    Fit fit = Fit.of(Loss.SQUARES);
    Path north = file("north.csv", "w,v,y\nq,s,5\nq,t,15\nq,s,7\nq,t,17\n");
    Path south = file("south.csv", "w,v,y\np,s,1\np,t,11\np,s,3\np,t,13\n");
    Path both = file("both.csv", "w,v,y\nq,s,6\nq,t,16\np,s,2\np,t,12\n");
    List<Site> sites = Site.readAll(List.of(north, south), Options.defaults());
    LinearModel model = LinearModel.of(sites, fit);
    for (Problem problem : List.of(DataSet.read(both).deal(2, fit), model.problem(sites))) {
      assertThat(problem.names()).containsExactly("w=p", "w=q", "v=t");
      assertThat(solve(problem).x()).containsExactly(new double[] {2, 6, 10}, within(1e-5));
    }
    assertThat(
            model.predict(new double[] {2, 6, 10}, both, Format.CSV, Options.defaults(), List.of()))
        .extracting(LinearModel.Prediction::mean)
        .containsExactly(6.0, 16.0, 2.0, 12.0);
  }

  /** The groups have 6 successes in 20 trials, and 15 in 20. */
  @Test
  void sharesWithTheirTrialsAreBinomial() {
    Fit fit = Fit.of(Loss.LOGISTIC);
    Options options = Options.defaults().withWeights("n");
    Path north = file("north.csv", "w,n,y\np,10,0.6\nq,10,0.5\nq,5,1\n");
    Path south = file("south.csv", "w,n,y\np,5,0\np,5,0\nq,5,1\n");
    Path both = file("both.csv", "w,n,y\np,10,0.6\nq,10,0.5\nq,5,1\np,5,0\np,5,0\nq,5,1\n");
    List<Site> sites = Site.readAll(List.of(north, south), options);
    LinearModel model = LinearModel.of(sites, fit);
    DataSet data = DataSet.read(both, Format.CSV, options);
    double deviance =
        2 * (6 * Math.log(0.6 / 0.3) + 4 * Math.log(0.4 / 0.7) - 10 * Math.log(0.7))
            + 2 * (5 * Math.log(0.5 / 0.75) + 5 * Math.log(0.5 / 0.25) - 10 * Math.log(0.75));
    for (Estimates table :
        List.of(
            model.estimates(solve(model.problem(sites)), sites).orElseThrow(),
            data.model(fit)
                .estimates(solve(data.deal(2, fit)), data.saturatedLoss(Loss.LOGISTIC))
                .orElseThrow())) {
      Estimates.Coefficient p = table.coefficients().get(0);
      assertThat(p.estimate()).isCloseTo(Math.log(6.0 / 14), within(1e-5));
      assertThat(p.standardError()).isCloseTo(Math.sqrt(1.0 / 6 + 1.0 / 14), within(1e-5));
      assertThat(table.coefficients().get(1).estimate()).isCloseTo(Math.log(3), within(1e-5));
      assertThat(table.deviance()).isCloseTo(deviance, within(1e-6));
      assertThat(table.degreesOfFreedom()).isEqualTo(4);
    }
    assertRefused(() -> DataSet.read(both).deal(2, fit), "--weights");
    List<Site> beyond =
        Site.readAll(List.of(north, file("east.csv", "w,n,y\np,5,0.5\np,5,2\n")), options);
    assertRefused(() -> LinearModel.of(beyond, fit).problem(beyond), "'east'", "shares");
  }

  private static Result solve(Problem problem) {
    return Solver.create().solve(problem, Network.complete(2));
  }
}
