package org.dcadmm.core.internal.comm;

import org.dcadmm.api.ConsensusNode;
import org.dcadmm.api.ConsensusStrategy;
import org.dcadmm.api.NodeContext;
import org.dcadmm.core.Status;
import org.dcadmm.core.internal.linalg.Halt;
import org.dcadmm.core.internal.linalg.Vectors;
import org.dcadmm.core.internal.state.StateCodec;
import org.jspecify.annotations.Nullable;

/**
 * One agent's side of a series of averages of one length, with the node that carries their state.
 */
public final class Channel {
  /** Carried-over mass gathers rounding error, so it is renewed after this many averages. */
  private static final int LONGEST_CARRY = 1000;

  /** Write the value to average here. */
  public final double[] input;

  /** The average appears here. */
  public final double[] output;

  final ConsensusStrategy strategy;

  /** None if the strategy is exact, or there is nothing to average. */
  final @Nullable ConsensusNode node;

  /** The largest input since the last fresh start, which bounds the rounding error. */
  double magnitude;

  /** How many averages in a row have built on that start; 0 if the next starts afresh. */
  private int carried;

  Channel(ConsensusStrategy strategy, NodeContext context) {
    this.strategy = strategy;
    input = new double[context.dimension()];
    output = new double[input.length];
    node =
        promises(ConsensusStrategy.Promise.EXACT) || input.length == 0
            ? null
            : strategy.node(context);
  }

  /** Makes the next average start afresh. */
  public void forget() {
    carried = 0;
  }

  public boolean promises(ConsensusStrategy.Promise promise) {
    return strategy.promises().contains(promise);
  }

  public void transfer(StateCodec codec) {
    carried = codec.count(carried);
    magnitude = codec.number(magnitude);
    if (node != null) {
      double[] state = codec.resized(codec.isReading() ? new double[0] : node.save());
      if (codec.isReading()) {
        node.restore(state);
      }
    }
  }

  void begin(double tolerance) {
    double length = Vectors.norm(input);
    if (!Double.isFinite(length)) {
      throw new Halt(Status.NUMERICAL_ERROR, "the iterates overflowed or became NaN.");
    }
    // An inexact strategy needs its carried state to converge at all.
    boolean afresh =
        carried == 0 || (carried >= LONGEST_CARRY && promises(ConsensusStrategy.Promise.ACCURACY));
    carried = afresh ? 1 : carried + 1;
    magnitude = afresh ? length : Math.max(magnitude, length);
    if (node != null && afresh) {
      node.start(input, tolerance);
    } else if (node != null) {
      node.update(input, tolerance);
    }
  }
}
