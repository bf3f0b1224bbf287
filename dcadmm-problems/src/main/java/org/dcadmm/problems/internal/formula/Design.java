package org.dcadmm.problems.internal.formula;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.api.Matrix;
import org.dcadmm.problems.internal.table.Categories;
import org.dcadmm.problems.internal.table.DataFrame;
import org.dcadmm.problems.internal.table.Layouts;
import org.dcadmm.problems.internal.text.Lines;
import org.dcadmm.problems.internal.text.NumberScanner;
import org.dcadmm.problems.io.DataSet;
import org.slf4j.LoggerFactory;

/**
 * How columns become a design matrix: a number as it is, and a category as an indicator for each
 * level but the first. It holds no rows, so one design serves any table that has its columns.
 *
 * @param keepsReference whether the first category has an indicator for every level, as it needs
 *     where there is no intercept
 * @param formula what is made of the columns instead, if there is one
 */
public record Design(List<ModelColumn> terms, boolean keepsReference, Optional<Formula> formula) {
  private static final int MOST_LISTED = 20;
  private static final Comparator<String> ALPHABETICAL =
      String.CASE_INSENSITIVE_ORDER.thenComparing(Comparator.naturalOrder());

  public Design(List<ModelColumn> terms) {
    this(terms, false, Optional.empty());
  }

  /**
   * Returns the design that a formula makes of these columns, which have the levels of all rows.
   */
  public Design under(Optional<Formula> given) {
    given.ifPresent(model -> new ModelMatrix(model, terms).requireKnownLevels());
    return new Design(terms, false, given);
  }

  /** Returns the design for a fit, coded as in R: without an intercept no level's mean is 0. */
  public Design codedFor(DataSet.Fit fit) {
    return formula.isPresent()
        ? this
        : new Design(terms, !fit.intercept() && firstCategory() >= 0, formula);
  }

  /** Returns the first term that has two levels or more, or −1. */
  private int firstCategory() {
    return IntStream.range(0, terms.size())
        .filter(t -> terms.get(t).levels().size() > 1)
        .findFirst()
        .orElse(-1);
  }

  /** Sorts the levels: by size if all are numbers, and otherwise alphabetically. */
  public static ModelColumn category(String name, List<String> levels) {
    var scanner = new NumberScanner();
    boolean numeric = levels.stream().noneMatch(level -> Double.isNaN(scanner.lenient(level)));
    Comparator<String> order =
        numeric
            ? Comparator.comparingDouble(scanner::lenient).thenComparing(ALPHABETICAL)
            : ALPHABETICAL;
    return new ModelColumn(name, levels.stream().distinct().sorted(order).toList(), "");
  }

  /** Returns the design of the first columns of one table. */
  public static Design of(DataFrame frame, int columns) {
    return new Design(IntStream.range(0, columns).mapToObj(j -> describe(frame, j)).toList());
  }

  /** Returns a table's column with the levels that occur in it. */
  public static ModelColumn describe(DataFrame frame, int index) {
    DataFrame.Column column = frame.column(index);
    return column.isCategory()
        ? category(column.name(), Categories.present(frame, index))
        : new ModelColumn(column.name(), List.of(), column.unit());
  }

  /** Returns the design of columns that have only numbers for names: x0 or x1, and so on. */
  public static Design numbered(int first, int count) {
    return new Design(
        IntStream.range(first, first + count).mapToObj(j -> ModelColumn.numeric("x" + j)).toList());
  }

  public static String listed(List<String> names) {
    return names.stream().limit(MOST_LISTED).map(Lines::quoted).collect(Collectors.joining(", "))
        + (names.size() > MOST_LISTED ? " and " + (names.size() - MOST_LISTED) + " more" : "");
  }

  public boolean isNumbered() {
    int first = !terms.isEmpty() && terms.get(0).name().equals("x0") ? 0 : 1;
    return formula.isEmpty()
        && IntStream.range(0, terms.size())
            .allMatch(j -> terms.get(j).name().equals("x" + (first + j)));
  }

  public int width() {
    return formula.isPresent()
        ? names().size()
        : terms.stream().mapToInt(ModelColumn::width).sum() + (keepsReference ? 1 : 0);
  }

  /** Returns the names of the matrix's columns, such as {@code age} and {@code ward=day}. */
  public List<String> names() {
    if (formula.isPresent()) {
      return new ModelMatrix(formula.get(), terms).names();
    }
    List<String> names = new ArrayList<>();
    int whole = keepsReference ? firstCategory() : -1;
    for (int t = 0; t < terms.size(); t++) {
      ModelColumn term = terms.get(t);
      if (term.levels().isEmpty()) {
        names.add(term.name());
      }
      term.levels().stream()
          .skip(t == whole ? 0 : 1)
          .forEach(level -> names.add(term.name() + "=" + level));
    }
    return names;
  }

  /** Encodes a table, finding each term's column by its name. Other columns are left out. */
  public Matrix encode(DataFrame frame, Function<String, InvalidInputException> error) {
    int[] sources = sources(frame, error);
    if (formula.isPresent()) {
      return new ModelMatrix(formula.get(), terms).encode(new FormulaValues(frame, error));
    } else if (terms.stream().allMatch(term -> term.levels().isEmpty())) {
      double[] values = new double[frame.rows() * sources.length];
      for (int row = 0, k = 0; row < frame.rows(); row++) {
        for (int source : sources) {
          values[k++] = frame.get(row, source);
        }
      }
      return Layouts.best(Matrix.dense(frame.rows(), sources.length, values));
    }
    int[][] ranks = new int[sources.length][];
    for (int t = 0; t < sources.length; t++) {
      ranks[t] = ranks(terms.get(t), frame, sources[t], error);
    }
    Matrix encoded = Layouts.best(withIndicators(frame, sources, ranks));
    return keepsReference ? withReference(encoded) : encoded;
  }

  /** Adds the indicator of the first category's first level to rows that were encoded without. */
  public Matrix withReference(Matrix rows) {
    int first = firstCategory();
    int place = terms.stream().limit(first).mapToInt(ModelColumn::width).sum();
    int end = place + terms.get(first).width();
    Matrix.Builder wider = Matrix.builder(rows.rows(), rows.columns() + 1);
    for (int r = 0; r < rows.rows(); r++) {
      boolean isReference = true;
      for (int k = rows.rowStart(r); k < rows.rowStart(r + 1); k++) {
        int column = rows.column(r, k);
        if (rows.values()[k] != 0) {
          isReference &= column < place || column >= end;
          wider.add(r, column < place ? column : column + 1, rows.values()[k]);
        }
      }
      if (isReference) {
        wider.add(r, place, 1);
      }
    }
    return Layouts.best(wider.build());
  }

  /** Encodes the sparse rows of a LIBSVM file, in which a column that is absent is 0. */
  public Matrix encode(Matrix rows, List<String> columns, String file) {
    if (!isNumbered() || terms.stream().anyMatch(term -> !term.levels().isEmpty())) {
      throw new InvalidInputException(
          file
              + " is a LIBSVM file, but the model has named columns or categories. Give a table with a header.");
    }
    Map<String, Integer> byName = indexOf(names());
    int[] places = columns.stream().mapToInt(name -> byName.getOrDefault(name, -1)).toArray();
    List<String> unknown = columns.stream().filter(name -> !byName.containsKey(name)).toList();
    if (!unknown.isEmpty()) {
      LoggerFactory.getLogger(Lines.LOGGER)
          .warn(
              "{}: the model has no coefficient for {}, which is left out.", file, listed(unknown));
    }
    Matrix.Builder placed = Matrix.builder(rows.rows(), terms.size());
    for (int r = 0; r < rows.rows(); r++) {
      for (int k = rows.rowStart(r); k < rows.rowStart(r + 1); k++) {
        if (places[rows.column(r, k)] >= 0) {
          placed.add(r, places[rows.column(r, k)], rows.values()[k]);
        }
      }
    }
    return Layouts.best(placed.build());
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
        width() - (keepsReference ? 1 : 0),
        starts,
        Arrays.copyOf(indices, count),
        Arrays.copyOf(values, count));
  }

  private int[] sources(DataFrame frame, Function<String, InvalidInputException> error) {
    Map<String, Integer> byName =
        indexOf(frame.columns().stream().map(DataFrame.Column::name).toList());
    int[] sources = new int[terms.size()];
    for (int t = 0; t < sources.length; t++) {
      ModelColumn term = terms.get(t);
      sources[t] = byName.getOrDefault(term.name(), -1);
      if (sources[t] < 0 || frame.column(sources[t]).isCategory() == term.levels().isEmpty()) {
        throw error.apply(
            "there is no column "
                + Lines.quoted(term.name())
                + " of "
                + (term.levels().isEmpty() ? "numbers" : "categories")
                + ", which the model has. Add it, or correct its name.");
      }
    }
    return sources;
  }

  /** Returns the place among the term's levels of each of the column's own. */
  static int[] ranks(
      ModelColumn term,
      DataFrame frame,
      int source,
      Function<String, InvalidInputException> error) {
    DataFrame.Column column = frame.column(source);
    Map<String, Integer> places = indexOf(term.levels());
    for (String level :
        column.isCategory() ? Categories.present(frame, source) : List.<String>of()) {
      if (!places.containsKey(level)) {
        throw error.apply(
            column.describe()
                + " holds "
                + Lines.quoted(level)
                + ", which is not one of the model's categories: "
                + listed(term.levels())
                + ". Correct it, or leave out those rows.");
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
