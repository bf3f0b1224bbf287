package org.dcadmm.core.internal.ipm;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dcadmm.core.internal.conic.ConicProgram;
import org.dcadmm.core.internal.conic.Point;
import org.dcadmm.core.internal.conic.ProductCone;
import org.dcadmm.core.internal.conic.Scales;
import org.dcadmm.core.internal.conic.StandardForm;
import org.dcadmm.core.internal.iteration.Monitor;
import org.dcadmm.core.internal.kkt.KktAgent;
import org.dcadmm.core.internal.kkt.KktSystem;
import org.dcadmm.core.internal.kkt.TypicalSizes;
import org.dcadmm.core.internal.linalg.Vectors;
import org.dcadmm.core.internal.model.PrimalDual;
import org.dcadmm.core.internal.state.Start;

/**
 * The last iterate of an earlier solve, as the start of a problem that may have changed. It lies on
 * the boundary, from which steps are short, so it is moved inside (Skajaa, Andersen and Ye, 2013):
 * by as much as it now misses the equations. Each agent stores its own part, in the user's units.
 */
final class StoredIterate {
  /** The products begin between these shares of the typical one. */
  private static final double LEAST_SHARE = 1e-9;

  private static final double MOST_SHARE = 0.7;

  /** Measured on predictive control, where less lets the first steps jam at the boundary. */
  private static final double SHARE_PER_ERROR = 10;

  /** Beyond this error the problem is another, unless it is from an agent that joined or left. */
  private static final double UNRELATED = 0.9;

  /** The typical slack and multiplier, and the number of agents. */
  private static final String SIZES = "interiorSizes";

  private static final String AUXILIARIES = "interiorAuxiliaries";
  private static final String EQUALITIES = "interiorEqualities";
  private static final String SLACKS = "interiorSlacks";
  private static final String MULTIPLIERS = "interiorMultipliers";

  private StoredIterate() {}

  /** Adds to an answer the parts of its iterate that the user's multipliers do not show. */
  static void store(KktAgent agent, Point point, TypicalSizes typical, Start answer) {
    ConicProgram program = agent.program;
    StandardForm form = agent.form;
    int first = program.problem.dimension();
    double[] units = form.slackUnits();
    answer.keepCommon(SIZES, typical.primal, typical.dual, program.problem.shape().agents());
    answer.keep(
        AUXILIARIES,
        Vectors.of(program.size - first, k -> point.x[first + k] * program.units[first + k]));
    answer.keep(
        EQUALITIES,
        Vectors.of(point.y.length, e -> point.y[e] / program.unitOf(form.equalities[e])));
    answer.keep(SLACKS, Vectors.of(units.length, i -> point.s[i] * units[i]));
    answer.keep(MULTIPLIERS, Vectors.of(units.length, i -> point.z[i] / units[i]));
  }

  /** Passes on the iterate of a start that was the answer already. */
  static void pass(Start start, Start answer) {
    Optional.ofNullable(start.common().get(SIZES))
        .ifPresent(sizes -> answer.keepCommon(SIZES, sizes));
    Stream.of(AUXILIARIES, EQUALITIES, SLACKS, MULTIPLIERS)
        .filter(start.own()::containsKey)
        .forEach(key -> answer.keep(key, Objects.requireNonNull(start.own().get(key))));
  }

  /**
   * Places the agents' iterates in one exchange and returns μ, if the start has a useful iterate.
   */
  static OptionalDouble place(
      KktSystem kkt, Scales scales, List<Start> starts, TypicalSizes typical, Monitor monitor) {
    double[] sizes = new double[3];
    if (!starts.get(0).recallCommonWeights(SIZES, sizes)) {
      return OptionalDouble.empty();
    }
    typical.begin(sizes[0], sizes[1], sizes[0], scales.shortest());
    List<Point> stored = kkt.agents.map(starts, StoredIterate::recall).list();
    kkt.agents.each(
        stored, (agent, point) -> moveInside(agent, point, LEAST_SHARE * LEAST_SHARE, typical));
    double error = kkt.assemble(typical, 0).infeasibility();
    if (!(error <= UNRELATED) && sizes[2] == kkt.agents.any().program.problem.shape().agents()) {
      monitor.dropWarmStart(WarmPoint.TOO_FAR);
      return OptionalDouble.empty();
    }
    double wanted = SHARE_PER_ERROR * error;
    double share = wanted <= MOST_SHARE ? Math.max(wanted, LEAST_SHARE) : MOST_SHARE;
    kkt.agents.each(stored, (agent, point) -> moveInside(agent, point, share, typical));
    return OptionalDouble.of(share * typical.product());
  }

  /** An agent that is new, or has other constraints, has only the user's point and multipliers. */
  private static Point recall(KktAgent agent, Start start) {
    ConicProgram program = agent.program;
    StandardForm form = agent.form;
    Point point = WarmPoint.given(agent, PrimalDual.from(program.problem, start));
    int first = program.problem.dimension();
    double[] auxiliaries = new double[program.size - first];
    Point stored = form.newVector();
    if (start.recall(AUXILIARIES, auxiliaries)
        && start.recall(EQUALITIES, stored.y)
        && start.recall(SLACKS, stored.s)
        && start.recall(MULTIPLIERS, stored.z)) {
      double[] units = form.slackUnits();
      IntStream.range(first, program.size)
          .forEach(j -> point.x[j] = auxiliaries[j - first] / program.units[j]);
      Arrays.setAll(point.y, e -> stored.y[e] * program.unitOf(form.equalities[e]));
      Arrays.setAll(point.s, i -> stored.s[i] / units[i]);
      Arrays.setAll(point.z, i -> stored.z[i] * units[i]);
    } else {
      Vectors.copy(form.slacksAt(point.x).z, point.s);
      IntStream.range(0, form.sides.length).forEach(i -> point.s[i] = Math.abs(point.s[i]));
    }
    return point;
  }

  /** Each pair of the orthant keeps its difference, and gets a share of the typical product. */
  private static void moveInside(KktAgent agent, Point stored, double share, TypicalSizes typical) {
    Point point = agent.point;
    point.set(stored);
    Vectors.copy(point.x, agent.origin);
    for (int i = 0; i < agent.form.sides.length; i++) {
      double difference = stored.s[i] / typical.primal - stored.z[i] / typical.dual;
      double larger = (Math.abs(difference) + Math.sqrt(difference * difference + 4 * share)) / 2;
      point.s[i] = typical.primal * (difference > 0 ? larger : share / larger);
      point.z[i] = share * typical.product() / point.s[i];
    }
    for (StandardForm.ConeRows one : agent.form.cones) {
      ProductCone.Slice slice = one.slice();
      double[] identity = slice.cone().identity();
      double[] slack = slice.of(stored.s);
      double[] multiplier = slice.of(stored.z);
      Vectors.addScaled(
          slice.cone().inverseMaxStep(identity, slack) + share * typical.primal, identity, slack);
      Vectors.addScaled(
          slice.cone().inverseMaxDualStep(identity, multiplier) + share * typical.dual,
          identity,
          multiplier);
      slice.put(slack, point.s);
      slice.put(multiplier, point.z);
    }
  }
}
