package org.dcadmm.problems.internal.grid;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.problems.internal.text.Lines;

/** A value of one of MATPOWER's extensions. It is read only if the case switches that on. */
record CaseField(Lines lines, int line, String name, String text, ToDoubleFunction<String> cell) {
  private static final Pattern RANGE = Pattern.compile("(\\d{1,6}) *: *(\\d{1,6})");

  /** Returns a string's text, if it is one that {@link CaseFile} knows. */
  String word() {
    return text.replaceAll("['\"]", "");
  }

  /** Returns whether the value is an empty struct or matrix. */
  boolean isEmpty() {
    return text.matches("struct(\\(\\))?|\\[[\\s;]*]");
  }

  /** Returns the entries of a number, a row or a column. */
  double[] vector() {
    List<double[]> rows = rows(text.replaceFirst("(?<=[\\])])'$", ""));
    if (rows.size() > 1 && rows.stream().anyMatch(row -> row.length > 1)) {
      throw error("has several rows and columns. Give one number, or one column.");
    }
    return rows.stream().flatMapToDouble(Arrays::stream).toArray();
  }

  List<double[]> table(int columns) {
    List<double[]> rows = rows(text);
    if (rows.stream().anyMatch(row -> row.length != columns)) {
      throw error("needs " + columns + " columns. Give each row so many.");
    }
    return rows;
  }

  private List<double[]> rows(String value) {
    boolean bracketed = value.matches("(?s)\\[.*]|\\([\\d: ]*\\)");
    List<double[]> rows = new ArrayList<>();
    for (String row : (bracketed ? value.substring(1, value.length() - 1) : value).split(";", -1)) {
      double[] entries =
          CaseCells.split(row).stream()
              .flatMapToDouble(one -> Arrays.stream(entries(one)))
              .toArray();
      if (entries.length > 0) {
        rows.add(entries);
      }
    }
    return rows;
  }

  private double[] entries(String written) {
    Matcher range = RANGE.matcher(written);
    if (range.matches()) {
      int first = Integer.parseInt(range.group(1));
      int last = Integer.parseInt(range.group(2));
      lines.reserve(32L * Math.max(0, last - first));
      return IntStream.rangeClosed(first, last).asDoubleStream().toArray();
    }
    double value;
    try {
      value = cell.applyAsDouble(written);
    } catch (InvalidInputException code) {
      value = Double.NaN;
    }
    if (Double.isNaN(value)) {
      throw error("has " + Lines.quoted(written) + ", which is no number. Write its numbers out.");
    }
    return new double[] {value};
  }

  InvalidInputException error(String fault) {
    return lines.errorAt(line, "mpc." + name + " " + fault);
  }
}
