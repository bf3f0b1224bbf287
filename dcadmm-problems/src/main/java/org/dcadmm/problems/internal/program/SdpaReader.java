package org.dcadmm.problems.internal.program;

import java.nio.file.Path;
import java.util.List;
import org.dcadmm.problems.internal.text.Limits;
import org.dcadmm.problems.internal.text.Lines;

/** Reads SDPA's sparse format: minimise cᵀx, where Σ Fᵢxᵢ − F₀ is positive semidefinite. */
public final class SdpaReader {
  private SdpaReader() {}

  public static Program read(Path file) {
    try (Lines lines = new Lines(file)) {
      // A leading * is a comment, but for the section of SCIP-SDP that lists integer variables.
      refuseIntegers(file);
      Fields in = new Fields(lines, "[\\s,(){}=]+", "\"*#");
      ConeProgram program = new ConeProgram(lines);
      int n =
          in.line("the number of variables").whole("the number of variables", 1, Limits.DIMENSION);
      program.addVariables(
          new ConeProgram.Run("x", ConeProgram.Kind.FREE, n, List.of()), j -> "x" + (j + 1));
      int count = in.line("the number of blocks").whole("the number of blocks", 1, Limits.FIELDS);
      int[] orders = new int[count];
      int[] starts = new int[count];
      in.line("the blocks' sizes");
      for (int b = 0; b < count; b++) {
        int order =
            in.flowing("the blocks' sizes")
                .whole(
                    "the size of block " + (b + 1), -Limits.DIMENSION, ConeProgram.LARGEST_ORDER);
        if (order == 0) {
          throw lines.error("block " + (b + 1) + " has the size 0. Remove it.");
        }
        orders[b] = order;
        starts[b] =
            program.addRows(
                new ConeProgram.Run(
                    "block " + (b + 1),
                    order < 0 ? ConeProgram.Kind.NONNEGATIVE : ConeProgram.Kind.SEMIDEFINITE,
                    order < 0 ? -order : ConeProgram.place(order, 0),
                    List.of()));
      }
      in.line("the cost");
      for (int j = 0; j < n; j++) {
        program.set(ConeProgram.COST, j, in.flowing("the end of the cost").number());
      }
      while (in.advance()) {
        int matrix =
            in.exactly("an entry of SDPA's sparse format: matrix, block, row, column and value", 5)
                .whole("the matrix", 0, n);
        int b = in.whole("the block", 1, count) - 1;
        int i = in.whole("the row", 1, Math.abs(orders[b])) - 1;
        int j =
            orders[b] < 0
                ? in.whole("the column in a diagonal block", i + 1L, i + 1L) - 1
                : in.whole("the column", 1, orders[b]) - 1;
        program.set(
            starts[b] + (orders[b] < 0 ? i : ConeProgram.place(i, j)),
            matrix == 0 ? ConeProgram.CONSTANT : matrix - 1,
            matrix == 0 ? -in.number() : in.number());
      }
      return program.build();
    }
  }

  private static void refuseIntegers(Path file) {
    try (Lines lines = Lines.preview(file)) {
      while (lines.advance()) {
        String text =
            lines.end() > lines.start() && lines.bytes()[lines.start()] == '*'
                ? lines.text().strip()
                : "";
        if (text.matches("\\*(INTEGER|RANK1)\\*?")
            && lines.advance()
            && lines.text().strip().matches("\\*\\s*\\d{1,9}")) {
          throw lines.error(
              (text.contains("INTEGER") ? "the variable x" : "the rank of block ")
                  + lines.text().replaceAll("\\D", "")
                  + " is held to an integer, which is not convex. Remove the section "
                  + text
                  + " to solve the relaxation.");
        }
      }
    }
  }
}
