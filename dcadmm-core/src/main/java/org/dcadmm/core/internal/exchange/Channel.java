package org.dcadmm.core.internal.exchange;

import org.dcadmm.api.ConsensusNode;
import org.dcadmm.api.ConsensusStrategy;
import org.dcadmm.api.NodeContext;
import org.dcadmm.core.Status;
import org.dcadmm.core.internal.engine.Halt;
import org.dcadmm.core.internal.model.Vectors;
import org.dcadmm.core.internal.state.Archive;

/** A consensus node with its buffers: one series of averages of one length. */
public final class Channel {
  /** Carried-over mass gathers rounding error, so it is renewed after this many averages. */
  private static final int LONGEST_CARRY = 1000;

  /** Write the value to average here. */
  public final double[] input;

  /** The average appears here. */
  public final double[] output;

  final ConsensusStrategy strategy;
  final ConsensusNode node;
  double tolerance;

  /** How many averages in a row have built on one start; 0 if the next starts afresh. */
  int carried;

  /** The largest input since that start, which bounds the rounding error. */
  double magnitude;

  public Channel(ConsensusStrategy strategy, Seat seat, int agents, int dimension) {
    this.strategy = strategy;
    input = new double[dimension];
    output = new double[dimension];
    node =
        strategy.node(
            new Context(
                seat.index(),
                agents,
                dimension,
                seat.outDegree(),
                seat.senders().size(),
                seat.diameter(),
                seat.maxDelay(),
                seat.seed()));
  }

  /** Makes the next average start afresh. */
  public void forget() {
    carried = 0;
  }

  public boolean promises(ConsensusStrategy.Promise promise) {
    return strategy.promises().contains(promise);
  }

  public void archive(Archive archive) {
    archive.numbers(output);
    carried = archive.count(carried);
    magnitude = archive.number(magnitude);
    tolerance = archive.number(tolerance);
    double[] state = archive.resized(archive.isReading() ? new double[0] : node.save());
    if (archive.isReading()) {
      node.restore(state);
    }
  }

  void begin(double tolerance) {
    double length = Vectors.norm(input);
    if (!Double.isFinite(length)) {
      throw new Halt(Status.NUMERICAL_ERROR, "the iterates overflowed or became NaN.");
    }
    this.tolerance = Math.max(tolerance, Double.MIN_NORMAL);
    // An inexact strategy needs its carried state to converge at all.
    if (carried == 0
        || (carried >= LONGEST_CARRY && promises(ConsensusStrategy.Promise.ACCURACY))) {
      carried = 1;
      magnitude = length;
      node.start(input, this.tolerance);
    } else {
      carried++;
      magnitude = Math.max(magnitude, length);
      node.update(input, this.tolerance);
    }
  }

  private record Context(
      int index,
      int agents,
      int dimension,
      int outDegree,
      int inDegree,
      int diameter,
      int maxDelay,
      long seed)
      implements NodeContext {}
}
