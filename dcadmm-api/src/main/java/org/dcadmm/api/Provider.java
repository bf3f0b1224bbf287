package org.dcadmm.api;

import java.util.List;

/**
 * A named factory, found through {@link java.util.ServiceLoader}. Register one of the
 * sub-interfaces in {@code META-INF/services} for the class path, and with {@code provides} for the
 * module path.
 *
 * @param <T> what it makes
 */
public interface Provider<T> {
  /** Returns the name that problem files and options use, such as {@code least-squares}. */
  String name();

  /** Returns one line that says what it makes. */
  String summary();

  /** Returns the parameters that it takes. Any other key is refused before {@link #create}. */
  default List<Parameter> parameters() {
    return List.of();
  }

  /**
   * Makes an instance.
   *
   * @throws IllegalArgumentException if an argument cannot be used, saying which and why
   */
  T create(Arguments arguments);
}
