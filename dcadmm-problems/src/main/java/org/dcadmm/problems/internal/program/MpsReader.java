package org.dcadmm.problems.internal.program;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.problems.internal.text.Lines;
import org.dcadmm.problems.internal.text.NumberScanner;
import org.dcadmm.problems.internal.text.Numbers;
import org.dcadmm.problems.internal.text.Words;

/** Reads MPS and QPS: as fields between blanks or, if that fails, by fixed columns. */
public final class MpsReader {
  private enum Section {
    NAME,
    OBJSENSE,
    OBJNAME,
    ROWS,
    COLUMNS,
    RHS,
    RANGES,
    BOUNDS,
    QUADOBJ,
    QSECTION,
    QMATRIX,
    ENDATA
  }

  private static final Map<String, Section> SECTIONS =
      Arrays.stream(Section.values()).collect(Collectors.toMap(Section::name, section -> section));
  private static final Set<String> UNSUPPORTED =
      Set.of(
          "SOS",
          "SETS",
          "QCMATRIX",
          "CSECTION",
          "INDICATORS",
          "GENCONS",
          "PWLOBJ",
          "LAZYCONS",
          "USERCUTS");
  private static final Set<String> BOUNDS_WITHOUT_VALUE = Set.of("FR", "MI", "PL");

  private static final double INFINITE = 1e20;

  private static final int MOST_NAMED_COLUMNS = 10;

  private final Lines lines;
  private final boolean fixed;
  private final Numbers numbers;
  private final MpsModel model;
  private final Map<Section, String> firstSets = new HashMap<>();
  // Held back until this way of reading the file has succeeded.
  private final Map<String, Integer> warnings = new LinkedHashMap<>();
  private Section section = Section.NAME;
  private boolean ended;
  private boolean betweenIntegerMarkers;
  private String lastColumn = "";
  private final Set<String> warnedOf = new HashSet<>();

  private MpsReader(Lines lines, boolean fixed) {
    this.lines = lines;
    this.fixed = fixed;
    numbers = new Numbers(lines);
    model = new MpsModel(lines);
  }

  public static Program read(Path file) {
    try (var free = new Lines(file)) {
      try {
        return new MpsReader(free, false).read();
      } catch (InvalidInputException asFree) {
        try (var fixed = new Lines(file)) {
          try {
            return new MpsReader(fixed, true).read();
          } catch (InvalidInputException asFixed) {
            // The reading that got further is the one that the author meant.
            throw fixed.number() > free.number() ? asFixed : asFree;
          }
        }
      }
    }
  }

  private Program read() {
    while (lines.advance()) {
      String line = lines.text();
      List<String> words = Words.of(line);
      if (words.isEmpty() || isComment(line, words.get(0))) {
        noteSenseComment(line);
      } else if (!opensSection(line, words) && section != Section.ENDATA) {
        readData(line, words);
      }
    }
    if (section != Section.ENDATA) {
      throw lines.fileError(
          "there is no ENDATA line, so the file may be cut short. If it is complete, end it with ENDATA.");
    }
    numbers.finish();
    Program program = model.build();
    warnings.forEach((message, line) -> lines.warnAt(line, message));
    return program;
  }

  private boolean isComment(String line, String first) {
    return line.charAt(0) == '*'
        || first.equals("*")
        || (line.charAt(0) == '#' && (first.equals("#") || section == Section.NAME));
  }

  /** Unless asked for OBJSENSE, PuLP states the sense in this comment and nowhere else. */
  private void noteSenseComment(String line) {
    if (section == Section.NAME && Words.trim(line).equalsIgnoreCase("*SENSE:Maximize")) {
      model.maximises = true;
      warnings.put("the comment *SENSE:Maximize is taken to mean OBJSENSE MAX.", lines.number());
    }
  }

  private boolean opensSection(String line, List<String> words) {
    String keyword = Words.upper(words.get(0));
    boolean atMargin = !Words.isBlank(line.charAt(0));
    if (UNSUPPORTED.contains(keyword)
        && (words.size() == 1
            || (atMargin && words.size() == 2)
            || (atMargin && keyword.equals("CSECTION")))) {
      throw lines.error(
          "the section "
              + keyword
              + " is not supported. Only linear rows, bounds and a quadratic cost are; cones and balls go in a problem file.");
    }
    Section opened = SECTIONS.get(keyword.equals("OBJSENS") ? "OBJSENSE" : keyword);
    if (opened == null) {
      return false;
    }
    boolean inPreamble = section.compareTo(Section.ROWS) < 0 || section == Section.ENDATA;
    boolean header =
        switch (opened) {
          case NAME -> inPreamble;
          case OBJSENSE, OBJNAME, QSECTION ->
              words.size() == 1 || (words.size() == 2 && (atMargin || inPreamble));
          default -> words.size() == 1;
        };
    if (header) {
      open(opened, words.subList(1, words.size()));
    }
    return header;
  }

  private void open(Section opened, List<String> rest) {
    // Some writers put the quadratic part after a first ENDATA, under a second NAME.
    if (ended && opened == Section.NAME) {
      return;
    }
    if (ended && opened.compareTo(Section.QUADOBJ) < 0) {
      throw lines.error(
          opened + " comes after ENDATA. Keep one problem to a file, with ENDATA last.");
    }
    section = opened;
    ended |= opened == Section.ENDATA;
    if (rest.isEmpty() || opened == Section.NAME) {
      return;
    }
    if (opened != Section.QSECTION) {
      readData(rest.get(0), rest);
    } else if (!model.isObjective(model.row(rest.get(0)))) {
      throw lines.error(
          "row "
              + Lines.quoted(rest.get(0))
              + " is quadratic, but only the cost may be. Cones and balls go in a problem file.");
    }
  }

  private void readData(String line, List<String> words) {
    switch (section) {
      case OBJSENSE -> readSense(String.join(" ", words));
      case OBJNAME -> model.objectiveName = Words.trim(line);
      case ROWS -> readRow(fields(line, words));
      case COLUMNS -> readColumn(line, words);
      case RHS, RANGES -> readSides(fields(line, words));
      case BOUNDS -> readBound(fields(line, words));
      case QUADOBJ, QSECTION, QMATRIX -> readQuadratic(fields(line, words));
      default ->
          throw lines.error(
              Lines.quoted(Words.trim(line))
                  + " is in no section. An MPS file has NAME, ROWS, COLUMNS and so on; begin a comment with *.");
    }
  }

  private void readSense(String word) {
    model.maximises =
        switch (Words.upper(word)) {
          case "MAX", "MAXIMIZE", "MAXIMISE" -> true;
          case "MIN", "MINIMIZE", "MINIMISE" -> false;
          default -> throw lines.error(Lines.quoted(word) + " is not a sense. Write MIN or MAX.");
        };
  }

  private void readRow(List<String> fields) {
    String kind = Words.upper(fields.get(0));
    if (fields.size() != 2 || !Set.of("N", "E", "L", "G").contains(kind)) {
      throw malformed(fields, "N, E, L or G and then a name");
    }
    model.addRow(kind.charAt(0), fields.get(1));
  }

  private void readColumn(String line, List<String> words) {
    if (line.indexOf('\'') >= 0 && Words.upper(line).contains("'MARKER'")) {
      betweenIntegerMarkers = !Words.upper(line).contains("'INTEND'");
      return;
    }
    if (betweenIntegerMarkers) {
      throw integers("the MARKER line above");
    }
    List<String> fields = fields(line, words);
    String name = fields.isEmpty() ? "" : fields.get(0);
    if (!name.equals(lastColumn) && model.hasColumn(name)) {
      warnOfColumn(
          name,
          "returns after other columns. Its entries are joined into one variable; some solvers make two.");
    }
    lastColumn = name;
    forEachPair(
        fields,
        (row, value) ->
            model.addCoefficient(
                model.row(row), model.declareColumn(fields.get(0)), numbers.finite(value)));
  }

  private void readSides(List<String> fields) {
    if (!fixed && fields.size() % 2 == 0) {
      fields.add(0, "");
    }
    forEachPair(
        fields,
        (name, word) -> {
          MpsModel.Row row = model.row(name);
          double value = model.isObjective(row) ? numbers.finite(word) : limit(word);
          if (!isInFirstSet(fields.get(0))) {
            return;
          }
          double earlier = section == Section.RHS ? row.rightSide : row.range;
          if (!Double.isNaN(earlier) && earlier != value) {
            throw lines.error(
                "row " + Lines.quoted(name) + " has two values under " + section + ". Keep one.");
          }
          if (section == Section.RHS) {
            row.rightSide = value;
          } else {
            row.range = value;
          }
        });
  }

  private void readBound(List<String> fields) {
    String kind = Words.upper(fields.get(0));
    if (Set.of("BV", "LI", "UI", "SC", "SI").contains(kind)) {
      throw integers("the bound type " + kind);
    }
    int needed = BOUNDS_WITHOUT_VALUE.contains(kind) ? 3 : 4;
    if (!fixed && (fields.size() == needed - 1 || (needed == 3 && isColumnAndValue(fields)))) {
      fields.add(1, "");
    }
    if (fields.size() < needed
        || fields.size() > 4
        || (needed == 4 && !Set.of("LO", "UP", "FX").contains(kind))) {
      throw malformed(
          fields,
          "LO, UP, FX, FR, MI or PL, a set's name, a column and, for the first three, a value");
    }
    if (!isInFirstSet(fields.get(1))) {
      return;
    }
    MpsModel.Column column = column(fields.get(2));
    if (!kind.equals("UP") && !kind.equals("PL")) {
      column.lower = needed == 3 ? Double.NEGATIVE_INFINITY : limit(fields.get(3));
    }
    if (!kind.equals("LO") && !kind.equals("MI")) {
      column.upper = needed == 3 ? Double.POSITIVE_INFINITY : limit(fields.get(3));
    }
  }

  /** Tells {@code MI x 0}, whose value means nothing, from {@code MI set x}. */
  private boolean isColumnAndValue(List<String> fields) {
    if (fields.size() != 3 || Double.isNaN(new NumberScanner().lenient(fields.get(2)))) {
      return false;
    }
    return !model.hasColumn(fields.get(2))
        || (model.hasColumn(fields.get(1)) && !fields.get(1).equals(firstSets.get(section)));
  }

  /** A variable that is in no row and has no linear cost need not be under COLUMNS. */
  private MpsModel.Column column(String name) {
    if (!model.hasColumn(name)) {
      warnOfColumn(
          name,
          "is not under COLUMNS, and is added as a new variable. Check its spelling and letter case.");
    }
    return model.declareColumn(name);
  }

  /** Names the first few columns of which something is to be said, and then stops. */
  private void warnOfColumn(String name, String message) {
    if (warnedOf.size() < MOST_NAMED_COLUMNS && warnedOf.add(name)) {
      String more = warnedOf.size() == MOST_NAMED_COLUMNS ? " Further columns are not named." : "";
      warnings.put("column " + Lines.quoted(name) + " " + message + more, lines.number());
    }
  }

  private void readQuadratic(List<String> fields) {
    forEachPair(
        fields,
        (other, value) ->
            model.addQuadratic(
                column(fields.get(0)),
                column(other),
                numbers.finite(value),
                section != Section.QMATRIX));
  }

  private void forEachPair(List<String> fields, BiConsumer<String, String> action) {
    if (fields.size() < 3 || fields.size() % 2 == 0) {
      throw malformed(fields, "a name and then pairs of a name and a value");
    }
    for (int k = 1; k < fields.size(); k += 2) {
      action.accept(fields.get(k), fields.get(k + 1));
    }
  }

  /** A line that names no set belongs to the first. */
  private boolean isInFirstSet(String set) {
    if (set.isEmpty() || firstSets.computeIfAbsent(section, key -> set).equalsIgnoreCase(set)) {
      return true;
    }
    warnings.putIfAbsent(
        "only the first set under " + section + " is used; the others are passed over.",
        lines.number());
    return false;
  }

  private double limit(String word) {
    double value = numbers.of(word);
    if (Double.isNaN(value)) {
      throw lines.error(Lines.quoted(word) + " is not a number. Correct it.");
    }
    return Math.abs(value) >= INFINITE ? Math.copySign(Double.POSITIVE_INFINITY, value) : value;
  }

  /** Returns a line's fields, up to any comment that begins with $ where a row could be named. */
  private List<String> fields(String line, List<String> words) {
    List<String> fields = fixed ? fixedFields(line) : words;
    int first = section == Section.ROWS ? 2 : 3;
    for (int k = section == Section.BOUNDS ? 4 : first; k < fields.size(); k++) {
      if (fields.get(k).startsWith("$") && !model.hasRow(fields.get(k))) {
        return new ArrayList<>(fields.subList(0, k));
      }
    }
    return fields;
  }

  private List<String> fixedFields(String line) {
    List<String> fields = FixedFields.of(line, lines);
    if (section != Section.ROWS && section != Section.BOUNDS && !fields.remove(0).isEmpty()) {
      throw lines.error("in fixed columns a name begins in column 5. Align it.");
    }
    if (section == Section.COLUMNS && !fields.isEmpty() && fields.get(0).isEmpty()) {
      throw lines.error("the column's name is missing. Repeat it on every line.");
    }
    return fields;
  }

  private InvalidInputException malformed(List<String> fields, String wanted) {
    return lines.error(
        Lines.quoted(Words.trim(String.join(" ", fields)))
            + " is neither a known section nor a line of "
            + section
            + ". Give "
            + wanted
            + ".");
  }

  private InvalidInputException integers(String cause) {
    return lines.error(
        cause
            + " declares integer or semi-continuous variables, which are not convex. Remove it to solve the continuous relaxation.");
  }
}
