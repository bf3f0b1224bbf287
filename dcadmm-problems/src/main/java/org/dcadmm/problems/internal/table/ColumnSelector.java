package org.dcadmm.problems.internal.table;

import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.dcadmm.problems.internal.readers.Suggestions;
import org.dcadmm.problems.internal.text.Lines;
import org.dcadmm.problems.internal.text.Words;

/**
 * Finds the columns that an option names: by name, by position from 1, or by a range such as 2-5.
 */
public final class ColumnSelector {
  private final TableCursor table;
  private List<String> normalised = List.of();

  public ColumnSelector(TableCursor table) {
    this.table = table;
  }

  public boolean[] select(List<String> columns, String option) {
    boolean[] marked = new boolean[table.width()];
    columns.forEach(column -> mark(column, option, marked));
    return marked;
  }

  /** Returns whether this is neither a position, a range, nor a name that the table has. */
  public boolean lacks(String written) {
    String column = Words.trim(written);
    return !column.matches("\\d+(-\\d+)?") && matching(column::equalsIgnoreCase).length == 0;
  }

  private void mark(String columns, String option, boolean[] marked) {
    if (columns.matches("\\d+-\\d+") && !table.names().contains(columns)) {
      int first = position(columns.substring(0, columns.indexOf('-')), option);
      int last = position(columns.substring(columns.indexOf('-') + 1), option);
      Arrays.fill(marked, Math.min(first, last), Math.max(first, last) + 1, true);
    } else {
      marked[find(columns, option)] = true;
    }
  }

  /** Finds a column by its name, then by its name in any case, then by its position. */
  public int find(String written, String option) {
    String column = Words.trim(written);
    int[] found = matching(column::equals);
    if (found.length == 0) {
      found = matching(column::equalsIgnoreCase);
    }
    if (found.length > 1) {
      throw table
          .lines()
          .fileError(
              "columns "
                  + (found[0] + 1)
                  + " and "
                  + (found[1] + 1)
                  + " are both named "
                  + Lines.quoted(column)
                  + ". Give "
                  + option
                  + " a position instead.");
    }
    if (found.length == 1
        && column.matches("\\d+")
        && !column.equals(String.valueOf(found[0] + 1))) {
      table
          .lines()
          .warnOfFile(
              option
                  + " "
                  + column
                  + " is taken as a name, not a position: "
                  + table.describe(found[0])
                  + ".");
    }
    return found.length == 1 ? found[0] : position(column, option);
  }

  /** Finds a formula's column, which a position cannot stand for. */
  public int findInFormula(String column) {
    List<String> names = normalisedNames();
    int[] found =
        IntStream.range(0, names.size()).filter(j -> names.get(j).equals(column)).toArray();
    if (found.length == 0) {
      found =
          IntStream.range(0, names.size())
              .filter(j -> names.get(j).equalsIgnoreCase(column))
              .toArray();
    }
    if (found.length != 1 || column.isEmpty()) {
      throw table
          .lines()
          .fileError(
              found.length > 1
                  ? "several columns are named %s, which the formula has. Rename one."
                      .formatted(Lines.quoted(column))
                  : "there is no column %s, which the formula has. %s"
                      .formatted(Lines.quoted(column), Suggestions.insteadOf(column, names)));
    }
    return found[0];
  }

  public List<String> normalisedNames() {
    if (normalised.isEmpty()) {
      normalised = table.names().stream().map(Words::normalised).toList();
    }
    return normalised;
  }

  private int[] matching(Predicate<String> test) {
    return IntStream.range(0, table.names().size())
        .filter(j -> test.test(table.names().get(j)))
        .toArray();
  }

  private int position(String column, String option) {
    int position = column.matches("\\d{1,9}") ? Integer.parseInt(column) : 0;
    if (position < 1 || position > table.width()) {
      String names =
          table.names().stream().limit(40).map(Lines::quoted).collect(Collectors.joining(", "));
      throw table
          .lines()
          .fileError(
              "there is no column "
                  + Lines.quoted(column)
                  + " for "
                  + option
                  + ". Give a position from 1 to "
                  + table.width()
                  + (names.isEmpty()
                      ? "; the file has no header."
                      : ", or a name: " + names + "."));
    }
    return position - 1;
  }
}
