package org.dcadmm.core.internal.kkt;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.dcadmm.api.Matrix;
import org.dcadmm.core.internal.conic.ConicProgram;
import org.dcadmm.core.internal.linalg.Matrices;
import org.dcadmm.core.internal.linalg.MultifrontalLdl;
import org.jspecify.annotations.Nullable;

/**
 * One agent's part of the Newton system [H + D, Aᵀ; A, −W⁻¹], from which it eliminates its private
 * variables and its own rows' multipliers. That leaves its Schur complement on the interface: the
 * shared variables and the couplings' multipliers.
 *
 * <p>Eliminating long rows over shared variables makes the complement dense. An agent whose
 * complement would be far larger than those rows leaves their multipliers in the interface instead.
 */
final class LocalKkt {
  /** A complement with no more entries than this is always sent. */
  private static final int SMALL_COMPLEMENT = 5000;

  final ConicProgram program;

  /** How many rows it leaves in the interface, and where the first of them is there. */
  final int keptRows;

  int firstKeptRow;

  /** This agent's terms in the interface's matrix. */
  double[] complement = {};

  /** Their keys, where agents hold only their own. */
  long[] pairs = {};

  private final Layout layout;
  private int[][] complementPattern;
  private @Nullable Matrix interfacePattern;

  /** The unknown of each variable and row, and the matrix on those with its constant entries. */
  private final class Layout {
    final int[] unknown;
    final int eliminated;
    final Matrix upper;
    final double[] constants;
    final Optional<MultifrontalLdl> ldl;
    final Optional<int[][]> complement;

    Layout(BitSet kept, Consumer<Matrices.EntryVisitor> varying, long mostEntries) {
      int n = program.size;
      int rows = program.rows.rows();
      unknown = new int[n + rows];
      eliminated = n - program.shared + rows - kept.cardinality();
      int firstCoupling = eliminated + program.shared;
      int order = firstCoupling + program.couplingEnds.length;
      for (int c = 0, next = 0; c < unknown.length; c++) {
        unknown[c] =
            c < program.shared ? eliminated + c : c >= n && kept.get(c - n) ? order++ : next++;
      }
      Consumer<Matrices.EntryVisitor> constant =
          visitor -> {
            Matrices.forEach(
                program.hessian,
                (i, j, value) -> visitUpper(unknown[i], unknown[j], value, visitor));
            Matrices.forEach(
                program.rows,
                (r, j, value) ->
                    visitor.visit(
                        Math.min(unknown[n + r], unknown[j]),
                        Math.max(unknown[n + r], unknown[j]),
                        value));
            Matrices.forEach(
                program.couplings,
                (r, j, value) -> visitor.visit(unknown[j], firstCoupling + r, value));
          };
      Matrix.Builder places = Matrix.builder(order, order);
      IntStream.range(0, order).forEach(k -> places.add(k, k, 1));
      constant.accept((i, j, value) -> places.add(i, j, 1));
      varying.accept((i, j, value) -> visitUpper(unknown[i], unknown[j], 1, places::add));
      upper = places.build();
      constants = upper.values();
      Arrays.fill(constants, 0);
      constant.accept((i, j, value) -> constants[indexOf(upper, i, j)] += value);
      ldl = MultifrontalLdl.analyse(upper, eliminated, mostEntries);
      complement = ldl.flatMap(factor -> factor.schurPattern(mostEntries));
    }

    long complementEntries() {
      return complement
          .map(pattern -> Arrays.stream(pattern).mapToLong(later -> later.length).sum())
          .orElse(Long.MAX_VALUE / 4);
    }
  }

  /** Takes the places of the entries of H that are not constant. */
  LocalKkt(ConicProgram program, Consumer<Matrices.EntryVisitor> varying, boolean keepsRows) {
    this.program = program;
    BitSet onInterface = rowsOnInterface(program);
    long sharedEntries =
        onInterface.stream()
            .mapToLong(r -> program.rows.rowStart(r + 1) - program.rows.rowStart(r))
            .sum();
    boolean mayKeepRows =
        !keepsRows && program.problem.shape().agents() <= InterfaceLayout.FEW_AGENTS;
    long most = InterfaceLayout.MOST_FACTOR_ENTRIES;
    Layout chosen = new Layout(keepsRows ? onInterface : new BitSet(), varying, most);
    if (mayKeepRows && chosen.complementEntries() > Math.max(SMALL_COMPLEMENT, 2 * sharedEntries)) {
      Layout other = new Layout(onInterface, varying, most);
      // Complements add up in one triangle, while each agent's rows have places of their own.
      double share =
          (double) program.shared * program.shared / 2 / program.problem.shape().agents();
      chosen =
          2.0 * other.complementEntries()
                  < Math.min(
                      (double) chosen.complementEntries(),
                      chosen.ldl.isPresent() && program.problem.shape().keys().isEmpty()
                          ? 2 * share
                          : Double.POSITIVE_INFINITY)
              ? other
              : chosen;
    }
    layout = chosen;
    keptRows =
        layout.upper.rows() - layout.eliminated - program.shared - program.couplingEnds.length;
    complementPattern = layout.complement.orElse(new int[0][]);
  }

  /**
   * Returns the entries off the diagonal of its complement, or a huge number if it cannot be
   * formed.
   */
  long complementEntries() {
    return layout.complementEntries();
  }

  /** Returns the rows that have a shared variable and another entry. */
  static BitSet rowsOnInterface(ConicProgram program) {
    BitSet rows = new BitSet();
    Matrices.forEach(
        program.rows,
        (row, j, value) -> {
          if (j < program.shared
              && program.rows.rowStart(row + 1) - program.rows.rowStart(row) > 1) {
            rows.set(row);
          }
        });
    return rows;
  }

  /** Returns whether a variable or, counting on from those, a row is in the interface. */
  boolean isInInterface(int constraint) {
    return constraint >= 0 && layout.unknown[constraint] >= layout.eliminated;
  }

  double flops() {
    return layout.ldl.map(MultifrontalLdl::flops).orElse(0.0);
  }

  /** Visits the places of its complement above the diagonal, by their unknowns in the interface. */
  void forEachPlace(Matrices.EntryVisitor visitor) {
    for (int i = 0; i < complementPattern.length; i++) {
      for (int j : complementPattern[i]) {
        visitor.visit(inInterface(i), inInterface(j), 1);
      }
    }
  }

  void adopt(Matrix pattern) {
    interfacePattern = pattern;
    complementPattern = new int[0][];
    complement = new double[pattern.values().length];
    program
        .problem
        .shape()
        .keys()
        .ifPresent(
            keys -> {
              LongStream.Builder all = LongStream.builder();
              Matrices.forEach(pattern, (i, j, one) -> all.add(keys.pair(i, j)));
              pairs = all.build().toArray();
            });
  }

  /**
   * Factorises, and sets {@link #complement}.
   *
   * @param diagonal D for each variable, and then −W⁻¹ for each row
   * @param withCost whether the constant part of H counts
   * @param varying gives the entries of H that are not constant
   */
  void factor(double[] diagonal, boolean withCost, Consumer<Matrices.EntryVisitor> varying) {
    double[] values = layout.constants.clone();
    if (!withCost) {
      Matrices.forEach(
          program.hessian,
          (i, j, value) ->
              visitUpper(
                  layout.unknown[i],
                  layout.unknown[j],
                  0,
                  (a, b, zero) -> values[indexOf(layout.upper, a, b)] = 0));
    }
    double[] pivots = new double[layout.upper.rows()];
    int[] unknown = layout.unknown;
    for (int c = 0; c < diagonal.length; c++) {
      values[layout.upper.rowStart(unknown[c])] += diagonal[c];
      pivots[unknown[c]] = diagonal[c];
    }
    varying.accept(
        (i, j, value) ->
            visitUpper(
                unknown[i],
                unknown[j],
                value,
                (a, b, entry) -> values[indexOf(layout.upper, a, b)] += entry));
    Arrays.fill(complement, 0);
    ldl().factor(values, pivots, this::addToComplement);
  }

  /** Returns a right-hand side, for variables, rows and couplings, after forward substitution. */
  double[] forward(double[] own, double[] couplings) {
    double[] b = new double[layout.upper.rows()];
    for (int c = 0; c < own.length; c++) {
      b[layout.unknown[c]] = own[c];
    }
    System.arraycopy(couplings, 0, b, layout.eliminated + program.shared, couplings.length);
    return ldl().forward(b);
  }

  /** Returns this agent's terms in the interface's right-hand side. */
  double[] onInterface(double[] forward) {
    double[] terms = new double[Objects.requireNonNull(interfacePattern).rows()];
    for (int k = layout.eliminated; k < forward.length; k++) {
      terms[inInterface(k - layout.eliminated)] = forward[k];
    }
    return terms;
  }

  double product(double[] forward, double[] other) {
    return ldl().product(forward, other);
  }

  /**
   * Returns the solution for variables and rows, given the interface's. It overwrites its input.
   */
  double[] backward(double[] forward, double[] solved) {
    for (int k = layout.eliminated; k < forward.length; k++) {
      forward[k] = solved[inInterface(k - layout.eliminated)];
    }
    double[] all = ldl().backward(forward);
    double[] own = new double[layout.unknown.length];
    for (int c = 0; c < own.length; c++) {
      own[c] = all[layout.unknown[c]];
    }
    return own;
  }

  private void addToComplement(int[] rows, double[] values, int from, int to, int offset) {
    Matrix pattern = Objects.requireNonNull(interfacePattern);
    int row = inInterface(rows[from] - offset);
    for (int i = from, at = pattern.rowStart(row); i < to; i++, at++) {
      int column = inInterface(rows[i] - offset);
      at = pattern.column(row, at) == column ? at : indexOf(pattern, row, column);
      complement[at] += values[i];
    }
  }

  private int inInterface(int kept) {
    int common = program.shared + program.couplingEnds.length;
    return kept < common ? kept : kept - common + firstKeptRow;
  }

  private MultifrontalLdl ldl() {
    return layout.ldl.orElseThrow();
  }

  private static void visitUpper(int i, int j, double value, Matrices.EntryVisitor visitor) {
    if (i <= j) {
      visitor.visit(i, j, value);
    }
  }

  private static int indexOf(Matrix pattern, int row, int column) {
    int low = pattern.rowStart(row);
    int high = pattern.rowStart(row + 1) - 1;
    int ifDense = low + column - row;
    if (ifDense <= high && pattern.column(row, ifDense) == column) {
      return ifDense;
    }
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (pattern.column(row, middle) < column) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }
}
