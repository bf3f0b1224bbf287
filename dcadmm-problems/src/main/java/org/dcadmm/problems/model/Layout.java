package org.dcadmm.problems.model;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.dcadmm.api.Matrix;

/** A part's vector: the shared entries that it uses, its private ones, then the auxiliary ones. */
final class Layout {
  /** The shared entries, ascending. */
  final int[] shared;

  private final int own;
  private final int auxiliaries;
  private final boolean contiguous;

  Layout(int[] shared, int own, int auxiliaries) {
    this.shared = shared;
    this.own = own;
    this.auxiliaries = auxiliaries;
    contiguous = shared.length == 0 || shared[shared.length - 1] - shared[0] == shared.length - 1;
  }

  int size() {
    return shared.length + own + auxiliaries;
  }

  int column(int symbol) {
    if (symbol >= Affine.AUXILIARY) {
      return shared.length + own + symbol - Affine.AUXILIARY;
    } else if (symbol >= Affine.PRIVATE) {
      return shared.length + symbol - Affine.PRIVATE;
    }
    return contiguous ? symbol - shared[0] : Arrays.binarySearch(shared, symbol);
  }

  Matrix matrix(Affine rows) {
    return rows.matrix(size(), this::column);
  }

  /** Returns the coefficients of a single row. */
  double[] dense(Affine row) {
    double[] dense = new double[size()];
    for (int k = 0; k < row.size(0); k++) {
      dense[column(row.symbols[k])] = row.values[k];
    }
    return dense;
  }

  /** Returns whether an image is the vector itself. */
  boolean isWhole(Affine image) {
    return image.length() == size()
        && image.isDiagonal()
        && IntStream.range(0, size())
            .allMatch(j -> image.values[j] == 1 && column(image.symbols[j]) == j);
  }
}
