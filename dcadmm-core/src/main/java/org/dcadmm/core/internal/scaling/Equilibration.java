package org.dcadmm.core.internal.scaling;

import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.dcadmm.api.Matrix;
import org.dcadmm.core.Status;
import org.dcadmm.core.internal.comm.Agents;
import org.dcadmm.core.internal.comm.Payload;
import org.dcadmm.core.internal.comm.Scalar;
import org.dcadmm.core.internal.linalg.Halt;
import org.dcadmm.core.internal.linalg.Matrices;
import org.dcadmm.core.internal.linalg.Vectors;
import org.dcadmm.core.internal.model.Block;
import org.dcadmm.core.internal.model.CouplingBlock;
import org.dcadmm.core.internal.model.LocalModel;
import org.dcadmm.core.internal.model.LossBlock;
import org.dcadmm.core.internal.state.Start;
import org.dcadmm.core.internal.state.StateCodec;

/**
 * The natural unit of each variable and of the cost, agreed before the first iteration. Sizes are
 * compared in these units, so the user's own choice of units does not matter.
 *
 * <p>A fit to data takes units from its curvature. A sparse program takes them from equilibrating
 * its rows, since many of its variables have no curvature.
 */
public final class Equilibration {
  private static final int GEOMETRIC_PASSES = 20;

  /** The passes end once no unit changes by more than this factor. */
  private static final double SETTLED = 1.2;

  /** The size of a typical step in each variable. */
  public final double[] units;

  /** This agent's own curvature at the start. */
  public final double[] ownCurvature;

  private final LocalModel model;
  private final boolean hasPrivate;
  private final double[] curvature;
  private final double[] slope;
  private final double[] inRows;
  private final Matrix rows;
  private final Scalar fit = new Scalar();
  private final Scalar curved = new Scalar();
  private final Scalar constrained = new Scalar();
  private final Scalar fullMetric = new Scalar();
  private double stiffness = 1;
  private double[] start = {};

  public Equilibration(LocalModel model) {
    this.model = model;
    hasPrivate = model.problem.shape().hasPrivate();
    units = Vectors.filled(model.dimension, 1);
    ownCurvature = new double[model.dimension];
    curvature = new double[model.dimension];
    slope = new double[model.dimension];
    inRows = new double[model.dimension];
    rows =
        model.couplings.size() == 0
            ? model.rows.map
            : Matrices.stacked(model.dimension, List.of(model.rows.map, model.couplings.map));
  }

  /** Agrees on the units, once each agent has {@link #measure measured} its own problem. */
  public static void run(Agents<Equilibration> all) {
    all.allReduce(Equilibration::offer);
    all.each(Equilibration::followCurvature);
    double[] kinds = all.any().hasPrivate ? all.maxima(Equilibration::kinds) : all.any().kinds();
    if (kinds[0] > 0) {
      boolean moving = true;
      for (int pass = 0; pass < GEOMETRIC_PASSES && moving; pass++) {
        moving = pass(all, false);
      }
      pass(all, true);
      if (kinds[1] == 0) {
        weighCost(all, all.maxima(Equilibration::distance)[0]);
      }
    }
    all.each(Equilibration::placeTheRest);
  }

  /** Returns the curvature that a typical variable has, or should be given, in its own unit. */
  public double stiffness() {
    return stiffness;
  }

  /** Returns whether some agent asks for the full metric, and none rules it out. */
  public boolean wantsFullMetric() {
    return fullMetric.get() == 1;
  }

  /** Returns whether some agent's smooth cost is not quadratic. */
  public boolean isCurved() {
    return curved.get() > 0;
  }

  /** Returns whether some agent has rows, a set, a nonsmooth term or variables of its own. */
  public boolean isConstrained() {
    return constrained.get() > 0 || hasPrivate || model.couplings.prices.length > 0;
  }

  /** Takes up a warm start's units, so that its point is judged as it was then. */
  public void recall(Start start) {
    start.recallSplitWeights("units", units, model.shared);
    start.recall("curvature", ownCurvature);
  }

  public void remember(Start start) {
    start.keepSplit("units", units, model.shared);
    start.keep("curvature", ownCurvature);
  }

  public void transfer(StateCodec codec) {
    codec.numbers(units, ownCurvature);
    stiffness = codec.number(stiffness);
    for (Scalar flag : List.of(fullMetric, curved, constrained)) {
      flag.set(codec.number(flag.get()));
    }
  }

  /**
   * Measures this agent's problem at the starting point.
   *
   * @param metricVote 1 for an agent that asks for the full metric, and 2 for one that rules it out
   */
  public void measure(double[] point, ToDoubleFunction<LocalModel> metricVote) {
    start = point;
    double[] x = model.problem.inside(start);
    double value = Math.abs(model.smooth.evaluateFinite(x, slope));
    Vectors.copy(model.smooth.diagonal(x), ownCurvature);
    for (Block block : model.blocks) {
      if (block instanceof LossBlock loss) {
        double[] typical = loss.typicalCurvature(x);
        Matrices.forEach(loss.map, (row, j, a) -> ownCurvature[j] += typical[row] * a * a);
      }
    }
    for (int j = 0; j < units.length; j++) {
      curvature[j] = ownCurvature[j] + model.separable.curvature[j] / model.agents;
      if (curvature[j] == 0 && !model.smooth.isQuadratic() && value > 0) {
        curvature[j] = slope[j] * slope[j] / value; // A loss that is straight here, like Huber's.
      }
      slope[j] = Math.abs(slope[j]) + model.separable.gradientSize(j, 0) / model.agents;
    }
    Matrices.forEach(rows, (row, j, a) -> inRows[j] = 1);
    if (!Vectors.isFinite(curvature) || !Vectors.isFinite(slope)) {
      throw new Halt(Status.NUMERICAL_ERROR, "the cost overflows at the starting point.");
    }
    fit.set(model.couplesVariables() ? 1 : 0);
    curved.set(model.smooth.isQuadratic() ? 0 : 1);
    constrained.set(model.blocks.stream().anyMatch(block -> block.size() > 0) ? 1 : 0);
    fullMetric.set(metricVote.applyAsDouble(model));
  }

  private void offer(Payload payload) {
    payload.max(fit, curved, constrained, fullMetric);
    payload.max(curvature, model.shared).max(slope, model.shared).max(inRows, model.shared);
  }

  private void followCurvature() {
    Arrays.setAll(units, j -> followsCurvature(j) ? 1 / Math.sqrt(curvature[j]) : 1);
  }

  /** Returns whether any variable follows its rows, and whether any follows its curvature. */
  private double[] kinds() {
    return new double[] {
      IntStream.range(0, units.length).anyMatch(this::followsRows) ? 1 : 0,
      IntStream.range(0, units.length).anyMatch(this::followsCurvature) ? 1 : 0
    };
  }

  private boolean followsCurvature(int j) {
    return fit.get() > 0 && curvature[j] > 0;
  }

  private boolean followsRows(int j) {
    return inRows[j] > 0 && !followsCurvature(j);
  }

  /**
   * A geometric pass centres each row's and column's entries on 1, which undoes any change of
   * units. The last pass makes the largest entries 1. Returns whether any unit is still moving.
   */
  private static boolean pass(Agents<Equilibration> all, boolean last) {
    Agents<Pass> passes = all.map(one -> one.new Pass(last));
    passes.allReduce(Pass::offer);
    passes.each(Pass::placeShared);
    return passes.any().moving.get() > 0;
  }

  private final class Pass {
    final Scalar moving = new Scalar();
    final double[] largest = new double[units.length];
    final double[] inverseSmallest = new double[units.length];
    final boolean last;

    Pass(boolean last) {
      this.last = last;
      double[] rowScale = rowScales(last);
      Matrices.forEach(
          rows,
          (row, j, a) -> {
            double entry = Math.abs(a) * rowScale[row];
            if (entry > 0) {
              largest[j] = Math.max(largest[j], entry);
              inverseSmallest[j] = Math.max(inverseSmallest[j], 1 / entry);
            }
          });
      place(model.shared, units.length);
    }

    void offer(Payload payload) {
      payload.max(largest, model.shared).max(inverseSmallest, model.shared);
      if (hasPrivate) {
        payload.max(moving);
      }
    }

    void placeShared() {
      place(0, model.shared);
    }

    private void place(int from, int to) {
      for (int j = from; j < to; j++) {
        if (followsRows(j) && largest[j] > 0) {
          double unit =
              last ? 1 / largest[j] : Math.sqrt(inverseSmallest[j]) / Math.sqrt(largest[j]);
          moving.raise(Math.max(unit / units[j], units[j] / unit) > SETTLED ? 1 : 0);
          units[j] = unit;
        }
      }
    }
  }

  /** A row with one entry says nothing of its variable's unit, and gets the scale 0. */
  private double[] rowScales(boolean byLargest) {
    int m = rows.rows();
    double[] largest = new double[m];
    double[] smallest = Vectors.filled(m, Double.POSITIVE_INFINITY);
    int[] entries = new int[m];
    Matrices.forEach(
        rows,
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
  private static void weighCost(Agents<Equilibration> all, double distance) {
    Equilibration any = all.any();
    double[] sums = any.pullAndBend(0, any.model.shared);
    if (any.hasPrivate) {
      Vectors.addScaled(
          1, all.sums(one -> one.pullAndBend(one.model.shared, one.units.length)), sums);
    }
    double wanted =
        Math.sqrt(sums[0]) / Math.sqrt(sums[2]) / (distance > 0 ? distance : 1) + sums[1] / sums[2];
    all.each(one -> one.stiffness = wanted > 0 ? wanted : 1);
  }

  /**
   * Sums the squared slopes and the curvatures of the variables that follow rows, and counts them.
   */
  private double[] pullAndBend(int from, int to) {
    double[] sums = new double[3];
    IntStream.range(from, to)
        .filter(this::followsRows)
        .forEach(
            j -> {
              sums[0] += (slope[j] * units[j]) * (slope[j] * units[j]);
              sums[1] += curvature[j] * units[j] * units[j];
              sums[2]++;
            });
    return sums;
  }

  /**
   * Returns how far the rows push x from the start, or failing that, how far a typical one lets it
   * go. The nearest of many rows is close by chance, and would make the metric far too stiff.
   */
  private double[] distance() {
    CouplingBlock couplings = model.couplings;
    double[] lower = Vectors.joined(model.rows.lower, couplings.pick(couplings.lower));
    double[] upper = Vectors.joined(model.rows.upper, couplings.pick(couplings.upper));
    double[] reach = Matrices.termSizes(rows, units);
    double pushed = 0;
    double[] rooms = new double[reach.length];
    for (int r = 0; r < reach.length; r++) {
      double value = rows.rowTimes(r, start);
      int sharers = r < model.rows.size() ? 1 : model.agents;
      double gap = Math.min(value - lower[r] / sharers, upper[r] / sharers - value);
      if (reach[r] > 0) {
        pushed = Math.max(pushed, -gap / reach[r]);
        rooms[r] = gap / reach[r];
      }
    }
    double[] open =
        Arrays.stream(rooms).filter(room -> room > 0 && Double.isFinite(room)).sorted().toArray();
    double distance = pushed > 0 || open.length == 0 ? pushed : open[(open.length - 1) / 2];
    return new double[] {Math.max(Vectors.maxAbsIn(units, start), distance)};
  }

  /**
   * A variable in no row follows its curvature, or else its slope. Shared ones look at no others.
   */
  private void placeTheRest() {
    placeTheRest(0, model.shared);
    placeTheRest(model.shared, units.length);
  }

  private void placeTheRest(int from, int to) {
    double pull = 0;
    double steepest = 0;
    for (int j = 0; j < to; j++) {
      if (j >= from && inRows[j] == 0 && curvature[j] > 0) {
        units[j] = Math.sqrt(stiffness / curvature[j]);
      }
      pull = inRows[j] > 0 || curvature[j] > 0 ? Math.max(pull, slope[j] * units[j]) : pull;
      steepest = Math.max(steepest, slope[j]);
    }
    pull = pull > 0 ? pull : Math.sqrt(steepest);
    for (int j = from; j < to; j++) {
      if (inRows[j] == 0 && curvature[j] == 0 && slope[j] > 0) {
        units[j] = pull / slope[j];
      }
    }
  }
}
