package org.dcadmm.cli.output;

import com.fasterxml.jackson.core.io.NumberOutput;
import org.dcadmm.io.internal.output.Text;

/** Cells of a CSV file. FastCSV would add a jar of 92 kB, and writes =1+1 as a formula. */
public final class Csv {
  private static final String FORMULA_STARTS = "=+-@";

  private Csv() {}

  /** Quotes text, with an apostrophe before any that a spreadsheet would run as a formula. */
  public static String text(String text) {
    String clean = Text.printable(text);
    String visible = clean.stripLeading();
    boolean formula = !visible.isEmpty() && FORMULA_STARTS.indexOf(visible.charAt(0)) >= 0;
    return "\"" + (formula ? "'" : "") + clean.replace("\"", "\"\"") + "\"";
  }

  /** Returns a number in full, or an empty cell if it is not finite. */
  public static String number(double value) {
    return Double.isFinite(value) ? NumberOutput.toString(value, true) : "";
  }
}
