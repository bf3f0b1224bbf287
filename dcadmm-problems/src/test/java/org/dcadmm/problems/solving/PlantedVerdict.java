package org.dcadmm.problems.solving;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import org.dcadmm.api.ConstraintSet;
import org.dcadmm.api.Objective;
import org.dcadmm.core.Agent;
import org.dcadmm.core.Coupling;
import org.dcadmm.core.Problem;
import org.dcadmm.core.Result;
import org.dcadmm.core.Rows;
import org.dcadmm.core.Status;
import org.dcadmm.problems.Objectives;
import org.dcadmm.problems.Sets;

/**
 * A {@link PlantedMix} whose agents state rows again, oppose them and add them up, beside two
 * plants that a coupling ties together far from the origin. An optimum, a conflict or a ray is
 * planted.
 */
final class PlantedVerdict {
  final Status verdict;
  final Problem problem;

  /** The least cost, if there is one. */
  final double cost;

  private final Random random;
  private final List<Agent> agents;

  PlantedVerdict(long seed) {
    random = new Random(seed * 7919);
    verdict =
        List.of(Status.SOLVED, Status.INFEASIBLE, Status.SOLVED, Status.UNBOUNDED)
            .get((int) (seed % 4));
    PlantedMix mix = new PlantedMix(seed / 4);
    double[] x = mix.optimum;
    agents = new ArrayList<>(mix.problem.agents());
    int conflict = verdict == Status.INFEASIBLE ? random.nextInt(3) : -1;
    double[] a = Draws.vector(random, x.length);
    double[] b = Draws.vector(random, x.length);
    state(a, x, 0, false);
    state(b, x, 0, false);
    state(Draws.times(3, a), x, 0, random.nextBoolean());
    if (conflict == 0 || random.nextBoolean()) {
      state(Draws.times(-1, Draws.plus(a, 1, b)), x, conflict == 0 ? -0.01 : 0, false);
    }

    // At the price, the plants' best outputs are u and v, and the coupling asks for their sum.
    double price = random.nextGaussian();
    double u = Math.pow(10, random.nextInt(4));
    double v = random.nextBoolean() ? 1 : -1000;
    Objective first =
        conflict == 1
            ? Objectives.negativeLog(1, 1)
            : verdict == Status.UNBOUNDED ? loss(u) : anyTerm(u);
    Objective second = loss(v);
    double gain = verdict == Status.UNBOUNDED ? 3 : 0;
    Agent left = plant("left", first, u, price + gain);
    Agent right = plant("right", second, v, price);
    if (conflict > 0) {
      left = conflict == 2 ? left.within(Sets.box(1, 0, 2 * u)) : left;
      right = right.subjectTo(Rows.atLeast(Cases.row(1), u + v + 0.5));
    }
    agents.addAll(List.of(left, right));
    Problem whole =
        Problem.of(
            mix.problem.sharedNames(),
            List.of(
                price > 0 && random.nextBoolean()
                    ? Coupling.atMost("total", u + v)
                    : Coupling.equal("total", u + v)),
            agents);
    for (Objective term : mix.problem.sharedObjectives()) {
      whole = whole.minimising(term);
    }
    for (ConstraintSet set : mix.problem.sharedSets()) {
      whole = whole.within(set);
    }
    problem = whole;
    cost = whole.objective(DoubleStream.concat(Arrays.stream(x), DoubleStream.of(u, v)).toArray());
  }

  /** Returns whether a result claims something that is not so. */
  boolean isFalse(Result result) {
    return result.status() == verdict
        ? verdict == Status.SOLVED
            && !(Math.abs(result.objective() - cost) <= 1e-5 * (1 + Math.abs(cost)))
        : List.of(Status.SOLVED, Status.INFEASIBLE, Status.UNBOUNDED).contains(result.status());
  }

  private void state(double[] a, double[] x, double slack, boolean equal) {
    int owner = random.nextInt(agents.size());
    double end = Draws.dot(a, x) + slack;
    agents.set(
        owner,
        agents
            .get(owner)
            .subjectTo(equal ? Rows.equal(Cases.row(a), end) : Rows.atMost(Cases.row(a), end)));
  }

  /** Returns a loss that bends near a point, and whose slope is between −1 and 1 on either side. */
  private Objective loss(double at) {
    return switch (random.nextInt(3)) {
      case 0 ->
          Objectives.logistic(Cases.row(1), new double[] {1}, new double[] {1}, new double[] {-at});
      case 1 -> Objectives.huber(Cases.row(1), new double[] {at + 0.5}, 1);
      default -> Objectives.absolute(Cases.row(1), new double[] {at});
    };
  }

  private Objective anyTerm(double at) {
    return switch (random.nextInt(4)) {
      case 0 -> Objectives.negativeLog(1, at);
      case 1 -> Objectives.entropy(1, 1);
      case 2 ->
          Objectives.poisson(Cases.row(1), new double[] {2}, new double[] {1}, new double[] {-at});
      default -> loss(at);
    };
  }

  /** Adds the linear term under which the cost's slope at a point is minus the price. */
  private static Agent plant(String name, Objective term, double at, double price) {
    double[] slope = new double[1];
    term.gradient().ifPresent(gradient -> gradient.evaluate(new double[] {at}, slope));
    return Agent.named(name)
        .using()
        .withPrivate(1)
        .minimising(term)
        .minimising(Objectives.linear(new double[] {-price - slope[0]}))
        .contributing("total", Cases.row(1));
  }
}
