package org.dcadmm.consensus.internal.tree;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * An agent's place in the two trees. Neighbours are given by position, as the SPI numbers them.
 *
 * @param steps the depths of the two trees together
 * @param parent the out-neighbour that takes this agent's partial sum; none at the root
 * @param children the in-neighbours whose partial sums it adds to its own terms, in that order
 * @param successors the out-neighbours to which it passes the total
 */
@SuppressWarnings("ArrayRecordComponent") // never compared
record Role(int steps, int[] parent, int[] children, int[] successors) {
  private static final int HEADER = 3;

  static Role unpack(double[] numbers, int from) {
    int[] all = Packed.unpack(numbers, from);
    int children = HEADER + all[1];
    int successors = children + all[2];
    return new Role(
        all[0],
        Arrays.copyOfRange(all, HEADER, children),
        Arrays.copyOfRange(all, children, successors),
        Arrays.copyOfRange(all, successors, all.length));
  }

  double[] pack() {
    int[][] parts = {{steps, parent.length, children.length}, parent, children, successors};
    return Packed.of(Arrays.stream(parts).flatMapToInt(IntStream::of).toArray());
  }
}
