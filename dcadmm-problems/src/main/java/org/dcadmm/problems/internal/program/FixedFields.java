package org.dcadmm.problems.internal.program;

import java.util.ArrayList;
import java.util.List;
import org.dcadmm.problems.internal.text.Lines;
import org.dcadmm.problems.internal.text.Words;

/** Splits a line of fixed-format MPS by its columns. */
final class FixedFields {
  /** Where the six fixed fields begin, and where the last ends. */
  private static final int[] FIELDS = {0, 4, 14, 24, 39, 49, 72};

  private FixedFields() {}

  static List<String> of(String line, Lines lines) {
    List<String> fields = new ArrayList<>();
    for (int k = 0; k + 1 < FIELDS.length && FIELDS[k] < line.length(); k++) {
      int end = Math.min(line.length(), FIELDS[k + 1]);
      if (end < line.length()
          && !Words.isBlank(line.charAt(end - 1))
          && !Words.isBlank(line.charAt(end))) {
        throw lines.error(
            "a field runs over the edge of its fixed columns, at "
                + end
                + ". Align it, or take the blanks out of all names.");
      }
      fields.add(Words.trim(line.substring(FIELDS[k], end)));
    }
    while (fields.size() > 2 && fields.get(fields.size() - 1).isEmpty()) {
      fields.remove(fields.size() - 1);
    }
    return fields;
  }
}
