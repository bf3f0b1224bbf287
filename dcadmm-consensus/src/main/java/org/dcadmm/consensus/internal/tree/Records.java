package org.dcadmm.consensus.internal.tree;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/** Arrays that agents pass on, one from each. A record's first number is its source and length. */
final class Records {
  private final int agents;
  private final BitSet known = new BitSet();
  private final List<double[]> held = new ArrayList<>();
  private int sent;

  /** Begins with this agent's own record, made of the given parts. */
  Records(int agents, int source, double[]... parts) {
    this.agents = agents;
    double[] own = new double[1 + Arrays.stream(parts).mapToInt(part -> part.length).sum()];
    own[0] = (double) own.length * agents + source;
    int at = 1;
    for (double[] part : parts) {
      System.arraycopy(part, 0, own, at, part.length);
      at += part.length;
    }
    known.set(source);
    held.add(own);
  }

  /** Keeps those of a series of records that are new. */
  void read(double[] numbers, int from, int to) {
    for (int at = from; at < to && !complete(); ) {
      long header = (long) numbers[at];
      int end = at + (int) (header / agents);
      int source = (int) (header % agents);
      if (!known.get(source)) {
        known.set(source);
        held.add(Arrays.copyOfRange(numbers, at, end));
      }
      at = end;
    }
  }

  /** Returns the records not yet sent, or all if messages may be lost. */
  List<double[]> toSend(boolean synchronous) {
    List<double[]> records = held.subList(synchronous ? sent : 0, held.size());
    sent = held.size();
    return records;
  }

  boolean complete() {
    return held.size() == agents;
  }

  int source(double[] record) {
    return (int) ((long) record[0] % agents);
  }

  /** Returns the complete records. Their contents begin at index 1. */
  double[][] bySource() {
    double[][] sorted = new double[agents][];
    held.forEach(record -> sorted[source(record)] = record);
    return sorted;
  }
}
