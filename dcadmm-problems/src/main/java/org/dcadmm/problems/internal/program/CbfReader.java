package org.dcadmm.problems.internal.program;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.dcadmm.problems.internal.text.Limits;
import org.dcadmm.problems.internal.text.Lines;

/**
 * Reads the Conic Benchmark Format (Friberg, 2016). Matrix variables follow the scalar ones in x.
 */
public final class CbfReader {
  private static final Map<String, ConeProgram.Kind> CONES =
      Map.of(
          "F",
          ConeProgram.Kind.FREE,
          "L=",
          ConeProgram.Kind.ZERO,
          "L+",
          ConeProgram.Kind.NONNEGATIVE,
          "L-",
          ConeProgram.Kind.NONPOSITIVE,
          "Q",
          ConeProgram.Kind.SECOND_ORDER,
          "QR",
          ConeProgram.Kind.ROTATED,
          "EXP",
          ConeProgram.Kind.EXPONENTIAL,
          "EXP*",
          ConeProgram.Kind.DUAL_EXPONENTIAL,
          "POW",
          ConeProgram.Kind.POWER,
          "POW*",
          ConeProgram.Kind.DUAL_POWER);
  private static final Pattern CONE = Pattern.compile("(?:@(\\d{1,9}):)?(.*)", Pattern.DOTALL);
  private static final int NEWEST_VERSION = 4;

  private final Lines lines;
  private final Fields in;
  private final ConeProgram program;
  private final Set<String> seen = new HashSet<>();
  private final Map<String, List<List<Double>>> powers = new HashMap<>();
  private final List<Integer> variableOrders = new ArrayList<>();
  private final List<Square> matrixVariables = new ArrayList<>();
  private final List<Square> matrixRows = new ArrayList<>();
  private int variables;
  private int rows;
  private int firstRow;

  /** A symmetric matrix of variables or of rows, and where its triangle begins. */
  private record Square(int order, int first) {}

  private CbfReader(Lines lines) {
    this.lines = lines;
    in = new Fields(lines, "\\s+", "#");
    program = new ConeProgram(lines);
  }

  public static Program read(Path file) {
    try (Lines lines = new Lines(file)) {
      return new CbfReader(lines).read();
    }
  }

  private Program read() {
    while (in.advance()) {
      String keyword = in.exactly("a keyword", 1).word();
      if (!seen.add(keyword) || !seen.contains("VER")) {
        throw lines.error(
            Lines.quoted(keyword)
                + (seen.contains("VER")
                    ? " comes twice. Give each section once."
                    : " comes before VER. Begin a CBF file with VER."));
      }
      section(keyword);
    }
    if (!seen.contains("OBJSENSE")) {
      throw lines.fileError("there is no OBJSENSE. Add it, with MIN or MAX on the next line.");
    }
    addMatrixVariables();
    return program.build();
  }

  private void section(String keyword) {
    switch (keyword) {
      case "VER" -> in.line("the version", 1).whole("the version", 1, NEWEST_VERSION);
      case "OBJSENSE" -> {
        String sense = in.line("the sense", 1).word().toUpperCase(Locale.ROOT);
        if (!sense.equals("MIN") && !sense.equals("MAX")) {
          throw lines.error("the sense is " + Lines.quoted(sense) + ". Give MIN or MAX.");
        }
        program.maximises = sense.equals("MAX");
      }
      case "POWCONES", "POW*CONES" -> powers.put(keyword.replace("CONES", ""), weights());
      case "VAR" -> {
        if (!matrixVariables.isEmpty()) {
          throw lines.error("VAR comes after coefficients. Move it above them.");
        }
        variables =
            runs(
                "variable cone ",
                run -> program.addVariables(run, k -> "x" + program.names.size()));
      }
      case "CON" -> {
        firstRow = matrixRows.stream().mapToInt(square -> ConeProgram.place(square.order, 0)).sum();
        rows = runs("cone ", program::addRows);
      }
      case "PSDVAR" ->
          each(
              keyword,
              1,
              () -> variableOrders.add(in.whole("the order", 1, ConeProgram.LARGEST_ORDER)));
      case "PSDCON" ->
          each(
              keyword,
              1,
              () -> {
                int order = in.whole("the order", 1, ConeProgram.LARGEST_ORDER);
                matrixRows.add(
                    new Square(
                        order,
                        program.addRows(
                            triangle("matrix constraint " + matrixRows.size(), order))));
              });
      case "INT" ->
          each(
              keyword,
              1,
              () -> {
                throw lines.error(
                    "the variable x"
                        + variable()
                        + " is an integer, which is not convex. Remove the section INT to solve the relaxation.");
              });
      case "OBJACOORD" ->
          each(keyword, 2, () -> program.set(ConeProgram.COST, variable(), in.number()));
      case "OBJQCOORD" ->
          each(keyword, 3, () -> program.setQuadratic(variable(), variable(), in.number()));
      case "OBJBCOORD" ->
          program.set(ConeProgram.COST, ConeProgram.CONSTANT, in.line("the constant", 1).number());
      case "OBJFCOORD" -> each(keyword, 4, () -> setTrace(ConeProgram.COST));
      case "FCOORD" -> each(keyword, 5, () -> setTrace(row()));
      case "ACOORD" -> each(keyword, 3, () -> program.set(row(), variable(), in.number()));
      case "BCOORD" ->
          each(keyword, 2, () -> program.set(row(), ConeProgram.CONSTANT, in.number()));
      case "HCOORD" -> each(keyword, 5, () -> setEntry(square(matrixRows), variable()));
      case "DCOORD" -> each(keyword, 4, () -> setEntry(square(matrixRows), ConeProgram.CONSTANT));
      case "CHANGE" ->
          throw lines.error(
              "CHANGE begins another program of a sequence. Give one program in a file.");
      default ->
          throw lines.error(
              Lines.quoted(keyword)
                  + " is no keyword of CBF. Correct it, or the count of the section above it.");
    }
  }

  private void each(String keyword, int fields, Runnable entry) {
    int count = in.line("the count of " + keyword, 1).whole("the count", 0, Limits.ENTRIES);
    for (int k = 0; k < count; k++) {
      in.line("an entry of " + keyword, fields);
      lines.reserve(Long.BYTES * 4);
      entry.run();
    }
  }

  private List<List<Double>> weights() {
    List<List<Double>> all = new ArrayList<>();
    for (int left =
            in.line("the numbers of cones and of weights", 2).whole("the count", 0, Limits.FIELDS);
        left > 0;
        left--) {
      List<Double> own = new ArrayList<>();
      each("a power cone", 1, () -> own.add(in.number()));
      if (own.isEmpty() || own.stream().anyMatch(weight -> weight <= 0)) {
        throw lines.error("a power cone has no weight, or one that is not positive. Correct it.");
      }
      all.add(own);
    }
    return all;
  }

  /** Reads the cones of the variables or of the rows, and returns how many of those there are. */
  private int runs(String prefix, Consumer<ConeProgram.Run> sink) {
    int total =
        in.line("the numbers of entries and of cones", 2)
            .whole("the number of entries", 0, Limits.DIMENSION);
    int count = in.whole("the number of cones", Math.min(total, 1), total);
    int left = total;
    for (int k = 0; k < count; k++) {
      Matcher name = CONE.matcher(in.line("a cone and its size", 2).word());
      ConeProgram.Kind kind = name.matches() ? CONES.get(name.group(2)) : null;
      if (kind == null) {
        throw lines.error(
            "the cone "
                + Lines.quoted(lines.text())
                + " is not read. Use F, L=, L+, L-, Q, QR, EXP, EXP*, @k:POW or @k:POW*, or PSDCON.");
      }
      List<List<Double>> known = powers.getOrDefault(name.group(2), List.of());
      int index = name.group(1) == null ? -1 : Integer.parseInt(name.group(1));
      if (name.group(2).startsWith("POW") ? index < 0 || index >= known.size() : index >= 0) {
        throw lines.error(
            "this cone names no weights that are declared above. Use @k:POW for the k-th of POWCONES, from 0.");
      }
      List<Double> weights = index < 0 ? List.of() : known.get(index);
      boolean exponential = name.group(2).startsWith("EXP");
      int size =
          in.whole(
              "the cone's size",
              exponential ? 3 : Math.max(weights.size(), kind == ConeProgram.Kind.ROTATED ? 2 : 1),
              exponential ? 3 : Limits.DIMENSION);
      left -= size;
      if (left < 0 || (k == count - 1 && left > 0)) {
        throw lines.error(
            "the cones' sizes do not add up to " + total + ". Correct them, or that number.");
      }
      sink.accept(new ConeProgram.Run(prefix + k, kind, size, weights));
    }
    return total;
  }

  /** An entry off the diagonal stands for two in the trace. */
  private void setTrace(int row) {
    addMatrixVariables();
    Square square = square(matrixVariables);
    int i = index(square);
    int j = index(square);
    program.set(row, square.first + ConeProgram.place(i, j), (i == j ? 1 : 2) * in.number());
  }

  private void setEntry(Square square, int column) {
    program.set(
        square.first + ConeProgram.place(index(square), index(square)), column, in.number());
  }

  private void addMatrixVariables() {
    for (int k = matrixVariables.size(); k < variableOrders.size(); k++) {
      String name = "X" + k;
      matrixVariables.add(
          new Square(
              variableOrders.get(k),
              program.addVariables(
                  triangle("matrix variable " + k, variableOrders.get(k)),
                  place -> {
                    int i = (int) ((Math.sqrt(8.0 * place + 1) - 1) / 2);
                    return name + "[" + i + "," + (place - ConeProgram.place(i, 0)) + "]";
                  })));
    }
  }

  private static ConeProgram.Run triangle(String name, int order) {
    return new ConeProgram.Run(
        name, ConeProgram.Kind.SEMIDEFINITE, ConeProgram.place(order, 0), List.of());
  }

  private int variable() {
    return in.whole("the variable", 0, variables - 1L);
  }

  private int row() {
    return firstRow + in.whole("the row", 0, rows - 1L);
  }

  private int index(Square square) {
    return in.whole("the index in the matrix", 0, square.order - 1L);
  }

  private Square square(List<Square> declared) {
    return declared.get(in.whole("the matrix", 0, declared.size() - 1L));
  }
}
