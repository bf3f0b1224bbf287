package org.dcadmm.problems.io;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.dcadmm.api.InvalidInputException;

/**
 * The tables of a MATPOWER case. The file is MATLAB code, of which only assignments of literals are
 * understood; anything else could change the data, and so is refused.
 */
final class CaseFile {
  private static final Pattern ASSIGNMENT =
      Pattern.compile("(?:\\w+\\.)?([A-Za-z][\\w.]*)\\s*=\\s*");
  private static final Pattern FRAME =
      Pattern.compile(
          "function\\b.*|(?:end|endfunction|return|define_constants|\\w+\\s*=\\s*struct(?:\\(\\))?)\\s*(?:[;,]|$)");
  private static final Pattern TIGHT_COMMA = Pattern.compile("\\d,\\d");
  private static final Pattern BLANKS_ALONE = Pattern.compile("\\d\\s+-?\\d");
  private static final Set<String> NEEDED = Set.of("basemva", "bus", "gen", "branch", "gencost");

  /** One row of a table. Only the cells that are asked for need to be numbers. */
  final class Row {
    private final String table;
    private final List<String> cells;
    private final int line;

    private Row(String table, List<String> cells, int line) {
      this.table = table;
      this.cells = cells;
      this.line = line;
    }

    int size() {
      return cells.size();
    }

    /** Returns a number that may be infinite. Columns count from 1, as in MATPOWER's manual. */
    double limit(int column, String name) {
      if (column > size()) {
        throw error(
            "the row has "
                + size()
                + " columns, and so lacks "
                + name
                + " (column "
                + column
                + "). Complete it.");
      }
      double value = scanner.lenient(cells.get(column - 1));
      if (Double.isNaN(value)) {
        throw notA("number", column, name);
      }
      return value;
    }

    double number(int column, String name) {
      double value = limit(column, name);
      if (Double.isInfinite(value)) {
        throw notA("finite number", column, name);
      }
      return value;
    }

    long whole(int column, String name) {
      double value = number(column, name);
      if (value != Math.rint(value) || Math.abs(value) > 1e15) {
        throw notA("whole number", column, name);
      }
      return (long) value;
    }

    InvalidInputException error(String message) {
      return lines.errorAt(line, "in " + table + ", " + message);
    }

    private InvalidInputException notA(String wanted, int column, String name) {
      return error(
          name
              + " (column "
              + column
              + ") is "
              + Lines.quoted(cells.get(column - 1))
              + ". Write a "
              + wanted
              + " there.");
    }
  }

  private final Lines lines;
  private final NumberScanner scanner = new NumberScanner();
  private final Map<String, List<Row>> tables = new HashMap<>();
  private String rest = "";

  CaseFile(Lines lines) {
    this.lines = lines;
    while (nextLine()) {
      while (!skipSeparators().isEmpty()) {
        readStatement();
      }
    }
  }

  List<Row> table(String name) {
    List<Row> rows = tables.get(Words.lower(name));
    if (rows == null) {
      throw lines.fileError(
          "mpc."
              + name
              + " is missing. A case for optimal power flow needs baseMVA, bus, gen, branch and gencost.");
    }
    return rows;
  }

  InvalidInputException error(String message) {
    return lines.fileError(message);
  }

  private void readStatement() {
    Matcher frame = FRAME.matcher(rest);
    if (frame.lookingAt()) {
      rest = rest.substring(frame.end());
      return;
    }
    Matcher assignment = ASSIGNMENT.matcher(rest);
    if (!assignment.lookingAt()) {
      throw code(rest);
    }
    String name = assignment.group(1);
    rest = rest.substring(assignment.end());
    if (NEEDED.contains(Words.lower(name))) {
      tables.put(Words.lower(name), readTable(name));
    } else {
      passOver(name, assignment.group().contains("."));
    }
    String after = Words.trim(rest);
    if (!after.isEmpty() && after.charAt(0) != ';' && after.charAt(0) != ',') {
      throw code(after);
    }
  }

  private List<Row> readTable(String name) {
    List<Row> rows = new ArrayList<>();
    if (!rest.startsWith("[")) {
      String value = takeUntil(';');
      if (!name.equalsIgnoreCase("baseMVA") || Words.of(value).size() != 1) {
        throw code(value);
      }
      return List.of(new Row(name, Words.of(value), lines.number()));
    }
    int opened = lines.number();
    rest = rest.substring(1);
    while (true) {
      for (String row : takeUntil(']').split(";", -1)) {
        addRow(name, cells(row), rows);
      }
      if (!rest.isEmpty()) {
        rest = rest.substring(1);
        return rows;
      }
      if (!nextLine()) {
        throw neverClosed(name, opened);
      }
    }
  }

  private List<String> cells(String row) {
    if (row.contains(",") && TIGHT_COMMA.matcher(row).find() && BLANKS_ALONE.matcher(row).find()) {
      throw lines.error(
          "the row seems to have decimal commas, but a comma separates columns here. Write decimal points.");
    }
    return Words.of(row.replace(',', ' '));
  }

  private void addRow(String table, List<String> cells, List<Row> rows) {
    if (cells.isEmpty()) {
      return;
    }
    var row = new Row(table, cells, lines.number());
    // A cost says how many of its columns count, so those rows may differ.
    if (!rows.isEmpty() && rows.get(0).size() != row.size() && !table.equalsIgnoreCase("gencost")) {
      throw row.error(
          "the row has "
              + row.size()
              + " columns but the first has "
              + rows.get(0).size()
              + ". Give all rows the same columns, with decimal points.");
    }
    for (String cell : cells) {
      if (cell.length() == 1 && "+-*/^".contains(cell)) {
        throw code(String.join(" ", cells));
      }
    }
    rows.add(row);
  }

  /** Passes over a value that the DC model does not use. */
  private void passOver(String name, boolean isField) {
    int opened = lines.number();
    boolean literal = !rest.isEmpty() && "[{'\"0123456789+-.".indexOf(rest.charAt(0)) >= 0;
    if (!literal && !isField) {
      throw code(name + " = " + rest);
    }
    boolean filled = false;
    int depth = 0;
    int k = 0;
    for (;
        depth > 0 || (k < rest.length() && rest.charAt(k) != ';' && rest.charAt(k) != ',');
        k++) {
      while (k == rest.length()) {
        if (!nextLine()) {
          throw neverClosed(name, opened);
        }
        k = 0;
      }
      char c = rest.charAt(k);
      depth += ("[{(".indexOf(c) >= 0 ? 1 : 0) - ("]})".indexOf(c) >= 0 ? 1 : 0);
      filled |= Character.isDigit(c);
    }
    rest = rest.substring(k);
    if (filled && isField && Set.of("A", "N", "H", "Cw").contains(name)) {
      throw lines.errorAt(
          opened,
          "mpc."
              + name
              + " adds constraints or costs of the user's own, which are not supported. Remove them to solve the standard model.");
    }
    if (filled
        && (Set.of("dcline", "storage", "switch").contains(name)
            || name.equals("if.lims")
            || name.equals("reserves.req"))) {
      lines.warnAt(
          opened, "mpc." + name + " is not part of the standard DC model and is left out.");
    }
  }

  private String takeUntil(char stop) {
    int end = rest.indexOf(stop) < 0 ? rest.length() : rest.indexOf(stop);
    String taken = rest.substring(0, end);
    rest = rest.substring(end);
    return taken;
  }

  private String skipSeparators() {
    int k = 0;
    while (k < rest.length()
        && (Words.isBlank(rest.charAt(k)) || rest.charAt(k) == ';' || rest.charAt(k) == ',')) {
      k++;
    }
    rest = rest.substring(k);
    return rest;
  }

  /** Moves to the next line of code, joined with any that continue it. */
  private boolean nextLine() {
    var code = new StringBuilder();
    int blockComments = 0;
    while (lines.advance()) {
      String line = Words.trim(lines.text());
      if (line.equals("%{")) {
        blockComments++;
      } else if (blockComments > 0) {
        blockComments -= line.equals("%}") ? 1 : 0;
      } else if (!appendCode(line, code)) {
        rest = code.toString();
        return true;
      }
    }
    rest = code.toString();
    return !rest.isEmpty();
  }

  /**
   * Appends a line without its comment and with its strings emptied; returns whether it goes on.
   */
  private static boolean appendCode(String line, StringBuilder code) {
    for (int k = 0; k < line.length(); k++) {
      char c = line.charAt(k);
      if (c == '%' || c == '#') {
        break;
      }
      if (line.startsWith("...", k)) {
        code.append(' ');
        return true;
      }
      code.append(c);
      boolean transposes =
          c == '\'' && k > 0 && (line.charAt(k - 1) == ']' || line.charAt(k - 1) == ')');
      if ((c == '\'' || c == '"') && !transposes) {
        k = Math.max(k, line.indexOf(c, k + 1));
      }
    }
    return false;
  }

  private InvalidInputException neverClosed(String name, int line) {
    return lines.errorAt(
        line,
        "the bracket that opens " + name + " is never closed. Check that the file is complete.");
  }

  private InvalidInputException code(String text) {
    return lines.error(
        Lines.quoted(text)
            + " is MATLAB code, which is not run. Write the case out as plain tables with savecase('plain.m', loadcase(name)).");
  }
}
