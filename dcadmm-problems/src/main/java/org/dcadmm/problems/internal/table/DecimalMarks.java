package org.dcadmm.problems.internal.table;

import java.util.BitSet;
import java.util.Optional;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.problems.internal.text.Lines;
import org.jspecify.annotations.Nullable;

/**
 * Settles whether 1.200 and 1,200 in a table are just above one or above a thousand. They are read
 * as decimals and noted, and corrected once the whole table has shown its decimal mark.
 */
public final class DecimalMarks {
  private static final String OPTION =
      "Say which is the decimal mark with --decimal point or --decimal comma.";

  /** The cells of one column whose one mark could group thousands. */
  static final class Ambiguous {
    final BitSet rows = new BitSet();
    private final byte mark;
    private final String example;
    private final int line;
    boolean endsInZero;

    Ambiguous(byte mark, String example, int line) {
      this.mark = mark;
      this.example = example;
      this.line = line;
    }

    byte mark() {
      return mark;
    }
  }

  private final Lines lines;
  private final byte delimiter;
  private byte decimal;
  private @Nullable String evidence;
  private boolean warned;

  public DecimalMarks(Lines lines, byte delimiter, Optional<Boolean> comma) {
    this.lines = lines;
    this.delimiter = delimiter;
    decimal = comma.map(is -> (byte) (is ? ',' : '.')).orElse((byte) 0);
  }

  /** Returns the table's decimal mark, or 0 while nothing has shown it. */
  byte decimal() {
    return decimal;
  }

  /** Notes a number on the current line that can be read in one way only. */
  void shownBy(String number, byte mark) {
    if (decimal != 0) {
      throw lines.error(
          Lines.quoted(number)
              + " and "
              + (evidence == null ? "--decimal" : evidence)
              + " disagree on whether the decimal mark is a point or a comma. Use one throughout.");
    }
    decimal = mark;
    evidence = Lines.quoted(number) + " on line " + lines.number();
  }

  /**
   * Refuses the table if its ambiguous numbers are all that it has to show.
   *
   * @param smallestWhole the least size of the column's nonzero whole numbers; infinite if none
   */
  void requireSettled(Ambiguous cells, double smallestWhole, String unit) {
    if (decimal == 0 && delimiter == ',' && cells.mark == ',' && unit.matches("(US)?\\$|£")) {
      decimal = '.';
      evidence = "an amount in " + unit;
    }
    if (decimal != 0) {
      return;
    }
    // A writer that pads 1.2 to 1.200 would have padded 950 too.
    boolean suspect = Double.isFinite(smallestWhole) && (cells.endsInZero || smallestWhole >= 100);
    if (cells.mark != (delimiter == ';' ? ',' : '.') || (suspect && delimiter != ',')) {
      throw unsettled(cells);
    }
    if (suspect) {
      lines.warnAt(
          cells.line,
          "the point in "
              + Lines.quoted(cells.example)
              + " is read as a decimal mark. If it groups thousands, say --decimal comma.");
    }
  }

  boolean groupsThousands(Ambiguous cells) {
    boolean groups = decimal != 0 && cells.mark != decimal;
    if (groups && evidence != null && !warned) {
      warned = true;
      lines.warnAt(
          cells.line,
          "the "
              + word(cells.mark)
              + " in "
              + Lines.quoted(cells.example)
              + " is read as grouping thousands, since "
              + evidence
              + " has a decimal "
              + word(decimal)
              + ".");
    }
    return groups;
  }

  private InvalidInputException unsettled(Ambiguous cells) {
    return lines.errorAt(
        cells.line,
        "the "
            + word(cells.mark)
            + " in "
            + Lines.quoted(cells.example)
            + " could be a decimal mark or a thousands separator. "
            + OPTION);
  }

  private static String word(byte mark) {
    return mark == '.' ? "point" : "comma";
  }
}
