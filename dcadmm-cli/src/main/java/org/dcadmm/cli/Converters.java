package org.dcadmm.cli;

import org.dcadmm.problems.io.TextFiles;
import picocli.CommandLine;
import picocli.CommandLine.TypeConversionException;

/** Reads the numbers in options as those in files are read. */
final class Converters {
  private Converters() {}

  /** Makes a parser read numbers, words and files as every command does. */
  static CommandLine of(CommandLine parser) {
    return parser
        .registerConverter(Double.class, Converters::number)
        .registerConverter(Integer.class, Converters::integer)
        .setCaseInsensitiveEnumValuesAllowed(true)
        .setExpandAtFiles(false);
  }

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
