package org.dcadmm.cli;

import org.dcadmm.problems.io.TextFiles;
import picocli.CommandLine.TypeConversionException;

/** Reads the numbers in options as those in files are read. */
final class Converters {
  private Converters() {}

  static Double number(String text) {
    double value = TextFiles.parseNumber(text.strip()).orElse(Double.NaN);
    if (!Double.isFinite(value)) {
      throw new TypeConversionException(
          "'" + text + "' is not a finite number. Write one such as 0.5 or 1e-6.");
    }
    return value;
  }

  static Integer integer(String text) {
    double value = TextFiles.parseNumber(text.strip()).orElse(Double.NaN);
    if (value != (int) value) {
      throw new TypeConversionException(
          "'" + text + "' is not a whole number up to " + Integer.MAX_VALUE + ".");
    }
    return (int) value;
  }
}
