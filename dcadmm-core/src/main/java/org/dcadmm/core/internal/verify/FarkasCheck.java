package org.dcadmm.core.internal.verify;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.dcadmm.core.Certificate;
import org.dcadmm.core.internal.comm.Agents;
import org.dcadmm.core.internal.comm.Payload;
import org.dcadmm.core.internal.comm.Scalar;
import org.dcadmm.core.internal.linalg.Matrices;
import org.dcadmm.core.internal.linalg.Vectors;
import org.dcadmm.core.internal.model.Block;
import org.dcadmm.core.internal.model.CouplingBlock;
import org.dcadmm.core.internal.model.LocalModel;
import org.dcadmm.core.internal.model.PrimalDual;
import org.dcadmm.core.internal.model.VectorBlock;

/**
 * One agent's part in verifying that some weights prove the constraints contradictory (Farkas).
 *
 * <p>For any weights δ, a feasible x has rᵀx ≤ S, where r = Σ Mᵀδ and S sums the blocks' supports.
 * The proof is that the least rᵀx within the known bounds exceeds S. It must hold at any distance,
 * so along a variable with no bound, r must cancel to the rounding error of its own terms.
 */
public final class FarkasCheck {
  /**
   * At this level of noise, a shared bound with so small a part in the proof is not used either.
   */
  public static final double FAINT = 1e-2;

  private static final double CANCELLATION = 1e-13;

  /** Weights that cancel this well, and hold this far beyond the iterates, are worth polishing. */
  private static final double NEAR_CANCELLATION = 1e-8;

  private static final double DISTANCE = 1e6;
  private static final double ACCURACY = 1e-14;

  /** The contradiction must be at least this share of the terms that make it up. */
  private static final double MARGIN = 1e-13;

  /** What the weights show. */
  public enum Outcome {
    NOTHING,
    NEARLY,
    PROOF
  }

  private final LocalModel model;
  private final double[] units;
  private final double[] x;
  private final double extent;
  private final double[][] weights;
  private final double[][] strength;
  private final double[] combination;
  private final double[] size;
  private final double[] radius;
  private final Scalar strongest = new Scalar();

  /** Minus the least radius to which a set confines the whole interface. */
  private final Scalar sharedRadius = new Scalar();

  /** S, less the least rᵀx of the private variables: at any distance, and near the iterates. */
  private final double[] support = new double[2];

  private final Scalar supportTerms = new Scalar();
  private final Scalar privateDoubt = new Scalar();
  private double weakestBound;

  /** Takes weights for each block and last for the couplings, and a point of some size in units. */
  public FarkasCheck(
      LocalModel model, double[] units, double[] x, double extent, double[][] weights) {
    this.model = model;
    this.units = units;
    this.x = x;
    this.extent = extent;
    this.weights = Arrays.stream(weights).map(double[]::clone).toArray(double[][]::new);
    strength = new double[weights.length][];
    combination = new double[model.dimension];
    size = new double[model.dimension];
    radius = Vectors.filled(model.dimension, Double.POSITIVE_INFINITY);
  }

  /** Runs the check, once weights below a share of the strongest have been dropped as noise. */
  public static Outcome run(Agents<FarkasCheck> agents, double noise) {
    agents.allReduce(FarkasCheck::offerStrength);
    agents.allReduce((agent, payload) -> agent.combine(noise, payload));
    FarkasCheck any = agents.any();
    if (agents.collectives().isByKey()) {
      return byKey(agents);
    }
    if (!Vectors.isFinite(any.largest())
        || any.supportTerms.get() == 0
        || any.privateDoubt.get() > 1) {
      return Outcome.NOTHING;
    }
    Agents<double[]> shares = agents.map(FarkasCheck::shares);
    shares.agreeOnMean(values -> values, ACCURACY);
    agents.each(shares.list(), FarkasCheck::accept);
    return any.outcome();
  }

  /** Sums by key are exact, and only the root can judge them. */
  private static Outcome byKey(Agents<FarkasCheck> agents) {
    Agents<Scalar> found = agents.map(agent -> new Scalar());
    agents
        .mapIndexed((agent, k) -> k)
        .allReduce(
            (k, payload) -> {
              FarkasCheck own = agents.list().get(k);
              Scalar outcome = found.list().get(k);
              payload
                  .gather(own.combination, own.model.shared)
                  .sum(own.support)
                  .max(outcome)
                  .then(
                      () ->
                          outcome.set(
                              Vectors.isFinite(own.largest())
                                      && own.supportTerms.get() > 0
                                      && own.privateDoubt.get() <= 1
                                      && own.outcome() == Outcome.PROOF
                                  ? 1
                                  : 0));
            });
    return found.any().get() > 0 ? Outcome.PROOF : Outcome.NOTHING;
  }

  /** Returns the weights that were kept, as multipliers. */
  public PrimalDual kept() {
    return model.multipliers(x, weights);
  }

  /** Returns these agents' parts in a conflict that has been proved. */
  public static List<Certificate.Conflict> conflicts(Agents<FarkasCheck> agents) {
    return agents.map(FarkasCheck::conflicts).list().stream().flatMap(List::stream).toList();
  }

  private void offerStrength(Payload payload) {
    sharedRadius.set(Double.NEGATIVE_INFINITY);
    for (int b = 0; b < model.blocks.size(); b++) {
      Block block = model.blocks.get(b);
      strength[b] = Matrices.termSizes(block.map, units);
      for (int r = 0; r < block.size(); r++) {
        // A row with no entries still contradicts itself if its ends exclude zero.
        double norm = strength[b][r] > 0 ? strength[b][r] : 1;
        strength[b][r] = block.constrains() ? norm * Math.abs(weights[b][r]) : 0;
      }
      strongest.raise(Vectors.maxAbs(strength[b]));
      if (block instanceof VectorBlock set && set.constrains()) {
        double own = set.radius();
        int[] covered = {0};
        Matrices.forEach(
            set.map,
            (r, j, one) -> {
              radius[j] = Math.min(radius[j], own);
              covered[0] += j < model.shared ? 1 : 0;
            });
        sharedRadius.raise(
            covered[0] == model.shared && model.problem.shape().keys().isEmpty()
                ? -own
                : Double.NEGATIVE_INFINITY);
      }
    }
    double[] prices = weights[weights.length - 1];
    double[] ofCouplings = model.couplings.spread(Matrices.termSizes(model.couplings.map, units));
    Arrays.setAll(ofCouplings, r -> ofCouplings[r] * Math.abs(prices[r]));
    strength[weights.length - 1] = ofCouplings;
    payload.max(strongest, sharedRadius).max(ofCouplings);
  }

  private void combine(double noise, Payload payload) {
    Arrays.fill(radius, 0, model.shared, -sharedRadius.get());
    double[] ofCouplings = strength[weights.length - 1];
    Arrays.setAll(
        ofCouplings,
        r -> ofCouplings[r] > 0 ? ofCouplings[r] : Math.abs(weights[weights.length - 1][r]));
    strongest.raise(Vectors.maxAbs(ofCouplings));
    double weakest = noise * strongest.get();
    weakestBound = noise < FAINT ? 0 : weakest;
    for (int b = 0; b < model.blocks.size(); b++) {
      Block block = model.blocks.get(b);
      double[] delta = weights[b];
      boolean wholeIsWeak = Vectors.maxAbs(strength[b]) <= weakest;
      for (int r = 0; r < delta.length; r++) {
        delta[r] =
            (block instanceof VectorBlock ? wholeIsWeak : strength[b][r] <= weakest) ? 0 : delta[r];
      }
      support[0] += block.support(delta, Vectors.norm(x));
      addRows(block, delta);
    }
    CouplingBlock couplings = model.couplings;
    double[] prices = weights[weights.length - 1];
    for (int r = 0; r < prices.length; r++) {
      double end = prices[r] > 0 ? couplings.upper[r] : couplings.lower[r];
      prices[r] = ofCouplings[r] <= weakest || Double.isInfinite(end) ? 0 : prices[r];
      support[0] += prices[r] == 0 ? 0 : prices[r] * end / model.agents;
    }
    addRows(couplings, couplings.pick(prices));
    supportTerms.add(Math.abs(support[0]));
    double[] least = least(model.shared, model.dimension);
    support[1] = support[0] - least[1];
    support[0] -= least[0];
    privateDoubt.set(Double.isInfinite(least[1]) ? 2 : Double.isInfinite(least[0]) ? 1 : 0);
    support[0] = Double.isFinite(support[0]) ? support[0] : 0;
    payload.max(size, model.shared).max(supportTerms);
    if (model.problem.shape().hasPrivate()) {
      supportTerms.add(Math.abs(support[0]));
      payload.max(privateDoubt);
    }
  }

  private void addRows(Block block, double[] delta) {
    block.map.addTransposeTimes(delta, combination);
    double normal = block instanceof VectorBlock ? Vectors.maxAbs(delta) : 0;
    Matrices.forEach(
        block.map,
        (row, j, a) -> {
          size[j] += Math.max(normal, Math.abs(a * delta[row]));
          supportTerms.add(Math.abs(a * delta[row] * x[j]));
        });
  }

  private double[] largest() {
    double[] terms = Vectors.filled(model.problem.shape().hasPrivate() ? 2 : 1, supportTerms.get());
    return Vectors.joined(Arrays.copyOf(size, model.shared), terms);
  }

  private double[] shares() {
    double[] largest = largest();
    double[] terms =
        Arrays.copyOf(
            Vectors.joined(Arrays.copyOf(combination, model.shared), support), largest.length);
    Arrays.setAll(terms, k -> largest[k] > 0 ? terms[k] / largest[k] : 0);
    return terms;
  }

  private void accept(double[] means) {
    double[] largest = largest();
    Arrays.setAll(means, k -> means[k] * largest[k] * model.agents);
    System.arraycopy(means, 0, combination, 0, model.shared);
    support[0] = means[model.shared];
    support[1] = means[means.length - 1];
  }

  private Outcome outcome() {
    double[] least = least(0, model.shared);
    double margin = MARGIN * model.agents * supportTerms.get();
    if (privateDoubt.get() == 0 && least[0] - support[0] > margin) {
      return Outcome.PROOF;
    }
    return least[1] - support[1] > margin ? Outcome.NEARLY : Outcome.NOTHING;
  }

  /** Returns the least rᵀx over some variables: at any distance, and near the iterates. */
  private double[] least(int from, int to) {
    double[] least = new double[2];
    for (int j = from; j < to; j++) {
      double r = combination[j];
      double end =
          r > 0
              ? Math.max(model.separable.lower[j], -radius[j])
              : Math.min(model.separable.upper[j], radius[j]);
      double far = DISTANCE * (Math.abs(x[j]) + units[j] * extent);
      if (Math.abs(r) <= CANCELLATION * size[j] * (j < model.shared ? model.agents : 1)) {
        least[0] += r * x[j];
        least[1] += r * x[j];
      } else if (Math.abs(r) <= NEAR_CANCELLATION * size[j]) {
        least[0] += r * end;
        least[1] += r * Vectors.clamp(end, -far, far);
      } else {
        double part = Math.abs(r) * units[j] < weakestBound ? Double.NEGATIVE_INFINITY : r * end;
        least[0] += part;
        least[1] += part;
      }
    }
    return least;
  }

  /** Every agent knows the shared constraints, so each reports its share of them. */
  private List<Certificate.Conflict> conflicts() {
    double unit = strongest.get();
    List<Certificate.Conflict> conflicts = new ArrayList<>();
    for (int b = 0; b < model.blocks.size(); b++) {
      Block block = model.blocks.get(b);
      double[] delta =
          block instanceof VectorBlock ? new double[] {Vectors.norm(weights[b])} : weights[b];
      for (int r = 0; r < delta.length; r++) {
        if (delta[r] != 0) {
          conflicts.add(
              new Certificate.Conflict(owner(block.isShared(r)), block.name(r), delta[r] / unit));
        }
      }
    }
    double[] prices = weights[weights.length - 1];
    List<String> rows = model.problem.shape().couplingRowNames();
    IntStream.range(0, prices.length)
        .filter(r -> prices[r] != 0)
        .forEach(
            r ->
                conflicts.add(
                    new Certificate.Conflict(
                        "shared", rows.get(r), prices[r] / unit / model.agents)));
    for (int j = 0; j < size.length; j++) {
      double weight =
          -combination[j] * (j < model.shared && model.problem.shareOfInterface() == 0 ? 0 : 1);
      double end = weight > 0 ? model.separable.upper[j] : model.separable.lower[j];
      if (Double.isFinite(end) && Math.abs(weight) * units[j] > 1e-6 * unit) {
        boolean shared =
            model.problem.constraints().get(model.separable.source(j, weight)).shared();
        conflicts.add(
            new Certificate.Conflict(
                owner(shared),
                model.boundName(j),
                weight / unit * (j < model.shared ? model.problem.shareOfInterface() : 1)));
      }
    }
    return conflicts;
  }

  private String owner(boolean shared) {
    return shared ? "shared" : model.problem.name();
  }
}
