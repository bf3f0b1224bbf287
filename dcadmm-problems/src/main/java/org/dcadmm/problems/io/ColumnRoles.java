package org.dcadmm.problems.io;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.IntStream;

/** What the options make of each column of a table. Columns count from 0. */
final class ColumnRoles {
  final int[] features;
  final int label;
  final OptionalInt weights;
  final OptionalInt offset;
  final boolean[] categorical;

  /** The empty columns without a name that spreadsheets leave between others. */
  final int[] spacers;

  /** The columns to drop that are not here, as is allowed if other sites have them. */
  final List<String> absentDrops;

  private final TableCursor table;
  private final ColumnSelector selector;

  /** The option that has claimed each column, or nothing. */
  private final String[] claims;

  ColumnRoles(TableCursor table, DataSet.Options options, boolean amongSites) {
    this.table = table;
    selector = new ColumnSelector(table);
    absentDrops =
        options.drop().stream().filter(name -> amongSites && selector.lacks(name)).toList();
    boolean[] dropped =
        selector.select(
            options.drop().stream().filter(name -> !absentDrops.contains(name)).toList(), "--drop");
    categorical = selector.select(options.categorical(), "--categorical");
    claims = new String[dropped.length];
    Arrays.setAll(claims, j -> dropped[j] ? "--drop" : "");
    weights = claim(options.weights(), "--weights");
    offset = claim(options.offset(), "--offset");
    label =
        options
            .label()
            .or(() -> options.defaultLabel().filter(name -> !selector.lacks(name)))
            .map(column -> selector.find(column, "--label"))
            .orElseGet(this::lastFree);
    claim(label, "--label");
    spacers = free().filter(table::isSpacer).toArray();
    Arrays.stream(spacers).forEach(j -> claims[j] = "--drop");
    if (claims[0].isEmpty()
        && !categorical[0]
        && table.skipRowNames("Leave it out with --drop 1.")) {
      claims[0] = "--drop";
    }
    if (claims[0].equals("--drop") || label == 0 || categorical[0] || !table.beginsWithNumbers(0)) {
      table.allowTextInFirstColumn();
    }
    features = free().toArray();
  }

  /** Returns the features, any weights and offset, and the label. */
  IntStream inOrder() {
    return IntStream.concat(
        IntStream.concat(Arrays.stream(features), weights.stream()),
        IntStream.concat(offset.stream(), IntStream.of(label)));
  }

  private IntStream free() {
    return IntStream.range(0, claims.length).filter(j -> claims[j].isEmpty());
  }

  private int lastFree() {
    return free()
        .max()
        .orElseThrow(
            () -> table.lines().fileError("every column is dropped. Keep at least the label."));
  }

  private OptionalInt claim(Optional<String> column, String option) {
    return column.stream().mapToInt(name -> claim(selector.find(name, option), option)).findFirst();
  }

  private int claim(int column, String option) {
    String other =
        claims[column].isEmpty() && categorical[column] ? "--categorical" : claims[column];
    if (!other.isEmpty()) {
      throw table
          .lines()
          .fileError(
              "%s is both %s and %s. Take it out of %s, or choose another column with %s."
                  .formatted(table.describe(column), role(option), role(other), other, option));
    }
    claims[column] = option;
    return column;
  }

  private static String role(String option) {
    return switch (option) {
      case "--drop" -> "dropped";
      case "--categorical" -> "a category";
      default -> "the " + option.substring(2);
    };
  }
}
