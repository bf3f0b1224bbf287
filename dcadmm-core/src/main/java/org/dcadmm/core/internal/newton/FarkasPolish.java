package org.dcadmm.core.internal.newton;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dcadmm.core.internal.comm.Agents;
import org.dcadmm.core.internal.comm.Payload;
import org.dcadmm.core.internal.comm.Scalar;
import org.dcadmm.core.internal.linalg.Vectors;
import org.dcadmm.core.internal.model.Constraint;
import org.dcadmm.core.internal.model.LocalModel;
import org.dcadmm.core.internal.model.PrimalDual;
import org.dcadmm.core.internal.termination.FarkasCheck;
import org.jspecify.annotations.Nullable;

/**
 * Makes weights on the constraints cancel exactly. Faint rows are dropped, bounds take up whatever
 * force they can, and the least relative change in the remaining weights cancels the rest.
 */
final class FarkasPolish {
  /** Weights cancel once the force on each variable is this share of its terms. */
  private static final double CANCELLED = 2e-14;

  /** A weight that a step shrinks by this factor was no part of the conflict. */
  private static final double VANISHED = 1e-4;

  private static final double REGULARISATION = 1e-13;

  /** Stands for zero where a weight is divided by. */
  private static final double NOTHING = 1e-120;

  private final InteriorAgent agent;
  private final Constraints constraints;
  private final ConicProgram program;
  private final PrimalDual given;

  /** The rows' weights, and the forces of the sets that are not boxes, which stay as they are. */
  private final KktVector weights;

  private final double[] setForces;

  /** The net force on each variable, the size of its terms, and its bounds below and above. */
  private final double[] force;

  private final double[] terms;
  private final double[][] holders;
  private final double[][] ownBounds;
  private final Scalar worst = new Scalar();

  /** Variables that have once needed to cancel, and so are not left to a bound again. */
  private final boolean[] cancelling;

  private StepEquations.@Nullable Condensed solve;

  FarkasPolish(InteriorAgent agent, PrimalDual given, double faint, boolean withBounds) {
    this.agent = agent;
    this.given = given;
    constraints = agent.constraints;
    program = agent.program;
    int n = program.size;
    weights = constraints.newVector();
    IntToDoubleFunction row =
        c ->
            c < n || c - n >= given.rows().length
                ? 0
                : kept(given.rows()[c - n] * program.unitOf(c), faint);
    Arrays.setAll(weights.y, e -> row.applyAsDouble(constraints.equalities[e]));
    IntStream.range(0, constraints.sides.length)
        .forEach(
            i ->
                weights.z[i] =
                    Math.max(0, constraints.signs[i] * row.applyAsDouble(constraints.sides[i])));
    Arrays.setAll(
        weights.prices, r -> kept(given.couplings()[r] * program.couplingUnits[r], faint));
    force = new double[n];
    terms = new double[n];
    setForces = new double[n];
    cancelling = new boolean[n];
    ownBounds = new double[2][n];
    holders = new double[2][n];
    List<Constraint> sets = program.problem.constraints();
    for (int c = 0; c < sets.size(); c++) {
      double[] normal = given.sets()[c];
      for (int j = 0; j < normal.length && sets.get(c).set().bounds().isEmpty(); j++) {
        setForces[j] += normal[j] * program.units[j];
      }
    }
    for (int j = 0; j < n; j++) {
      boolean slack = j >= program.problem.dimension();
      ownBounds[0][j] =
          Double.isFinite(program.lower[j])
                  && (slack || (withBounds && isBox(program.lowerSource[j])))
              ? 1
              : 0;
      ownBounds[1][j] =
          Double.isFinite(program.upper[j])
                  && (slack || (withBounds && isBox(program.upperSource[j])))
              ? 1
              : 0;
    }
  }

  /** Returns the largest weight at an agent, in the program's units. */
  static double strength(InteriorAgent agent, PrimalDual given) {
    ConicProgram program = agent.program;
    return Stream.of(
            IntStream.range(0, given.rows().length)
                .mapToDouble(r -> given.rows()[r] * program.rowUnits[r]),
            IntStream.range(0, given.couplings().length)
                .mapToDouble(r -> given.couplings()[r] * program.couplingUnits[r]))
        .flatMapToDouble(values -> values)
        .map(Math::abs)
        .max()
        .orElse(0);
  }

  /** Polishes, and returns false if the weights are of no use. */
  static boolean run(Agents<FarkasPolish> agents, InterfaceKkt kkt, int steps) {
    for (int step = 0; true; step++) {
      agents.allReduce(FarkasPolish::offerForces);
      agents.each(one -> one.judge(0, one.program.shared));
      double worst = agents.any().worst.get();
      if (worst <= CANCELLED || step == steps || !Double.isFinite(worst)) {
        return Double.isFinite(worst);
      }
      agents.allReduce(FarkasPolish::offerSystem);
      agents.any().agent.equations.factorInterface(kkt, Double.MIN_NORMAL);
      double[] solved = kkt.solve(Objects.requireNonNull(agents.any().solve).onInterface);
      agents.each(one -> one.change(Objects.requireNonNull(one.solve).expand(solved)));
    }
  }

  /** Returns the check of the weights, with each force that is left shared out among its bounds. */
  FarkasCheck candidate(LocalModel model) {
    PrimalDual polished = constraints.toUser(weights);
    for (int c = 0; c < polished.sets().length; c++) {
      if (!isBox(c)) {
        Vectors.copy(given.sets()[c], polished.sets()[c]);
      }
    }
    for (int j = 0; j < program.problem.dimension(); j++) {
      int side = force[j] > 0 ? 0 : 1;
      double[][] sets = polished.sets();
      if (ownBounds[side][j] > 0) {
        sets[(side == 0 ? program.lowerSource : program.upperSource)[j]][j] -=
            force[j] * share(side, j) / program.units[j];
      }
    }
    return check(
        agent,
        model,
        new PrimalDual(given.x(), polished.rows(), polished.couplings(), polished.sets()));
  }

  /** Returns the check of some weights as they are. */
  static FarkasCheck check(InteriorAgent agent, LocalModel model, PrimalDual weights) {
    ConicProgram program = agent.program;
    return new FarkasCheck(
        model,
        Arrays.copyOf(program.units, model.dimension),
        weights.x(),
        Vectors.maxAbs(program.fromUser(weights.x())),
        model.weights(weights));
  }

  private double share(int side, int j) {
    return ownBounds[side][j] / holders[side][j];
  }

  private void offerForces(Payload payload) {
    KktVector left = constraints.newVector();
    constraints.subtractProduct(weights, left);
    double[] sizes = constraints.termSizes(weights).x;
    Arrays.setAll(force, j -> setForces[j] - left.x[j]);
    Arrays.setAll(terms, j -> Math.abs(setForces[j]) + sizes[j]);
    IntStream.range(0, 2).forEach(side -> Vectors.copy(ownBounds[side], holders[side]));
    worst.set(0);
    judge(program.shared, program.size);
    payload
        .sum(force, program.shared)
        .sum(terms, program.shared)
        .sum(holders[0], program.shared)
        .sum(holders[1], program.shared)
        .max(worst);
  }

  private void judge(int from, int to) {
    for (int j = from; j < to; j++) {
      boolean unheld = force[j] != 0 && holders[force[j] > 0 ? 0 : 1][j] == 0;
      boolean free = holders[0][j] + holders[1][j] == 0;
      cancelling[j] |=
          unheld
              || free
              || (Math.abs(force[j]) <= CANCELLED * terms[j] && holders[0][j] * holders[1][j] == 0);
      worst.raise(unheld ? Math.abs(force[j]) / terms[j] : 0);
    }
  }

  /**
   * The Newton equations give the least-squares change, with each weight's square as its own
   * weight.
   */
  private void offerSystem(Payload payload) {
    KktVector even = constraints.newVector();
    KktVector give = agent.equations.regularisation;
    KktVector left = constraints.newVector();
    constraints.addIdentity(1, even.s);
    constraints.addIdentity(NOTHING, even.z);
    Arrays.fill(give.z, 0);
    IntStream.range(0, constraints.sides.length).forEach(i -> even.z[i] = square(weights.z[i]));
    Arrays.setAll(give.y, e -> 1 / square(weights.y[e]));
    Arrays.setAll(give.prices, r -> 1 / square(weights.prices[r]));
    Arrays.setAll(
        give.x,
        j -> cancelling[j] && terms[j] > 0 ? REGULARISATION * square(terms[j]) : 1 / NOTHING);
    Arrays.setAll(
        left.x,
        j ->
            cancelling[j] && (j >= program.shared || program.problem.number() == 0)
                ? -force[j]
                : 0);
    agent.equations.factorWithoutCost(even, payload);
    solve = agent.equations.condense(left);
    payload.sum(solve.onInterface);
  }

  private void change(KktVector step) {
    apply(weights.y, step.y);
    apply(weights.prices, step.prices);
    apply(weights.z, step.z);
  }

  private static void apply(double[] weights, double[] changes) {
    Arrays.setAll(
        weights,
        k ->
            weights[k] != 0 && 1 + changes[k] / weights[k] > VANISHED
                ? weights[k] + changes[k]
                : 0);
  }

  private boolean isBox(int source) {
    return source != ConicProgram.NO_SET
        && program.problem.constraints().get(source).set().bounds().isPresent();
  }

  private static double kept(double weight, double faint) {
    return Math.abs(weight) > faint ? weight : 0;
  }

  private static double square(double weight) {
    return Math.max(weight * weight, NOTHING);
  }
}
