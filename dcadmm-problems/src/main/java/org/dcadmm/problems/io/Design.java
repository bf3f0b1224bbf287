package org.dcadmm.problems.io;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.api.Matrix;

/**
 * How columns become a design matrix: a number as it is, and a category as an indicator for each
 * level but the first. It holds no rows, so one design serves any table that has its columns.
 */
record Design(List<Term> terms) {
  private static final Comparator<String> ALPHABETICAL =
      String.CASE_INSENSITIVE_ORDER.thenComparing(Comparator.naturalOrder());

  /**
   * A column by its name. It is a category if it has levels, of which the first is the reference.
   */
  record Term(String name, List<String> levels) {
    /** Sorts the levels: by size if all are numbers, and otherwise alphabetically. */
    static Term category(String name, List<String> levels) {
      var scanner = new NumberScanner();
      boolean numeric = levels.stream().noneMatch(level -> Double.isNaN(scanner.lenient(level)));
      Comparator<String> order =
          numeric
              ? Comparator.comparingDouble(scanner::lenient).thenComparing(ALPHABETICAL)
              : ALPHABETICAL;
      return new Term(name, levels.stream().distinct().sorted(order).toList());
    }

    int width() {
      return levels.isEmpty() ? 1 : levels.size() - 1;
    }
  }

  /** Returns the design of the first columns of one table, with the levels that occur in it. */
  static Design of(DataFrame frame, int columns) {
    List<Term> terms = new ArrayList<>();
    for (int j = 0; j < columns; j++) {
      DataFrame.Column column = frame.column(j);
      terms.add(
          column.isCategory()
              ? Term.category(column.name(), Categories.present(frame, j))
              : new Term(column.name(), List.of()));
    }
    return new Design(List.copyOf(terms));
  }

  /** Returns the names of the matrix's columns, such as {@code age} and {@code ward=day}. */
  List<String> names() {
    List<String> names = new ArrayList<>();
    for (Term term : terms) {
      if (term.levels.isEmpty()) {
        names.add(term.name);
      }
      term.levels.stream().skip(1).forEach(level -> names.add(term.name + "=" + level));
    }
    return names;
  }

  /** Encodes a table, finding each term's column by its name. Other columns are left out. */
  Matrix encode(DataFrame frame, Function<String, InvalidInputException> error) {
    int[] sources = sources(frame, error);
    if (terms.stream().allMatch(term -> term.levels.isEmpty())) {
      double[] values = new double[frame.rows() * sources.length];
      for (int row = 0, k = 0; row < frame.rows(); row++) {
        for (int source : sources) {
          values[k++] = frame.get(row, source);
        }
      }
      return Matrix.dense(frame.rows(), sources.length, values);
    }
    int[][] ranks = new int[sources.length][];
    for (int t = 0; t < sources.length; t++) {
      ranks[t] = ranks(terms.get(t), frame, sources[t], error);
    }
    return withIndicators(frame, sources, ranks);
  }

  private Matrix withIndicators(DataFrame frame, int[] sources, int[][] ranks) {
    int[] starts = new int[frame.rows() + 1];
    int[] indices = new int[frame.rows() * sources.length];
    double[] values = new double[indices.length];
    int count = 0;
    for (int row = 0; row < frame.rows(); row++) {
      for (int t = 0, offset = 0; t < sources.length; offset += terms.get(t++).width()) {
        double cell = frame.get(row, sources[t]);
        boolean category = ranks[t].length > 0;
        if (category ? ranks[t][(int) cell] > 0 : cell != 0) {
          indices[count] = category ? offset + ranks[t][(int) cell] - 1 : offset;
          values[count++] = category ? 1 : cell;
        }
      }
      starts[row + 1] = count;
    }
    return Matrix.sparse(
        terms.stream().mapToInt(Term::width).sum(),
        starts,
        Arrays.copyOf(indices, count),
        Arrays.copyOf(values, count));
  }

  private int[] sources(DataFrame frame, Function<String, InvalidInputException> error) {
    Map<String, Integer> byName =
        indexOf(frame.columns().stream().map(DataFrame.Column::name).toList());
    int[] sources = new int[terms.size()];
    for (int t = 0; t < sources.length; t++) {
      Term term = terms.get(t);
      sources[t] = byName.getOrDefault(term.name, -1);
      if (sources[t] < 0 || frame.column(sources[t]).isCategory() == term.levels.isEmpty()) {
        throw error.apply(
            "there is no column "
                + Lines.quoted(term.name)
                + " of "
                + (term.levels.isEmpty() ? "numbers" : "categories")
                + ", which the model has. Add it, or correct its name.");
      }
    }
    return sources;
  }

  /** Returns the place among the term's levels of each of the column's own. */
  private static int[] ranks(
      Term term, DataFrame frame, int source, Function<String, InvalidInputException> error) {
    DataFrame.Column column = frame.column(source);
    Map<String, Integer> places = indexOf(term.levels);
    for (String level :
        column.isCategory() ? Categories.present(frame, source) : List.<String>of()) {
      if (!places.containsKey(level)) {
        throw error.apply(
            column.describe()
                + " holds "
                + Lines.quoted(level)
                + ", which is not one of the model's categories. Correct it, or leave out those rows.");
      }
    }
    return column.levels().stream().mapToInt(level -> places.getOrDefault(level, 0)).toArray();
  }

  private static Map<String, Integer> indexOf(List<String> names) {
    Map<String, Integer> places = new HashMap<>();
    IntStream.range(0, names.size()).forEach(k -> places.putIfAbsent(names.get(k), k));
    return places;
  }
}
