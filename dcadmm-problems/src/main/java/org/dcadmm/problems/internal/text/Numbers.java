package org.dcadmm.problems.internal.text;

/**
 * The numbers of one file, which must agree on their decimal mark. A comma counts as one only if
 * something shows that it does not group thousands.
 */
public final class Numbers {
  private final Lines lines;
  private final NumberScanner scanner = new NumberScanner();
  private byte mark;
  private String example = "";
  private int exampleLine;
  private boolean markIsDecimal;
  private byte expectedMark = '.';

  public Numbers(Lines lines) {
    this.lines = lines;
  }

  /** Says that the file's layout already shows a comma to be a decimal mark. */
  public void trustCommas() {
    expectedMark = ',';
  }

  /** Returns the number in a range of the current line, or NaN. */
  public double at(int from, int to) {
    double value = scanner.plain(lines.bytes(), from, to);
    if (Double.isNaN(value)) {
      return of(lines.text(from, to));
    }
    if (isNewEvidence()) {
      noteMark(lines.text(from, to));
    }
    return value;
  }

  /** Returns the number in a word of the current line, or NaN. */
  public double of(String word) {
    double value = scanner.lenient(word);
    if (!Double.isNaN(value) && isNewEvidence()) {
      noteMark(Words.trim(word));
    }
    return value;
  }

  /** Returns a finite number, or refuses the word. */
  public double finite(String word) {
    double value = of(word);
    if (!Double.isFinite(value)) {
      throw lines.error(Lines.quoted(word) + " is not a finite number. Correct it.");
    }
    return value;
  }

  /** Refuses the file if all of its commas could as well group thousands. */
  public void finish() {
    if (isInDoubt() && mark == '.') {
      lines.warnAt(
          exampleLine,
          "the point in "
              + Lines.quoted(example)
              + " is read as a decimal mark. If it groups thousands, remove it.");
    } else if (isInDoubt()) {
      throw lines.errorAt(
          exampleLine,
          "the comma in "
              + Lines.quoted(example)
              + " could be a decimal mark or a thousands separator. Write numbers with a decimal point and no thousands separator.");
    }
  }

  private boolean isNewEvidence() {
    return scanner.mark() != 0 && (scanner.mark() != mark || isInDoubt());
  }

  private boolean isInDoubt() {
    return mark != 0 && mark != expectedMark && !markIsDecimal;
  }

  private void noteMark(String word) {
    if (mark == 0) {
      mark = scanner.mark();
      example = word;
      exampleLine = lines.number();
    } else if (mark != scanner.mark()) {
      throw lines.error(
          Lines.quoted(word)
              + " and "
              + Lines.quoted(example)
              + " on line "
              + exampleLine
              + " disagree on whether the decimal mark is a point or a comma. Use one, and no thousands separator.");
    }
    markIsDecimal |= !word.matches("\\D?[1-9]\\d{0,2}[,.]\\d{3}");
  }
}
