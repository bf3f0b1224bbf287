package org.dcadmm.io.internal.input;

import java.util.Arrays;
import java.util.Optional;

/** How the rows of an LP or QP, or the buses of a grid, are given to agents. */
public enum Partition {
  /** Contiguous rows, or areas grown from distant buses. Release 0.1.0 has no other. */
  DEALT("dealt"),
  MIN_CUT("min-cut"),
  BLOCKS("blocks"),
  AREAS("areas"),
  BUS_AREA("bus-area");

  /** The key under which a result's settings hold its word. */
  static final String KEY = "partition";

  public final String word;

  Partition(String word) {
    this.word = word;
  }

  static Optional<Partition> named(String word) {
    return Arrays.stream(values()).filter(one -> one.word.equals(word)).findFirst();
  }
}
