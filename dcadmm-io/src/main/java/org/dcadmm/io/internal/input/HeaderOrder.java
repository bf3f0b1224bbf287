package org.dcadmm.io.internal.input;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.dcadmm.api.Matrix;
import org.dcadmm.io.internal.document.Field;
import org.dcadmm.problems.internal.readers.ReaderAccess;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * Puts the columns of CSV files in the order of one vector of variables. A header is matched with
 * the variables' names or, if it has none of them, with the first such header.
 */
final class HeaderOrder {
  private @Nullable Path firstFile;
  private List<String> firstHeader = List.of();

  /** Takes whether the rows stand for the variables too, in the order of the columns. */
  Matrix arranged(Matrix a, Path file, Field field, Map<String, Integer> names, boolean symmetric) {
    int[] places = places(file, field, names);
    if (IntStream.range(0, places.length).allMatch(j -> places[j] == j)) {
      return a;
    }
    boolean both = symmetric && a.rows() == a.columns();
    if (!a.isSparse()) {
      double[] values = new double[a.values().length];
      for (int k = 0; k < values.length; k++) {
        int r = k / places.length;
        values[(both ? places[r] : r) * places.length + places[k % places.length]] = a.values()[k];
      }
      return Matrix.dense(a.rows(), a.columns(), values);
    }
    Matrix.Builder moved = Matrix.builder(a.rows(), a.columns());
    for (int r = 0; r < a.rows(); r++) {
      for (int k = a.rowStart(r); k < a.rowStart(r + 1); k++) {
        moved.add(both ? places[r] : r, places[a.column(r, k)], a.values()[k]);
      }
    }
    return moved.build();
  }

  /** Does the same for a vector that is one row under a header. */
  double[] arranged(double[] vector, Path file, Field field, Map<String, Integer> names) {
    int[] places = places(file, field, names);
    if (places.length != vector.length) {
      return vector;
    }
    double[] moved = new double[vector.length];
    IntStream.range(0, places.length).forEach(j -> moved[places[j]] = vector[j]);
    return moved;
  }

  /** Returns the variable of each column, or nothing if they go by position. */
  private int[] places(Path file, Field field, Map<String, Integer> names) {
    List<String> header = ReaderAccess.get().header(file);
    if (header.size() < 2) {
      return new int[0];
    }
    int[] places = find(header, names);
    if (Arrays.stream(places).anyMatch(place -> place >= 0)) {
      return checked(places, header, file, field, "the variables");
    }
    if (firstFile == null) {
      firstFile = file;
      firstHeader = header;
    }
    if (header.equals(firstHeader)) {
      return new int[0];
    }
    places = find(header, Variables.tableOf(firstHeader));
    return Arrays.stream(places).allMatch(place -> place < 0)
        ? new int[0]
        : checked(places, header, file, field, "the columns of " + firstFile);
  }

  private static int[] find(List<String> header, Map<String, Integer> names) {
    Map<String, Integer> inAnyCase = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    names.forEach((name, place) -> inAnyCase.merge(name, place, (one, other) -> -1));
    return header.stream()
        .mapToInt(name -> names.getOrDefault(name, inAnyCase.getOrDefault(name, -1)))
        .toArray();
  }

  /** Some names may be unknown only if all the others confirm the order. */
  private static int[] checked(
      int[] places, List<String> header, Path file, Field field, String reference) {
    boolean[] taken = new boolean[places.length];
    for (int j = 0; j < places.length; j++) {
      if (places[j] < 0 || taken[places[j]]) {
        String fault =
            "%s has the column %s, which %s %s"
                .formatted(
                    file,
                    Field.quoted(header.get(j)),
                    places[j] < 0 ? "is not among" : "repeats one of",
                    reference);
        if (IntStream.range(0, places.length).anyMatch(k -> places[k] >= 0 && places[k] != k)) {
          throw field.error(
              fault
                  + ", and its other columns are in another order. Correct the header, or remove it to match by position.");
        }
        LoggerFactory.getLogger(HeaderOrder.class)
            .warn("{}. It is matched by position, as the other columns are in order.", fault);
        return new int[0];
      }
      taken[places[j]] = true;
    }
    return places;
  }
}
