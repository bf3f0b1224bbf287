package org.dcadmm.core.internal.splitting;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.dcadmm.core.internal.comm.Payload;
import org.dcadmm.core.internal.comm.Scalar;
import org.dcadmm.core.internal.linalg.Matrices;
import org.dcadmm.core.internal.linalg.Vectors;
import org.dcadmm.core.internal.model.Block;
import org.dcadmm.core.internal.model.CouplingBlock;
import org.dcadmm.core.internal.model.IntervalBlock;
import org.dcadmm.core.internal.model.LocalModel;
import org.dcadmm.core.internal.model.Residuals;
import org.dcadmm.core.internal.model.VectorBlock;

/**
 * One agent's terms in the KKT conditions at the common point, and then their reductions over all
 * agents. Nothing here depends on how the multipliers were found.
 */
final class KktTerms {
  /** A violation of this share of a row's terms is rounding error. */
  private static final double ROUNDING = 1e-14;

  final LocalModel model;
  final ResidualScaling at;

  /** The gradient of the Lagrangian, without the separable terms. */
  final double[] gradient;

  /** The worst relative residual of a block, and the distance of the estimate from the point. */
  final Scalar primal = new Scalar();

  final Scalar disagreement = new Scalar();

  /** The worst violation of a constraint beyond rounding error, in the user's own units. */
  double violation;

  /** n times the largest entry of the cost's own gradient, in natural units. */
  private final Scalar costGradient = new Scalar();

  private final Scalar privateGradient = new Scalar();
  private final double[] size;

  /** This agent's terms in the sums, their largest sizes at any agent, and the sums. */
  private final Sums own;

  private final Sums largest;
  private final Sums total;
  private double accuracy;

  /** The parts of the conditions that add up over agents. */
  private final class Sums {
    final double[] gradient = new double[model.shared];
    final double[] size = new double[model.shared];

    /** The cost, and the complementarity: how far the multipliers are from fitting the point. */
    final double[] costAndSlackness = new double[2];

    /** The gap that is due to private variables, and the size of its terms. */
    final double[] privateGapAndSize = new double[model.problem.shape().hasPrivate() ? 2 : 0];

    /** For each coupling row: its value, the size of its terms, and its norm. */
    final double[][] couplings = new double[3][model.couplings.prices.length];

    /** The gradient's terms are no larger than their sizes, so those scale them. */
    double[] joined(double[] first) {
      return Vectors.joined(
          first,
          size,
          costAndSlackness,
          privateGapAndSize,
          couplings[0],
          couplings[1],
          couplings[2]);
    }
  }

  KktTerms(SplittingAgent agent, ResidualScaling at) {
    model = agent.model;
    this.at = at;
    gradient = new double[model.dimension];
    size = new double[model.dimension];
    own = new Sums();
    largest = new Sums();
    total = new Sums();
    own.costAndSlackness[0] = finiteCost();
    disagreement.set(at.distanceFrom(agent.estimate));
    model.smooth.gradientAndSize(at.x, gradient, size);
    allowForRounding(agent.scaling.ownCurvature);
    double[] costSize = size.clone();
    for (Block block : model.blocks) {
      addMultipliers(block, block.multiplier, costSize);
      addResiduals(block);
    }
    addCouplings(costSize);
    Arrays.setAll(
        costSize,
        j ->
            (j < model.shared ? model.agents : 1) * costSize[j]
                + model.separable.gradientSize(j, at.x[j]));
    costGradient.set(at.largestEntry(costSize, 0, costSize.length));
    System.arraycopy(gradient, 0, own.gradient, 0, model.shared);
    System.arraycopy(size, 0, own.size, 0, model.shared);
    addPrivateVariables();
  }

  /** Returns the worst relative violation of an agent's rows. */
  static double primalResidual(LocalModel model, ResidualScaling at) {
    double[] sizes = at.rowSizes(model.rows.map);
    return IntStream.range(0, sizes.length)
        .mapToDouble(
            r -> Vectors.ratio(model.rows.violation(r, model.rows.map.rowTimes(r, at.x)), sizes[r]))
        .max()
        .orElse(0);
  }

  void offerMaxima(Payload payload) {
    double[] terms = own.joined(new double[0]);
    Arrays.setAll(terms, k -> Math.abs(terms[k]));
    Vectors.split(
        terms,
        largest.size,
        largest.costAndSlackness,
        largest.privateGapAndSize,
        largest.couplings[0],
        largest.couplings[1],
        largest.couplings[2]);
    payload
        .max(primal, disagreement, costGradient)
        .max(largest.costAndSlackness)
        .max(largest.size)
        .max(largest.privateGapAndSize);
    Arrays.stream(largest.couplings).forEach(payload::max);
    if (model.problem.shape().hasPrivate()) {
      payload.max(privateGradient);
    }
  }

  boolean isFinite() {
    return Vectors.isFinite(
        largest.joined(new double[] {primal.get(), disagreement.get(), costGradient.get()}));
  }

  /** Returns this agent's terms in the sums, each relative to the largest at any agent. */
  double[] shares() {
    double[] scale = largest.joined(largest.size);
    double[] terms = own.joined(own.gradient);
    Arrays.setAll(terms, k -> scale[k] > 0 ? terms[k] / scale[k] : 0);
    return terms;
  }

  /** Takes the means of the shares, and how accurate they are. */
  void accept(double[] means, double error) {
    double[] scale = largest.joined(largest.size);
    Arrays.setAll(means, k -> means[k] * scale[k] * model.agents);
    Vectors.split(
        means,
        total.gradient,
        total.size,
        total.costAndSlackness,
        total.privateGapAndSize,
        total.couplings[0],
        total.couplings[1],
        total.couplings[2]);
    Vectors.copy(total.gradient, gradient);
    accuracy = error * model.agents;
  }

  /**
   * Turns the sums into residuals. The dual one covers the interface and this agent's variables.
   *
   * @param side 1 to count the error of the sums against the point, and −1 to count it in favour
   */
  Residuals judge(int side) {
    double error = side * accuracy;
    double cost = total.costAndSlackness[0];
    double gap = Math.max(0, total.costAndSlackness[1] + error * largest.costAndSlackness[1]);
    double worst = primal.get();
    CouplingBlock couplings = model.couplings;
    for (int r = 0; r < couplings.prices.length; r++) {
      double value = total.couplings[0][r];
      double price = couplings.prices[r];
      double outside =
          Math.abs(value - Vectors.clamp(value, couplings.lower[r], couplings.upper[r]));
      double distance =
          price == 0
              ? outside
              : Math.abs(value - (price > 0 ? couplings.upper[r] : couplings.lower[r]));
      distance = Math.max(0, distance + error * largest.couplings[0][r]);
      worst =
          Math.max(
              worst,
              Vectors.ratio(
                  distance,
                  total.couplings[1][r]
                      + Math.abs(couplings.total[r])
                      + at.rowFloor(total.couplings[2][r])));
      violation = Math.max(violation, outside - ROUNDING * total.couplings[1][r]);
      gap += price == 0 ? 0 : Math.abs(price) * distance;
    }
    if (costGradient.get() == 0) {
      // Where the cost pulls nowhere, multipliers of zero will do, and only feasibility is left.
      return new Residuals(worst, 0, 0, disagreement.get(), cost);
    }
    double[] sizes = new double[size.length];
    Arrays.setAll(
        sizes,
        j ->
            model.separable.gradientSize(j, at.x[j])
                + (j < model.shared
                    ? Math.max(0, total.size[j] - error * largest.size[j])
                    : size[j]));
    double productSize = at.productSize(sizes, 0, model.shared);
    if (total.privateGapAndSize.length > 0) {
      gap += Math.max(0, total.privateGapAndSize[0] + error * largest.privateGapAndSize[0]);
      productSize += total.privateGapAndSize[1];
    }
    double gapScale =
        at.gapScale(
            Math.max(0, Math.abs(cost) - error * largest.costAndSlackness[0]),
            productSize,
            costGradient.get());
    at.temper(
        sizes,
        Math.max(privateGradient.get(), at.largestEntry(sizes, 0, model.shared)),
        costGradient.get());
    double dual = 0;
    for (int j = 0; j < sizes.length; j++) {
      double doubt = j < model.shared ? accuracy * largest.size[j] : 0;
      double residual =
          side > 0
              ? Math.max(leftOver(j, -doubt), leftOver(j, doubt))
              : Math.max(0, leftOver(j, 0) - doubt);
      dual = Math.max(dual, Vectors.ratio(residual, sizes[j]));
      gap += j < model.shared ? Math.abs(at.x[j]) * residual : 0;
    }
    return new Residuals(worst, dual, Vectors.ratio(gap, gapScale), disagreement.get(), cost);
  }

  /** Returns what the separable terms cannot cancel of a variable's gradient. */
  private double leftOver(int j, double shift) {
    double slope = gradient[j] + shift;
    return Math.abs(slope + model.separable.opposing(j, at.x[j], slope));
  }

  private void addPrivateVariables() {
    double[] sizes = new double[size.length];
    for (int j = model.shared; j < sizes.length; j++) {
      sizes[j] = size[j] + model.separable.gradientSize(j, at.x[j]);
      own.privateGapAndSize[0] += Math.abs(at.x[j]) * leftOver(j, 0);
      own.privateGapAndSize[1] += at.productSize(sizes, j, j + 1);
    }
    privateGradient.set(at.largestEntry(sizes, model.shared, sizes.length));
  }

  private void addCouplings(double[] costSize) {
    CouplingBlock couplings = model.couplings;
    addMultipliers(couplings, couplings.pick(couplings.prices), costSize);
    double[] value = new double[couplings.size()];
    couplings.map.times(at.x, value);
    own.couplings[0] = couplings.spread(value);
    own.couplings[1] = couplings.spread(Matrices.termSizes(couplings.map, at.x));
    own.couplings[2] = couplings.spread(Matrices.termSizes(couplings.map, at.units));
  }

  private void addMultipliers(Block block, double[] w, double[] costSize) {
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

  private void addResiduals(Block block) {
    double[] w = block.multiplier;
    double[] value = new double[block.size()];
    block.map.times(at.x, value);
    double[] sizes = at.rowSizes(block.map);
    // An entry of an image may be constant, and is then measured as the others are.
    double largestSize = block instanceof VectorBlock ? Vectors.maxAbs(sizes) : 0;
    Arrays.setAll(sizes, r -> sizes[r] > 0 ? sizes[r] : largestSize);
    double signed = 0;
    double unsigned = 0;
    for (int r = 0; r < value.length; r++) {
      double distance = value[r] - block.point[r];
      double reference = Math.abs(block.point[r]);
      double outside =
          block instanceof IntervalBlock rows
              ? rows.violation(r, value[r])
              : block.constrains() ? Math.abs(distance) : 0;
      if (w[r] == 0 && block instanceof IntervalBlock rows && rows.slope(r) == 0) {
        distance = outside; // Zero is a subgradient anywhere inside.
        reference = 0;
      }
      primal.raise(Vectors.ratio(Math.abs(distance) + block.stretch(r), sizes[r] + reference));
      violation = Math.max(violation, outside - ROUNDING * sizes[r]);
      signed += w[r] * distance;
      unsigned += Math.abs(w[r] * distance);
    }
    double rise = block.cost(value) - block.cost(block.point);
    own.costAndSlackness[1] +=
        block.constrains() || !Double.isFinite(rise) ? unsigned : Math.abs(rise - signed);
  }

  /** Where x and every gradient are zero, curvature still tells what size of gradient is noise. */
  private void allowForRounding(double[] curvature) {
    double cost = Math.abs(own.costAndSlackness[0]);
    for (int j = 0; j < size.length; j++) {
      double noise = curvature[j] * at.smallStep(j) + 1e-9 * Math.sqrt(cost * curvature[j]);
      size[j] += Math.min(noise, 1.0 / model.agents);
    }
  }

  /** A term that is infinite just outside its domain counts at its own nearby copy of x. */
  private double finiteCost() {
    double cost = model.problem.cost(at.x);
    if (Double.isFinite(cost)) {
      return cost;
    }
    cost =
        model.problem.terms().stream()
            .mapToDouble(term -> term.value(at.x))
            .filter(Double::isFinite)
            .sum();
    for (Block block : model.blocks) {
      double[] value = new double[block.size()];
      block.map.times(at.x, value);
      cost += Double.isFinite(block.cost(value)) ? 0 : block.cost(block.point);
    }
    return cost;
  }
}
