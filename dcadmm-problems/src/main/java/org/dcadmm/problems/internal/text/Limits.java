package org.dcadmm.problems.internal.text;

import java.util.function.Function;
import org.dcadmm.api.InvalidInputException;

/** How much input is accepted. A size that a file merely declares is checked before it is used. */
public final class Limits {
  static final int LINE_BYTES = 64 << 20;
  public static final int TEXT_CHARACTERS = 64 << 20;
  public static final int FIELDS = 1_000_000;
  public static final int LEVELS = 10_000;
  public static final int DIMENSION = 100_000_000;
  public static final int ENTRIES = 2_000_000_000;

  /** A compressed file may always expand to this size, and beyond it by {@link #EXPANSION}. */
  static final long EXPANDED_BYTES = 256L << 20;

  static final int EXPANSION = 500;

  /** The least memory that solving takes for one variable or row: a handful of vectors. */
  private static final int BYTES_PER_DIMENSION = 64;

  private Limits() {}

  /** Checks a number of rows or columns, of which {@code what} tells. */
  public static int dimension(
      long size, String what, Function<String, InvalidInputException> error) {
    if (size > DIMENSION) {
      throw error.apply(
          what
              + " is above the limit of "
              + DIMENSION
              + ". Number rows and columns consecutively from 1.");
    }
    requireMemory(size * BYTES_PER_DIMENSION, what, error);
    return (int) size;
  }

  public static void requireMemory(
      long bytes, String what, Function<String, InvalidInputException> error) {
    long heap = Runtime.getRuntime().maxMemory();
    if (bytes > heap) {
      throw error.apply(
          what
              + " needs at least "
              + ((bytes >> 20) + 1)
              + " MB of memory, and Java's limit is "
              + (heap >> 20)
              + " MB. Give Java the option -Xmx"
              + ((bytes >> 29) + 2)
              + "g; the dcadmm command takes it in the variable DCADMM_OPTS.");
    }
  }
}
