package org.dcadmm.problems.io;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.dcadmm.api.Matrix;
import org.dcadmm.problems.internal.readers.Census;
import org.dcadmm.problems.io.LinearModel.Column;

/** Takes the {@link Census} of a site. */
final class RowCounts {
  private final Site site;
  private final int[] fitted;
  private final List<Census.Cell> cells = new ArrayList<>();
  private final List<String> constant = new ArrayList<>();

  private RowCounts(Site site) {
    this.site = site;
    double[] weights = site.responses.weights;
    fitted =
        IntStream.range(0, site.rows()).filter(r -> weights == null || weights[r] > 0).toArray();
  }

  /** Counts for a site that is to send this description. */
  static Census of(Site site, SiteDescription sent, DataSet.Fit fit) {
    var counts = new RowCounts(site);
    counts.countNumbers(sent.columns.stream().filter(one -> one.levels().isEmpty()).toList());
    sent.columns.stream().filter(one -> !one.levels().isEmpty()).forEach(counts::countCategory);
    counts.countLabels(sent);
    return new Census(
        counts.fitted.length,
        new Design(sent.columns).codedFor(fit).width() + (fit.intercept() ? 1 : 0),
        List.copyOf(counts.cells),
        List.copyOf(counts.constant),
        Identifiers.refusals(site));
  }

  /** Returns each row's place among the levels of a category. */
  static int[] levelsByRow(Site site, Column category) {
    int[] levels = new int[site.rows()];
    if (category.width() > 0) {
      Matrix indicators = site.encoder.apply(new Design(List.of(category)));
      for (int r = 0; r < levels.length; r++) {
        for (int k = indicators.rowStart(r); k < indicators.rowStart(r + 1); k++) {
          levels[r] += indicators.values()[k] == 0 ? 0 : indicators.column(r, k) + 1;
        }
      }
    }
    return levels;
  }

  private void countCategory(Column category) {
    int[] levels = levelsByRow(site, category);
    countNamed("category", category.levels(), category.name(), r -> levels[r]);
    if (Arrays.stream(fitted).map(r -> levels[r]).distinct().count() == 1) {
      constant.add(category.name());
    }
  }

  private void countLabels(SiteDescription sent) {
    double[] labels = site.responses.labels;
    String column = sent.label.name();
    List<Double> values = sent.classes.values();
    if (!sent.classes.names().isEmpty()) {
      countNamed("class", sent.classes.names(), column, r -> labels[r] < 0 ? 0 : 1);
    } else if (!values.isEmpty()) {
      // Adding zero makes -0 and 0 one class.
      countNamed(
          "class",
          values.stream().map(Responses::written).toList(),
          column,
          r -> values.indexOf(labels[r] + 0.0));
    } else {
      countUnusual(column, Arrays.stream(fitted).mapToDouble(r -> labels[r]).toArray());
    }
  }

  /** A name is sent even if all its rows have weight 0, so then those rows count. */
  private void countNamed(String kind, List<String> names, String column, IntUnaryOperator ofRow) {
    int[] inTable = new int[names.size()];
    int[] inFit = new int[names.size()];
    IntStream.range(0, site.rows()).forEach(r -> inTable[ofRow.applyAsInt(r)]++);
    Arrays.stream(fitted).forEach(r -> inFit[ofRow.applyAsInt(r)]++);
    for (int k = 0; k < names.size(); k++) {
      cells.add(
          new Census.Cell(
              "the %s %s in %s".formatted(kind, Lines.quoted(names.get(k)), Lines.quoted(column)),
              inFit[k] > 0 ? inFit[k] : inTable[k]));
    }
  }

  private void countNumbers(List<Column> columns) {
    if (columns.isEmpty()) {
      return;
    }
    Matrix table = site.encoder.apply(new Design(columns));
    int[] sizes = new int[columns.size()];
    for (int r : fitted) {
      for (int k = table.rowStart(r); k < table.rowStart(r + 1); k++) {
        sizes[table.column(r, k)]++;
      }
    }
    double[][] stored = Arrays.stream(sizes).mapToObj(double[]::new).toArray(double[][]::new);
    for (int r : fitted) {
      for (int k = table.rowStart(r); k < table.rowStart(r + 1); k++) {
        int j = table.column(r, k);
        stored[j][--sizes[j]] = table.values()[k];
      }
    }
    for (int j = 0; j < stored.length; j++) {
      if (countUnusual(columns.get(j).name(), stored[j]) == 1) {
        constant.add(columns.get(j).name());
      }
    }
  }

  /**
   * Numbers are an indicator, however they are coded, if they have two values or most rows share
   * one. Its cell is the rows that lack the commonest. Returns how many values there are.
   *
   * @param stored the fitted rows' values, of which zeros may be left out
   */
  private int countUnusual(String column, double[] stored) {
    double[] sorted = Arrays.stream(stored).filter(value -> value != 0).sorted().toArray();
    double commonest = 0;
    int most = fitted.length - sorted.length;
    int distinct = most > 0 ? 1 : 0;
    for (int from = 0, to = 0; from < sorted.length; from = to, distinct++) {
      while (to < sorted.length && sorted[to] == sorted[from]) {
        to++;
      }
      if (to - from > most) {
        most = to - from;
        commonest = sorted[from];
      }
    }
    if (distinct == 2 || (distinct > 2 && 2 * most > fitted.length)) {
      cells.add(
          new Census.Cell(
              "a value other than " + Responses.written(commonest) + " in " + Lines.quoted(column),
              fitted.length - most));
    }
    return distinct;
  }
}
