package com.example.app;

import java.util.Arrays;
import java.util.Locale;
import java.util.Map;
import org.dcadmm.api.ConstraintSet;
import org.dcadmm.api.ConstraintSetProvider;
import org.dcadmm.api.Matrix;
import org.dcadmm.api.Objective;
import org.dcadmm.core.Agent;
import org.dcadmm.core.Network;
import org.dcadmm.core.Plugins;
import org.dcadmm.core.Problem;
import org.dcadmm.core.Result;
import org.dcadmm.core.Settings;
import org.dcadmm.core.Solver;
import org.dcadmm.problems.Objectives;
import org.dcadmm.problems.model.Functions;
import org.dcadmm.problems.model.Model;
import org.dcadmm.problems.model.Variable;

/**
 * Prints the point of the unit disc nearest to (3, 4), with the disc found by name, and then solves
 * a model.
 */
public final class Main {
  public static void main(String[] args) {
    Matrix identity = Matrix.of(new double[] {1, 0}, new double[] {0, 1});
    ConstraintSet disc =
        Plugins.discover().create(ConstraintSetProvider.class, "ball", 2, Map.of("radius", 1));
    Problem problem =
        Problem.of(
            2,
            Agent.named("a").minimising(Objectives.leastSquares(identity, new double[] {3, 4})),
            Agent.named("b").within(disc));
    Result result =
        Solver.with(Settings.defaults().withMaxIterations(20_000)).solve(problem, Network.ring(2));
    System.out.printf(Locale.ROOT, "%s %.3f %.3f%n", result.status(), result.x()[0], result.x()[1]);
    byName();
  }

  /** Its own cosh pulls x₂ to 1, its own set ties x₁ to x₂, and a slope moves both by log 2. */
  private static void byName() {
    Objective cosh =
        Objective.smooth(
            1,
            (v, gradient) -> {
              gradient[0] = Math.sinh(v[0]);
              return Math.cosh(v[0]);
            });
    ConstraintSet equal =
        ConstraintSet.of(2, (v, nearest) -> Arrays.fill(nearest, (v[0] + v[1]) / 2));
    Model model = new Model();
    Variable x = model.variable("x", 3);
    model
        .agent("a")
        .minimise(Functions.apply(cosh, x.get(1).minus(1)).times(2))
        .require("tie", x.slice(0, 2).in(equal));
    model.agent("b").minimise("l2_norm(x[3] - 4) - 1.5 * x[1]");
    Result result = Solver.create().solve(model.problem(), Network.ring(2));
    double[] value = x.value(result);
    System.out.printf(Locale.ROOT, "%s %.3f %.3f%n", result.status(), value[0], value[2]);
  }
}
