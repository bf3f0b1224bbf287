package org.dcadmm.problems.io;

import java.nio.file.Path;
import java.util.OptionalDouble;
import java.util.function.ObjIntConsumer;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.problems.internal.text.Limits;
import org.dcadmm.problems.internal.text.Lines;
import org.dcadmm.problems.internal.text.NumberScanner;
import org.dcadmm.problems.internal.text.Words;

/**
 * Reads text as people save it: gzipped or not; UTF-8, UTF-16, UTF-32 or Windows-1252; with or
 * without a byte-order mark; with any line ends. Failure raises {@link InvalidInputException}.
 */
public final class TextFiles {
  private TextFiles() {}

  /** Returns a file's text, of at most 2^26 characters, with every line ending in a line feed. */
  public static String read(Path file) {
    var text = new StringBuilder();
    forEachLine(
        file,
        (line, number) -> {
          if (text.length() + line.length() >= Limits.TEXT_CHARACTERS) {
            throw new InvalidInputException(
                file
                    + " is longer than the limit of "
                    + (Limits.TEXT_CHARACTERS >> 20)
                    + " MB. Put large matrices in CSV or Matrix Market files, and large networks in edge lists.");
          }
          text.append(line).append('\n');
        });
    return text.toString();
  }

  /** Streams a file of any size, giving each line without its end, and its number from 1. */
  public static void forEachLine(Path file, ObjIntConsumer<String> action) {
    try (var lines = new Lines(file)) {
      while (lines.advance()) {
        action.accept(lines.text(), lines.number());
      }
    }
  }

  /**
   * Parses one number, such as {@code 1e-5}, {@code 1D+03}, {@code .inf} or one with a Unicode
   * minus sign. Returns nothing for other text, for NaN, and for a decimal comma, which one number
   * alone cannot tell from a thousands separator.
   */
  public static OptionalDouble parseNumber(String text) {
    var scanner = new NumberScanner();
    double value = scanner.lenient(text);
    boolean plain = scanner.mark() != ',' && text.indexOf(',') < 0 && Words.of(text).size() == 1;
    return plain && !Double.isNaN(value) ? OptionalDouble.of(value) : OptionalDouble.empty();
  }
}
