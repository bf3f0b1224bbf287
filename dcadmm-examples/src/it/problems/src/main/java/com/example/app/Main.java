package com.example.app;

import java.util.Locale;
import java.util.Map;
import org.dcadmm.api.ConstraintSet;
import org.dcadmm.api.ConstraintSetProvider;
import org.dcadmm.api.Matrix;
import org.dcadmm.core.Agent;
import org.dcadmm.core.Network;
import org.dcadmm.core.Plugins;
import org.dcadmm.core.Problem;
import org.dcadmm.core.Result;
import org.dcadmm.core.Settings;
import org.dcadmm.core.Solver;
import org.dcadmm.problems.Objectives;

/** Prints the point of the unit disc nearest to (3, 4), with the disc found by name. */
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
  }
}
