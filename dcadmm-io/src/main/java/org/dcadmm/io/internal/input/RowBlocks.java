package org.dcadmm.io.internal.input;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.dcadmm.api.Matrix;
import org.dcadmm.core.Rows;
import org.dcadmm.io.internal.document.Field;
import org.dcadmm.io.internal.document.Section;

/** An agent's {@code equalities}, {@code inequalities} and {@code ranges}. */
final class RowBlocks {
  private static final List<String> ROW_KEYS = List.of("A", "b", "names");
  private static final List<String> RANGE_KEYS = List.of("A", "lower", "upper", "names");

  private RowBlocks() {}

  static List<Rows> read(Section agent, Variables variables) {
    List<Rows> all =
        new ArrayList<>(blocks(agent, variables, "equalities", "equality", Rows::equal));
    all.addAll(blocks(agent, variables, "inequalities", "inequality", Rows::atMost));
    all.addAll(ranges(agent, variables));
    return all;
  }

  /** Reads one block of rows or several, and numbers the unnamed rows through them all. */
  private static List<Rows> blocks(
      Section agent,
      Variables variables,
      String key,
      String noun,
      BiFunction<Matrix, double[], Rows> relation) {
    List<Rows> blocks = new ArrayList<>();
    int before = 0;
    for (Field block :
        agent.optional(key).map(field -> field.oneOrMore("{A: ..., b: ...}")).orElse(List.of())) {
      Section section = block.section(ROW_KEYS);
      Matrix a = Values.matrix(section.required("A", "a matrix"), variables);
      Field rightSide = section.required("b", "one number for each row of A");
      double[] b = Values.vector(rightSide, a.rows());
      Rows rows = rightSide.blaming(() -> relation.apply(a, b));
      Optional<Field> named = section.optional("names");
      List<String> names =
          named.isPresent() ? Values.names(named.get()) : numbered(noun, before, rows.size());
      blocks.add(named.orElse(block).blaming(() -> rows.named(names)));
      before += rows.size();
    }
    return blocks;
  }

  /** Reads blocks of rows with two ends, either of which may be left out. */
  private static List<Rows> ranges(Section agent, Variables variables) {
    List<Rows> blocks = new ArrayList<>();
    int before = 0;
    for (Field block :
        agent
            .optional("ranges")
            .map(field -> field.oneOrMore("{A: ..., lower: ..., upper: ...}"))
            .orElse(List.of())) {
      Section section = block.section(RANGE_KEYS).withoutBlanks();
      Matrix a = Values.matrix(section.required("A", "a matrix"), variables);
      if (section.optional("lower").isEmpty() && section.optional("upper").isEmpty()) {
        throw block.error("These rows have no end. Give 'lower', 'upper' or both.");
      }
      double[] lower = Values.ends(section.optional("lower"), a.rows(), Double.NEGATIVE_INFINITY);
      double[] upper = Values.ends(section.optional("upper"), a.rows(), Double.POSITIVE_INFINITY);
      Optional<Field> named = section.optional("names");
      List<String> names =
          named.isPresent() ? Values.names(named.get()) : numbered("range", before, a.rows());
      blocks.add(block.blaming(() -> Rows.between(a, lower, upper).named(names)));
      before += a.rows();
    }
    return blocks;
  }

  private static List<String> numbered(String noun, int before, int count) {
    return IntStream.rangeClosed(1, count).mapToObj(r -> noun + " " + (before + r)).toList();
  }
}
