package org.dcadmm.io.internal.input;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.dcadmm.core.Result;
import org.dcadmm.io.internal.input.LoadedProblem.Origin;
import org.dcadmm.io.internal.output.Text;
import org.dcadmm.problems.internal.readers.ReaderAccess;
import org.dcadmm.problems.io.DataSet;
import org.dcadmm.problems.io.Estimates;
import org.dcadmm.problems.io.LinearModel;
import org.dcadmm.problems.io.Site;
import org.jspecify.annotations.Nullable;

/** What it takes to state a result as a fit to data. */
public final class DataFit {
  /** How many rows were read here, and how many more were passed over. */
  private record RowCount(long read, long skipped, boolean weighted) {}

  private record Table(Result result, Optional<Estimates> estimates) {}

  private final LinearModel model;
  private final Function<Result, Optional<Estimates>> tables;

  /** A table takes passes over the rows, and several outputs show it. */
  private volatile @Nullable Table last;

  /** Takes the model, and what gives a result's table. */
  public DataFit(LinearModel model, Function<Result, Optional<Estimates>> tables) {
    this.model = model;
    this.tables = tables;
  }

  /** Returns the fit to these sites, which are all that there are. */
  public static DataFit of(LinearModel model, List<Site> sites) {
    return new DataFit(model, result -> model.estimates(result, sites));
  }

  /** Returns the model. */
  public LinearModel model() {
    return model;
  }

  /** Returns the table of estimates, if there is one. */
  public Optional<Estimates> estimates(Result result) {
    Table known = last;
    if (known == null || !known.result.equals(result)) {
      known = new Table(result, tables.apply(result));
      last = known;
    }
    return known.estimates;
  }

  /** Returns all warnings about a result. */
  public List<String> warnings(Result result) {
    return estimates(result).map(Estimates::warnings).orElseGet(() -> model.warnings(result));
  }

  /** Returns the settings that a prediction reads back, and a sentence on them. */
  private Origin origin(Map<String, ?> options, RowCount rows, String where) {
    DataSet.Fit fit = model.fit();
    Map<String, List<String>> categories = new LinkedHashMap<>();
    Map<String, String> units = new LinkedHashMap<>();
    for (ReaderAccess.Column column : ReaderAccess.get().columns(model)) {
      if (!column.levels().isEmpty()) {
        categories.put(column.name(), column.levels());
      } else if (!column.unit().isEmpty()) {
        units.put(column.name(), column.unit());
      }
    }
    Map<String, Object> settings = new LinkedHashMap<>();
    settings.put("loss", fit.loss());
    settings.put("l1", fit.l1());
    settings.put("l2", fit.l2());
    settings.put("intercept", fit.intercept());
    settings.put("formula", model.formula());
    settings.put("robust", fit.robust());
    settings.putAll(options);
    settings.put("offset", model.offset());
    settings.put("classes", classes());
    settings.put("categories", categories);
    settings.put("units", units);
    settings.put("rows", rows.read);
    settings.put("skippedRows", rows.skipped);
    return new Origin(
        false, Optional.empty(), settings, List.of(note(rows, where)), Optional.of(this));
  }

  /** Describes a fit to one data set. */
  public static Origin origin(DataSet data, DataSet.Fit fit, DataSet.Options options) {
    LinearModel model = data.model(fit);
    return new DataFit(model, result -> model.estimates(result, data))
        .origin(
            columns(options),
            new RowCount(data.features().rows(), data.skippedRows(), data.weights().isPresent()),
            labelled(model, ReaderAccess.get().labelColumn(data)));
  }

  /** Describes a fit across sites, given those that were read here and the names of all. */
  public Origin origin(List<Site> own, List<String> sites, DataSet.Options options) {
    Map<String, Object> settings = columns(options);
    settings.put("sites", sites);
    return origin(
        settings,
        new RowCount(
            own.stream().mapToLong(Site::rows).sum(),
            own.stream().mapToLong(Site::skippedRows).sum(),
            options.weights().isPresent()),
        (own.size() < sites.size() ? " here, and on the other rows" : "")
            + " of the sites "
            + String.join(", ", sites)
            + labelled(model, own.stream().findFirst().flatMap(ReaderAccess.get()::labelColumn)));
  }

  /** The label is the last column by default, which the user may not have meant. */
  private static String labelled(LinearModel model, Optional<String> column) {
    return model
        .formula()
        .map(formula -> ", formula '" + formula + "'")
        .or(() -> column.map(name -> ", label '" + name + "'"))
        .orElse("");
  }

  /** Returns the settings that say how the columns were used. */
  private static Map<String, Object> columns(DataSet.Options options) {
    Map<String, Object> settings = new LinkedHashMap<>();
    settings.put("label", options.label());
    settings.put("drop", options.drop());
    settings.put("categorical", options.categorical());
    settings.put("weights", options.weights());
    return settings;
  }

  private List<String> classes() {
    return model.fit().loss().classifies() ? model.classes() : List.of();
  }

  private String note(RowCount rows, String where) {
    DataSet.Fit fit = model.fit();
    List<String> classes = classes();
    return "The "
        + Text.word(fit.loss())
        + " loss on "
        + Text.count(rows.read, rows.weighted ? "weighted row" : "row")
        + (rows.skipped == 0 ? "" : " (" + rows.skipped + " more skipped as incomplete)")
        + where
        + model
            .offset()
            .filter(any -> model.formula().isEmpty())
            .map(column -> ", offset '" + column + "'")
            .orElse("")
        + (fit.l1() == 0 ? "" : ", l1 weight " + Text.number(fit.l1(), 6))
        + (fit.l2() == 0 ? "" : ", l2 weight " + Text.number(fit.l2(), 6))
        + (classes.size() == 2
                && !(model.formula().isPresent() && classes.equals(List.of("0", "1")))
            ? "; class '" + classes.get(0) + "' is -1 and '" + classes.get(1) + "' is +1."
            : ".");
  }
}
