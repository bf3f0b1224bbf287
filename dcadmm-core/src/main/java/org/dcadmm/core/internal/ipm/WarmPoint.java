package org.dcadmm.core.internal.ipm;

import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.dcadmm.core.internal.comm.Agents;
import org.dcadmm.core.internal.conic.ConicProgram;
import org.dcadmm.core.internal.conic.Point;
import org.dcadmm.core.internal.conic.StandardForm;
import org.dcadmm.core.internal.kkt.KktAgent;
import org.dcadmm.core.internal.kkt.TypicalSizes;
import org.dcadmm.core.internal.linalg.Matrices;
import org.dcadmm.core.internal.linalg.Vectors;
import org.dcadmm.core.internal.model.PrimalDual;
import org.dcadmm.core.internal.state.Start;

/**
 * A point and its multipliers, from any method, as an iterate. They are used only if they are near
 * the answer, since an interior-point method recovers slowly from a point on the wrong boundary.
 */
final class WarmPoint {
  static final String TOO_FAR = "it is too far from this problem's answer";

  /** The worst relative KKT error that is worth having, without a cold start to fall back on. */
  private static final double WARM_ENOUGH = 1e-3;

  private static final double WORTH_A_TRIAL = 0.1;

  private final ConicProgram program;
  private final StandardForm form;
  private final Point point;
  private final int shared;
  private final Point given;
  private final Point left;

  /**
   * How near each variable is to lower and to upper bounds, by which their holders share a
   * multiplier.
   */
  private final double[][] nearness;

  private final TypicalSizes typical;
  private final boolean finite;

  private WarmPoint(KktAgent agent, PrimalDual start, TypicalSizes typical) {
    program = agent.program;
    form = agent.form;
    point = agent.point;
    shared = program.shared;
    given = given(agent, start);
    left = form.ends();
    nearness = new double[2][program.size];
    this.typical = typical;
    form.subtractProduct(given, left);
    double[] gradient = new double[program.size];
    finite = Double.isFinite(program.evaluate(given.x, gradient));
    Vectors.addScaled(-1, gradient, left.x);
    forEachBound((side, j, near) -> nearness[side][j] += near);
  }

  /**
   * Returns the user's point, and the multipliers of rows and couplings, in the program's units.
   */
  static Point given(KktAgent agent, PrimalDual start) {
    ConicProgram program = agent.program;
    StandardForm form = agent.form;
    Point given = form.newVector();
    Vectors.copy(program.fromUser(start.x()), given.x);
    IntToDoubleFunction multiplier =
        c ->
            c < program.size || c - program.size >= start.rows().length
                ? 0
                : start.rows()[c - program.size] * program.unitOf(c);
    Arrays.setAll(given.y, e -> multiplier.applyAsDouble(form.equalities[e]));
    IntStream.range(0, form.sides.length)
        .forEach(
            i -> given.z[i] = Math.max(0, form.signs[i] * multiplier.applyAsDouble(form.sides[i])));
    Arrays.setAll(given.couplings, r -> start.couplings()[r] * program.couplingUnits[r]);
    return given;
  }

  /** Fills in the couplings' slacks and the bounds' multipliers, and returns the worst error. */
  private double complete() {
    for (int r = 0; r < left.couplings.length; r++) {
      int slack = program.couplingSlacks[r];
      if (slack >= 0) {
        given.x[slack] = left.couplings[r] / program.couplings.get(r, slack);
        left.couplings[r] = 0;
      }
    }
    Point slacks = form.ends();
    form.subtractProduct(given, slacks);
    Vectors.copy(slacks.z, given.s);
    double[] needed = left.x.clone();
    for (int e = 0; e < given.y.length; e++) {
      int j = form.equalities[e];
      given.y[e] = j < program.size ? needed[j] * share(0, j, 0) : given.y[e];
    }
    double error =
        Math.max(
                Vectors.maxAbs(slacks.y),
                program.problem.number() == 0 ? Vectors.maxAbs(left.couplings) : 0)
            / typical.primal;
    for (int i = 0; i < given.z.length; i++) {
      int j = form.sides[i];
      if (j < program.size) {
        given.z[i] =
            Math.max(0, form.signs[i] * needed[j])
                * share(form.signs[i] > 0 ? 1 : 0, j, given.s[i]);
      }
      error =
          Math.max(
              error,
              Math.max(
                  -given.s[i] / typical.primal,
                  Math.min(given.s[i] / typical.primal, given.z[i] / typical.dual)));
    }
    for (int j = 0; j < needed.length; j++) {
      error =
          Math.max(
              error,
              nearness[needed[j] > 0 ? 1 : 0][j] > 0 ? 0 : Math.abs(needed[j]) / typical.dual);
    }
    return finite ? error : Double.POSITIVE_INFINITY;
  }

  /** Moves each pair inside, to a product of this share of the typical one. */
  private void adopt(double share) {
    double mu = share * typical.product();
    for (int i = 0; i < given.z.length; i++) {
      boolean inactive = given.s[i] / typical.primal >= given.z[i] / typical.dual;
      given.s[i] =
          inactive
              ? Math.max(given.s[i], Math.sqrt(share) * typical.primal)
              : mu / Math.max(given.z[i], Math.sqrt(share) * typical.dual);
      given.z[i] = mu / given.s[i];
    }
    point.set(given);
  }

  private double share(int side, int j, double slack) {
    return j >= shared ? 1 : near(slack) / nearness[side][j];
  }

  private double near(double slack) {
    double distance = Math.abs(slack) / typical.primal + 1e-9;
    return 1 / (distance * distance);
  }

  private void forEachBound(Matrices.EntryVisitor visitor) {
    for (int j : form.equalities) {
      IntStream.range(0, j < program.size ? 2 : 0).forEach(side -> visitor.visit(side, j, near(0)));
    }
    IntStream.range(0, given.z.length)
        .filter(i -> form.sides[i] < program.size)
        .forEach(i -> visitor.visit(form.signs[i] > 0 ? 1 : 0, form.sides[i], near(left.z[i])));
  }

  /** Tries the warm start, with its bounds' multipliers taken from stationarity, and returns μ. */
  static OptionalDouble place(
      Agents<KktAgent> agents, List<Start> starts, TypicalSizes typical, boolean mayFallBack) {
    Agents<WarmPoint> warm =
        agents.map(
            starts,
            (agent, start) ->
                new WarmPoint(agent, PrimalDual.from(agent.program.problem, start), typical));
    warm.allReduce(
        (own, payload) ->
            payload
                .sum(own.left.x, own.shared)
                .sum(own.left.couplings)
                .sum(own.nearness[0], own.shared)
                .sum(own.nearness[1], own.shared));
    double error = warm.maxima(own -> new double[] {own.complete()})[0];
    if (!(error <= (mayFallBack ? WORTH_A_TRIAL : WARM_ENOUGH))) {
      return OptionalDouble.empty();
    }
    double share = Math.max(error, 1e-13);
    warm.each(own -> own.adopt(share));
    return OptionalDouble.of(share * typical.product());
  }
}
