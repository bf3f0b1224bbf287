package com.example.app;

import java.util.Locale;
import org.dcadmm.api.Matrix;
import org.dcadmm.api.Objective;
import org.dcadmm.core.Agent;
import org.dcadmm.core.Network;
import org.dcadmm.core.Problem;
import org.dcadmm.core.Profile;
import org.dcadmm.core.Result;
import org.dcadmm.core.Rows;
import org.dcadmm.core.Settings;
import org.dcadmm.core.Solver;
import org.jgrapht.graph.DefaultDirectedGraph;
import org.jgrapht.graph.DefaultEdge;

/** Prints the point nearest to (3, 2) with x + y ≤ 4, once for each profile. */
public final class Main {
  public static void main(String[] args) {
    Objective distance =
        Objective.smooth(
            2,
            (x, gradient) -> {
              gradient[0] = x[0] - 3;
              gradient[1] = x[1] - 2;
              return (gradient[0] * gradient[0] + gradient[1] * gradient[1]) / 2;
            });
    Problem problem =
        Problem.of(
            2,
            Agent.named("plant").minimising(distance),
            Agent.named("grid").subjectTo(Rows.atMost(Matrix.of(new double[] {1, 1}), 4)));
    var links = new DefaultDirectedGraph<String, DefaultEdge>(DefaultEdge.class);
    links.addVertex("plant");
    links.addVertex("grid");
    links.addEdge("plant", "grid");
    links.addEdge("grid", "plant");

    for (Profile profile : Profile.values()) {
      Settings settings = Settings.defaults().withProfile(profile).withMaxIterations(20_000);
      Result result = Solver.with(settings).solve(problem, Network.of(links));
      System.out.printf(
          Locale.ROOT, "%s %.3f %.3f%n", result.status(), result.x()[0], result.x()[1]);
    }
  }
}
