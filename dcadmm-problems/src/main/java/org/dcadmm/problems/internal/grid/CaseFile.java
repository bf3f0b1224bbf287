package org.dcadmm.problems.internal.grid;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.problems.internal.text.Lines;
import org.dcadmm.problems.internal.text.NumberScanner;
import org.dcadmm.problems.internal.text.Words;

/**
 * The tables of a MATPOWER case. The file is MATLAB code, of which only literals and the arithmetic
 * of {@link CaseExpression} are understood; anything else could change the data, and so is refused.
 */
public final class CaseFile {
  private static final Pattern ASSIGNMENT =
      Pattern.compile("(?:\\w+\\.)?([A-Za-z][\\w.]*)\\s*=\\s*");
  private static final Pattern FRAME =
      Pattern.compile("function\\b.*|(?:endfunction|\\w+\\s*=\\s*struct(?:\\(\\))?)\\s*(?:[;,]|$)");
  private static final Pattern COLUMN_NAMES =
      Pattern.compile("\\[([\\w\\s,~]*)]\\s*=\\s*(idx_\\w+)(?:\\(\\))?");
  private static final Pattern TOGGLE =
      Pattern.compile(
          "\\w+\\s*=\\s*toggle_(dcline|iflims|softlims|reserves)\\(\\s*\\w+\\s*,\\s*['\"](on|off)\\s*\\)");
  private static final Set<String> KNOWN_STRINGS =
      Set.of("on", "off", "none", "remove", "replace", "scale", "shift");
  private static final Pattern BLOCK_START =
      Pattern.compile("(?:if|for|parfor|while|switch|try)\\b");
  private static final Pattern ROW_VECTOR =
      Pattern.compile("\\[\\s*+\\w[\\w\\s,.:]*+]\\s*+(?:;|$)");
  private static final Pattern TIGHT_COMMA = Pattern.compile("\\d,\\d");
  private static final Pattern BLANKS_ALONE = Pattern.compile("\\d\\s+-?\\d");
  private static final Set<String> NEEDED =
      Set.of("basemva", "bus", "gen", "branch", "gencost", "dcline", "dclinecost");

  private final Lines lines;
  private final NumberScanner scanner = new NumberScanner();
  private final CaseWorkspace workspace;
  private String rest = "";
  private final Map<String, String> switches = new HashMap<>();
  private final Map<String, CaseField> fields = new LinkedHashMap<>();
  private boolean returned;

  public CaseFile(Lines lines) {
    this.lines = lines;
    workspace = new CaseWorkspace(lines);
    while (!returned && hasStatement()) {
      readStatement();
    }
    if (toggle("reserves").equals("on")) {
      throw error(
          "toggle_reserves switches on reserve requirements, which are not supported. Remove the call to solve the case without them.");
    }
    warnIfLeftOut("if", "iflims", "interface limits");
    warnIfLeftOut("softlims", "softlims", "soft limits");
  }

  private void warnIfLeftOut(String struct, String extension, String what) {
    if (toggle(extension).isEmpty() && !fieldsOf(struct).isEmpty()) {
      lines.warnOfFile(
          "the %s in mpc.%s are left out, as in MATPOWER. To apply them, end the case with mpc = toggle_%s(mpc, 'on');"
              .formatted(what, struct, extension));
    }
  }

  /** Returns what was assigned to mpc.if or mpc.softlims, by names such as {@code if.map}. */
  Map<String, CaseField> fieldsOf(String struct) {
    Map<String, CaseField> found = new LinkedHashMap<>(fields);
    found.keySet().removeIf(name -> !(name + ".").startsWith(struct + "."));
    return found;
  }

  void warn(String message) {
    lines.warnOfFile(message);
  }

  List<CaseRow> table(String name) {
    return optionalTable(name)
        .orElseThrow(
            () ->
                error(
                    "mpc."
                        + name
                        + " is missing. A case for optimal power flow needs baseMVA, bus, gen, branch and gencost."));
  }

  Optional<List<CaseRow>> optionalTable(String name) {
    return workspace.table(name);
  }

  /** Returns the last argument of a call such as toggle_dcline: on, off or, with none, nothing. */
  String toggle(String extension) {
    return switches.getOrDefault(extension, "");
  }

  InvalidInputException error(String message) {
    return lines.fileError(message);
  }

  private boolean hasStatement() {
    while (skipSeparators().isEmpty()) {
      if (!nextLine()) {
        return false;
      }
    }
    return true;
  }

  private void readStatement() {
    Matcher frame = FRAME.matcher(rest);
    Matcher toggle = TOGGLE.matcher(rest);
    Matcher assignment = ASSIGNMENT.matcher(rest);
    if (frame.lookingAt()) {
      rest = rest.substring(frame.end());
      return;
    }
    if (toggle.lookingAt()) {
      switches.put(toggle.group(1), toggle.group(2));
      rest = rest.substring(toggle.end());
    } else if (assignment.lookingAt()) {
      rest = rest.substring(assignment.end());
      readAssignment(assignment.group(1), assignment.group().contains("."));
    } else {
      execute(takeStatement());
    }
    String after = Words.trim(rest);
    if (!after.isEmpty() && after.charAt(0) != ';' && after.charAt(0) != ',') {
      throw workspace.unsupported(after);
    }
  }

  private void readAssignment(String name, boolean isField) {
    if (NEEDED.contains(Words.lower(name))) {
      workspace.define(name, readTable(name));
    } else if (isField && name.matches("(if|softlims)(\\..*)?")) {
      int line = lines.number();
      fields.put(name, new CaseField(lines, line, name, takeValue(name), this::value));
    } else if (isField) {
      passOver(name, true);
    } else if (rest.isEmpty() || "[{'\"".indexOf(rest.charAt(0)) < 0 || isRowVector()) {
      workspace.define(name, CaseExpression.evaluate(takeStatement(), workspace));
    } else {
      workspace.undefine(name);
      passOver(name, false);
    }
  }

  private boolean isRowVector() {
    return ROW_VECTOR.matcher(rest).lookingAt();
  }

  private void execute(String statement) {
    Matcher names = COLUMN_NAMES.matcher(statement);
    if (names.matches()) {
      List<String> given = Words.of(names.group(1).replace(',', ' '));
      List<Integer> values = List.copyOf(CaseConstants.of(names.group(2)).values());
      if (given.size() > values.size()) {
        throw workspace.unsupported(statement);
      }
      for (int k = 0; k < given.size(); k++) {
        workspace.define(given.get(k), values.get(k));
      }
    } else if (statement.equals("define_constants")) {
      CaseConstants.all().forEach((name, value) -> workspace.define(name, value));
    } else if (statement.matches("if\\b.*")) {
      if (scalar(statement.substring(2)) == 0) {
        skipBlock();
      }
    } else if (statement.equals("return")) {
      returned = true;
    } else if (!isEnd(statement)) {
      CaseExpression.assign(statement, workspace);
    }
  }

  /** Passes over the body of an {@code if} whose condition is false. */
  private void skipBlock() {
    int opened = lines.number();
    for (int depth = 1; depth > 0; ) {
      if (!hasStatement()) {
        throw lines.errorAt(opened, "this if has no end. Check that the file is complete.");
      }
      String statement = takeStatement();
      if (depth == 1 && statement.matches("else(if)?\\b.*")) {
        throw workspace.unsupported(statement);
      }
      depth += (BLOCK_START.matcher(statement).lookingAt() ? 1 : 0) - (isEnd(statement) ? 1 : 0);
    }
  }

  private static boolean isEnd(String statement) {
    return statement.matches("end(if|for|while|switch)?");
  }

  private double scalar(String expression) {
    CaseExpression.Value value = CaseExpression.evaluate(expression, workspace);
    if (!value.isScalar()) {
      throw workspace.unsupported(expression);
    }
    return value.entries[0];
  }

  private List<CaseRow> readTable(String name) {
    List<CaseRow> rows = new ArrayList<>();
    if (!rest.startsWith("[")) {
      String value = takeUntil(';');
      if (!name.equalsIgnoreCase("baseMVA")) {
        throw workspace.unsupported(value);
      }
      addRow(name, List.of(value), rows);
      return rows;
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
    return CaseCells.split(row);
  }

  private void addRow(String table, List<String> cells, List<CaseRow> rows) {
    if (cells.isEmpty()) {
      return;
    }
    var row = new CaseRow(lines, table, cells, cells.stream().mapToDouble(this::value).toArray());
    // A cost says how many of its columns count, so those rows may differ.
    if (!rows.isEmpty()
        && rows.get(0).size() != row.size()
        && !Words.lower(table).endsWith("cost")) {
      throw row.error(
          "the row has "
              + row.size()
              + " columns but the first has "
              + rows.get(0).size()
              + ". Give all rows the same columns, with decimal points.");
    }
    rows.add(row);
  }

  /** Returns NaN for a word that stands for nothing, which is harmless in a column not used. */
  private double value(String cell) {
    double number = scanner.lenient(cell);
    boolean unknown =
        Double.isNaN(number)
            && cell.matches("[\\w'\"]+")
            && workspace.variable(cell).isEmpty()
            && workspace.table(cell).isEmpty();
    return Double.isNaN(number) && !unknown ? scalar(cell) : number;
  }

  /** Takes a value to its end, with a semicolon for each line break between its brackets. */
  private String takeValue(String name) {
    int opened = lines.number();
    var value = new StringBuilder();
    int depth = 0;
    int k = 0;
    for (;
        depth > 0 || (k < rest.length() && rest.charAt(k) != ';' && rest.charAt(k) != ',');
        k++) {
      while (k == rest.length()) {
        lines.reserve(2L * k);
        if (!nextLine()) {
          throw neverClosed(name, opened);
        }
        value.append(';');
        k = 0;
      }
      char c = rest.charAt(k);
      depth += ("[{(".indexOf(c) >= 0 ? 1 : 0) - ("]})".indexOf(c) >= 0 ? 1 : 0);
      value.append(c);
    }
    rest = rest.substring(k);
    return Words.trim(value.toString());
  }

  /** Passes over a value that the DC model does not use. */
  private void passOver(String name, boolean isField) {
    int opened = lines.number();
    boolean isTable = isField && rest.startsWith("[");
    boolean filled = takeValue(name).chars().anyMatch(Character::isDigit);
    if (filled && isField && Set.of("A", "N", "H", "Cw").contains(name)) {
      throw lines.errorAt(
          opened,
          "mpc."
              + name
              + " adds constraints or costs of the user's own, which are not supported. Remove them to solve the standard model.");
    }
    if (filled
        && (isTable ? !name.equals("areas") : name.matches("storage|switch|reserves\\.req"))) {
      lines.warnAt(
          opened, "mpc." + name + " is not part of the standard DC model and is left out.");
    }
  }

  /** Takes the line up to a comma or semicolon that is outside all brackets. */
  private String takeStatement() {
    int k = 0;
    for (int open = 0; k < rest.length() && (open > 0 || ";,".indexOf(rest.charAt(k)) < 0); k++) {
      open +=
          ("[{(".indexOf(rest.charAt(k)) >= 0 ? 1 : 0)
              - ("]})".indexOf(rest.charAt(k)) >= 0 ? 1 : 0);
    }
    String taken = Words.trim(rest.substring(0, k));
    rest = rest.substring(k);
    return taken;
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
   * Appends a line without its comment and with its strings, but for the known ones, emptied;
   * returns whether it goes on.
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
        int close = Math.max(k, line.indexOf(c, k + 1));
        String string = Words.lower(line.substring(Math.min(k + 1, close), close));
        code.append(KNOWN_STRINGS.contains(string) ? string : "");
        k = close;
      }
    }
    return false;
  }

  private InvalidInputException neverClosed(String name, int line) {
    return lines.errorAt(
        line,
        "the bracket that opens " + name + " is never closed. Check that the file is complete.");
  }
}
