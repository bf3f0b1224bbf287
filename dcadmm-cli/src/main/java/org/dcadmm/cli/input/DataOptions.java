package org.dcadmm.cli.input;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.cli.output.Text;
import org.dcadmm.problems.io.DataSet;
import org.dcadmm.problems.io.Format;
import org.dcadmm.problems.io.Loss;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** How to read a data set, and what to fit to it. */
final class DataOptions {
  private static final int MOST_CLASSES = 10;

  @Option(
      names = "--loss",
      paramLabel = "NAME",
      order = 20,
      description =
          "For data sets: logistic, squares, huber or hinge, summed over rows. Without it, logistic for two labels and otherwise squares.")
  private @Nullable Loss loss;

  @Option(
      names = "--l1",
      paramLabel = "W",
      order = 21,
      description = "For data sets: add W times the l1 norm, once. Default: 0.")
  private @Nullable Double l1;

  @Option(
      names = "--l2",
      paramLabel = "W",
      order = 22,
      description = "For data sets: add W/2 times the squared norm, once. Default: 0.")
  private @Nullable Double l2;

  @Option(
      names = "--intercept",
      order = 23,
      description = "For data sets: fit a constant term too, without a penalty.")
  private boolean intercept;

  @Option(
      names = "--label",
      paramLabel = "COLUMN",
      order = 24,
      description =
          "For tables: the column to predict, by name or counted from 1, in place of the last.")
  private @Nullable String label;

  @Option(
      names = "--drop",
      paramLabel = "COLUMNS",
      split = ",",
      hideParamSyntax = true,
      order = 25,
      description = "For data sets: leave out these columns, such as id,3,7-9.")
  private List<String> drop = new ArrayList<>();

  @Option(
      names = "--skip-incomplete",
      order = 26,
      description = "For data sets: pass over rows with a missing value, rather than refuse them.")
  private boolean skipIncomplete;

  @Option(
      names = "--categorical",
      paramLabel = "COLUMNS",
      split = ",",
      hideParamSyntax = true,
      order = 27,
      description = "For tables: these columns are categories, even if they hold numbers.")
  private List<String> categorical = new ArrayList<>();

  @Mixin private TableOptions table = new TableOptions();

  /** Refuses these options for a file that is no data set. */
  void requireNone(Path file, String kind) {
    String given =
        Stream.of(
                loss != null ? "--loss" : "",
                l1 != null ? "--l1" : "",
                l2 != null ? "--l2" : "",
                intercept ? "--intercept" : "",
                label != null ? "--label" : "",
                drop.isEmpty() ? "" : "--drop",
                skipIncomplete ? "--skip-incomplete" : "",
                categorical.isEmpty() ? "" : "--categorical",
                String.join(", ", table.given()))
            .filter(option -> !option.isEmpty())
            .collect(Collectors.joining(", "));
    if (!given.isEmpty()) {
      throw new InvalidInputException(
          file + " is " + kind + ", and only a data set takes " + given + ". Leave that out.");
    }
  }

  /** Reads a data set; a workbook counts as a table. */
  DataSet read(Path file, Format format) {
    DataSet.Options options =
        DataSet.Options.defaults()
            .withDrop(drop)
            .withSkipIncomplete(skipIncomplete)
            .withCategorical(categorical)
            .withDialect(table.dialect());
    options = label == null ? options : options.withLabel(label);
    boolean workbook = format == Format.CSV && Workbook.isWorkbook(file);
    List<String> idle =
        table.given().stream()
            .filter(option -> format != Format.CSV || (option.equals("--sheet") && !workbook))
            .toList();
    if (!idle.isEmpty()) {
      throw new InvalidInputException(
          file
              + " is no "
              + (format == Format.CSV ? "workbook" : "table")
              + ", so it does not take "
              + String.join(", ", idle)
              + ". Leave that out.");
    }
    DataSet data =
        workbook
            ? Workbook.read(file, table.sheet(), options)
            : DataSet.read(file, format, options);
    if (loss == null) {
      warnOfClasses(file, data.labels());
    }
    return data;
  }

  /** A few whole numbers that recur are as likely to be the codes of classes as quantities. */
  private static void warnOfClasses(Path file, double[] labels) {
    double[] values =
        Arrays.stream(labels)
            .map(value -> value + 0.0)
            .distinct()
            .limit(MOST_CLASSES + 1)
            .sorted()
            .toArray();
    if (values.length > 2
        && values.length <= Math.min(MOST_CLASSES, labels.length / 2)
        && Arrays.stream(values).allMatch(value -> value == Math.rint(value))) {
      LoggerFactory.getLogger(DataOptions.class)
          .warn(
              "{}: the labels {} look like {} classes, but are fitted as quantities, by least squares. If they are quantities, say --loss squares; if not, fit one class against the rest.",
              file,
              Arrays.stream(values)
                  .mapToObj(value -> String.valueOf((long) value))
                  .collect(Collectors.joining(", ")),
              values.length);
    }
  }

  DataSet.Fit fit(DataSet data) {
    return DataSet.Fit.of(loss != null ? loss : data.defaultLoss())
        .withL1(Objects.requireNonNullElse(l1, 0.0))
        .withL2(Objects.requireNonNullElse(l2, 0.0))
        .withIntercept(intercept);
  }

  LoadedProblem.Origin origin(DataSet data) {
    DataSet.Fit fit = fit(data);
    boolean classifies = fit.loss() == Loss.LOGISTIC || fit.loss() == Loss.HINGE;
    Map<String, Object> settings = new LinkedHashMap<>();
    settings.put("loss", fit.loss());
    settings.put("l1", fit.l1());
    settings.put("l2", fit.l2());
    settings.put("intercept", intercept);
    settings.put("label", Optional.ofNullable(label));
    settings.put("drop", drop);
    settings.put("categorical", categorical);
    settings.put("classes", classifies ? data.classes() : List.of());
    settings.put("rows", data.features().rows());
    settings.put("skippedRows", data.skippedRows());
    return new LoadedProblem.Origin(
        false, Optional.empty(), settings, List.of(note(data, fit, classifies)));
  }

  private static String note(DataSet data, DataSet.Fit fit, boolean classifies) {
    List<String> classes = data.classes();
    return "The "
        + Text.word(fit.loss())
        + " loss on "
        + Text.count(data.features().rows(), data.weights().isPresent() ? "weighted row" : "row")
        + (data.skippedRows() == 0
            ? ""
            : " (" + data.skippedRows() + " more skipped as incomplete)")
        + (fit.l1() == 0 ? "" : ", l1 weight " + Text.number(fit.l1(), 6))
        + (fit.l2() == 0 ? "" : ", l2 weight " + Text.number(fit.l2(), 6))
        + (classifies && classes.size() == 2
            ? "; class '" + classes.get(0) + "' is -1 and '" + classes.get(1) + "' is +1."
            : ".");
  }
}
