package org.dcadmm.core.internal.model;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A value that is computed once, by the first thread to need it. */
final class Memo<T> {
  private final Supplier<T> source;
  private @Nullable T value;

  Memo(Supplier<T> source) {
    this.source = source;
  }

  synchronized T get() {
    if (value == null) {
      value = source.get();
    }
    return value;
  }
}
