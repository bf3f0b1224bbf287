package com.example.app;

import java.util.Locale;
import java.util.Optional;
import org.dcadmm.api.ConstraintSet;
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

/** Minimises three costs of its own subject to x + y ≤ 4, and prints the answers. */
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
    solve("distance", distance, Profile.values());
    solve("logarithm", new NegativeLog(), Profile.AUTO, Profile.ADMM);
    solve("exponential", Objective.smooth(2, Main::exponential), Profile.AUTO, Profile.ADMM);
  }

  /** Σ exp(x) − price·x. A whole gradient or Newton step from 0 overflows. */
  private static double exponential(double[] x, double[] gradient) {
    double[] prices = {2000 + Math.exp(2.5), 2000 + Math.exp(1.5)};
    double cost = 0;
    for (int j = 0; j < 2; j++) {
      cost += Math.exp(x[j]) - prices[j] * x[j];
      gradient[j] = Math.exp(x[j]) - prices[j];
    }
    return cost;
  }

  private static void solve(String name, Objective cost, Profile... profiles) {
    Problem problem =
        Problem.of(
            2,
            Agent.named("plant").minimising(cost),
            Agent.named("grid").subjectTo(Rows.atMost(Matrix.of(new double[] {1, 1}), 4)));
    var links = new DefaultDirectedGraph<String, DefaultEdge>(DefaultEdge.class);
    links.addVertex("plant");
    links.addVertex("grid");
    links.addEdge("plant", "grid");
    links.addEdge("grid", "plant");

    for (Profile profile : profiles) {
      Settings settings = Settings.defaults().withProfile(profile).withMaxIterations(20_000);
      Result result = Solver.with(settings).solve(problem, Network.of(links));
      System.out.printf(
          Locale.ROOT,
          "%s %s %s %.3f %.3f%n",
          name,
          profile,
          result.status(),
          result.x()[0],
          result.x()[1]);
    }
  }

  /** −3 log x − log y, which refuses a gradient outside its domain. */
  private static final class NegativeLog implements Objective {
    @Override
    public int dimension() {
      return 2;
    }

    @Override
    public double value(double[] x) {
      return x[0] > 0 && x[1] > 0 ? -3 * Math.log(x[0]) - Math.log(x[1]) : Double.POSITIVE_INFINITY;
    }

    @Override
    public Optional<Gradient> gradient() {
      return Optional.of(
          (x, gradient) -> {
            if (!(x[0] > 0 && x[1] > 0)) {
              throw new IllegalArgumentException("No gradient at " + x[0] + ", " + x[1]);
            }
            gradient[0] = -3 / x[0];
            gradient[1] = -1 / x[1];
            return value(x);
          });
    }

    @Override
    public Optional<ConstraintSet.Bounds> domain() {
      return Optional.of(
          new ConstraintSet.Bounds() {
            @Override
            public double lower(int j) {
              return 0;
            }

            @Override
            public double upper(int j) {
              return Double.POSITIVE_INFINITY;
            }
          });
    }
  }
}
