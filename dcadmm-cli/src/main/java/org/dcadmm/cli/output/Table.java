package org.dcadmm.cli.output;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.dcadmm.io.internal.output.Text;

/** Rows of text in aligned columns. */
public final class Table {
  private final String alignment;
  private final List<List<String>> rows = new ArrayList<>();

  /** Starts a table with one letter for each column: {@code l} for left or {@code r} for right. */
  public Table(String alignment) {
    this.alignment = alignment;
  }

  /** Adds a row with a cell for each column. */
  public Table row(String... cells) {
    rows.add(Arrays.stream(cells).map(Text::printable).toList());
    return this;
  }

  /** Returns the rows, indented, each with its line end. */
  @Override
  public String toString() {
    int[] widths = new int[alignment.length()];
    for (List<String> row : rows) {
      Arrays.setAll(widths, c -> Math.max(widths[c], row.get(c).length()));
    }
    StringBuilder text = new StringBuilder();
    for (List<String> row : rows) {
      StringBuilder line = new StringBuilder();
      for (int c = 0; c < widths.length; c++) {
        String padding = " ".repeat(widths[c] - row.get(c).length());
        line.append("  ")
            .append(alignment.charAt(c) == 'r' ? padding + row.get(c) : row.get(c) + padding);
      }
      text.append(line.toString().stripTrailing()).append('\n');
    }
    return text.toString();
  }
}
