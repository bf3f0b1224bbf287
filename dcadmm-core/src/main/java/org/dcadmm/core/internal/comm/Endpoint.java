package org.dcadmm.core.internal.comm;

import java.util.Arrays;
import org.dcadmm.api.ConsensusNode;
import org.dcadmm.api.Message;
import org.dcadmm.api.NodeContext;
import org.jspecify.annotations.Nullable;

/**
 * One agent's end of a series of exchanges. In each, a consensus node runs, maxima are flooded, or
 * both share the same messages.
 *
 * <p>On synchronous links a flood has reached everyone after D hops of at most 1 + τ rounds.
 * Otherwise agents share no clock. An agent's level is then −1 until its node has finished, and one
 * more than the lowest level heard from its in-neighbours after that. At level L it holds the
 * maxima of all agents within L hops, whose nodes have all finished, so at level D it can move on.
 * It then repeats its last packet for neighbours that lag, until the next exchange shows that none
 * does.
 */
final class Endpoint implements Engine.Node {
  private static final double FINISHED = Double.MAX_VALUE;

  /** The round in which this agent begins the current exchange, or will begin the next. */
  long clock;

  /** The last packet of the previous exchange. */
  Packet repeat = new Packet();

  boolean done;
  boolean nodeIsDone;

  private final NodeContext context;
  private final int[] heard;
  private Packet last = new Packet();
  private @Nullable ConsensusNode node;
  private boolean exact;
  private double[] result = new double[0];
  private double[] maxima = result;
  private long began;
  private long round;
  private int level;

  Endpoint(NodeContext context) {
    this.context = context;
    heard = new int[context.synchronous() ? 0 : context.inDegree()];
  }

  /**
   * Takes a node that has been started, where its result goes, and the values to flood in place.
   */
  void begin(@Nullable ConsensusNode started, boolean isExact, double[] output, double[] flooded) {
    node = started;
    exact = isExact;
    result = output;
    maxima = flooded;
    nodeIsDone = started == null;
    done = false;
    began = clock;
    level = -1;
    Arrays.fill(heard, -1);
  }

  /** Says in which round the engine begins, which may be before this agent does. */
  void startAt(long first) {
    round = first;
  }

  /** Returns whether this agent is at work on the current exchange in the coming round. */
  boolean isActive() {
    return !done && round >= began;
  }

  void end() {
    Packet spare = repeat;
    repeat = last;
    last = spare;
  }

  @Override
  public void send(Packet packet) {
    if (isActive()) {
      write(packet);
    } else if (done && !context.synchronous()) {
      packet.copyFrom(last);
    } else {
      packet.clear();
    }
  }

  @Override
  public void receive(Arrivals arrivals) {
    boolean active = isActive();
    round++;
    if (!active) {
      return;
    }
    if (node != null && (!nodeIsDone || !context.synchronous())) {
      node.receive(arrivals);
      if (!nodeIsDone && node.finished()) {
        Arrays.fill(result, Double.NaN); // So that an entry left unwritten is noticed.
        node.result(result);
        nodeIsDone = true;
      }
    }
    boolean flooded =
        exact
            || (context.synchronous()
                ? floodInStep(arrivals.floods)
                : floodByLevels(arrivals.floods));
    if (flooded && nodeIsDone) {
      done = true;
      clock = round;
      if (!context.synchronous()) {
        writeLast();
      }
    }
  }

  private void write(Packet packet) {
    if (node != null && (!nodeIsDone || !context.synchronous())) {
      node.send(packet.body);
    }
    if (exact) {
      if (packet.body.bits() == 0) {
        packet.clear();
      }
    } else if (!context.synchronous()) {
      writeFlood(packet, 1)[maxima.length] = level;
    } else if (round - began < floodRounds()) {
      writeFlood(packet, 0);
    }
  }

  private void writeLast() {
    last.clear();
    if (exact) {
      last.body.sendToAll();
      write(last);
    } else {
      writeFlood(last, 1)[maxima.length] = FINISHED;
    }
  }

  private double[] writeFlood(Packet packet, int spare) {
    double[] numbers = packet.flood.reserve(maxima.length + spare);
    System.arraycopy(maxima, 0, numbers, 0, maxima.length);
    return numbers;
  }

  private boolean floodInStep(Arrivals.PacketList floods) {
    for (int k = 0; k < floods.size && round - began <= floodRounds(); k++) {
      merge(floods.packets[k].flood);
    }
    return round - began >= floodRounds() || maxima.length == 0;
  }

  private boolean floodByLevels(Arrivals.PacketList floods) {
    boolean adopted = false;
    for (int k = 0; k < floods.size; k++) {
      merge(floods.packets[k].flood);
      double theirs = floods.packets[k].flood.numbers()[maxima.length];
      adopted |= theirs == FINISHED;
      heard[floods.senders[k]] =
          Math.max(heard[floods.senders[k]], (int) Math.min(theirs, context.diameter()));
    }
    level = nodeIsDone ? 1 + Arrays.stream(heard).min().orElse(context.diameter()) : -1;
    return adopted || level >= context.diameter();
  }

  private void merge(Message theirs) {
    double[] numbers = theirs.numbers();
    for (int j = 0, length = Math.min(maxima.length, theirs.length()); j < length; j++) {
      maxima[j] = Math.max(maxima[j], numbers[j]);
    }
  }

  private long floodRounds() {
    return context.diameter() * (1L + context.maxDelay());
  }
}
