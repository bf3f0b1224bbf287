package org.dcadmm.problems.internal.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dcadmm.api.Matrix;
import org.dcadmm.problems.internal.data.SiteDescription;
import org.dcadmm.problems.internal.data.SiteRows;
import org.dcadmm.problems.internal.data.Survival;
import org.dcadmm.problems.internal.formula.Design;
import org.dcadmm.problems.internal.formula.Expression;
import org.dcadmm.problems.internal.formula.Formula;
import org.dcadmm.problems.internal.formula.ModelColumn;
import org.dcadmm.problems.internal.formula.ModelMatrix;
import org.dcadmm.problems.internal.readers.Census;
import org.dcadmm.problems.internal.text.Lines;
import org.dcadmm.problems.internal.text.Words;
import org.dcadmm.problems.io.DataSet;

/** Takes the {@link Census} of a site. */
public final class RowCounts {
  private final SiteRows site;
  private final int[] fitted;
  private final List<Census.Cell> cells = new ArrayList<>();
  private final List<String> constant = new ArrayList<>();

  private RowCounts(SiteRows site) {
    this.site = site;
    double[] weights = site.responses().weights;
    fitted =
        IntStream.range(0, site.size()).filter(r -> weights == null || weights[r] > 0).toArray();
  }

  /** Counts for a site that is to send this description. */
  public static Census of(SiteRows site, SiteDescription sent, DataSet.Fit fit) {
    var counts = new RowCounts(site);
    counts.countNumbers(sent.columns.stream().filter(one -> one.levels().isEmpty()).toList());
    sent.columns.stream().filter(one -> !one.levels().isEmpty()).forEach(counts::countCategory);
    counts.countLabels(sent);
    sent.formula().ifPresent(formula -> counts.countTerms(formula, sent.columns));
    return new Census(
        counts.fitted.length,
        new Design(sent.columns, false, sent.formula()).codedFor(fit).width()
            + (sent.formula().map(formula -> formula.intercept).orElse(fit.intercept()) ? 1 : 0),
        List.copyOf(counts.cells),
        List.copyOf(counts.constant),
        Identifiers.refusals(site),
        counts.lines());
  }

  private BitSet lines() {
    BitSet lines = new BitSet();
    Arrays.stream(fitted).forEach(row -> lines.set(site.lineOf().applyAsInt(row)));
    return lines;
  }

  /** Returns each row's place among the levels of a category. */
  static int[] levelsByRow(SiteRows site, ModelColumn category) {
    int[] levels = new int[site.size()];
    if (category.width() > 0) {
      Matrix indicators = site.encoder().apply(new Design(List.of(category)));
      for (int r = 0; r < levels.length; r++) {
        for (int k = indicators.rowStart(r); k < indicators.rowStart(r + 1); k++) {
          levels[r] += indicators.values()[k] == 0 ? 0 : indicators.column(r, k) + 1;
        }
      }
    }
    return levels;
  }

  private void countCategory(ModelColumn category) {
    int[] levels = levelsByRow(site, category);
    countNamed("category", category.levels(), category.name(), r -> levels[r]);
    if (Arrays.stream(fitted).map(r -> levels[r]).distinct().count() == 1) {
      constant.add(category.name());
    }
  }

  private void countLabels(SiteDescription sent) {
    double[] labels = site.responses().labels;
    String column = sent.label.name();
    List<Double> values = sent.classes.values();
    Survival survival = site.responses().survival;
    if (survival != null) {
      countGroups(
          Arrays.stream(fitted)
              .mapToObj(r -> survival.events[r] == 1 ? "an event" : "a censored time"),
          what -> what);
    } else if (!sent.classes.names().isEmpty()) {
      countNamed("class", sent.classes.names(), column, r -> labels[r] < 0 ? 0 : 1);
    } else if (!values.isEmpty()) {
      // Adding zero makes -0 and 0 one class.
      countNamed(
          "class",
          values.stream().map(Words::written).toList(),
          column,
          r -> values.indexOf(labels[r] + 0.0));
    } else {
      countUnusual(column, Arrays.stream(fitted).mapToDouble(r -> labels[r]).toArray());
    }
  }

  /** A function of columns, or an interaction, can set apart rows that no column does. */
  private void countTerms(Formula formula, List<ModelColumn> columns) {
    Map<Expression, double[]> values = new HashMap<>();
    Set<Expression> grouping = new HashSet<>();
    for (Expression variable : formula.variables().toList()) {
      Matrix coded =
          site.encoder().apply(new Design(columns, false, Optional.of(formula.withOnly(variable))));
      // This gives a number itself, and for a category the place of its level.
      double[] places = IntStream.rangeClosed(1, coded.columns()).asDoubleStream().toArray();
      double[] own =
          Arrays.stream(fitted).mapToDouble(r -> coded.rowTimes(r, places) + 0.0).toArray();
      values.put(variable, own);
      if (coded.columns() != 1 || Arrays.stream(own).distinct().limit(3).count() < 3) {
        grouping.add(variable);
      }
      if (!(Formula.withoutFactor(variable) instanceof Expression.Name)
          && countUnusual(variable.toString(), own) == 1) {
        constant.add(variable.toString());
      }
    }
    formula.terms.stream()
        .filter(term -> term.size() > 1)
        .forEach(term -> countInteraction(term, values, grouping));
  }

  /** Counts each combination of the groups, among the rows in which no number is 0. */
  private void countInteraction(
      List<Expression> term, Map<Expression, double[]> values, Set<Expression> grouping) {
    String name =
        Lines.quoted(term.stream().map(ModelMatrix::label).collect(Collectors.joining(":")));
    List<double[]> groups =
        term.stream().filter(grouping::contains).<double[]>map(values::get).toList();
    List<double[]> numbers =
        term.stream()
            .filter(variable -> !grouping.contains(variable))
            .<double[]>map(values::get)
            .toList();
    countGroups(
        IntStream.range(0, fitted.length)
            .filter(k -> numbers.stream().allMatch(number -> number[k] != 0))
            .mapToObj(k -> groups.stream().map(group -> group[k]).toList()),
        combination -> "one combination of values in " + name);
  }

  private <T> void countGroups(Stream<T> groupOfEachRow, Function<T, String> what) {
    groupOfEachRow
        .collect(Collectors.groupingBy(group -> group, LinkedHashMap::new, Collectors.counting()))
        .forEach((group, rows) -> cells.add(new Census.Cell(what.apply(group), rows.intValue())));
  }

  /** A name is sent even if all its rows have weight 0, so then those rows count. */
  private void countNamed(String kind, List<String> names, String column, IntUnaryOperator ofRow) {
    int[] inTable = new int[names.size()];
    int[] inFit = new int[names.size()];
    IntStream.range(0, site.size()).forEach(r -> inTable[ofRow.applyAsInt(r)]++);
    Arrays.stream(fitted).forEach(r -> inFit[ofRow.applyAsInt(r)]++);
    for (int k = 0; k < names.size(); k++) {
      cells.add(
          new Census.Cell(
              "the %s %s in %s".formatted(kind, Lines.quoted(names.get(k)), Lines.quoted(column)),
              inFit[k] > 0 ? inFit[k] : inTable[k]));
    }
  }

  private void countNumbers(List<ModelColumn> columns) {
    if (columns.isEmpty()) {
      return;
    }
    Matrix table = site.encoder().apply(new Design(columns));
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
              "a value other than " + Words.written(commonest) + " in " + Lines.quoted(column),
              fitted.length - most));
    }
    return distinct;
  }
}
