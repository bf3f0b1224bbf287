package org.dcadmm.problems.io;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.dcadmm.api.Matrix;

/** Reads a data set from delimited text: one column of labels, and features in all the others. */
final class CsvDataReader {
  private final Table table;
  private final DataSet.Options options;
  private final int label;
  private final int[] features;

  private CsvDataReader(Table table, DataSet.Options options) {
    this.table = table;
    this.options = options;
    boolean[] dropped = new boolean[table.width()];
    options.drop().forEach(column -> drop(column, dropped));
    int[] kept = IntStream.range(0, dropped.length).filter(j -> !dropped[j]).toArray();
    if (kept.length < 2) {
      throw table
          .lines()
          .fileError(
              "only "
                  + kept.length
                  + " column is left to read, but a data set needs a label and a feature."
                  + " Separate columns by commas, semicolons, tabs, bars or blanks.");
    }
    label = options.label().map(column -> find(column, "--label")).orElse(kept[kept.length - 1]);
    if (dropped[label]) {
      throw table
          .lines()
          .fileError(
              table.describe(label) + " is both the label and dropped. Take it out of --drop.");
    }
    features = Arrays.stream(kept).filter(j -> j != label).toArray();
    if (features[0] == 0) {
      table.refuseRowNumbers("Leave it out with --drop 1.");
    } else {
      table.allowTextInFirstColumn();
    }
  }

  static DataSet read(Path file, DataSet.Options options) {
    try (var table = new Table(file)) {
      if (table.width() == 0 && !table.advance()) {
        throw table.noData();
      }
      return new CsvDataReader(table, options).read();
    }
  }

  private DataSet read() {
    var values = new Pile(table.lines(), false);
    var labels = new Labels(table.lines(), "the label, " + table.describe(label) + ",");
    double[] row = new double[features.length];
    int skipped = 0;
    while (table.advance()) {
      if (readFeatures(row) && readLabel(labels)) {
        for (double value : row) {
          values.add(value);
        }
      } else {
        skipped++;
      }
    }
    if (labels.size() == 0) {
      throw skipped == 0
          ? table.noData()
          : table
              .lines()
              .fileError(
                  "every row has a missing value. Leave out the columns at fault with --drop COLUMNS.");
    }
    return labels.attachTo(
        Matrix.dense(labels.size(), features.length, values.takeValues()), featureNames(), skipped);
  }

  /** Returns false for a row that is to be skipped. */
  private boolean readFeatures(double[] row) {
    for (int j = 0; j < features.length; j++) {
      int column = features[j];
      row[j] = table.number(column);
      if (Double.isFinite(row[j])) {
        continue;
      }
      String dropIt = "leave the column out with --drop " + (column + 1);
      if (!table.isMissing(column)) {
        throw table.badCell(
            column,
            "Correct it, "
                + dropIt
                + ", or if it holds the classes, use --label "
                + (column + 1)
                + ".");
      }
      if (!options.skipIncomplete()) {
        throw table.badCell(
            column, "Fill it in, pass over such rows with --skip-incomplete, or " + dropIt + ".");
      }
      return false;
    }
    return true;
  }

  private boolean readLabel(Labels labels) {
    double number = table.number(label);
    if (Double.isFinite(number)) {
      labels.add(number);
    } else if (!Double.isNaN(number)) {
      throw table.badCell(label, "Correct it.");
    } else if (!Numbers.isMissing(table.text(label))) {
      labels.add(table.text(label));
    } else if (options.skipIncomplete()) {
      return false;
    } else {
      throw table.badCell(label, "Fill it in, or pass over such rows with --skip-incomplete.");
    }
    return true;
  }

  private List<String> featureNames() {
    List<String> names = new ArrayList<>();
    Set<String> seen = new HashSet<>();
    for (int column : features) {
      String name = table.names().isEmpty() ? "" : table.names().get(column);
      name = name.isEmpty() ? "x" + (names.size() + 1) : name.replaceAll("\\s+", " ");
      names.add(seen.add(name) ? name : name + " (column " + (column + 1) + ")");
    }
    return names;
  }

  private void drop(String columns, boolean[] dropped) {
    if (columns.matches("\\d+-\\d+") && !table.names().contains(columns)) {
      int first = position(columns.substring(0, columns.indexOf('-')), "--drop");
      int last = position(columns.substring(columns.indexOf('-') + 1), "--drop");
      Arrays.fill(dropped, Math.min(first, last), Math.max(first, last) + 1, true);
    } else {
      dropped[find(columns, "--drop")] = true;
    }
  }

  /** Finds a column by its name, then by its name in any case, then by its position. */
  private int find(String written, String option) {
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
