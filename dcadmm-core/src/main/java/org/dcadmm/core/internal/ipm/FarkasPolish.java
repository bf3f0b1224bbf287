package org.dcadmm.core.internal.ipm;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dcadmm.core.internal.comm.Agents;
import org.dcadmm.core.internal.comm.Payload;
import org.dcadmm.core.internal.comm.Scalar;
import org.dcadmm.core.internal.conic.ConicProgram;
import org.dcadmm.core.internal.conic.Point;
import org.dcadmm.core.internal.conic.StandardForm;
import org.dcadmm.core.internal.kkt.KktAgent;
import org.dcadmm.core.internal.kkt.KktSystem;
import org.dcadmm.core.internal.linalg.Matrices;
import org.dcadmm.core.internal.linalg.Vectors;
import org.dcadmm.core.internal.model.Constraint;
import org.dcadmm.core.internal.model.LocalModel;
import org.dcadmm.core.internal.model.PrimalDual;
import org.dcadmm.core.internal.verify.FarkasCheck;

/**
 * Makes weights on the constraints cancel exactly. Faint rows are dropped, bounds take up whatever
 * they can, and the least relative change in the remaining weights cancels the rest.
 */
final class FarkasPolish {
  /** Weights cancel once the combination in each variable is this share of its terms. */
  private static final double CANCELLED = 2e-14;

  /** A weight that a step shrinks by this factor was no part of the conflict. */
  private static final double VANISHED = 1e-4;

  private static final double REGULARISATION = 1e-13;

  /** Stands for zero where a weight is divided by. */
  private static final double NOTHING = 1e-120;

  private final KktAgent agent;
  private final StandardForm form;
  private final ConicProgram program;
  private final PrimalDual given;

  /** The rows' weights, and the normals of the sets that are not boxes, which stay as they are. */
  private final Point weights;

  private final double[] setNormals;

  /**
   * The weighted sum of the constraints in each variable, the size of its terms, and its bounds
   * below and above.
   */
  private final double[] combination;

  private final double[] terms;
  private final double[][] holders;
  private final double[][] ownBounds;
  private final Scalar worst = new Scalar();

  /** Variables that have once needed to cancel, and so are not left to a bound again. */
  private final boolean[] cancelling;

  FarkasPolish(KktAgent agent, PrimalDual given, double faint, boolean withBounds) {
    this.agent = agent;
    this.given = given;
    form = agent.form;
    program = agent.program;
    int n = program.size;
    weights = form.newVector();
    IntToDoubleFunction row =
        c ->
            c < n || c - n >= given.rows().length
                ? 0
                : kept(given.rows()[c - n] * program.unitOf(c), faint);
    Arrays.setAll(weights.y, e -> row.applyAsDouble(form.equalities[e]));
    IntStream.range(0, form.sides.length)
        .forEach(i -> weights.z[i] = Math.max(0, form.signs[i] * row.applyAsDouble(form.sides[i])));
    Arrays.setAll(
        weights.couplings, r -> kept(given.couplings()[r] * program.couplingUnits[r], faint));
    combination = new double[n];
    terms = new double[n];
    setNormals = new double[n];
    cancelling = new boolean[n];
    ownBounds = new double[2][n];
    holders = new double[2][n];
    List<Constraint> sets = program.problem.constraints();
    for (int c = 0; c < sets.size(); c++) {
      if (sets.get(c).set().bounds().isEmpty()) {
        double[] normal = sets.get(c).inOwnSpace(given.sets()[c]);
        Matrices.forEach(
            sets.get(c).proximable().map(),
            (r, j, entry) -> setNormals[j] += entry * normal[r] * program.units[j]);
      }
    }
    for (int j = 0; j < n; j++) {
      boolean slack = j >= program.problem.dimension();
      ownBounds[0][j] =
          (slack
                  ? Double.isFinite(program.lower[j])
                  : withBounds && program.boxOf(j, false).isPresent())
              ? 1
              : 0;
      ownBounds[1][j] =
          (slack
                  ? Double.isFinite(program.upper[j])
                  : withBounds && program.boxOf(j, true).isPresent())
              ? 1
              : 0;
    }
  }

  /** Returns the largest weight at an agent, in the program's units. */
  static double strength(KktAgent agent, PrimalDual given) {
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
  static boolean run(Agents<FarkasPolish> agents, KktSystem kkt, int steps) {
    for (int step = 0; true; step++) {
      agents.allReduce(FarkasPolish::offerCombination);

      double worst = agents.any().worst.get();
      if (worst <= CANCELLED || step == steps || !Double.isFinite(worst)) {
        return Double.isFinite(worst);
      }
      agents.each(
          kkt.solve(agents.map(FarkasPolish::leastChange).list(), false, Double.MIN_NORMAL),
          FarkasPolish::change);
    }
  }

  /**
   * Returns the check of the weights, with what is left of the combination shared out among its
   * bounds.
   */
  FarkasCheck candidate(LocalModel model) {
    PrimalDual polished = form.toUser(weights);
    for (int c = 0; c < polished.sets().length; c++) {
      if (program.problem.constraints().get(c).set().bounds().isEmpty()) {
        Vectors.copy(given.sets()[c], polished.sets()[c]);
      }
    }
    for (int j = 0; j < program.problem.dimension(); j++) {
      int side = combination[j] > 0 ? 0 : 1;
      double[][] sets = polished.sets();
      if (ownBounds[side][j] > 0) {
        sets[program.boxOf(j, side == 1).orElseThrow()][j] -=
            combination[j] * share(side, j) / program.units[j];
      }
    }
    return check(
        agent,
        model,
        new PrimalDual(
            given.x(), polished.rows(), polished.couplings(), polished.sets(), Map.of()));
  }

  /** Returns the check of some weights as they are. */
  static FarkasCheck check(KktAgent agent, LocalModel model, PrimalDual weights) {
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

  private void offerCombination(Payload payload) {
    Point left = form.newVector();
    form.subtractProduct(weights, left);
    double[] sizes = form.termSizes(weights).x;
    Arrays.setAll(combination, j -> setNormals[j] - left.x[j]);
    Arrays.setAll(terms, j -> Math.abs(setNormals[j]) + sizes[j]);
    IntStream.range(0, 2).forEach(side -> Vectors.copy(ownBounds[side], holders[side]));
    worst.set(0);
    judge(program.shared, program.size);
    payload
        .sum(combination, program.shared)
        .sum(terms, program.shared)
        .sum(holders[0], program.shared)
        .sum(holders[1], program.shared)
        .max(worst)
        .then(() -> judge(0, program.shared));
  }

  private void judge(int from, int to) {
    for (int j = from; j < to; j++) {
      boolean unheld = combination[j] != 0 && holders[combination[j] > 0 ? 0 : 1][j] == 0;
      boolean free = holders[0][j] + holders[1][j] == 0;
      cancelling[j] |=
          unheld
              || free
              || (Math.abs(combination[j]) <= CANCELLED * terms[j]
                  && holders[0][j] * holders[1][j] == 0);
      worst.raise(unheld ? Math.abs(combination[j]) / terms[j] : 0);
    }
  }

  /**
   * The Newton equations give the least-squares change, with each weight's square as its own
   * weight.
   */
  private KktSystem.Posed leastChange() {
    Point even = form.newVector();
    Point regularisation = form.newVector();
    Point left = form.newVector();
    Vectors.copy(form.cone.identity(), even.s);
    Vectors.addScaled(NOTHING, even.s, even.z);
    IntStream.range(0, form.sides.length).forEach(i -> even.z[i] = square(weights.z[i]));
    Arrays.setAll(regularisation.y, e -> 1 / square(weights.y[e]));
    Arrays.setAll(regularisation.couplings, r -> 1 / square(weights.couplings[r]));
    Arrays.setAll(
        regularisation.x,
        j -> cancelling[j] && terms[j] > 0 ? REGULARISATION * square(terms[j]) : 1 / NOTHING);
    Arrays.setAll(
        left.x,
        j ->
            cancelling[j] && (j >= program.shared || program.problem.isHolder())
                ? -combination[j]
                : 0);
    return new KktSystem.Posed(even, regularisation, left);
  }

  private void change(Point step) {
    apply(weights.y, step.y);
    apply(weights.couplings, step.couplings);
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

  private static double kept(double weight, double faint) {
    return Math.abs(weight) > faint ? weight : 0;
  }

  private static double square(double weight) {
    return Math.max(weight * weight, NOTHING);
  }
}
