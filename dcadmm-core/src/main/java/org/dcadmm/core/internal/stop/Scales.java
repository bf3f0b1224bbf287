package org.dcadmm.core.internal.stop;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.dcadmm.core.Status;
import org.dcadmm.core.internal.engine.Halt;
import org.dcadmm.core.internal.exchange.Conversation;
import org.dcadmm.core.internal.model.Block;
import org.dcadmm.core.internal.model.LocalModel;
import org.dcadmm.core.internal.model.LossBlock;
import org.dcadmm.core.internal.model.Matrices;
import org.dcadmm.core.internal.model.MetricChoice;
import org.dcadmm.core.internal.model.Vectors;
import org.dcadmm.core.internal.state.Archive;
import org.dcadmm.core.internal.state.Memory;

/**
 * The natural unit of each variable and of the cost, agreed by flooding before the first iteration.
 * Sizes are compared in these units, so the user's own choice of units does not matter.
 *
 * <p>A fit to data takes units from its curvature. A sparse program takes them from equilibrating
 * its rows, since many of its variables have no curvature.
 */
public final class Scales {
  private static final int GEOMETRIC_PASSES = 20;

  /** The size of a typical step in each variable. */
  public final double[] units;

  /** This agent's own curvature at the start. */
  public final double[] ownCurvature;

  private final LocalModel model;
  private final Conversation talk;
  private final boolean choosesMetric;
  private final double[] curvature;
  private final double[] slope;
  private final double[] inRows;
  private double stiffness = 1;
  private boolean fit;
  private boolean fullMetric;
  private boolean curved;
  private boolean constrained;

  public Scales(LocalModel model, Conversation talk, boolean choosesMetric) {
    this.model = model;
    this.talk = talk;
    this.choosesMetric = choosesMetric;
    units = Vectors.filled(model.dimension, 1);
    ownCurvature = new double[model.dimension];
    curvature = new double[model.dimension];
    slope = new double[model.dimension];
    inRows = new double[model.dimension];
  }

  /** Agrees on the scales, as seen from the starting point. */
  public void survey(double[] start, Runnable then) {
    measure(start);
    double[] kinds = {
      model.couplesVariables() ? 1 : 0,
      model.smooth.isQuadratic() ? 0 : 1,
      model.blocks.stream().anyMatch(block -> block.size() > 0) ? 1 : 0,
      choosesMetric && MetricChoice.wantsFull(model) ? 1 : 0
    };
    double[] maxima = Vectors.joined(kinds, curvature, slope, inRows);
    talk.maxima(
        maxima,
        () -> {
          Vectors.split(maxima, kinds, curvature, slope, inRows);
          fit = kinds[0] > 0;
          curved = kinds[1] > 0;
          constrained = kinds[2] > 0;
          fullMetric = kinds[3] > 0;
          Arrays.setAll(units, j -> followsCurvature(j) ? 1 / Math.sqrt(curvature[j]) : 1);
          boolean rowsDecide = IntStream.range(0, units.length).anyMatch(this::followsRows);
          equilibrate(rowsDecide ? GEOMETRIC_PASSES + 1 : 0, () -> weighCost(start, then));
        });
  }

  /** Returns the curvature that a typical variable has, or should be given, in its own unit. */
  public double stiffness() {
    return stiffness;
  }

  /** Returns whether the metric was left to the agents, and one asks for the full one. */
  public boolean wantsFullMetric() {
    return fullMetric;
  }

  /** Returns whether some agent's smooth cost is not quadratic. */
  public boolean isCurved() {
    return curved;
  }

  /** Returns whether some agent has rows, a set or a nonsmooth term of its own. */
  public boolean isConstrained() {
    return constrained;
  }

  /** Takes up a warm start's scales, so that its point is judged as it was then. */
  public void recall(Memory memory) {
    memory.recallCommonWeights("units", units);
    memory.recall("curvature", ownCurvature);
  }

  public void remember(Memory memory) {
    memory.keepCommon("units", units);
    memory.keep("curvature", ownCurvature);
  }

  public void archive(Archive archive) {
    archive.numbers(units, ownCurvature);
    stiffness = archive.number(stiffness);
    fullMetric = archive.flag(fullMetric);
    curved = archive.flag(curved);
    constrained = archive.flag(constrained);
  }

  private void measure(double[] start) {
    double value = Math.abs(model.smooth.evaluate(start, slope));
    Vectors.copy(model.smooth.diagonal(start), ownCurvature);
    for (Block block : model.blocks) {
      if (block instanceof LossBlock loss) {
        double[] typical = loss.typicalCurvature(start);
        Matrices.forEach(loss.map, (row, j, a) -> ownCurvature[j] += typical[row] * a * a);
      }
    }
    for (int j = 0; j < units.length; j++) {
      curvature[j] = ownCurvature[j] + model.common.curvature[j] / model.agents;
      if (curvature[j] == 0 && !model.smooth.isQuadratic() && value > 0) {
        curvature[j] = slope[j] * slope[j] / value; // A loss that is straight here, like Huber's.
      }
      slope[j] = Math.abs(slope[j]) + model.common.gradientSize(j, 0) / model.agents;
    }
    Matrices.forEach(model.rows.map, (row, j, a) -> inRows[j] = 1);
    if (!Vectors.isFinite(curvature) || !Vectors.isFinite(slope)) {
      throw new Halt(Status.NUMERICAL_ERROR, "the cost overflows at the starting point.");
    }
  }

  private boolean followsCurvature(int j) {
    return fit && curvature[j] > 0;
  }

  private boolean followsRows(int j) {
    return inRows[j] > 0 && !followsCurvature(j);
  }

  /**
   * Geometric passes centre each row's and column's entries on 1, which undoes any change of units.
   * The last pass makes the largest entries 1.
   */
  private void equilibrate(int passesLeft, Runnable then) {
    if (passesLeft == 0) {
      then.run();
      return;
    }
    boolean last = passesLeft == 1;
    int p = units.length;
    double[] rowScale = rowScales(last);
    double[] extremes = new double[2 * p];
    Matrices.forEach(
        model.rows.map,
        (row, j, a) -> {
          double entry = Math.abs(a) * rowScale[row];
          if (entry > 0) {
            extremes[j] = Math.max(extremes[j], entry);
            extremes[p + j] = Math.max(extremes[p + j], 1 / entry);
          }
        });
    talk.maxima(
        extremes,
        () -> {
          boolean moving = false;
          for (int j = 0; j < p; j++) {
            if (followsRows(j) && extremes[j] > 0) {
              double unit =
                  last ? 1 / extremes[j] : Math.sqrt(extremes[p + j]) / Math.sqrt(extremes[j]);
              moving |= Math.max(unit / units[j], units[j] / unit) > 1.2;
              units[j] = unit;
            }
          }
          equilibrate(moving || last ? passesLeft - 1 : 1, then);
        });
  }

  /** A row with one entry says nothing of its variable's unit, and gets the scale 0. */
  private double[] rowScales(boolean byLargest) {
    int m = model.rows.size();
    double[] largest = new double[m];
    double[] smallest = Vectors.filled(m, Double.POSITIVE_INFINITY);
    int[] entries = new int[m];
    Matrices.forEach(
        model.rows.map,
        (row, j, a) -> {
          largest[row] = Math.max(largest[row], Math.abs(a) * units[j]);
          smallest[row] = Math.min(smallest[row], Math.abs(a) * units[j]);
          entries[row]++;
        });
    double[] scales = new double[m];
    for (int r = 0; r < m; r++) {
      double typical = byLargest ? largest[r] : Math.sqrt(largest[r]) * Math.sqrt(smallest[r]);
      scales[r] = entries[r] > 1 ? 1 / typical : 0;
    }
    return scales;
  }

  /** Sets the stiffness so that the cost's pull moves x about as far as the constraints demand. */
  private void weighCost(double[] start, Runnable then) {
    int[] placed = IntStream.range(0, units.length).filter(this::followsRows).toArray();
    boolean anyFollowCurvature = IntStream.range(0, units.length).anyMatch(this::followsCurvature);
    if (anyFollowCurvature || placed.length == 0) {
      placeTheRest();
      then.run();
      return;
    }
    double[] distance = {Math.max(Vectors.maxAbsIn(units, start), distanceToRows(start))};
    talk.maxima(
        distance,
        () -> {
          double pull =
              Vectors.norm(Arrays.stream(placed).mapToDouble(j -> slope[j] * units[j]).toArray());
          double bend =
              Arrays.stream(placed).mapToDouble(j -> curvature[j] * units[j] * units[j]).sum();
          double reach = distance[0] > 0 ? distance[0] : 1;
          double wanted = pull / Math.sqrt(placed.length) / reach + bend / placed.length;
          stiffness = wanted > 0 ? wanted : 1;
          placeTheRest();
          then.run();
        });
  }

  /**
   * Returns how far the rows push x from the start, or failing that, how far a typical one lets it
   * go. The nearest of many rows is close by chance, and would make the metric far too stiff.
   */
  private double distanceToRows(double[] start) {
    double[] reach = Matrices.termSizes(model.rows.map, units);
    double pushed = 0;
    double[] rooms = new double[reach.length];
    for (int r = 0; r < reach.length; r++) {
      double value = model.rows.map.rowTimes(r, start);
      double gap = Math.min(value - model.rows.lower[r], model.rows.upper[r] - value);
      if (reach[r] > 0) {
        pushed = Math.max(pushed, -gap / reach[r]);
        rooms[r] = gap / reach[r];
      }
    }
    double[] open =
        Arrays.stream(rooms).filter(room -> room > 0 && Double.isFinite(room)).sorted().toArray();
    return pushed > 0 || open.length == 0 ? pushed : open[(open.length - 1) / 2];
  }

  /** A variable in no row follows its curvature, or else its slope. */
  private void placeTheRest() {
    double pull = 0;
    for (int j = 0; j < units.length; j++) {
      if (inRows[j] == 0 && curvature[j] > 0) {
        units[j] = Math.sqrt(stiffness / curvature[j]);
      }
      pull = inRows[j] > 0 || curvature[j] > 0 ? Math.max(pull, slope[j] * units[j]) : pull;
    }
    pull = pull > 0 ? pull : Math.sqrt(Vectors.maxAbs(slope));
    for (int j = 0; j < units.length; j++) {
      if (inRows[j] == 0 && curvature[j] == 0 && slope[j] > 0) {
        units[j] = pull / slope[j];
      }
    }
  }
}
