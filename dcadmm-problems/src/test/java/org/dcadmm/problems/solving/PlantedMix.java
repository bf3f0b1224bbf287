package org.dcadmm.problems.solving;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.dcadmm.api.ConstraintSet;
import org.dcadmm.api.Matrix;
import org.dcadmm.api.Objective;
import org.dcadmm.core.Agent;
import org.dcadmm.core.Network;
import org.dcadmm.core.Problem;
import org.dcadmm.problems.Objectives;
import org.dcadmm.problems.Sets;

/**
 * A random mix of every built-in objective and set around a chosen optimum. Each part contributes a
 * subgradient worked out here from its formula, and one linear term cancels their sum.
 */
final class PlantedMix {
  private static final int TERMS = 15;
  private static final int SETS = 6;

  final double[] optimum;
  final Problem problem;
  final Network network;

  private final Random random;
  private final int p;
  private double[] pull;

  PlantedMix(long seed) {
    random = new Random(seed * 104729);
    p = 3 + random.nextInt(4);
    // Nonnegative, with a zero, and on the cone's boundary: so that every kind of set can bind.
    optimum = random.doubles(p, 0.2, 1.5).toArray();
    optimum[0] = 0;
    optimum[p - 1] = 0;
    optimum[p - 1] = Math.sqrt(Draws.dot(optimum, optimum));
    pull = optimum.clone();
    int n = 1 + random.nextInt(4);
    List<Agent> agents = new ArrayList<>();
    for (int i = 0; i < n; i++) {
      Agent agent =
          Agent.named("a" + i)
              .minimising(term(i == 0 ? (int) (seed % TERMS) : random.nextInt(TERMS)));
      agent = random.nextBoolean() ? agent.minimising(term(random.nextInt(TERMS))) : agent;
      agents.add(
          i == 0 || random.nextBoolean()
              ? agent.within(set(i == 0 ? (int) (seed % SETS) : random.nextInt(SETS)))
              : agent);
    }
    Problem mixed =
        Problem.of(p, agents)
            .minimising(Objectives.l2Squared(p, 1))
            .minimising(term(random.nextInt(TERMS)));
    mixed = random.nextInt(3) == 0 ? mixed.within(set(random.nextInt(SETS))) : mixed;
    problem =
        mixed.replacing(agents.get(n - 1).minimising(Objectives.linear(Draws.times(-1, pull))));
    network = Draws.network(random, n);
  }

  private Objective term(int kind) {
    Matrix a = Matrix.of(Draws.rows(random, 5, p));
    double[] b = Draws.vector(random, 5);
    double[] labels = Arrays.stream(b).map(Math::signum).toArray();
    double weight = 0.2 + random.nextDouble();
    Objective term =
        switch (kind) {
          case 0 -> Objectives.linear(Draws.vector(random, p));
          case 1 ->
              Objectives.quadratic(
                  Matrix.of(Draws.positiveDefinite(random, p)), Draws.vector(random, p), 1);
          case 2 -> Objectives.leastSquares(a, b);
          case 3 -> Objectives.logistic(a, labels);
          case 4 -> Objectives.hinge(a, labels);
          case 5 -> Objectives.huber(a, b, weight);
          case 6 -> Objectives.huberNorm(a, b, weight);
          case 7 -> Objectives.l1(p, weight);
          case 8 -> Objectives.l2Squared(p, weight);
          case 9 -> Objectives.l2Norm(p, weight);
          case 10 ->
              Objectives.poisson(
                  a,
                  Arrays.stream(b).map(v -> Math.floor(2 * v * v)).toArray(),
                  new double[] {1, 2, 1, 1, 1},
                  Arrays.stream(a.values()).limit(5).map(v -> v - 2).toArray());
          case 11 -> Objectives.absolute(a, b);
          case 12 -> Objectives.quantile(a, b, weight / 2);
          case 13 -> Objectives.totalVariation(p, weight);
          default -> Objectives.groupL1(p, weight, new int[][] {{0}, {1, 2}});
        };
    // A central difference is a subgradient at the symmetric kinks too.
    for (int j = 0; j < p; j++) {
      double[] step = new double[p];
      step[j] = 1e-6;
      pull[j] +=
          (term.value(Draws.plus(optimum, 1, step)) - term.value(Draws.plus(optimum, -1, step)))
              / 2e-6;
    }
    return term;
  }

  private ConstraintSet set(int kind) {
    double[] normal = Draws.vector(random, p);
    double sum = Arrays.stream(optimum).sum();
    ConstraintSet set;
    switch (kind) {
      case 0 -> {
        double[] lower = new double[p];
        double[] upper = new double[p];
        Arrays.setAll(lower, j -> optimum[j] - (normal[j] < 0 ? 0 : 1));
        Arrays.setAll(upper, j -> optimum[j] + (normal[j] < 0 ? 1 : 0));
        set = Sets.box(lower, upper);
      }
      case 1 ->
          set = Sets.ball(Draws.plus(optimum, -1, normal), Math.sqrt(Draws.dot(normal, normal)));
      case 2 -> set = Sets.halfspace(normal, Draws.dot(normal, optimum));
      case 3 -> {
        Arrays.setAll(normal, j -> Math.signum(optimum[j]));
        set = Sets.l1Ball(p, sum);
      }
      case 4 -> {
        Arrays.setAll(normal, j -> Math.signum(optimum[j]));
        set = Sets.simplex(p, sum);
      }
      default -> {
        Arrays.setAll(normal, j -> j == p - 1 ? -1 : optimum[j] / optimum[p - 1]);
        set = Sets.secondOrderCone(p);
      }
    }
    pull = Draws.plus(pull, 0.2 + random.nextDouble(), normal);
    return set;
  }
}
