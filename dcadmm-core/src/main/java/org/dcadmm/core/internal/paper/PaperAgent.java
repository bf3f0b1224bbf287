package org.dcadmm.core.internal.paper;

import java.util.Arrays;
import org.dcadmm.api.ConsensusStrategy;
import org.dcadmm.core.Settings;
import org.dcadmm.core.internal.comm.Channel;
import org.dcadmm.core.internal.iteration.Monitor;
import org.dcadmm.core.internal.linalg.Vectors;
import org.dcadmm.core.internal.model.LocalModel;
import org.dcadmm.core.internal.splitting.SplittingAgent;
import org.dcadmm.core.internal.state.Start;
import org.dcadmm.core.internal.state.StateCodec;

/**
 * One agent's arithmetic in Algorithm 2. A private variable is treated as the slack is: its part of
 * y is a copy of it, so it is never sent and its λ stays zero.
 */
final class PaperAgent extends SplittingAgent {
  final Channel channel;
  final PaperRecord record;

  private final double gamma;
  private final Monitor monitor;
  private final Lagrangian lagrangian;
  private final LocalSolve localSolve;
  private final double[] y;
  private final double[] lambda;
  private final double[] mu;
  private final double[] previousY;
  private double lastStep = Double.POSITIVE_INFINITY;

  PaperAgent(LocalModel model, Channel channel, Settings settings, Monitor monitor) {
    super(model);
    this.channel = channel;
    this.monitor = monitor;
    gamma = settings.gamma().orElseThrow();
    y = estimate;
    lambda = new double[model.dimension];
    mu = new double[model.rows.size()];
    previousY = new double[model.dimension];
    lagrangian = new Lagrangian(model, gamma, y, lambda, mu);
    localSolve =
        new LocalSolve(model, lagrangian, gamma, settings.localTolerance(), monitor::checkHalt);
    record = new PaperRecord(model, observations);
  }

  /** Step 1, and the input of step 2, which is x + λ/γ. */
  void minimiseLocally(int k) {
    localSolve.minimise(x, k, lastStep);
    lagrangian.moveSlack(x);
    Arrays.setAll(channel.input, j -> x[j] + 1 / gamma * lambda[j]);
    // Algorithm 1 starts afresh. A strategy with no tolerance must track the change instead, which
    // amounts to mixing x alone: mixing x + λ/γ for a fixed number of rounds is biased.
    if (channel.promises(ConsensusStrategy.Promise.ACCURACY)) {
      channel.forget();
    }
    double dualResidual = gamma * Vectors.distance(y, previousY);
    double step =
        Math.max(Vectors.distance(x, y), Math.max(lagrangian.rowResidual(), dualResidual / gamma));
    norms.offer(step, Vectors.norm(x), channel.input, x, monitor.stopRequest());
  }

  /** Takes the average as y, and does step 3. */
  void updateLambda() {
    Vectors.copy(y, previousY);
    Vectors.copy(x, y);
    Vectors.copy(channel.output, y);
    for (int j = 0; j < x.length; j++) {
      lambda[j] += gamma * (x[j] - y[j]);
    }
    lastStep = norms.step();
  }

  /** Step 4. */
  void updateMu() {
    Vectors.addScaled(gamma, lagrangian.rowResiduals, mu);
    publishMultipliers();
  }

  void note(int k, long rounds, double eta) {
    record.add(k, x, lambda, rounds, norms.input() / eta);
  }

  /** Takes up a start. One that continues a run also continues its ergodic average. */
  void begin(Start start, boolean continuing) {
    recall(start);
    Vectors.copy(y, previousY);
    start.recall(Start.ROWS, mu);
    if (!start.recall("points0", lagrangian.rowTargets) && start.hasMultipliers()) {
      Vectors.copy(model.rows.point, lagrangian.rowTargets);
    }
    publishMultipliers();
    for (int b = 1; b < model.blocks.size(); b++) {
      model.blocks.get(b).resume(start, b, Vectors.filled(model.blocks.get(b).size(), gamma));
    }
    Vectors.copy(startingDual(start, model.shared), lambda);
    if (continuing && !start.recall("ergodic", observations.ergodicAverage)) {
      Vectors.copy(y, observations.ergodicAverage);
    }
  }

  /**
   * μ may have the wrong sign by a rounding error or a transient; the KKT check needs the right
   * one.
   */
  private void publishMultipliers() {
    for (int r = 0; r < mu.length; r++) {
      model.rows.settle(r, lagrangian.rowTargets[r] + mu[r] / gamma, gamma);
    }
  }

  @Override
  protected double[] dual() {
    return lambda;
  }

  @Override
  protected double[] dualChange() {
    double[] change = Vectors.difference(y, previousY);
    Vectors.scale(gamma, change);
    return change;
  }

  @Override
  public Start remember() {
    Start start = super.remember();
    start.keep("dual", Arrays.copyOf(lambda, model.shared));
    start.keep("ergodic", observations.ergodicAverage);
    return start;
  }

  @Override
  public void transfer(StateCodec codec) {
    super.transfer(codec);
    codec.numbers(lambda, mu, previousY, lagrangian.rowTargets, lagrangian.rowResiduals);
    lastStep = codec.number(lastStep);
    channel.transfer(codec);
    localSolve.transfer(codec);
  }
}
