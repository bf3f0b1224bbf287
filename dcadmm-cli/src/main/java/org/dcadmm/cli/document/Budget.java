package org.dcadmm.cli.document;

import java.nio.file.Path;
import org.dcadmm.api.InvalidInputException;

/** Counts what one document uses, and refuses it before it can fill the heap or the stack. */
final class Budget {

  static final int MAX_VALUES = 2_000_000;
  static final int MAX_DEPTH = 32;

  private final Path file;
  private long values;

  Budget(Path file) {
    this.file = file;
  }

  long values() {
    return values;
  }

  /** Counts values; an alias counts as all that it stands for. */
  void spend(long more, int line) {
    values += more;
    if (values > MAX_VALUES) {
      throw error(
          line,
          "The file holds more than the limit of "
              + MAX_VALUES
              + " values, counting each alias in"
              + " full. Put large matrices in CSV or Matrix Market files and give their paths.");
    }
  }

  void requireDepth(int depth, int line) {
    if (depth > MAX_DEPTH) {
      throw error(
          line,
          "Lists and mappings are nested beyond the limit of "
              + MAX_DEPTH
              + " levels. Check the brackets and the indentation.");
    }
  }

  InvalidInputException error(int line, String message) {
    return new InvalidInputException(file + ", line " + line + ": " + message);
  }
}
