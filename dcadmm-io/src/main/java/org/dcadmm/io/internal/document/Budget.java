package org.dcadmm.io.internal.document;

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
    requireRoom(values, line);
  }

  /**
   * Refuses at once YAML that plainly holds too much, since parsing up to the limit takes seconds.
   * Each comma, and each dash or colon before a blank, stands for one value or more. What follows a
   * quote or a # on its line may be text, and is not counted.
   */
  void foresee(String yaml) {
    long marks = 0;
    int line = 1;
    boolean counting = true;
    for (int k = 0; k + 1 < yaml.length(); k++) {
      char c = yaml.charAt(k);
      if (c == '\n') {
        line++;
        counting = true;
      } else if (c == '#' || c == '"' || c == '\'') {
        counting = false;
      } else if (counting && (c == ',' || ((c == '-' || c == ':') && yaml.charAt(k + 1) <= ' '))) {
        requireRoom(++marks, line);
      }
    }
  }

  private void requireRoom(long count, int line) {
    if (count > MAX_VALUES) {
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
