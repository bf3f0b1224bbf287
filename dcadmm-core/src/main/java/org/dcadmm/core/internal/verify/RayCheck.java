package org.dcadmm.core.internal.verify;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.dcadmm.api.Matrix;
import org.dcadmm.api.QuadraticForm;
import org.dcadmm.core.internal.comm.Agents;
import org.dcadmm.core.internal.comm.Payload;
import org.dcadmm.core.internal.comm.Scalar;
import org.dcadmm.core.internal.linalg.Matrices;
import org.dcadmm.core.internal.linalg.Vectors;
import org.dcadmm.core.internal.model.Asymptotes;
import org.dcadmm.core.internal.model.Block;
import org.dcadmm.core.internal.model.CouplingBlock;
import org.dcadmm.core.internal.model.IntervalBlock;
import org.dcadmm.core.internal.model.LocalModel;
import org.dcadmm.core.internal.model.Shape;
import org.dcadmm.core.internal.model.Term;
import org.dcadmm.core.internal.model.VectorBlock;

/**
 * One agent's part in verifying that the cost falls for ever along a direction that no constraint
 * blocks. Together with one feasible point, that shows a problem unbounded.
 */
public final class RayCheck {
  /** A row or a quadratic must cancel along the ray to the rounding error of its own terms. */
  private static final double CANCELLATION = 1e-13;

  /** A set is known only by its projection, which is less exact. */
  private static final double SET_CANCELLATION = 1e-10;

  /** A quadratic that bends more than rounding error along the ray has a minimum on it. */
  private static final double FLAT = 1e-15;

  /** The slope must be at least this share of the terms that make it up. */
  static final double MARGIN = 1e-11;

  private static final double CURVED_MARGIN = 10;

  private final LocalModel model;
  private final double[] units;
  private final double[] x;
  private final double[] ray;
  private final Scalar blockage = new Scalar();
  private final Scalar slopeTerms = new Scalar();

  /**
   * How far the ray may be outside a set that is not a box, and the largest linear cost, in natural
   * units.
   */
  private final Scalar setError = new Scalar();

  private final Scalar steepest = new Scalar();
  private double slope;

  /** Takes a point and a direction, whose parts on the interface are the same at all agents. */
  public RayCheck(LocalModel model, double[] units, double[] x, double[] direction) {
    this.model = model;
    this.units = units;
    this.x = x;
    this.ray = direction.clone();
  }

  /**
   * Returns each agent's part of the ray, or nothing if it fails.
   *
   * @param noise entries below this share of the largest are dropped first
   */
  public static Optional<List<double[]>> run(Agents<RayCheck> agents, double noise) {
    RayCheck any = agents.any();
    Shape shape = any.model.problem.shape();
    double length = noise > 0 ? lengths(agents)[0] : 0;
    agents.allReduce((agent, payload) -> agent.measure(noise * length, payload));
    double terms = any.slopeTerms.get();
    if (!(any.blockage.get() <= CANCELLATION && terms > 0 && Double.isFinite(terms))) {
      return Optional.empty();
    }
    Agents<double[]> mean = agents.map(agent -> new double[] {agent.slope / terms});
    // A direction within ε of a curved boundary may be √ε from any ray, where the slope differs by
    // as much.
    double doubt =
        any.setError.get() > 0
            ? CURVED_MARGIN
                * Math.sqrt(any.setError.get())
                * any.steepest.get()
                * lengths(agents)[0]
                / terms
            : 0;
    double margin = (MARGIN + doubt) / shape.agents();
    mean.agreeOnMean(values -> values, margin / 10);
    if (!(mean.any()[0] < -margin
        && (shape.couplings().isEmpty() || leavesCouplingsFree(agents)))) {
      return Optional.empty();
    }
    double largest = lengths(agents)[1];
    return Optional.of(agents.map(agent -> Vectors.times(1 / largest, agent.ray)).list());
  }

  private static double[] lengths(Agents<RayCheck> agents) {
    return agents.any().model.problem.shape().hasPrivate()
        ? agents.maxima(RayCheck::ownLengths)
        : agents.any().ownLengths();
  }

  private static boolean leavesCouplingsFree(Agents<RayCheck> agents) {
    double[] sums =
        agents.sums(
            agent -> {
              Matrix part = agent.model.problem.contributions();
              double[] rates = new double[part.rows()];
              part.times(agent.ray, rates);
              return Vectors.joined(rates, Matrices.termSizes(part, agent.ray));
            });
    CouplingBlock ends = agents.any().model.couplings;
    int m = ends.prices.length;
    return IntStream.range(0, m)
        .allMatch(
            r ->
                Double.isInfinite(sums[r] > 0 ? ends.upper[r] : ends.lower[r])
                    || Math.abs(sums[r]) <= CANCELLATION * sums[m + r]);
  }

  /**
   * Returns the largest entry in natural units and in the user's. A private one is rounded before
   * it is sent.
   */
  private double[] ownLengths() {
    double[] lengths = {Vectors.maxAbsIn(units, ray), Vectors.maxAbs(ray)};
    return model.problem.shape().hasPrivate()
        ? Arrays.stream(lengths)
            .map(length -> length > 0 ? Math.scalb(2.0, Math.getExponent(length)) : 0)
            .toArray()
        : lengths;
  }

  private void clean(double faint) {
    for (int j = 0; j < ray.length; j++) {
      double end = ray[j] > 0 ? model.separable.upper[j] : model.separable.lower[j];
      if (Double.isFinite(end) || Math.abs(ray[j]) <= faint * units[j]) {
        ray[j] = 0;
      }
    }
  }

  private void measure(double faint, Payload payload) {
    clean(faint);
    model.blocks.forEach(this::measure);
    model.problem.terms().forEach(this::measure);
    payload.max(blockage, slopeTerms, setError, steepest);
  }

  private void measure(Block block) {
    if (block instanceof IntervalBlock rows) {
      double[] sizes = Matrices.termSizes(rows.map, ray);
      for (int r = 0; r < sizes.length; r++) {
        double rate = rows.map.rowTimes(r, ray);
        if (Double.isFinite(rate > 0 ? rows.upper[r] : rows.lower[r])) {
          blockage.raise(Vectors.ratio(Math.abs(rate), sizes[r]));
        }
      }
    } else if (block instanceof VectorBlock set && set.constrains()) {
      double[] along = new double[set.size()];
      set.map.times(ray, along);
      Vectors.scale(Vectors.maxAbs(along) > 0 ? 1 / Vectors.maxAbs(along) : 0, along);
      double distance = 1e15 * Math.max(1, Math.max(Vectors.norm(x), Vectors.norm(set.point)));
      double[] far = set.point.clone();
      Vectors.addScaled(distance, along, far);
      double outside = Vectors.distance(far, set.nearest(far)) / distance;
      boolean moves = Vectors.maxAbs(along) > 0;
      setError.raise(moves ? outside + CANCELLATION : 0);
      blockage.raise(
          moves && (Double.isFinite(set.radius()) || !(outside <= SET_CANCELLATION)) ? 1 : 0);
    }
  }

  private void measure(Term term) {
    double[] along = term.selection().gather(ray);
    Optional<QuadraticForm> form = term.objective().quadratic();
    Optional<Asymptotes> limits = Asymptotes.of(term.objective());
    if (limits.isPresent()) {
      measure(
          term.objective().sampleLoss().orElseThrow().matrix(), limits.get(), along, term.share());
      return;
    } else if (form.isEmpty()) {
      addSlope(
          Vectors.maxAbs(along) == 0 ? 0 : term.share() * term.objective().slopeAtInfinity(along));
      return;
    }
    Matrix bend = form.get().matrix();
    double[] sizes = Matrices.termSizes(bend, along);
    double[] linear = form.get().linear();
    term.selection().forEach((k, j) -> steepest.raise(Math.abs(linear[k]) * units[j]));
    double curvature = 0;
    double curvatureTerms = 0;
    for (int j = 0; j < along.length; j++) {
      double turn = bend.rowTimes(j, along);
      blockage.raise(Vectors.ratio(Math.abs(turn), sizes[j]));
      curvature += turn * along[j];
      curvatureTerms += sizes[j] * Math.abs(along[j]);
      addSlope(term.share() * linear[j] * along[j]);
    }
    blockage.raise(curvature > FLAT * curvatureTerms ? 1 : 0);
  }

  /** A sample whose loss grows faster than linearly blocks the ray as a row does. */
  private void measure(Matrix samples, Asymptotes limits, double[] along, double share) {
    double[] sizes = Matrices.termSizes(samples, along);
    for (int r = 0; r < sizes.length; r++) {
      double rate = samples.rowTimes(r, along);
      double limit = (rate > 0 ? limits.above() : limits.below())[r];
      if (Double.isFinite(limit)) {
        slope += share * limit * rate;
        slopeTerms.add(share * Math.abs(limit) * sizes[r]);
      } else {
        blockage.raise(Vectors.ratio(Math.abs(rate), sizes[r]));
      }
    }
  }

  private void addSlope(double term) {
    slope += term;
    slopeTerms.add(Math.abs(term));
  }
}
