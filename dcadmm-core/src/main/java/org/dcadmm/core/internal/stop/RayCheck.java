package org.dcadmm.core.internal.stop;

import java.util.Optional;
import java.util.function.Consumer;
import org.dcadmm.api.Matrix;
import org.dcadmm.api.QuadraticForm;
import org.dcadmm.core.internal.exchange.Conversation;
import org.dcadmm.core.internal.model.Block;
import org.dcadmm.core.internal.model.IntervalBlock;
import org.dcadmm.core.internal.model.LocalModel;
import org.dcadmm.core.internal.model.Matrices;
import org.dcadmm.core.internal.model.VectorBlock;
import org.dcadmm.core.internal.model.Vectors;

/**
 * Verifies that the cost falls for ever along a direction that no constraint blocks. Together with
 * one feasible point, that shows a problem unbounded.
 */
final class RayCheck {
  /** How closely a row or a quadratic must cancel along the ray, relative to its own terms. */
  private static final double CANCELLATION = 1e-10;

  /** A quadratic that bends more than rounding error along the ray has a minimum on it. */
  private static final double FLAT = 1e-15;

  /** The slope must be at least this share of the terms that make it up. */
  private static final double MARGIN = 1e-6;

  private final LocalModel model;
  private final Conversation talk;
  private final Yardstick at;
  private final double[] ray;
  private double blockage;
  private double slope;
  private double slopeTerms;

  /** Takes a direction that is the same at all agents. */
  RayCheck(LocalModel model, Conversation talk, Yardstick at, double[] direction) {
    this.model = model;
    this.talk = talk;
    this.at = at;
    this.ray = direction;
  }

  /**
   * Passes on the ray, or nothing if it fails.
   *
   * @param noise entries below this share of the largest are dropped first
   */
  void run(double noise, Consumer<Optional<double[]>> then) {
    clean(noise);
    model.blocks.forEach(this::measure);
    model.costs.forEach(this::measure);
    double[] maxima = {blockage, slopeTerms};
    talk.maxima(
        maxima,
        () -> {
          if (!(maxima[0] <= CANCELLATION && maxima[1] > 0 && Double.isFinite(maxima[1]))) {
            then.accept(Optional.empty());
            return;
          }
          double[] mean = {slope / maxima[1]};
          double margin = MARGIN / model.agents;
          talk.agreeOnAverage(
              mean,
              margin / 10,
              () -> then.accept(mean[0] < -margin ? Optional.of(ray) : Optional.empty()));
        });
  }

  private void clean(double noise) {
    double length = Vectors.maxAbsIn(at.scales.units, ray);
    for (int j = 0; j < ray.length; j++) {
      double end = ray[j] > 0 ? model.common.upper[j] : model.common.lower[j];
      if (Double.isFinite(end) || Math.abs(ray[j]) <= noise * length * at.scales.units[j]) {
        ray[j] = 0;
      }
    }
    double largest = Vectors.maxAbs(ray);
    Vectors.scale(largest > 0 ? 1 / largest : 0, ray);
  }

  private void measure(Block block) {
    if (block instanceof IntervalBlock rows) {
      double[] sizes = Matrices.termSizes(rows.map, ray);
      for (int r = 0; r < sizes.length; r++) {
        double rate = rows.map.rowTimes(r, ray);
        if (Double.isFinite(rate > 0 ? rows.upper[r] : rows.lower[r])) {
          blockage = Math.max(blockage, Yardstick.ratio(Math.abs(rate), sizes[r]));
        }
      }
    } else if (block instanceof VectorBlock set && set.constrains()) {
      // A set is known only by its projection, so it is probed very far out along the ray.
      double distance = 1e15 * Math.max(1, Math.max(Vectors.norm(at.x), Vectors.norm(set.point)));
      double[] far = set.point.clone();
      Vectors.addScaled(distance, ray, far);
      double outside = Vectors.distance(far, set.nearest(far)) / distance;
      blockage = Math.max(blockage, Double.isFinite(set.radius()) ? 1 : outside);
    }
  }

  private void measure(LocalModel.Share cost) {
    Optional<QuadraticForm> form = cost.term().quadratic();
    if (form.isEmpty()) {
      addSlope(cost.share() * cost.term().slopeAtInfinity(ray));
      return;
    }
    Matrix bend = form.get().matrix();
    double[] sizes = Matrices.termSizes(bend, ray);
    double[] linear = form.get().linear();
    double curvature = 0;
    double curvatureTerms = 0;
    for (int j = 0; j < ray.length; j++) {
      double turn = bend.rowTimes(j, ray);
      blockage = Math.max(blockage, Yardstick.ratio(Math.abs(turn), sizes[j]));
      curvature += turn * ray[j];
      curvatureTerms += sizes[j] * Math.abs(ray[j]);
      addSlope(cost.share() * linear[j] * ray[j]);
    }
    blockage = curvature > FLAT * curvatureTerms ? 1 : blockage;
  }

  private void addSlope(double term) {
    slope += term;
    slopeTerms += Math.abs(term);
  }
}
