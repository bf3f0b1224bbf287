package org.dcadmm.io.internal.workbook;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.dcadmm.problems.internal.readers.MissingValues;

/**
 * Writes a sheet as delimited text, a line for each row. The sheet is read twice, since its merged
 * ranges come after its cells, and only all of a column shows whether its formulas were calculated.
 */
final class SheetText {
  private record Range(int top, int left, int bottom, int right) {}

  /** The field that the rows of a merged range take from its first. */
  private record Merged(Range range, String field) {}

  /** A number across several columns may be each one's or their sum, so the others have none. */
  private static final String MERGED = "#MERGED!";

  private static final Pattern REFERENCE = Pattern.compile("\\$?([A-Za-z]{1,3})\\$?(\\d{1,7})");
  private static final int MOST_ROWS = 1 << 20;
  private static final int MOST_COLUMNS = 1 << 14;

  /** The first rows are padded to the sheet's width, which shows that no comma has shifted them. */
  private static final int PADDED_ROWS = 256;

  private final Parts parts;
  private final String part;
  private final CellValues values;
  private final boolean stale;

  private final List<Range> ranges = new ArrayList<>();
  private final BitSet withFormulas = new BitSet();
  private final BitSet withResults = new BitSet();
  private final BitSet withTimes = new BitSet();
  private int width;
  private boolean hasNumbers;

  private final ByteArrayOutputStream text = new ByteArrayOutputStream();
  private final Map<Integer, Merged> mergedByColumn = new TreeMap<>();
  private String[] fields = {};
  private int filled;
  private int row;
  private int nextRange;
  private int linesWritten;
  private int rowsWritten;

  /** Takes whether the workbook says that its formulas are yet to be calculated. */
  SheetText(Parts parts, String part, CellValues values, boolean stale)
      throws IOException, XMLStreamException {
    this.parts = parts;
    this.part = part;
    this.values = values;
    this.stale = stale;
    parts.read(part, new Cells(this::survey, ranges::add));
    ranges.sort(Comparator.comparingInt(Range::top));
  }

  boolean hasNumbers() {
    return hasNumbers;
  }

  private void survey(Cell cell) {
    width = Math.max(width, cell.column() + 1);
    hasNumbers |= cell.isNumber();
    if (cell.formula()) {
      withFormulas.set(cell.column());
      if (!cell.couldBePlaceholder()) {
        withResults.set(cell.column());
      }
    }
    if (!cell.value().isEmpty() && values.isTime(cell)) {
      withTimes.set(cell.column());
    }
  }

  /** Returns what the user should know of the values, a sentence each. */
  List<String> warnings() {
    List<String> warnings = new ArrayList<>();
    String cure = " To be sure, recalculate the workbook in a spreadsheet program and save it.";
    if (stale && !withResults.isEmpty()) {
      warnings.add(
          "the workbook asks for its formulas to be calculated again, so the values saved in "
              + columns(withResults)
              + " may be out of date."
              + cure);
    } else if (!stale && withResults.isEmpty() && !withFormulas.isEmpty()) {
      warnings.add(
          "no formula in "
              + columns(withFormulas)
              + " has a value other than 0, as if none had been calculated."
              + cure);
    }
    if (!withTimes.isEmpty()) {
      warnings.add("the times in " + columns(withTimes) + " are read in days: 6:00 is 0.25.");
    }
    return warnings;
  }

  private static String columns(BitSet columns) {
    return (columns.cardinality() == 1 ? "column " : "columns ")
        + columns.stream()
            .limit(20)
            .mapToObj(column -> String.valueOf(column + 1))
            .collect(Collectors.joining(", "))
        + (columns.cardinality() > 20 ? ", ..." : "");
  }

  byte[] write() throws IOException, XMLStreamException {
    fields = new String[width];
    Arrays.fill(fields, "");
    parts.read(part, new Cells(this::add, range -> {}));
    endRow();
    return text.toByteArray();
  }

  private void add(Cell cell) {
    if (cell.row() != row) {
      endRow();
      row = cell.row();
    }
    boolean placeholder = stale && cell.formula() && !withResults.get(cell.column());
    set(
        cell.column(),
        placeholder || cell.lacksResult() ? MissingValues.UNCALCULATED : values.field(cell));
  }

  private void set(int column, String field) {
    fields[column] = field;
    filled = field.isEmpty() ? filled : Math.max(filled, column + 1);
  }

  private void endRow() {
    if (filled == 0) {
      return;
    }
    fillMergedRanges();
    for (; linesWritten + 1 < row; linesWritten++) {
      text.write('\n');
    }
    int count = rowsWritten++ < PADDED_ROWS ? width : filled;
    for (int j = 0; j < count; j++) {
      byte[] bytes = fields[j].getBytes(StandardCharsets.UTF_8);
      if (bytes.length >= Parts.limit() - text.size()) {
        throw parts.tooLarge();
      }
      text.writeBytes(bytes);
      text.write(j + 1 < count ? ',' : '\n');
      fields[j] = "";
    }
    linesWritten++;
    filled = 0;
  }

  /** A cell that is merged down holds for each row. Text across columns is a title or a group. */
  private void fillMergedRanges() {
    for (; nextRange < ranges.size() && ranges.get(nextRange).top <= row; nextRange++) {
      Range range = ranges.get(nextRange);
      if (range.top == row && range.left < width && !fields[range.left].isEmpty()) {
        mergedByColumn.put(range.left, new Merged(range, fields[range.left]));
      }
    }
    mergedByColumn.values().removeIf(merged -> merged.range.bottom < row);
    int free = 0;
    for (Merged merged : mergedByColumn.values()) {
      String others = merged.field.startsWith("\"") ? "" : MERGED;
      int end = Math.min(width, merged.range.right + 1);
      for (int j = Math.max(free, merged.range.left); j < end; j++) {
        set(j, j == merged.range.left ? merged.field : others);
      }
      free = Math.max(free, end);
    }
  }

  /** Reads the cells that have something in them, and the merged ranges. */
  private static final class Cells implements Parts.Elements {
    private final Consumer<Cell> cells;
    private final Consumer<Range> ranges;
    private int row;
    private int column;

    Cells(Consumer<Cell> cells, Consumer<Range> ranges) {
      this.cells = cells;
      this.ranges = ranges;
    }

    /** A row or a cell without a reference follows the one before it. */
    @Override
    public void accept(String name, XMLStreamReader xml) throws XMLStreamException {
      String place = Parts.attribute(xml, name.equals("mergeCell") ? "ref" : "r");
      if (name.equals("row")) {
        row = place.isEmpty() ? row + 1 : Integer.parseInt(place);
        column = -1;
      } else if (name.equals("c")) {
        column = place.isEmpty() ? column + 1 : corner(place).left;
        if (column >= MOST_COLUMNS || row > MOST_ROWS) {
          throw outside();
        }
        readCell(xml);
      } else if (name.equals("mergeCell") && place.contains(":")) {
        Range first = corner(place.substring(0, place.indexOf(':')));
        Range last = corner(place.substring(place.indexOf(':') + 1));
        ranges.accept(new Range(first.top, first.left, last.top, last.left));
      }
    }

    private void readCell(XMLStreamReader xml) throws XMLStreamException {
      String type = Parts.attribute(xml, "t");
      String style = Parts.attribute(xml, "s");
      String value = "";
      boolean formula = false;
      boolean saved = false;
      for (xml.next(); !(xml.isEndElement() && xml.getLocalName().equals("c")); xml.next()) {
        String child = xml.isStartElement() ? xml.getLocalName() : "";
        formula |= child.equals("f");
        if (child.equals("v") || child.equals("is")) {
          type = child.equals("is") ? "inlineStr" : type;
          value = (child.equals("v") ? xml.getElementText() : Parts.richText(xml)).strip();
          saved = true;
        }
      }
      if (formula || !value.isEmpty() || type.equals("e")) {
        cells.accept(
            new Cell(
                row,
                column,
                formula && !saved ? "" : type,
                style.isEmpty() ? 0 : Integer.parseInt(style),
                value,
                formula));
      }
    }

    private static Range corner(String reference) {
      Matcher parts = REFERENCE.matcher(reference);
      if (!parts.matches()) {
        throw outside();
      }
      int column = parts.group(1).chars().reduce(0, (sum, letter) -> 26 * sum + (letter & 31)) - 1;
      int row = Integer.parseInt(parts.group(2));
      return new Range(row, column, row, column);
    }

    private static IllegalArgumentException outside() {
      return new IllegalArgumentException("a cell is beyond the last row or column of a sheet");
    }
  }
}
