package org.dcadmm.problems.internal.program;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.dcadmm.api.ConstraintSet;
import org.dcadmm.api.Matrix;
import org.dcadmm.core.Rows;
import org.dcadmm.problems.Objectives;
import org.dcadmm.problems.Sets;
import org.dcadmm.problems.internal.text.Limits;
import org.dcadmm.problems.internal.text.Lines;
import org.jspecify.annotations.Nullable;

/**
 * Gathers a cone program as a file states it: a linear cost, and runs of the rows Ax + b in cones.
 */
final class ConeProgram {
  /** The column of b. */
  static final int CONSTANT = -1;

  /** The row of the cost. */
  static final int COST = -1;

  /** The greatest order of a matrix. */
  static final int LARGEST_ORDER = 5000;

  private static final int BYTES_PER_ENTRY = 160;

  /** The cones of CBF, in its order of their entries. */
  enum Kind {
    FREE,
    ZERO,
    NONNEGATIVE,
    NONPOSITIVE,
    SECOND_ORDER,
    ROTATED,
    EXPONENTIAL,
    DUAL_EXPONENTIAL,
    POWER,
    DUAL_POWER,
    /** The lower triangle of a matrix, row after row. */
    SEMIDEFINITE
  }

  /** So many rows in one cone. A power cone has weights. */
  record Run(String name, Kind kind, int size, List<Double> weights) {}

  boolean maximises;
  final List<String> names = new ArrayList<>();
  private final Lines lines;
  private final Map<Integer, Run> rowRuns = new LinkedHashMap<>();
  private final Map<Integer, Run> variableRuns = new LinkedHashMap<>();
  private final Map<Integer, Map<Integer, Double>> entries = new HashMap<>();
  private final Map<List<Integer>, Double> quadratic = new LinkedHashMap<>();
  private int rowCount;

  private final List<Map<Integer, Double>> linear = new ArrayList<>();
  private final List<Kind> linearKinds = new ArrayList<>();
  private final List<String> linearNames = new ArrayList<>();
  private final List<ConeBlock> cones = new ArrayList<>();

  ConeProgram(Lines lines) {
    this.lines = lines;
  }

  /**
   * Returns the place of an entry in a lower triangle, or for (n, 0) the length of one of order n.
   */
  static int place(int i, int j) {
    return Math.max(i, j) * (Math.max(i, j) + 1) / 2 + Math.min(i, j);
  }

  /** Adds rows, and returns the first. */
  int addRows(Run run) {
    int first = rowCount;
    rowCount = Limits.dimension((long) rowCount + run.size, "the number of rows", lines::error);
    lines.reserve((long) BYTES_PER_ENTRY * run.size);
    rowRuns.put(first, run);
    return first;
  }

  /** Adds variables that lie in a cone, and returns the first. */
  int addVariables(Run run, IntFunction<String> name) {
    int first = names.size();
    Limits.dimension((long) first + run.size, "the number of variables", lines::error);
    lines.reserve((long) BYTES_PER_ENTRY * run.size);
    IntStream.range(0, run.size).mapToObj(name).forEach(names::add);
    variableRuns.put(first, run);
    return first;
  }

  void set(int row, int column, double value) {
    lines.reserve(BYTES_PER_ENTRY);
    requireNew(entries.computeIfAbsent(row, unused -> new TreeMap<>()).put(column, value));
  }

  /** Sets an entry of the symmetric P in the cost's term ½xᵀPx. */
  void setQuadratic(int i, int j, double value) {
    lines.reserve(BYTES_PER_ENTRY);
    requireNew(quadratic.put(List.of(Math.max(i, j), Math.min(i, j)), value));
  }

  private void requireNew(@Nullable Double earlier) {
    if (earlier != null) {
      throw lines.error(
          "this entry has been given before. Give each once, and one triangle of a symmetric matrix.");
    }
  }

  Program build() {
    int n = names.size();
    if (n == 0) {
      throw lines.fileError("the program has no variable. Declare some.");
    }
    double[] lower = new double[n];
    double[] upper = new double[n];
    variableRuns.forEach(
        (first, run) -> {
          Arrays.fill(lower, first, first + run.size, lower(run.kind, 0));
          Arrays.fill(upper, first, first + run.size, upper(run.kind, 0));
        });
    rowRuns.forEach((first, run) -> add(run, k -> entries.getOrDefault(first + k, Map.of())));
    variableRuns.forEach(
        (first, run) -> {
          if (run.kind.compareTo(Kind.NONPOSITIVE) > 0) {
            add(run, k -> Map.of(first + k, 1.0));
          }
        });
    double sign = maximises ? -1 : 1;
    List<Map<Integer, Double>> cost =
        List.of(combined(sign, entries.getOrDefault(COST, Map.of()), 0, Map.of()));
    double[] q = new double[n];
    matrix(cost).addRow(0, 1, q);
    Matrix.Builder p = Matrix.builder(n, n);
    quadratic.forEach(
        (place, value) -> {
          int i = place.get(0);
          int j = place.get(1);
          p.add(i, j, sign * value);
          if (i != j) {
            p.add(j, i, sign * value);
          }
        });
    double[] b = offset(linear);
    Rows rows =
        Rows.between(
            matrix(linear),
            IntStream.range(0, b.length)
                .mapToDouble(r -> lower(linearKinds.get(r), 0 - b[r]))
                .toArray(),
            IntStream.range(0, b.length)
                .mapToDouble(r -> upper(linearKinds.get(r), 0 - b[r]))
                .toArray());
    return new Program(
        names,
        Objectives.quadratic(p.build(), q, offset(cost)[0]),
        maximises,
        rows.named(linearNames),
        Sets.box(lower, upper),
        cones);
  }

  private void add(Run run, IntFunction<Map<Integer, Double>> row) {
    int m = run.size;
    double half = Math.sqrt(0.5);
    switch (run.kind) {
      case FREE -> {}
      case ZERO, NONNEGATIVE, NONPOSITIVE ->
          IntStream.range(0, m)
              .forEach(k -> addLinear(run.name + "[" + (k + 1) + "]", run.kind, row.apply(k)));
      case SECOND_ORDER -> addCone(run.name, Sets.secondOrderCone(m), k -> row.apply((k + 1) % m));
      case ROTATED ->
          addCone(
              run.name,
              Sets.secondOrderCone(m),
              k ->
                  k < m - 2
                      ? row.apply(k + 2)
                      : combined(half, row.apply(0), k == m - 1 ? half : -half, row.apply(1)));
      case EXPONENTIAL -> addCone(run.name, Sets.exponentialCone(), k -> row.apply(2 - k));
      case DUAL_EXPONENTIAL ->
          addCone(
              run.name,
              Sets.exponentialCone(),
              k ->
                  k == 2
                      ? row.apply(0)
                      : combined(k == 0 ? 1 : -1, row.apply(2), k == 0 ? -1 : 0, row.apply(1)));
      case POWER, DUAL_POWER -> addPower(run, row);
      case SEMIDEFINITE -> addMatrix(run, row);
    }
  }

  private void addPower(Run run, IntFunction<Map<Integer, Double>> row) {
    double sum = run.weights.stream().mapToDouble(weight -> weight).sum();
    double[] alpha = run.weights.stream().mapToDouble(weight -> weight / sum).toArray();
    if (alpha.length == 1) {
      add(new Run(run.name, Kind.SECOND_ORDER, run.size, List.of()), row);
    } else if (alpha.length == run.size) {
      add(new Run(run.name, Kind.NONNEGATIVE, run.size, List.of()), row);
    } else {
      addCone(
          run.name,
          Sets.powerCone(run.size, alpha),
          k ->
              combined(
                  run.kind == Kind.DUAL_POWER && k < alpha.length ? 1 / alpha[k] : 1,
                  row.apply(k),
                  0,
                  Map.of()));
    }
  }

  /** A matrix that is block diagonal in some order is a cone for each block. */
  private void addMatrix(Run run, IntFunction<Map<Integer, Double>> row) {
    int order = (int) Math.sqrt(2.0 * run.size);
    int[] block = IntStream.range(0, order).toArray();
    for (int i = 0; i < order; i++) {
      for (int j = 0; j < i; j++) {
        int from = block[i];
        int to = block[j];
        if (from != to && row.apply(place(i, j)).values().stream().anyMatch(value -> value != 0)) {
          Arrays.setAll(block, k -> block[k] == from ? to : block[k]);
        }
      }
    }
    Map<Integer, List<Integer>> blocks =
        IntStream.range(0, order)
            .boxed()
            .collect(Collectors.groupingBy(i -> block[i], TreeMap::new, Collectors.toList()));
    for (List<Integer> own : blocks.values()) {
      int n = own.size();
      String name = blocks.size() == 1 ? run.name : run.name + " at row " + (own.get(0) + 1);
      if (n == 1) {
        addLinear(name, Kind.NONNEGATIVE, row.apply(place(own.get(0), own.get(0))));
      } else {
        addCone(name, Sets.psdCone(n * n), k -> row.apply(place(own.get(k / n), own.get(k % n))));
      }
    }
  }

  private void addLinear(String name, Kind kind, Map<Integer, Double> row) {
    linear.add(row);
    linearKinds.add(kind);
    linearNames.add(name);
  }

  private void addCone(String name, ConstraintSet set, IntFunction<Map<Integer, Double>> row) {
    List<Map<Integer, Double>> rows = IntStream.range(0, set.dimension()).mapToObj(row).toList();
    cones.add(new ConeBlock(name, set, matrix(rows), offset(rows)));
  }

  private Matrix matrix(List<Map<Integer, Double>> rows) {
    Matrix.Builder a = Matrix.builder(rows.size(), names.size());
    for (int r = 0; r < rows.size(); r++) {
      for (Map.Entry<Integer, Double> entry : rows.get(r).entrySet()) {
        if (!Double.isFinite(entry.getValue())) {
          throw lines.fileError("a coefficient overflows. Scale the program's rows.");
        }
        if (entry.getKey() != CONSTANT) {
          a.add(r, entry.getKey(), entry.getValue());
        }
      }
    }
    return a.build();
  }

  private static double[] offset(List<Map<Integer, Double>> rows) {
    return rows.stream().mapToDouble(row -> row.getOrDefault(CONSTANT, 0.0)).toArray();
  }

  private static Map<Integer, Double> combined(
      double a, Map<Integer, Double> first, double b, Map<Integer, Double> second) {
    Map<Integer, Double> sum = new TreeMap<>();
    first.forEach((column, value) -> sum.put(column, a * value));
    second.forEach((column, value) -> sum.merge(column, b * value, Double::sum));
    return sum;
  }

  private static double lower(Kind kind, double end) {
    return kind == Kind.ZERO || kind == Kind.NONNEGATIVE ? end : Double.NEGATIVE_INFINITY;
  }

  private static double upper(Kind kind, double end) {
    return kind == Kind.ZERO || kind == Kind.NONPOSITIVE ? end : Double.POSITIVE_INFINITY;
  }
}
