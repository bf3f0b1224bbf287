package org.dcadmm.cli.input;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.dcadmm.io.internal.document.Field;
import org.dcadmm.io.internal.document.Section;
import org.dcadmm.io.internal.output.Text;
import org.dcadmm.problems.internal.readers.Census;
import org.dcadmm.problems.internal.readers.Described;

/**
 * What a site requires of a fit before it sends anything about its table.
 *
 * @param enforced false for a host file of version 1, where a broken rule is only warned of
 * @param columns the only ones that a model may use; all if there is no list
 */
public record DisclosureRules(
    boolean enforced,
    int minRows,
    int minCell,
    int maxLevels,
    double maxParameters,
    Optional<List<String>> columns) {
  private static final String MIN_ROWS = "min-rows";
  private static final String MIN_CELL = "min-cell";
  private static final String MAX_LEVELS = "max-levels";
  private static final String MAX_PARAMETERS = "max-parameters";
  private static final String COLUMNS = "columns";

  /**
   * What one rule says of a table. Only its name may be sent.
   *
   * @param faults a sentence for each way in which the table breaks it
   * @param binding whether the site then declines
   */
  public record Verdict(
      String rule, String limit, List<String> faults, String wayOut, boolean binding) {
    private static final int MOST_SHOWN = 3;

    public boolean isBroken() {
      return !faults.isEmpty();
    }

    /** Returns the first few faults and the way out, for the site's own eyes. */
    public String explained() {
      return Stream.of(
              limit.isEmpty() ? "" : "The rule " + rule + " is " + limit + ".",
              faults.stream().limit(MOST_SHOWN).collect(Collectors.joining(" ")),
              faults.size() > MOST_SHOWN ? "--dry-run lists all " + faults.size() + "." : "",
              wayOut)
          .filter(part -> !part.isEmpty())
          .collect(Collectors.joining(" "));
    }
  }

  /** Reads {@code disclosure} of a host file. Rules that are written out hold in any version. */
  public static DisclosureRules read(Optional<Field> disclosure, int version) {
    Optional<Section> given =
        disclosure.map(
            field ->
                field
                    .section(List.of(MIN_ROWS, MIN_CELL, MAX_LEVELS, MAX_PARAMETERS, COLUMNS))
                    .withoutBlanks());
    return new DisclosureRules(
        version > 1 || given.isPresent(),
        count(given, MIN_ROWS, 10),
        count(given, MIN_CELL, 3),
        count(given, MAX_LEVELS, 40),
        given.flatMap(all -> all.optional(MAX_PARAMETERS)).map(DisclosureRules::share).orElse(0.33),
        given.flatMap(all -> all.optional(COLUMNS)).map(DisclosureRules::names));
  }

  private static int count(Optional<Section> given, String rule, int usual) {
    return given
        .flatMap(all -> all.optional(rule))
        .map(field -> field.integer(0, Integer.MAX_VALUE))
        .orElse(usual);
  }

  private static double share(Field field) {
    if (field.number() > 0) {
      return field.number();
    }
    throw field.unexpected("a share of the rows above 0, such as 0.33");
  }

  private static List<String> names(Field field) {
    return (field.isList() ? field.items("a list of columns") : List.of(field))
        .stream().map(item -> item.text("a column's name")).toList();
  }

  /** Applies every rule to a table, for a model with so many coefficients. */
  List<Verdict> judge(Census census, Described table, int coefficients) {
    String rows = Text.count(census.rows(), "row");
    return List.of(
        new Verdict("identifier", "", census.identifiers(), "", true),
        verdict(
            MIN_ROWS,
            "" + minRows,
            faultIf(census.rows() < minRows, "The fit has " + rows + " here."),
            "Take part with more rows"),
        verdict(
            MIN_CELL,
            "" + minCell,
            census.cells().stream()
                .filter(cell -> cell.rows() < minCell)
                .sorted(Comparator.comparingInt(Census.Cell::rows))
                .map(
                    cell ->
                        "Only %s %s."
                            .formatted(
                                cell.rows() == 1 ? "1 row has" : cell.rows() + " rows have",
                                cell.what())),
            (table.label().levels().size() > 2
                    ? "If the labels are no classes, state the loss. "
                    : "")
                + "Merge rare categories, leave out those rows or that column"),
        verdict(
            MAX_LEVELS,
            "" + maxLevels,
            table.features().stream()
                .filter(column -> column.levels().size() > maxLevels)
                .map(
                    column ->
                        "The column %s has %s categories."
                            .formatted(Field.quoted(column.name()), column.levels().size())),
            "Merge categories, drop the column"),
        verdict(
            MAX_PARAMETERS,
            Text.number(maxParameters, 15),
            faultIf(
                (double) coefficients / census.rows() > maxParameters,
                "The model has %s, for %s here."
                    .formatted(Text.count(coefficients, "coefficient"), rows)),
            "Fit a smaller model"),
        verdict(
            COLUMNS,
            columns.map(List::toString).orElse("all"),
            columns.stream().flatMap(allowed -> forbidden(table, allowed)),
            "Drop what is not listed"));
  }

  /** Applies {@code min-cell} to the rows by which a fit differs from a session's earlier ones. */
  Verdict judge(Census census, EarlierFits earlier) {
    return new Verdict(
        MIN_CELL,
        "" + minCell,
        earlier.fault(census.lines(), minCell).stream().toList(),
        "Fit every model to the same rows.",
        true);
  }

  private Verdict verdict(String rule, String limit, Stream<String> faults, String wayOut) {
    return new Verdict(
        rule,
        limit,
        faults.toList(),
        wayOut + ", or change the rule under 'disclosure'.",
        enforced);
  }

  private static Stream<String> faultIf(boolean broken, String fault) {
    return broken ? Stream.of(fault) : Stream.empty();
  }

  /** Without a header the features are numbered as they are used, so x1 could be any column. */
  private static Stream<String> forbidden(Described table, List<String> allowed) {
    if (table.layout().equals("positional")) {
      return Stream.of("The table has no header, so its columns cannot be told by name.");
    }
    return table.usedColumns().stream()
        .filter(name -> !allowed.contains(name))
        .map(name -> "The model uses the column " + Field.quoted(name) + ".");
  }
}
