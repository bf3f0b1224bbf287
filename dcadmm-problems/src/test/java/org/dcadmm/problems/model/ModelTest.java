package org.dcadmm.problems.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.dcadmm.problems.model.Functions.apply;
import static org.dcadmm.problems.model.Functions.constant;
import static org.dcadmm.problems.model.Functions.cumsum;
import static org.dcadmm.problems.model.Functions.sumSquares;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import org.dcadmm.api.ConicConstraint;
import org.dcadmm.api.ConicForm;
import org.dcadmm.api.ConstraintSet;
import org.dcadmm.api.Matrix;
import org.dcadmm.api.Objective;
import org.dcadmm.core.Agent;
import org.dcadmm.core.Certificate.Conflict;
import org.dcadmm.core.Network;
import org.dcadmm.core.Problem;
import org.dcadmm.core.Profile;
import org.dcadmm.core.Result;
import org.dcadmm.core.Solver;
import org.dcadmm.core.Status;
import org.dcadmm.problems.Objectives;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class ModelTest {
  private final Model model = new Model();

  /** Marginal costs are 10 + p and 20 + p, so the outputs differ by 10 until a limit binds. */
  @Test
  void changedDataGiveAnotherDispatchAndItsPrices() {
    Total demand = model.coupling("demand").equalTo(model.shared().data("load", 30, 50));
    Variable cheap = plant("cheap", 10, demand);
    Variable dear = plant("dear", 20, demand);
    Result first = Solving.solved(model);
    assertThat(cheap.value(first)).containsExactly(new double[] {20, 30}, within(1e-5));
    assertThat(demand.multipliers(first)).containsExactly(new double[] {-30, -40}, within(1e-5));
    assertThat(cheap.plus(dear).value(first)).containsExactly(new double[] {30, 50}, within(1e-5));

    model.shared().set("load", 30, 70);
    model.agents().get("cheap").set("limit", 25);
    Result second = Solving.solved(model);
    assertThat(dear.value(second)).containsExactly(new double[] {10, 45}, within(1e-5));
    assertThat(model.agents().get("cheap").multipliers(second).get("limits[2]"))
        .isCloseTo(65 - 35, within(1e-4));
    assertThat(second.names())
        .containsExactly("cheap.output[1]", "cheap.output[2]", "dear.output[1]", "dear.output[2]");
  }

  private Variable plant(String name, double cost, Total demand) {
    Part plant = model.agent(name);
    Variable output = plant.variable("output", 2);
    plant.minimise(sumSquares(output).times(0.5).plus(output.sum().times(cost)));
    plant.require("limits", output.between(constant(0), plant.data("limit", 100)));
    plant.contribute(demand, output);
    return output;
  }

  @Test
  void anAgentUsesOnlyTheEntriesThatItMentions() {
    model.variable("x", 5);
    model.agent("a").minimise("sum_squares(x[[4, 2]] - 1)");
    model.agent("b").minimise("sum_squares(x)");
    model.agent("relay");
    List<Agent> agents = model.problem().agents();
    assertThat(agents.get(0).uses()).contains(List.of("x[2]", "x[4]"));
    assertThat(agents.get(1).uses()).isEmpty();
    assertThat(agents.get(2).uses()).contains(List.of());
    assertThat(Solving.solved(model).x())
        .containsExactly(new double[] {0, 0.5, 0, 0.5, 0}, within(1e-6));
  }

  @ParameterizedTest
  @CsvSource({
    "sum(logistic(-y * (X @ w))), true",
    "0.5 * sum_squares(X @ w - y), false",
    "'logistic(w, A=X, y=y)', true"
  })
  void aFitIsStillAFit(String loss, boolean logistic) {
    var random = new SplittableRandom(1);
    model.variable("w", 3);
    model.shared().minimise("0.5 * norm1(w) + 0.1 * sum_squares(w)");
    Agent[] sites = new Agent[2];
    for (int i = 0; i < 2; i++) {
      Matrix a = Matrix.dense(30, 3, random.doubles(90, -1, 1).toArray());
      double[] y = random.doubles(30).map(draw -> draw < 0.5 ? -1 : 1).toArray();
      Part site = model.agent("site" + i);
      site.data("X", a);
      site.data("y", y);
      site.minimise(loss);
      sites[i] =
          Agent.named("site" + i)
              .minimising(logistic ? Objectives.logistic(a, y) : Objectives.leastSquares(a, y));
    }
    Problem byHand =
        Problem.of(3, sites)
            .minimising(Objectives.l2Squared(3, 0.2))
            .minimising(Objectives.l1(3, 0.5));
    Result expected = Solver.create().solve(byHand, Network.ring(2));
    Result result = Solving.solved(model);
    assertThat(result.fitStatistics()).isPresent();
    assertThat(result.rounds()).isEqualTo(expected.rounds());
    assertThat(result.x()).containsExactly(expected.x(), within(1e-9));
  }

  /** 2·cosh(x₂ − 1) with x₁ = x₂ pulls towards 1, and the other agent's slope meets it at log 2. */
  @ParameterizedTest
  @EnumSource(names = {"AUTO", "ADMM", "PAPER"})
  void aUsersObjectiveAndSetApplyToSomeEntries(Profile profile) {
    Objective cosh =
        Objective.smooth(
            1,
            (x, gradient) -> {
              gradient[0] = Math.sinh(x[0]);
              return Math.cosh(x[0]);
            });
    ConstraintSet diagonal =
        ConstraintSet.of(2, (v, nearest) -> Arrays.fill(nearest, (v[0] + v[1]) / 2));
    Variable x = model.variable("x", 3);
    model
        .agent("a")
        .minimise(apply(cosh, x.get(1).minus(1)).times(2))
        .require("same", x.slice(0, 2).in(diagonal));
    model.agent("b").minimise(x.get(0).times(-1.5).plus(sumSquares(x.get(2).minus(4))));
    double at = 1 + Math.log(2);
    assertThat(x.value(Solving.solved(model, profile, "cosh")))
        .containsExactly(new double[] {at, at, 4}, within(1e-3));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "negative_log(x) <= 0; 1",
        "total_variation(stack(x, 3)) <= 1; 2",
        "huber(x, A=[[1]], b=5, delta=1) <= 1.5; 3",
        "least_squares(x, A=[[2]], b=10) <= 2; 4",
        "group_l1(stack(x - 10, 3, 4), groups=[[1], [2..3]]) <= 10; 5"
      })
  void aProviderWithAFormStandsInAConstraint(String constraint, double least) {
    Part agent = model.agent("a");
    Variable x = agent.variable("x", 1);
    agent.minimise(x).require("limit", constraint);
    assertThat(x.value(Solving.solved(model))).containsExactly(new double[] {least}, within(1e-4));
  }

  /** f(x) = x² both as the least t with [[t, x], [x, 1]] semidefinite and with √t ≥ |x|. */
  @ParameterizedTest
  @EnumSource(names = {"SEMIDEFINITE", "POWER"})
  void aFormMayHaveAnyCone(ConicConstraint.Kind kind) {
    double[] t = {0, 1};
    double[] x = {1, 0};
    double[] none = {0, 0};
    ConicForm form =
        ConicForm.of(2)
            .minimising(Objectives.linear(t).quadratic().orElseThrow())
            .subjectTo(
                kind == ConicConstraint.Kind.POWER
                    ? ConicConstraint.power(0.5, Matrix.of(t, none, x), new double[] {0, 1, 0})
                    : ConicConstraint.semidefinite(Matrix.of(t, x, none), new double[] {0, 0, 1}));
    Objective square =
        new Objective() {
          @Override
          public int dimension() {
            return 1;
          }

          @Override
          public double value(double[] v) {
            return v[0] * v[0];
          }

          @Override
          public Optional<ConicForm> conicForm() {
            return Optional.of(form);
          }
        };
    Part agent = model.agent("a");
    Variable v = agent.variable("v", 1);
    agent.maximise(v).require("limit", apply(square, v.minus(1)).atMost(9));
    assertThat(model.objective(Solving.solved(model))).isCloseTo(4, within(1e-4));
  }

  @Test
  void aContributionsConstantStaysWithItsAgent() {
    Total feeder = model.coupling("feeder").atMost(10, 10);
    Part home = model.agent("home");
    Variable charge = home.variable("charge", 2);
    home.maximise(charge.sum()).contribute(feeder, charge.plus(3, 4)).contribute(feeder, "1");
    assertThat(model.problem().couplings().get(0).upper(1)).isEqualTo(10);
    Result result = Solving.solved(model);
    assertThat(home.values(result)).containsOnlyKeys("charge");
    assertThat(charge.value(result)).containsExactly(new double[] {6, 5}, within(1e-5));
    assertThat(feeder.multipliers(result)).containsExactly(new double[] {-1, -1}, within(1e-5));
  }

  @Test
  void convexContributionsShareAnUpperEnd() {
    Total emissions = model.coupling("emissions").atMost(25);
    for (int gain : new int[] {3, 4}) {
      Part plant = model.agent("plant" + gain);
      plant.variable("p", 1);
      plant.maximise(gain + " * p").contribute(emissions, "square(p)");
    }
    assertThat(model.objective(Solving.solved(model))).isCloseTo(25, within(1e-4));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "x >= 2; x[1] + x[2] <= 1; first[1] first[2] second",
        "x[2] >= 2; -x[2] >= -1; first second",
        "3 <= x[1] + x[2] <= 2; x[1] <= inf; first",
        "x[1] >= 2; norm2(x) <= 1; first second",
        "1 >= 2; x <= 1; first"
      })
  void aCertificateNamesTheConstraints(String first, String second, String names) {
    Part agent = model.agent("a");
    agent.variable("x", 2);
    agent.minimise("sum_squares(x)").require("first", first).require("second", second);
    Result result = Solving.run(model, Profile.AUTO);
    assertThat(result.status()).isEqualTo(Status.INFEASIBLE);
    assertThat(model.conflicts(result))
        .extracting(Conflict::constraint)
        .containsOnly(names.split(" ", -1));
  }

  @Test
  void constantsCountEvenWhereThereIsNoVariable() {
    model.shared().minimise("2");
    model.agent("idle").minimise("3");
    Part busy = model.agent("busy");
    busy.minimise(sumSquares(busy.variable("x", 1).minus(1)));
    assertThat(Solving.solved(model).objective()).isCloseTo(5, within(1e-6));
    model.shared().require("false", "1 == 2");
    assertThat(Solving.run(model, Profile.AUTO).status()).isEqualTo(Status.INFEASIBLE);
  }

  @Test
  void aLongRunningSumStaysSparse() {
    Part store = model.agent("store");
    Variable charge = store.variable("charge", 500);
    store.minimise(sumSquares(charge.minus(1))).require("full", cumsum(charge).atMost(100));
    assertThat(model.problem().agents().get(0).rows().get(0).matrix().values())
        .hasSizeLessThan(2000);
    Result result = Solving.solved(model);
    assertThat(cumsum(charge).get(249, 499).value(result))
        .containsExactly(new double[] {50, 100}, within(1e-3));
  }

  @Test
  void anExpressionMayBeDeepOrUseItsPartsTwice() {
    Part agent = model.agent("a");
    Variable x = agent.variable("x", 1);
    Expression deep = x;
    Expression doubled = x;
    for (int k = 0; k < 50_000; k++) {
      deep = deep.plus(1);
      doubled = k < 40 ? doubled.plus(doubled) : doubled;
    }
    agent.minimise(deep.plus(doubled));
    assertThat(model.problem().objective(new double[] {1})).isEqualTo(50_001 + Math.pow(2, 40));
  }
}
