package org.dcadmm.core.internal.stop;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.dcadmm.core.Certificate;
import org.dcadmm.core.internal.exchange.Conversation;
import org.dcadmm.core.internal.model.Block;
import org.dcadmm.core.internal.model.LocalModel;
import org.dcadmm.core.internal.model.Matrices;
import org.dcadmm.core.internal.model.VectorBlock;
import org.dcadmm.core.internal.model.Vectors;

/**
 * Verifies that a change in the multipliers proves the constraints contradictory (Farkas).
 *
 * <p>For any δ, a feasible x has rᵀx ≤ S, where r = Σ Mᵀδ and S sums the blocks' supports. The
 * proof is that the least rᵀx within the known bounds exceeds S. Along a variable with no bound, r
 * must cancel to within 1e-8 of its own terms, and be too small to matter a million times further
 * out than the iterates.
 */
final class InfeasibilityCheck {
  /**
   * At this level of noise, a shared bound with so small a part in the proof is not used either.
   */
  static final double FAINT = 1e-2;

  private static final double CANCELLATION = 1e-8;
  private static final double REACH = 1e6;
  private static final double ACCURACY = 1e-14;

  /** The contradiction must be at least this share of the terms that make it up. */
  private static final double MARGIN = 1e-9;

  private final LocalModel model;
  private final Conversation talk;
  private final Yardstick at;
  private final double[][] change;
  private final double[][] strength;
  private final double[] combination;
  private final double[] size;

  /** S, and the size of its terms. */
  private final double[] support = new double[2];

  /** The strongest change at any agent, and minus the least radius that a set confines x to. */
  private final double[] strongestAndRadius = {0, Double.NEGATIVE_INFINITY};

  private double weakestBound;

  InfeasibilityCheck(LocalModel model, Conversation talk, Yardstick at, double[][] change) {
    this.model = model;
    this.talk = talk;
    this.at = at;
    this.change = change;
    strength = new double[change.length][];
    combination = new double[model.dimension];
    size = new double[model.dimension];
  }

  /**
   * Passes on this agent's part in the conflict, or nothing if the proof fails.
   *
   * @param noise changes weaker than this share of the strongest are dropped first
   */
  void run(double noise, Consumer<Optional<List<Certificate.Conflict>>> then) {
    for (int b = 0; b < change.length; b++) {
      Block block = model.blocks.get(b);
      strength[b] = Matrices.termSizes(block.map, at.scales.units);
      for (int r = 0; r < block.size(); r++) {
        // A row with no entries still contradicts itself if its ends exclude zero.
        double reach = strength[b][r] > 0 ? strength[b][r] : 1;
        strength[b][r] = block.constrains() ? reach * Math.abs(change[b][r]) : 0;
      }
      strongestAndRadius[0] = Math.max(strongestAndRadius[0], Vectors.maxAbs(strength[b]));
      if (block instanceof VectorBlock set) {
        strongestAndRadius[1] = Math.max(strongestAndRadius[1], -set.radius());
      }
    }
    talk.maxima(
        strongestAndRadius,
        () -> {
          weakestBound = noise < FAINT ? 0 : noise * strongestAndRadius[0];
          combine(noise * strongestAndRadius[0]);
          double[] largest = Vectors.joined(size, new double[] {support[1]});
          talk.maxima(largest, () -> sum(largest, then));
        });
  }

  private void combine(double weakest) {
    for (int b = 0; b < change.length; b++) {
      Block block = model.blocks.get(b);
      double[] delta = change[b];
      boolean wholeIsWeak = Vectors.maxAbs(strength[b]) <= weakest;
      for (int r = 0; r < delta.length; r++) {
        boolean weak = block instanceof VectorBlock ? wholeIsWeak : strength[b][r] <= weakest;
        delta[r] = weak ? 0 : delta[r];
      }
      support[0] += block.support(delta, Vectors.norm(at.x));
      block.map.addTransposeTimes(delta, combination);
      double[] values = Matrices.termSizes(block.map, at.x);
      double normal = block instanceof VectorBlock ? Vectors.maxAbs(delta) : 0;
      Matrices.forEach(
          block.map, (row, j, a) -> size[j] += Math.max(normal, Math.abs(a * delta[row])));
      for (int r = 0; r < delta.length; r++) {
        support[1] += Math.abs(delta[r]) * values[r];
      }
    }
    support[1] += Math.abs(support[0]);
  }

  private void sum(double[] largest, Consumer<Optional<List<Certificate.Conflict>>> then) {
    if (!Vectors.isFinite(largest) || largest[size.length] == 0) {
      then.accept(Optional.empty());
      return;
    }
    double[] sums = Vectors.joined(combination, new double[] {support[0]});
    Arrays.setAll(sums, k -> largest[k] > 0 ? sums[k] / largest[k] : 0);
    talk.agreeOnAverage(
        sums,
        ACCURACY,
        () -> {
          Arrays.setAll(sums, k -> sums[k] * largest[k] * model.agents);
          then.accept(proves(sums, largest) ? Optional.of(conflicts(sums)) : Optional.empty());
        });
  }

  private boolean proves(double[] sums, double[] largest) {
    int p = size.length;
    double radius = -strongestAndRadius[1];
    double least = 0;
    for (int j = 0; j < p; j++) {
      double far = REACH * (Math.abs(at.x[j]) + at.scales.units[j] * at.extent);
      double lower = Math.max(model.common.lower[j], -radius);
      double upper = Math.min(model.common.upper[j], radius);
      double end = sums[j] > 0 ? lower : upper;
      if (Math.abs(sums[j]) <= CANCELLATION * largest[j]) {
        end = Vectors.clamp(end, -far, far);
      } else if (Math.abs(sums[j]) * at.scales.units[j] < weakestBound) {
        return false;
      }
      least += sums[j] == 0 ? 0 : sums[j] * end;
    }
    return least - sums[p] > MARGIN * model.agents * largest[p];
  }

  private List<Certificate.Conflict> conflicts(double[] sums) {
    double strongest = strongestAndRadius[0];
    List<Certificate.Conflict> conflicts = new ArrayList<>();
    for (int b = 0; b < change.length; b++) {
      Block block = model.blocks.get(b);
      double[] delta =
          block instanceof VectorBlock ? new double[] {Vectors.norm(change[b])} : change[b];
      for (int r = 0; r < delta.length; r++) {
        if (delta[r] != 0) {
          String owner = block.isShared(r) ? "shared" : model.name;
          conflicts.add(new Certificate.Conflict(owner, block.name(r), delta[r] / strongest));
        }
      }
    }
    for (int j = 0; j < size.length; j++) {
      double end = sums[j] > 0 ? model.common.lower[j] : model.common.upper[j];
      // Every agent knows these, so each reports its share.
      if (Double.isFinite(end) && Math.abs(sums[j]) * at.scales.units[j] > 1e-6 * strongest) {
        double multiplier = -sums[j] / strongest / model.agents;
        conflicts.add(
            new Certificate.Conflict("shared", "bound on " + model.variableName(j), multiplier));
      }
    }
    return conflicts;
  }
}
