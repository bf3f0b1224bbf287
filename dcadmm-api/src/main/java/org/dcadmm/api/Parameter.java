package org.dcadmm.api;

/**
 * One parameter of a {@link Provider}.
 *
 * @param name its key
 * @param kind how its value is read
 * @param required whether it must be given
 * @param description a few words on its meaning, and its default if it has one
 */
public record Parameter(String name, Kind kind, boolean required, String description) {
  /** Declares a parameter that must be given. */
  public static Parameter required(String name, Kind kind, String description) {
    return new Parameter(name, kind, true, description);
  }

  /** Declares a parameter that may be left out. */
  public static Parameter optional(String name, Kind kind, String description) {
    return new Parameter(name, kind, false, description);
  }

  /** The kinds of value. */
  public enum Kind {
    /** A {@link Number}. */
    NUMBER,
    /** A {@code double[]}, or a {@link Number} that stands for a constant vector. */
    VECTOR,
    /** A {@link Matrix}. */
    MATRIX,
    /** An {@code int[][]}: groups of variables, each variable counted from 0. */
    GROUPS,
    /** A {@link String}. */
    TEXT
  }
}
