package org.dcadmm.problems.internal.program;

import java.util.List;
import java.util.regex.Pattern;
import org.dcadmm.problems.internal.text.Lines;
import org.dcadmm.problems.internal.text.NumberScanner;

/** The lines of a cone program, each as its fields. Empty lines and comments are passed over. */
final class Fields {
  private static final Pattern COUNT = Pattern.compile("[+-]?\\d{1,18}(\\.0*)?");

  final Lines lines;
  private final Pattern separators;
  private final String commentMarks;
  private final NumberScanner scanner = new NumberScanner();
  private List<String> fields = List.of();
  private int next;

  Fields(Lines lines, String separators, String commentMarks) {
    this.lines = lines;
    this.separators = Pattern.compile(separators);
    this.commentMarks = commentMarks;
  }

  /** Moves to the next line, if there is one. */
  boolean advance() {
    next = 0;
    do {
      if (!lines.advance()) {
        return false;
      }
      fields = separators.splitAsStream(lines.text()).filter(field -> !field.isEmpty()).toList();
    } while (fields.isEmpty() || commentMarks.indexOf(fields.get(0).charAt(0)) >= 0);
    return true;
  }

  /** Moves to the next line, which must hold something. */
  Fields line(String what) {
    if (!advance()) {
      throw lines.fileError(
          "the file ends before " + what + ". It may have been cut short; get it again.");
    }
    return this;
  }

  /** Moves to the next line, which must have so many fields. */
  Fields line(String what, int count) {
    return line(what).exactly(what, count);
  }

  Fields exactly(String what, int count) {
    if (fields.size() != count
        && !(fields.size() > count && commentMarks.indexOf(fields.get(count).charAt(0)) >= 0)) {
      throw lines.error(
          Lines.quoted(lines.text())
              + " should be "
              + what
              + ", in "
              + count
              + " fields. Correct it, or the count above it.");
    }
    return this;
  }

  /** Stays on this line if it has another field, and otherwise moves to the next. */
  Fields flowing(String what) {
    return next < fields.size() ? this : line(what);
  }

  String word() {
    return fields.get(next++);
  }

  /** Returns the next field, which must be a whole number in a range. */
  int whole(String what, long least, long most) {
    String word = word();
    long value =
        COUNT.matcher(word).matches()
            ? Long.parseLong(word.replaceFirst("\\..*", ""))
            : Long.MIN_VALUE;
    if (value < least || value > most) {
      throw lines.error(
          what
              + " is "
              + Lines.quoted(word)
              + ". "
              + (least > most
                  ? "None has been declared above."
                  : "Give a whole number from " + least + " to " + most + "."));
    }
    return (int) value;
  }

  double number() {
    String word = word();
    double value = word.contains(",") ? Double.NaN : scanner.lenient(word);
    if (!Double.isFinite(value)) {
      throw lines.error(
          Lines.quoted(word) + " is not a finite number with a decimal point. Correct it.");
    }
    return value;
  }
}
