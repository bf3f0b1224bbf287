package org.dcadmm.core.internal.stop;

import java.util.Arrays;
import java.util.List;
import org.dcadmm.core.internal.model.Block;
import org.dcadmm.core.internal.model.IntervalBlock;
import org.dcadmm.core.internal.model.LocalModel;
import org.dcadmm.core.internal.model.Matrices;
import org.dcadmm.core.internal.model.Separable;
import org.dcadmm.core.internal.model.VectorBlock;
import org.dcadmm.core.internal.model.Vectors;

/** One agent's terms in the optimality conditions at a common point, or the sum of all agents'. */
public final class Evidence {
  /** The gradient of the Lagrangian, without the part that is applied to the average. */
  final double[] gradient;

  /** The size of the terms in each entry of the gradient. */
  final double[] size;

  /** The cost, and the complementarity: how far the multipliers are from fitting the point. */
  final double[] costAndSlackness = new double[2];

  /** The worst relative residual of a block, and the distance of the estimate from the point. */
  final double[] primalAndDisagreement = new double[2];

  /** n times the largest entry of the cost's own gradient, in natural units. */
  final double[] costForce = new double[1];

  Evidence(int dimension) {
    gradient = new double[dimension];
    size = new double[dimension];
  }

  /** Measures an agent's terms. Nothing here depends on how its multipliers were found. */
  public static Evidence of(LocalModel model, Yardstick at, double[] estimate) {
    Evidence evidence = new Evidence(model.dimension);
    evidence.costAndSlackness[0] = finiteCost(model, at.x);
    evidence.primalAndDisagreement[1] = at.distanceFrom(estimate);
    model.smooth.gradientAndSize(at.x, evidence.gradient, evidence.size);
    evidence.allowForRounding(model, at);
    double[] costSize = evidence.size.clone();
    for (Block block : model.blocks) {
      evidence.addForces(block, costSize);
      evidence.addResiduals(block, at);
    }
    Arrays.setAll(
        costSize, j -> model.agents * costSize[j] + model.common.gradientSize(j, at.x[j]));
    evidence.costForce[0] = at.force(costSize);
    return evidence;
  }

  /** Judges all agents' evidence at once, as only an observer can. */
  public static Residuals judgeTogether(List<Evidence> all, Separable common, Yardstick at) {
    Evidence total = new Evidence(at.x.length);
    for (Evidence one : all) {
      Vectors.addScaled(1, one.gradient, total.gradient);
      Vectors.addScaled(1, one.size, total.size);
      Vectors.addScaled(1, one.costAndSlackness, total.costAndSlackness);
      double[] worst = total.primalAndDisagreement;
      Arrays.setAll(worst, k -> Math.max(worst[k], one.primalAndDisagreement[k]));
      total.costForce[0] = Math.max(total.costForce[0], one.costForce[0]);
    }
    return total.judge(new Evidence(at.x.length), 1, common, at);
  }

  /**
   * Turns a sum over all agents into residuals.
   *
   * @param side 1 to count the error of the sum against the point, and −1 to count it in favour
   */
  Residuals judge(Evidence error, int side, Separable common, Yardstick at) {
    if (costForce[0] == 0) {
      // Where the cost pulls nowhere, multipliers of zero will do, and only feasibility is left.
      return new Residuals(
          primalAndDisagreement[0], 0, 0, primalAndDisagreement[1], costAndSlackness[0]);
    }
    double[] x = at.x;
    double[] sizes = new double[x.length];
    Arrays.setAll(
        sizes, j -> Math.max(0, size[j] - side * error.size[j]) + common.gradientSize(j, x[j]));
    double cost = Math.max(0, Math.abs(costAndSlackness[0]) - side * error.costAndSlackness[0]);
    double gapScale = at.gapScale(cost, at.work(sizes), costForce[0]);
    at.temper(sizes, costForce[0]);
    double dual = 0;
    double gap = Math.max(0, costAndSlackness[1] + side * error.costAndSlackness[1]);
    for (int j = 0; j < x.length; j++) {
      double doubt = error.gradient[j];
      double residual =
          side > 0
              ? Math.max(
                  leftOver(common, j, x[j], gradient[j] - doubt),
                  leftOver(common, j, x[j], gradient[j] + doubt))
              : Math.max(0, leftOver(common, j, x[j], gradient[j]) - doubt);
      dual = Math.max(dual, Yardstick.ratio(residual, sizes[j]));
      gap += Math.abs(x[j]) * residual;
    }
    return new Residuals(
        primalAndDisagreement[0],
        dual,
        Yardstick.ratio(gap, gapScale),
        primalAndDisagreement[1],
        costAndSlackness[0]);
  }

  private static double leftOver(Separable common, int j, double x, double gradient) {
    return Math.abs(gradient + common.opposing(j, x, gradient));
  }

  private void addForces(Block block, double[] costSize) {
    double[] w = block.multiplier;
    boolean isCost = !block.constrains();
    block.map.addTransposeTimes(w, gradient);
    Matrices.forEach(
        block.map,
        (row, j, a) -> {
          size[j] += Math.abs(a * w[row]);
          costSize[j] +=
              Math.abs(
                  a
                      * (block instanceof IntervalBlock rows
                          ? rows.slope(row)
                          : isCost ? w[row] : 0));
        });
  }

  private void addResiduals(Block block, Yardstick at) {
    double[] w = block.multiplier;
    double[] value = new double[block.size()];
    block.map.times(at.x, value);
    double[] sizes = at.rowSizes(block.map);
    double signed = 0;
    double unsigned = 0;
    for (int r = 0; r < value.length; r++) {
      double distance = value[r] - block.point[r];
      double reference = Math.abs(block.point[r]);
      if (w[r] == 0 && block instanceof IntervalBlock rows && rows.slope(r) == 0) {
        distance = rows.violation(r, value[r]); // Zero is a subgradient anywhere inside.
        reference = 0;
      }
      double relative =
          Yardstick.ratio(Math.abs(distance) + block.stretch(r), sizes[r] + reference);
      primalAndDisagreement[0] = Math.max(primalAndDisagreement[0], relative);
      signed += w[r] * distance;
      unsigned += Math.abs(w[r] * distance);
    }
    double rise = block.cost(value) - block.cost(block.point);
    costAndSlackness[1] +=
        block.constrains() || !Double.isFinite(rise) ? unsigned : Math.abs(rise - signed);
  }

  /** Where x and every gradient are zero, curvature still tells what size of gradient is noise. */
  private void allowForRounding(LocalModel model, Yardstick at) {
    double cost = Math.abs(costAndSlackness[0]);
    for (int j = 0; j < size.length; j++) {
      double curvature = at.scales.ownCurvature[j];
      double noise = curvature * at.smallStep(j) + 1e-9 * Math.sqrt(cost * curvature);
      size[j] += Math.min(noise, 1.0 / model.agents);
    }
  }

  /** A term that is infinite just outside its domain counts at its own nearby copy of x. */
  private static double finiteCost(LocalModel model, double[] x) {
    double cost = model.cost(x);
    if (Double.isFinite(cost)) {
      return cost;
    }
    cost = 0;
    for (LocalModel.Share share : model.costs) {
      double value = share.term().value(x);
      cost +=
          Double.isFinite(value) || share.term().gradient().isPresent() ? share.share() * value : 0;
    }
    for (Block block : model.blocks) {
      if (block instanceof VectorBlock && !Double.isFinite(block.cost(x))) {
        cost += block.cost(block.point);
      }
    }
    return cost;
  }
}
