package org.dcadmm.core.internal.auto;

import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.dcadmm.api.ConsensusStrategy;
import org.dcadmm.api.ToleranceSchedule;
import org.dcadmm.core.internal.agent.Iteration;
import org.dcadmm.core.internal.agent.Observations;
import org.dcadmm.core.internal.agent.Signals;
import org.dcadmm.core.internal.agent.Workplace;
import org.dcadmm.core.internal.exchange.Channel;
import org.dcadmm.core.internal.exchange.Conversation;
import org.dcadmm.core.internal.model.Block;
import org.dcadmm.core.internal.model.LocalModel;
import org.dcadmm.core.internal.model.Vectors;
import org.dcadmm.core.internal.state.Archive;
import org.dcadmm.core.internal.state.Memory;
import org.jspecify.annotations.Nullable;

/**
 * ADMM in Douglas-Rachford form at one agent.
 *
 * <p>The state t has one part for consensus and one for each block. The second block of ADMM maps t
 * to a point v: the network's average with the shared terms applied, and each block's prox. The
 * duals are metric·(t − v). The first block is then smooth: it minimises the smooth cost near the
 * reflection 2v − t. The state moves by the difference between the two.
 */
public final class AutoIteration implements Iteration {
  /** The accuracy of averages and local solves, as a share of the step. */
  private static final double RELAXED_SHARE = 0.1;

  private static final double HALPERN_SHARE = 0.02;

  /**
   * Duals or points that grow without limit take the penalties with them, by this much and more.
   */
  private static final double RUNAWAY = 1e5;

  private final Workplace place;
  private final LocalModel model;
  private final Conversation talk;
  private final Channel consensus;
  private final Observations observations = new Observations();
  private final Acceleration acceleration;

  /** Part 0 of each is for consensus, and part b + 1 for block b. */
  private final double[][] state;

  private final double[][] point;
  private final double[][] move;
  private final double[] x;
  private final double[] y;
  private final double[] previousY;
  private @Nullable Penalties penalties;
  private @Nullable SmoothStep smoothStep;
  private int k;
  private double eta;

  public AutoIteration(Workplace place) {
    this.place = place;
    model = place.model();
    talk = place.talk();
    consensus = talk.channel(place.plan().strategy(), model.dimension);
    x = new double[model.dimension];
    y = new double[model.dimension];
    previousY = new double[model.dimension];
    point =
        Stream.concat(Stream.of(y), model.blocks.stream().map(block -> block.point))
            .toArray(double[][]::new);
    state = Parts.like(point);
    move = Parts.like(point);
    acceleration = new Acceleration(point);
  }

  @Override
  public void step(Signals signals, Runnable then) {
    k++;
    double share = acceleration.isAnchored() ? HALPERN_SHARE : RELAXED_SHARE;
    smoothStep().minimise(state, point, share, acceleration.expectedStep(), x);
    double step = measureMove();
    acceleration.advance(state, move);
    settleBlocks();
    penalties().metric.encode(state[0], y, consensus.input);
    signals.offer(step, penalties().norm(state), consensus.input, x);
    if (Double.isFinite(acceleration.expectedStep())) {
      average(signals, share * acceleration.expectedStep(), then);
    } else {
      talk.maxima(signals.values, () -> average(signals, share * signals.step(), then));
    }
  }

  private double measureMove() {
    for (int j = 0; j < x.length; j++) {
      move[0][j] = x[j] - y[j];
    }
    for (int b = 0; b < model.blocks.size(); b++) {
      model.blocks.get(b).map.times(x, move[b + 1]);
      Vectors.addScaled(-1, point[b + 1], move[b + 1]);
    }
    return penalties().norm(move);
  }

  private void settleBlocks() {
    for (int b = 0; b < model.blocks.size(); b++) {
      model.blocks.get(b).settle(state[b + 1], penalties().weights[b]);
    }
  }

  private void average(Signals signals, double tolerance, Runnable then) {
    Optional<ToleranceSchedule> schedule = place.plan().settings().schedule();
    eta =
        acceleration.capped(
            schedule.isEmpty() ? tolerance : Math.min(tolerance, schedule.get().at(k)), k);
    talk.averageWithin(
        consensus,
        eta,
        signals.values,
        () -> {
          Vectors.copy(y, previousY);
          penalties().metric.decode(consensus.output, y);
          acceleration.record(signals);
          then.run();
        });
  }

  @Override
  public void adapt(Signals signals, Runnable then) {
    boolean restart = acceleration.restartDue(k);
    if (restart) {
      acceleration.chooseAfterRestart();
    }
    boolean change = restart && penalties().canChange(acceleration.isAtRounding());
    if (change && acceleration.isAtRounding()) {
      double[][] duals = duals();
      penalties().moderate(point, duals, () -> resume(duals[0], then));
    } else if (change) {
      double[][] duals = duals();
      penalties().rebalance(point, duals, acceleration.isStalled(), () -> resume(duals[0], then));
    } else if (restart) {
      acceleration.restart(state);
      then.run();
    } else if (penalties().refreshDue(k, signals)) {
      double[] dual = duals()[0];
      penalties().refresh(y, () -> resume(dual, then));
    } else {
      then.run();
    }
  }

  private void resume(double[] consensusDual, Runnable then) {
    adopt(consensusDual);
    observations.metricChanges++;
    observations.lastMetricChange = k;
    then.run();
  }

  /** Rewrites the state for a new metric, so that the points and the duals stay as they are. */
  private void adopt(double[] consensusDual) {
    Vectors.copy(consensusDual, state[0]);
    penalties().metric.solve(state[0]);
    Vectors.addScaled(1, y, state[0]);
    for (int b = 0; b < model.blocks.size(); b++) {
      Block block = model.blocks.get(b);
      double[] weights = penalties().weights[b];
      Arrays.setAll(state[b + 1], r -> block.point[r] + block.multiplier[r] / weights[r]);
    }
    smoothStep().refactor(y);
    consensus.forget();
    if (penalties().metric instanceof DiagonalMetric diagonal
        && consensus.promises(ConsensusStrategy.Promise.IDENTICAL_RESULTS)) {
      diagonal.centreOn(y);
    }
    acceleration.restart(state);
  }

  private double[][] duals() {
    double[] dual = new double[y.length];
    penalties().metric.multiply(Vectors.difference(state[0], y), dual);
    return Stream.concat(Stream.of(dual), model.blocks.stream().map(block -> block.multiplier))
        .toArray(double[][]::new);
  }

  @Override
  public void begin(Memory memory, Runnable then) {
    createParts();
    Vectors.copy(memory.x(), y);
    Vectors.copy(memory.x(), x);
    penalties()
        .begin(
            memory,
            () -> {
              for (int b = 0; b < model.blocks.size(); b++) {
                model.blocks.get(b).resume(memory, b, penalties().weights[b]);
              }
              double[] dual = new double[y.length];
              memory.recall("dual", dual);
              smoothStep().startAt(y);
              adopt(dual);
              penalties().mark(point, duals());
              then.run();
            });
  }

  /** The form of the metric depends on the survey, so these cannot be made earlier. */
  private void createParts() {
    penalties = new Penalties(place, point);
    smoothStep = new SmoothStep(model, penalties, place.checkHalt());
    observations.fullMetric = penalties.metric instanceof DenseMetric;
  }

  private Penalties penalties() {
    return Objects.requireNonNull(penalties);
  }

  private SmoothStep smoothStep() {
    return Objects.requireNonNull(smoothStep);
  }

  @Override
  public boolean isSpent() {
    return acceleration.isAtRounding() && !penalties().canChange(true);
  }

  @Override
  public boolean seemsInfeasible() {
    return penalties().drift() > RUNAWAY;
  }

  /** A loss whose curvature fades, as on separable data, lowers the penalties too. */
  @Override
  public boolean seemsUnbounded() {
    return penalties().drift() < 1 / RUNAWAY && !place.scales().isCurved();
  }

  @Override
  public double[] estimate() {
    return y;
  }

  @Override
  public double[] localPoint() {
    return x;
  }

  @Override
  public double consensusTolerance() {
    return eta;
  }

  @Override
  public double primalResidual() {
    return Math.max(Vectors.distance(x, y), Vectors.norm(move[1]));
  }

  @Override
  public double dualResidual() {
    double[] pull = new double[y.length];
    penalties().metric.multiply(Vectors.difference(y, previousY), pull);
    return Vectors.norm(pull);
  }

  @Override
  public void remember(Memory memory) {
    memory.keep("dual", duals()[0]);
    penalties().remember(memory);
  }

  @Override
  public Observations observations() {
    return observations;
  }

  @Override
  public void archive(Archive archive) {
    if (archive.isReading()) {
      createParts();
    }
    archive.numbers(state);
    archive.numbers(move);
    archive.numbers(x, y, previousY);
    k = archive.count(k);
    eta = archive.number(eta);
    consensus.archive(archive);
    acceleration.archive(archive);
    penalties().archive(archive);
    smoothStep().archive(archive);
    observations.archive(archive);
  }
}
