package org.dcadmm.cli.output;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dcadmm.core.Result;
import org.dcadmm.io.internal.output.Text;
import org.dcadmm.problems.model.Model;
import org.dcadmm.problems.model.Part;

/**
 * A model's vectors as the rows of a table: a name such as {@code coal.output[7..12]}, and then
 * those entries. Rows have the same number of cells.
 */
public record NamedVectors(List<List<String>> rows, String alignment) {
  private static final int WIDEST = 6;

  /** Lays out the shared vectors and then each agent's, with so many digits. */
  public static NamedVectors of(Model model, Result result, int digits) {
    List<List<String>> rows = new ArrayList<>();
    for (Part part :
        Stream.concat(Stream.of(model.shared()), model.agents().values().stream()).toList()) {
      String owner = part.equals(model.shared()) ? "" : part.name() + ".";
      part.values(result).forEach((name, values) -> add(owner + name, values, digits, rows));
    }
    int width = rows.stream().mapToInt(List::size).max().orElse(1);
    rows.forEach(row -> IntStream.range(row.size(), width).forEach(blank -> row.add("")));
    return new NamedVectors(rows, "l" + "r".repeat(width - 1));
  }

  /** Returns the first rows as text. */
  String summary() {
    Table table = new Table(alignment);
    rows.stream().limit(Summary.MAX_ROWS).forEach(row -> table.row(row.toArray(String[]::new)));
    return table + Summary.omitted(Math.max(0, rows.size() - Summary.MAX_ROWS), "rows");
  }

  private static void add(String name, double[] values, int digits, List<List<String>> rows) {
    for (int from = 0; from < values.length; from += WIDEST) {
      int to = Math.min(values.length, from + WIDEST);
      String range = "[" + (from + 1) + (to == from + 1 ? "" : ".." + to) + "]";
      List<String> row = new ArrayList<>(List.of(values.length <= WIDEST ? name : name + range));
      IntStream.range(from, to).forEach(j -> row.add(Text.number(values[j], digits)));
      rows.add(row);
    }
  }
}
