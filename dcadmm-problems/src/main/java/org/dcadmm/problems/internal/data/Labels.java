package org.dcadmm.problems.internal.data;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.problems.internal.text.Lines;
import org.dcadmm.problems.internal.text.NumberBuffer;

/** A data set's labels as they are read: all numbers, or the names of two classes in any case. */
final class Labels {
  private final Lines lines;
  private final String place;
  private final NumberBuffer values;
  private final List<String> classes = new ArrayList<>();
  private int firstLine;

  /** Takes where the labels are, for messages. */
  Labels(Lines lines, String place) {
    this.lines = lines;
    this.place = place;
    values = new NumberBuffer(lines, false);
  }

  int size() {
    return values.size();
  }

  void add(double label) {
    if (!classes.isEmpty()) {
      throw mixed(classes.get(0), firstLine);
    }
    values.add(label);
  }

  void add(String label, int line) {
    if (classes.isEmpty()) {
      if (size() > 0) {
        throw mixed(label, line);
      }
      firstLine = line;
    }
    int index = 0;
    while (index < classes.size() && !classes.get(index).equalsIgnoreCase(label)) {
      index++;
    }
    if (index == 2) {
      throw lines.errorAt(
          line,
          place
              + " has a third class, "
              + Lines.quoted(label)
              + ", after "
              + Lines.quoted(classes.get(0))
              + " and "
              + Lines.quoted(classes.get(1))
              + ". Keep two classes, or choose another column with --label.");
    }
    if (index == classes.size()) {
      classes.add(label);
    }
    values.add(index);
  }

  /** Named classes become −1 and +1 in alphabetical order. Other sites may have the second. */
  Responses finish(int skipped, boolean amongSites) {
    double[] labels = values.takeValues();
    if (classes.size() == 1 && !amongSites) {
      throw lines.fileError(
          place
              + " has only the class "
              + Lines.quoted(classes.get(0))
              + ". Give rows of both classes, or choose another column with --label.");
    }
    if (!classes.isEmpty()) {
      int negative =
          classes.get(0).compareToIgnoreCase(classes.get(classes.size() - 1)) <= 0 ? 0 : 1;
      Arrays.setAll(labels, r -> labels[r] == negative ? -1 : 1);
      classes.sort(String.CASE_INSENSITIVE_ORDER);
    }
    return new Responses(labels, classes, skipped, null, null);
  }

  private InvalidInputException mixed(String text, int line) {
    return lines.errorAt(
        line,
        place
            + " holds "
            + Lines.quoted(text)
            + ", but numbers on other lines. Correct it, or choose another column with --label.");
  }
}
