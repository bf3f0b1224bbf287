package org.dcadmm.core.internal.comm;

import java.util.Arrays;
import org.dcadmm.core.SolveException;

/** The rounds so far, and what a process's agents have sent on each of their links. */
final class Counters {
  long rounds;
  long messages;
  long numbers;
  long bits;

  /** For each agent, the numbers sent on each link alone, and last, those sent on all of them. */
  private final long[][] byLink;

  Counters(int[] outDegrees) {
    byLink =
        Arrays.stream(outDegrees).mapToObj(degree -> new long[degree + 1]).toArray(long[][]::new);
  }

  /** Counts a packet. A tagged one also carries the number of its exchange. */
  void add(int agent, Packet packet, boolean tagged) {
    long[] links = byLink[agent];
    int degree = links.length - 1;
    int[] some = packet.body.recipients();
    int body = packet.body.length() + packet.body.packed();
    long savedByPacking = (long) Double.SIZE * body - packet.body.bits();
    long before = numbers;
    int toAll = packet.flood.length() + (some == null ? body : 0);
    int tag = tagged ? 1 : 0;
    if (toAll > 0) {
      links[degree] += toAll + tag;
      numbers += (long) degree * (toAll + tag);
      messages += degree;
    }
    for (int r = 0; some != null && body > 0 && r < some.length; r++) {
      if (some[r] < 0 || some[r] >= degree) {
        throw new SolveException(
            "A consensus node addressed out-neighbour "
                + some[r]
                + " of "
                + degree
                + ". Give positions from 0, not agents' numbers.");
      }
      int length = body + (toAll > 0 ? 0 : tag);
      links[some[r]] += length;
      numbers += length;
      messages += toAll > 0 ? 0 : 1;
    }
    bits +=
        Double.SIZE * (numbers - before) - savedByPacking * (some == null ? degree : some.length);
  }

  /** Returns the numbers that an agent has sent on each of its links. */
  long[] byLink(int agent) {
    long[] links = byLink[agent];
    return Arrays.stream(links, 0, links.length - 1)
        .map(own -> own + links[links.length - 1])
        .toArray();
  }

  void restore(int agent, long[] sent) {
    byLink[agent] =
        Arrays.copyOf(Arrays.copyOf(sent, byLink[agent].length - 1), byLink[agent].length);
  }

  Traffic traffic() {
    return new Traffic(rounds, messages, numbers, bits);
  }
}
