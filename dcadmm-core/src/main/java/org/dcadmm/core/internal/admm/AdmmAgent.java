package org.dcadmm.core.internal.admm;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dcadmm.api.ConsensusStrategy;
import org.dcadmm.core.Metric;
import org.dcadmm.core.Settings;
import org.dcadmm.core.internal.comm.Channel;
import org.dcadmm.core.internal.comm.Payload;
import org.dcadmm.core.internal.iteration.Monitor;
import org.dcadmm.core.internal.linalg.Vectors;
import org.dcadmm.core.internal.model.Block;
import org.dcadmm.core.internal.model.IntervalBlock;
import org.dcadmm.core.internal.model.LocalModel;
import org.dcadmm.core.internal.splitting.SplittingAgent;
import org.dcadmm.core.internal.state.Start;
import org.dcadmm.core.internal.state.StateCodec;
import org.jspecify.annotations.Nullable;

/**
 * One agent's arithmetic in ADMM, in Douglas-Rachford form.
 *
 * <p>The state t has one part for consensus and one for each block. The second block of ADMM maps t
 * to a point v: the network's average with the shared terms applied, and each block's prox. The
 * duals are metric·(t − v). The first block is then smooth: it minimises the smooth cost near the
 * reflection 2v − t. The state moves by the difference between the two.
 */
final class AdmmAgent extends SplittingAgent {
  /** Carries the interface, and then this agent's terms in the coupling rows. */
  final Channel channel;

  final Acceleration acceleration;

  /** The model's blocks, then the couplings, then the private variables. */
  private final List<Block> blocks;

  private final IntervalBlock privateBlock;
  private final Monitor monitor;

  /** Part 0 of each is for consensus, and part b + 1 for block b. */
  private final double[][] state;

  private final double[][] point;
  private final double[][] move;
  private final double[] y;
  private final double[] previous;
  private @Nullable Weights weights;
  private @Nullable SmoothStep smoothStep;

  /** The consensus dual, while the metric changes. */
  private double[] heldDual = {};

  AdmmAgent(LocalModel model, Channel channel, Monitor monitor) {
    super(model);
    this.channel = channel;
    this.monitor = monitor;
    privateBlock = model.privateBlock();
    blocks =
        Stream.concat(model.blocks.stream(), Stream.of(model.couplings, privateBlock)).toList();
    y = new double[model.shared];
    previous = new double[model.dimension];
    point =
        Stream.concat(Stream.of(y), blocks.stream().map(block -> block.point))
            .toArray(double[][]::new);
    state = Parts.like(point);
    move = Parts.like(point);
    acceleration = new Acceleration(point);
  }

  /** Takes the first block's step, moves the state, and prepares the average. */
  void minimiseLocally() {
    smoothStep().minimise(state, point, accuracy(), acceleration.expectedStep(), x);
    double step = measureMove();
    acceleration.advance(state, move);
    for (int b = 0; b < blocks.size(); b++) {
      blocks.get(b).settle(state[b + 1], weights().weights[b]);
    }
    weights().metric.encode(state[0], y, channel.input);
    double[] terms = model.couplings.terms();
    for (int r = 0; r < terms.length; r++) {
      channel.input[y.length + r] = terms[r] / Math.sqrt(weights().meanCompliance[r]);
    }
    norms.offer(step, weights().norm(state), channel.input, x, monitor.stopRequest());
  }

  /** Completes the second block from the average, which also moves the duals. */
  void updateDuals() {
    weights().metric.decode(channel.output, y);
    double[] compliance = weights().meanCompliance;
    for (int r = 0; r < compliance.length; r++) {
      double sum = model.agents * channel.output[y.length + r] * Math.sqrt(compliance[r]);
      model.couplings.project(r, sum, model.agents * compliance[r]);
    }
    int b = model.blocks.size();
    model.couplings.settle(state[b + 1], weights().weights[b]);
    Vectors.copy(estimate, previous);
    Vectors.copy(y, estimate);
    System.arraycopy(privateBlock.point, 0, estimate, y.length, privateBlock.size());
    acceleration.record(norms);
  }

  /** Returns the accuracy of averages and local solves, as a share of the step. */
  double accuracy() {
    return acceleration.isAnchored() ? Tuning.HALPERN_SHARE : Tuning.RELAXED_SHARE;
  }

  /** Begins the acceleration again, under the same metric. */
  void restart() {
    acceleration.restart(state);
  }

  /** Notes the duals before the metric changes, and returns them. */
  double[][] holdDuals() {
    heldDual = new double[y.length];
    weights().metric.multiply(Vectors.difference(state[0], y), heldDual);
    return duals();
  }

  double[] movement() {
    return weights().movement(point, holdDuals());
  }

  double[] moderate() {
    return weights().moderate(point, holdDuals());
  }

  void offerHessian(Payload payload) {
    dense().offerHessian(smoothStep().finiteNear(estimate), payload);
  }

  /** Rewrites the state for a new metric, so that the points and the duals stay as they are. */
  void adoptMetric() {
    Vectors.copy(heldDual, state[0]);
    weights().metric.solve(state[0]);
    Vectors.addScaled(1, y, state[0]);
    for (int b = 0; b < blocks.size(); b++) {
      Block block = blocks.get(b);
      double[] own = weights().weights[b];
      Arrays.setAll(state[b + 1], r -> block.point[r] + block.multiplier[r] / own[r]);
    }
    smoothStep().refactor(estimate);
    channel.forget();
    if (weights().metric instanceof DiagonalMetric diagonal
        && channel.promises(ConsensusStrategy.Promise.IDENTICAL_RESULTS)) {
      diagonal.centreOn(y);
    }
    restart();
  }

  /** Takes up a start, and returns false if the metric has yet to be learned. */
  boolean beginMetric(Start start, Settings settings) {
    recall(start);
    System.arraycopy(estimate, 0, y, 0, y.length);
    Metric choice = settings.metric();
    createParts(
        y.length > 0
            && (choice == Metric.FULL || (choice == Metric.AUTO && scaling.wantsFullMetric())));
    smoothStep().startAt(x);
    return weights().beginMetric(start, settings.gamma().orElseThrow());
  }

  /** Sets the blocks' weights, points and multipliers, once there is a consensus metric. */
  void beginBlocks(Start start) {
    weights().beginBlocks(start);
    int last = blocks.size() - 1;
    for (int b = 0; b < last; b++) {
      blocks.get(b).resume(start, b, weights().weights[b]);
    }
    heldDual = startingDual(start, y.length);
    if (start.hasMultipliers()) {
      System.arraycopy(stationaryDual(), y.length, privateBlock.multiplier, 0, privateBlock.size());
    }
    privateBlock.resume(start, last, weights().weights[last]);
    weights().mark(point, duals());
  }

  /** Replaces the constraints by springs, for the feasibility problem. */
  void soften() {
    blocks.subList(0, blocks.size() - 1).forEach(block -> block.soften(scaling.units));
  }

  Weights weights() {
    return Objects.requireNonNull(weights);
  }

  boolean isDense() {
    return weights().metric instanceof DenseMetric;
  }

  DenseMetric dense() {
    return (DenseMetric) weights().metric;
  }

  @Override
  protected double[] dual() {
    double[] dual = new double[model.dimension];
    weights().metric.multiply(Vectors.difference(state[0], y), dual);
    System.arraycopy(privateBlock.multiplier, 0, dual, y.length, privateBlock.size());
    return dual;
  }

  @Override
  protected double[] dualChange() {
    double[] change = Vectors.difference(estimate, previous);
    weights().metric.multiply(Arrays.copyOf(change, y.length), change);
    for (int r = 0; r < privateBlock.size(); r++) {
      change[y.length + r] *= weights().weights[blocks.size() - 1][r];
    }
    return change;
  }

  @Override
  public Start remember() {
    Start start = super.remember();
    start.keep("dual", Arrays.copyOf(dual(), y.length));
    IntStream.range(model.blocks.size(), blocks.size())
        .forEach(b -> blocks.get(b).remember(start, b));
    weights().remember(start);
    return start;
  }

  @Override
  public void transfer(StateCodec codec) {
    super.transfer(codec);
    boolean dense = codec.flag(observations.fullMetric);
    if (codec.isReading()) {
      createParts(dense);
    }
    codec.numbers(state);
    codec.numbers(y, previous, privateBlock.point, privateBlock.multiplier);
    channel.transfer(codec);
    acceleration.transfer(codec);
    weights().transfer(codec);
    smoothStep().transfer(codec);
  }

  /** The form of the metric depends on the equilibration, so these cannot be made earlier. */
  private void createParts(boolean dense) {
    weights = new Weights(model, scaling, blocks, point, dense);
    smoothStep = new SmoothStep(model, weights, monitor::checkHalt);
    observations.fullMetric = dense;
  }

  private double measureMove() {
    for (int j = 0; j < y.length; j++) {
      move[0][j] = x[j] - y[j];
    }
    for (int b = 0; b < blocks.size(); b++) {
      blocks.get(b).map.times(x, move[b + 1]);
      Vectors.addScaled(-1, point[b + 1], move[b + 1]);
    }
    return weights().norm(move);
  }

  private double[][] duals() {
    return Stream.concat(Stream.of(heldDual), blocks.stream().map(block -> block.multiplier))
        .toArray(double[][]::new);
  }

  private SmoothStep smoothStep() {
    return Objects.requireNonNull(smoothStep);
  }
}
