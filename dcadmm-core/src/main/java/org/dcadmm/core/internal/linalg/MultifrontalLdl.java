package org.dcadmm.core.internal.linalg;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dcadmm.api.Matrix;

/**
 * A supernodal LDLᵀ of a sparse quasi-definite matrix that eliminates its first unknowns only, and
 * leaves their Schur complement on the others (Duff and Reid, 1983).
 *
 * <p>An instance serves one thread at a time.
 */
public final class MultifrontalLdl {
  private final AssemblyTree tree;
  private final int eliminated;
  private final int size;

  /**
   * For each eliminated column, its entries of the matrix: their rows, and where their values are.
   */
  private final int[] entryStart;

  private final int[] entryRow;
  private final int[] entryValue;
  private final Matrix pattern;
  private final double[] pivots;

  /** The columns of L below the diagonal, one after another. */
  private double[] factor = {};

  /** Receives one column of a part of the Schur complement, from its diagonal down. */
  public interface SchurSink {
    /** The entry in unknown {@code rows[i] − offset}, for i in the range, is {@code values[i]}. */
    void add(int[] rows, double[] values, int from, int to, int offset);
  }

  private MultifrontalLdl(Matrix upper, int eliminated, AssemblyTree tree) {
    this.tree = tree;
    this.eliminated = eliminated;
    pattern = upper;
    size = upper.rows();
    pivots = new double[eliminated];
    entryStart = new int[eliminated + 2];
    int count = upper.rowStart(eliminated);
    entryRow = new int[count];
    entryValue = new int[count];
    for (boolean filling : new boolean[] {false, true}) {
      for (int row = 0; row < eliminated; row++) {
        for (int k = upper.rowStart(row); k < upper.rowStart(row + 1); k++) {
          int i = tree.place[row];
          int j = tree.place[upper.column(row, k)];
          int at = entryStart[Math.min(i, j) + (filling ? 1 : 2)]++;
          if (filling) {
            entryRow[at] = Math.max(i, j);
            entryValue[at] = k;
          }
        }
      }
      for (int j = 1; !filling && j < entryStart.length; j++) {
        entryStart[j] += entryStart[j - 1];
      }
    }
  }

  /**
   * Chooses the order from the pattern of an upper triangle, unless the factor would be too large.
   */
  public static Optional<MultifrontalLdl> analyse(Matrix upper, int eliminated, long mostEntries) {
    return AssemblyTree.of(upper, eliminated, mostEntries)
        .map(tree -> new MultifrontalLdl(upper, eliminated, tree));
  }

  public long entries() {
    return tree.entries;
  }

  public double flops() {
    return tree.flops;
  }

  /**
   * Returns, for each unknown that is kept, the later ones with which it has an entry in the Schur
   * complement, all counted from the first kept. Returns nothing if there are too many.
   */
  public Optional<int[][]> schurPattern(long mostEntries) {
    int kept = size - eliminated;
    List<List<int[]>> cliques = Stream.<List<int[]>>generate(ArrayList::new).limit(kept).toList();
    for (int s = 0, last = -1; s < tree.count; s++) {
      if (tree.parent[s] == AssemblyTree.ROOT && !(last >= 0 && updateAlike(last, s))) {
        last = s;
        for (int i = tree.width(s); i < tree.rows[s].length; i++) {
          cliques.get(tree.rows[s][i] - eliminated).add(tree.rows[s]);
        }
      }
    }
    int[][] later = new int[kept][];
    int[] seenIn = new int[size];
    int[] found = new int[kept];
    long total = 0;
    for (int j = eliminated; j < size && total <= mostEntries; j++) {
      int row = j;
      int[] own =
          IntStream.range(pattern.rowStart(j), pattern.rowStart(j + 1))
              .map(k -> pattern.column(row, k))
              .toArray();
      cliques.get(j - eliminated).add(own);
      int length = 0;
      for (int[] clique : cliques.get(j - eliminated)) {
        for (int i = clique.length - 1; i >= 0 && clique[i] > j; i--) {
          if (seenIn[clique[i]] != j + 1) {
            seenIn[clique[i]] = j + 1;
            found[length++] = clique[i] - eliminated;
          }
        }
      }
      later[j - eliminated] = Arrays.copyOf(found, length);
      total += length;
    }
    return total <= mostEntries ? Optional.of(later) : Optional.empty();
  }

  /**
   * Factorises, and passes on the Schur complement in parts that add up to it.
   *
   * @param values in the order of the analysed pattern's
   * @param least for each eliminated unknown, the sign and the least size of its pivot
   * @return how many pivots had another sign, or were rounding error, and were replaced
   */
  public int factor(double[] values, double[] least, SchurSink schur) {
    factor = factor.length == tree.entries ? factor : new double[Math.toIntExact(tree.entries)];
    Arrays.setAll(pivots, j -> least[tree.order[j]]);
    FrontalMatrix front =
        new FrontalMatrix(
            Arrays.stream(tree.rows).mapToInt(rows -> rows.length).max().orElse(0), size);
    UpdateStack updates = new UpdateStack(tree.count);
    DeferredUpdate deferred = new DeferredUpdate(front, schur);
    int[] within = new int[size];

    for (int s = 0, at = 0; s < tree.count; s++) {
      int[] rows = tree.rows[s];
      int width = tree.width(s);
      int count = deferred.takes(s, updates) ? width : rows.length;
      if (count < rows.length) {
        deferred.flushUnlessLike(s);
      }
      front.clear(rows.length, count);
      for (int i = 0; i < rows.length; i++) {
        within[rows[i]] = i;
      }
      for (int j = 0; j < width; j++) {
        for (int k = entryStart[rows[j]]; k < entryStart[rows[j] + 1]; k++) {
          front.columns[j][within[entryRow[k]]] = values[entryValue[k]];
        }
        front.terms[rows[j]] += Math.abs(front.columns[j][j]);
      }
      updates.addChildren(s, within, front);
      front.eliminate(rows, width, count, pivots);
      if (count < rows.length) {
        deferred.add(s);
      }
      for (int j = 0; j < width; at += rows.length - ++j) {
        System.arraycopy(front.columns[j], j + 1, factor, at, rows.length - j - 1);
      }
      if (tree.parent[s] != AssemblyTree.ROOT) {
        updates.push(s, front);
      }
      for (int j = width; tree.parent[s] == AssemblyTree.ROOT && j < count; j++) {
        schur.add(rows, front.columns[j], j, rows.length, eliminated);
      }
    }
    deferred.flush();
    passKeptEntries(values, schur);
    return front.replaced;
  }

  /**
   * Factorises the whole of a matrix, and returns whether its first so many pivots are positive and
   * the rest negative.
   */
  public boolean factor(double[] values, int positive) {
    return factor(
            values,
            Vectors.of(size, j -> j < positive ? Double.MIN_NORMAL : -Double.MIN_NORMAL),
            (rows, column, from, to, offset) -> {})
        == 0;
  }

  /**
   * Returns L⁻¹b in the order of elimination. Its last entries, in their own order, are the
   * right-hand side that goes with the Schur complement.
   */
  public double[] forward(double[] b) {
    double[] work = new double[size];
    for (int i = 0; i < size; i++) {
      work[i] = b[tree.order[i]];
    }
    for (int s = 0, at = 0; s < tree.count; s++) {
      int[] rows = tree.rows[s];
      for (int j = 0, width = tree.width(s); j < width; at += rows.length - ++j) {
        double value = work[rows[j]];
        for (int i = j + 1, k = at; value != 0 && i < rows.length; i++, k++) {
          work[rows[i]] -= value * factor[k];
        }
      }
    }
    return work;
  }

  /** Returns the eliminated unknowns' part in aᵀK⁻¹b, from what {@link #forward} made of both. */
  public double product(double[] a, double[] b) {
    double sum = 0;
    for (int j = 0; j < eliminated; j++) {
      sum += a[j] * b[j] / pivots[j];
    }
    return sum;
  }

  /**
   * Returns the solution, given {@link #forward}'s result with the kept unknowns' values put last.
   */
  public double[] backward(double[] work) {
    double[] x = new double[size];
    System.arraycopy(work, eliminated, x, eliminated, size - eliminated);
    for (int s = tree.count - 1, end = factor.length; s >= 0; s--) {
      int[] rows = tree.rows[s];
      for (int j = tree.width(s) - 1; j >= 0; j--) {
        end -= rows.length - j - 1;
        double sum = work[rows[j]] / pivots[rows[j]];
        for (int i = j + 1, k = end; i < rows.length; i++, k++) {
          sum -= factor[k] * work[rows[i]];
        }
        work[rows[j]] = sum;
        x[tree.order[rows[j]]] = sum;
      }
    }
    return x;
  }

  private void passKeptEntries(double[] values, SchurSink schur) {
    int[] rows = new int[size - eliminated];
    double[] column = new double[rows.length];
    for (int j = eliminated; j < size; j++) {
      int first = pattern.rowStart(j);
      int length = pattern.rowStart(j + 1) - first;
      for (int k = 0; k < length; k++) {
        rows[k] = pattern.column(j, first + k);
        column[k] = values[first + k];
      }
      schur.add(rows, column, 0, length, eliminated);
    }
  }

  private boolean updateAlike(int a, int b) {
    return Arrays.equals(
        tree.rows[a],
        tree.width(a),
        tree.rows[a].length,
        tree.rows[b],
        tree.width(b),
        tree.rows[b].length);
  }

  /**
   * The columns of roots that update the same kept unknowns, as the samples of a dense fit do.
   * Their update matrices are formed and passed on as one.
   */
  private final class DeferredUpdate {
    private static final int LEAST_ROWS = 16;
    private static final int MOST_COLUMNS = 256;

    private final FrontalMatrix front;
    private final SchurSink schur;
    private final List<double[]> columns = new ArrayList<>();
    private final List<Double> ofColumns = new ArrayList<>();
    private int supernode;

    DeferredUpdate(FrontalMatrix front, SchurSink schur) {
      this.front = front;
      this.schur = schur;
    }

    boolean takes(int s, UpdateStack updates) {
      return tree.parent[s] == AssemblyTree.ROOT
          && tree.rows[s].length - tree.width(s) >= LEAST_ROWS
          && !updates.touchKept(s);
    }

    void flushUnlessLike(int s) {
      if (columns.size() >= MOST_COLUMNS || !updateAlike(supernode, s)) {
        flush();
      }
    }

    void add(int s) {
      supernode = s;
      for (int j = 0; j < tree.width(s); j++) {
        columns.add(Arrays.copyOfRange(front.columns[j], tree.width(s), tree.rows[s].length));
        ofColumns.add(pivots[tree.rows[s][j]]);
      }
    }

    void flush() {
      if (!columns.isEmpty()) {
        int[] rows =
            Arrays.copyOfRange(
                tree.rows[supernode], tree.width(supernode), tree.rows[supernode].length);
        front.setUpdate(
            columns.toArray(double[][]::new),
            ofColumns.stream().mapToDouble(pivot -> pivot).toArray());
        for (int j = 0; j < rows.length; j++) {
          schur.add(rows, front.columns[j], j, rows.length, eliminated);
        }
        columns.clear();
        ofColumns.clear();
      }
    }
  }

  /**
   * The update matrices that wait for their parents. In postorder, a front's children are on top.
   */
  private final class UpdateStack {
    private final int[] owners;
    private final int[] starts;
    private double[] values = new double[64];
    private int[] targets = new int[0];
    private int count;

    UpdateStack(int supernodes) {
      owners = new int[supernodes];
      starts = new int[supernodes + 1];
    }

    void push(int supernode, FrontalMatrix front) {
      int length = tree.rows[supernode].length;
      int width = tree.width(supernode);
      int at = starts[count];
      long end = at + (long) (length - width) * (length - width + 1) / 2;
      if (end > values.length) {
        values = Arrays.copyOf(values, Math.toIntExact(end + end / 2));
      }
      for (int j = width; j < length; at += length - j++) {
        System.arraycopy(front.columns[j], j, values, at, length - j);
      }
      owners[count++] = supernode;
      starts[count] = at;
    }

    /** Returns whether any child of a supernode updates an unknown that is kept. */
    boolean touchKept(int supernode) {
      for (int k = count - 1; k >= 0 && tree.parent[owners[k]] == supernode; k--) {
        int[] rows = tree.rows[owners[k]];
        if (rows[rows.length - 1] >= eliminated) {
          return true;
        }
      }
      return false;
    }

    void addChildren(int supernode, int[] within, FrontalMatrix front) {
      while (count > 0 && tree.parent[owners[count - 1]] == supernode) {
        int child = owners[--count];
        int[] rows = tree.rows[child];
        targets = targets.length < rows.length ? new int[2 * rows.length] : targets;
        int[] target = targets;
        double[] update = values;
        for (int i = tree.width(child); i < rows.length; i++) {
          target[i] = within[rows[i]];
        }
        for (int j = tree.width(child), at = starts[count]; j < rows.length; j++) {
          double[] column = front.columns[target[j]];
          for (int i = j; i < rows.length; i++) {
            column[target[i]] += update[at++];
          }
        }
      }
    }
  }
}
