package org.dcadmm.cli.input;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.io.internal.input.Tables;
import org.dcadmm.problems.io.DataSet;
import org.dcadmm.problems.io.Format;
import org.dcadmm.problems.io.Loss;
import org.dcadmm.problems.io.Site;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** How to read a data set, and what to fit to it. */
public final class DataOptions {
  @Option(
      names = "--formula",
      paramLabel = "TEXT",
      order = 19,
      description =
          "For tables: the model in R's notation, such as \"relapse ~ age * ward + log(dose)\" or \"Surv(months, died) ~ age\". Other columns are ignored.")
  private @Nullable String formula;

  @Option(
      names = "--robust",
      order = 23,
      description = "For data sets: give sandwich standard errors (HC0).")
  private boolean robust;

  @Option(
      names = "--loss",
      paramLabel = "NAME",
      order = 20,
      description =
          "For data sets: logistic, squares, poisson, cox, huber or hinge. Without it, logistic for two labels and otherwise squares.")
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

  @Option(
      names = "--weights",
      paramLabel = "COLUMN",
      order = 27,
      description = "For tables: this column multiplies each row's loss.")
  private @Nullable String weights;

  @Option(
      names = "--offset",
      paramLabel = "COLUMN",
      order = 27,
      description =
          "For tables: this column, such as the log of an exposure, is added to each row's linear predictor.")
  private @Nullable String offset;

  @Mixin private TableOptions table = new TableOptions();

  /** Refuses these options for a file that is no data set. */
  void requireNone(Path file, String kind) {
    String given =
        Stream.of(
                formula != null ? "--formula" : "",
                robust ? "--robust" : "",
                loss != null ? "--loss" : "",
                l1 != null ? "--l1" : "",
                l2 != null ? "--l2" : "",
                intercept ? "--intercept" : "",
                label != null ? "--label" : "",
                drop.isEmpty() ? "" : "--drop",
                skipIncomplete ? "--skip-incomplete" : "",
                categorical.isEmpty() ? "" : "--categorical",
                weights != null ? "--weights" : "",
                offset != null ? "--offset" : "",
                String.join(", ", table.given()))
            .filter(option -> !option.isEmpty())
            .collect(Collectors.joining(", "));
    if (!given.isEmpty()) {
      throw new InvalidInputException(
          file + " is " + kind + ", and only a data set takes " + given + ". Leave that out.");
    }
  }

  DataSet.Options reading() {
    DataSet.Options options =
        table
            .addedTo(DataSet.Options.defaults())
            .withDrop(drop)
            .withSkipIncomplete(skipIncomplete)
            .withCategorical(categorical);
    options = formula == null ? options : options.withFormula(formula);
    options = label == null ? options : options.withLabel(label);
    options = weights == null ? options : options.withWeights(weights);
    return offset == null ? options : options.withOffset(offset);
  }

  /** Reads a data set; a workbook counts as a table. */
  DataSet read(Path file, Format format) {
    table.requireSuited(file, format);
    return Tables.read(file, format, reading());
  }

  Site readSite(String site, Path file, Format format, DataSet.Options options) {
    table.requireSuited(file, format);
    return Tables.readSite(site, file, format, options);
  }

  Optional<Loss> loss() {
    return Optional.ofNullable(loss);
  }

  DataSet.Fit fit(Supplier<Loss> usual) {
    if (loss == Loss.COX && formula == null) {
      throw new InvalidInputException(
          "Cox's model needs times and events. Name them with --formula \"Surv(time, event) ~ ...\".");
    }
    return DataSet.Fit.of(loss().orElseGet(usual))
        .withL1(Objects.requireNonNullElse(l1, 0.0))
        .withL2(Objects.requireNonNullElse(l2, 0.0))
        .withIntercept(intercept)
        .withRobust(robust);
  }
}
