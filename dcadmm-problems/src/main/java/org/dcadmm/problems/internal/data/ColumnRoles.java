package org.dcadmm.problems.internal.data;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dcadmm.problems.internal.formula.Formula;
import org.dcadmm.problems.internal.table.ColumnSelector;
import org.dcadmm.problems.internal.table.TableCursor;
import org.dcadmm.problems.internal.text.Lines;

/** What the options make of each column of a table. Columns count from 0. */
public final class ColumnRoles {
  /** Under a formula, its predictors' columns and then its others. */
  public final int[] features;

  /** A formula whose response is computed has none. */
  final OptionalInt label;

  final OptionalInt weights;
  public final OptionalInt offset;
  final boolean[] categorical;

  /** The formula, with the columns in the place of a dot and with any offset in it. */
  final Optional<Formula> formula;

  /** The empty columns without a name that spreadsheets leave between others. */
  final int[] spacers;

  /** The columns to drop that are not here, as is allowed if other sites have them. */
  final List<String> absentDrops;

  private final TableCursor table;
  private final ColumnSelector selector;

  /** The option that has claimed each column, or nothing. */
  private final String[] claims;

  public ColumnRoles(TableCursor table, TableOptions options, boolean amongSites) {
    this.table = table;
    selector = new ColumnSelector(table);
    absentDrops =
        options.given().drop().stream().filter(name -> amongSites && selector.lacks(name)).toList();
    boolean[] dropped =
        selector.select(
            options.given().drop().stream().filter(name -> !absentDrops.contains(name)).toList(),
            "--drop");
    categorical = selector.select(options.given().categorical(), "--categorical");
    claims = new String[dropped.length];
    Arrays.setAll(claims, j -> dropped[j] ? "--drop" : "");
    weights = claim(options.given().weights(), "--weights");
    OptionalInt offsets = claim(options.given().offset(), "--offset");
    Optional<Formula> given = options.formula();
    label =
        given.isPresent()
            ? claimResponse(given.get(), options)
            : OptionalInt.of(claimLabel(options));
    boolean takesAll = given.map(Formula::hasDot).orElse(true);
    spacers = free().filter(j -> takesAll && table.isSpacer(j)).toArray();
    Arrays.stream(spacers).forEach(j -> claims[j] = "--drop");
    if (takesAll
        && claims[0].isEmpty()
        && !categorical[0]
        && table.skipRowNames("Leave it out with --drop 1.")) {
      claims[0] = "--drop";
    }
    formula = given.map(written -> completed(written, offsets));
    offset = formula.isPresent() ? OptionalInt.empty() : offsets;
    features =
        formula.isPresent()
            ? formulaColumns().stream().mapToInt(this::findKept).toArray()
            : free().toArray();
    if (inOrder().noneMatch(j -> j == 0)
        || label.equals(OptionalInt.of(0))
        || categorical[0]
        || !table.beginsWithNumbers(0)) {
      table.allowTextInFirstColumn();
    }
  }

  /** Returns the names that the formula gives the features, or none. */
  List<String> formulaColumns() {
    return formula.stream()
        .flatMap(
            model ->
                Stream.concat(model.predictorColumns().stream(), model.otherColumns().stream()))
        .toList();
  }

  /** Returns the features, any weights and offset, and any label. */
  IntStream inOrder() {
    return IntStream.concat(
        Arrays.stream(features),
        Stream.of(weights, offset, label).flatMapToInt(OptionalInt::stream));
  }

  private int claimLabel(TableOptions options) {
    return claim(
        options
            .given()
            .label()
            .or(() -> options.defaultLabel().filter(name -> !selector.lacks(name)))
            .map(column -> selector.find(column, "--label"))
            .orElseGet(this::lastFree),
        "--label");
  }

  private OptionalInt claimResponse(Formula given, TableOptions options) {
    if (options.given().label().isPresent()) {
      throw Formula.refusal("it names the response itself. Leave out --label.");
    } else if (table.names().isEmpty()) {
      throw table
          .lines()
          .fileError(
              "there is no header, so the formula's columns cannot be found. Add one, or say --header yes.");
    }
    given.namedColumns().forEach(selector::findInFormula);
    given.response.columns().forEach(column -> claims[findKept(column)] = "--label");
    return given.label().stream().mapToInt(this::findKept).findFirst();
  }

  private int findKept(String column) {
    int found = selector.findInFormula(column);
    if (claims[found].equals("--drop")) {
      throw Formula.refusal(
          "it has "
              + Lines.quoted(column)
              + ", which is dropped. Take it out of the formula, or out of --drop.");
    }
    return found;
  }

  /** A dot spells a column as the formula does elsewhere, so that a minus can remove it. */
  private Formula completed(Formula written, OptionalInt offsets) {
    List<String> names = new ArrayList<>(selector.normalisedNames());
    written.namedColumns().forEach(name -> names.set(selector.findInFormula(name), name));
    Formula whole =
        written.hasDot()
            ? written.withDot(free().mapToObj(j -> named(names, j)).toList())
            : written;
    return offsets.isPresent() ? whole.withOffset(named(names, offsets.getAsInt())) : whole;
  }

  private String named(List<String> names, int column) {
    if (names.get(column).isEmpty()) {
      throw table
          .lines()
          .fileError(
              table.describe(column)
                  + " has no name, which the formula needs. Name it, or leave it out with --drop "
                  + (column + 1)
                  + ".");
    }
    return names.get(column);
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
