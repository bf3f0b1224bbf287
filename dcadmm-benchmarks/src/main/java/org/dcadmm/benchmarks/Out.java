package org.dcadmm.benchmarks;

import com.google.errorprone.annotations.FormatMethod;
import java.util.Locale;

/** Prints results. */
final class Out {
  private Out() {}

  @FormatMethod
  static void line(String format, Object... values) {
    System.out.println(String.format(Locale.ROOT, format, values));
  }
}
