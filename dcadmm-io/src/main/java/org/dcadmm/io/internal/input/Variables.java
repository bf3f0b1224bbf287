package org.dcadmm.io.internal.input;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.dcadmm.api.Matrix;
import org.dcadmm.io.internal.document.Field;
import org.dcadmm.problems.internal.readers.Suggestions;
import org.jspecify.annotations.Nullable;

/** A vector of variables in a problem file, and the ways in which the file refers to them. */
final class Variables {
  static final int MAX_COUNT = 10_000_000;
  static final Variables NONE = counted(0);

  private static final int AMBIGUOUS = -1;

  private final int count;
  private final List<String> declared;
  private final String size;

  // Few files refer to variables by name, and a table for each of many agents would be costly.
  private final Supplier<Map<String, Integer>> table;
  private @Nullable Map<String, Integer> positions;

  /** Agents whose vectors are the shared one have its headers, and like it may have no names. */
  private Variables origin = this;

  private final HeaderOrder headers = new HeaderOrder();

  private Variables(
      int count, List<String> declared, String size, Supplier<Map<String, Integer>> table) {
    this.count = count;
    this.declared = declared;
    this.size = size;
    this.table = table;
  }

  /** Reads a count of at least {@code least}, or as many names. */
  static Variables read(Field field, int least) {
    if (!field.isList()) {
      if (!field.isNumber()) {
        throw field.unexpected("a count, or a list of names such as [x, y]");
      }
      return counted(field.integer(least, MAX_COUNT));
    }
    Set<String> names = new LinkedHashSet<>();
    for (Field item : field.items("a list of names")) {
      String name = item.text("a name");
      if (!names.add(name)) {
        throw item.error(
            "Two variables are named " + Field.quoted(name) + ". Give each a name of its own.");
      }
    }
    if (names.size() < least) {
      throw field.error("The list is empty. Name at least one variable.");
    }
    return named(List.copyOf(names));
  }

  static Variables named(List<String> listed) {
    return new Variables(listed.size(), listed, whole(listed.size()), () -> tableOf(listed));
  }

  static Variables counted(int count) {
    return new Variables(count, List.of(), whole(count), Map::of);
  }

  private static String whole(int count) {
    return "the problem has " + count + " variables";
  }

  static Map<String, Integer> tableOf(List<String> names) {
    Map<String, Integer> table = new LinkedHashMap<>();
    for (int j = 0; j < names.size(); j++) {
      table.merge(names.get(j), j, (first, second) -> AMBIGUOUS);
    }
    return table;
  }

  /**
   * Returns an agent's vector: these shared variables, or those of them that it uses, and then its
   * own, which go by their names with or without the agent's.
   */
  Variables ofAgent(String agent, @Nullable List<String> uses, Variables own) {
    int shared = uses == null ? count : uses.size();
    String parts = " (" + shared + " shared, then " + own.count + " private)";
    Variables vector =
        new Variables(
            shared + own.count,
            List.of(),
            "the agent has " + (shared + own.count) + " variables" + parts,
            () -> {
              List<String> names = new ArrayList<>(uses == null ? names() : uses);
              names.addAll(own.names());
              Map<String, Integer> both = tableOf(names);
              for (int j = shared; j < names.size(); j++) {
                both.put(agent + "." + names.get(j), j);
              }
              return both;
            });
    vector.origin = uses == null && own.count == 0 ? this : vector;
    return vector;
  }

  /** Puts a file's columns, and the rows of a symmetric matrix, in the order of these variables. */
  Matrix inOrder(Matrix a, Path file, Field field, boolean symmetric) {
    return origin.headers.arranged(a, file, field, origin.positions(), symmetric);
  }

  double[] inOrder(double[] vector, Path file, Field field) {
    return vector.length == count
        ? origin.headers.arranged(vector, file, field, origin.positions())
        : vector;
  }

  int count() {
    return count;
  }

  /** Says how many there are and whose they are, for a message. */
  String size() {
    return size;
  }

  boolean areNamed() {
    return !declared.isEmpty();
  }

  List<String> names() {
    return areNamed() ? declared : IntStream.range(0, count).mapToObj(this::name).toList();
  }

  /** Reads a list of names, positions and ranges, and returns the names. None may come twice. */
  List<String> choice(Field field) {
    Set<String> chosen = new LinkedHashSet<>();
    for (Field item : field.items("a list of shared variables, such as [a, b], or [] for none")) {
      int[] range = range(item);
      for (int j = range[0]; j <= range[1]; j++) {
        if (!chosen.add(name(j))) {
          throw item.error(Field.quoted(name(j)) + " is listed twice. Name each variable once.");
        }
      }
    }
    return List.copyOf(chosen);
  }

  /** Reads lists of names, positions counted from 1, and ranges such as {@code 3..7}. */
  int[][] groups(Field field) {
    List<int[]> groups = new ArrayList<>();
    long members = 0;
    for (Field group : field.items("a list of groups, such as [[1, 2], [3..5]]")) {
      IntStream.Builder all = IntStream.builder();
      for (Field item : group.items("each group as a list of its own, such as [[1, 2], [3..5]]")) {
        int[] range = range(item);
        members += range[1] - range[0] + 1;
        if (members > MAX_COUNT) {
          throw item.error(
              "The groups have more than the limit of " + MAX_COUNT + " members. Use fewer.");
        }
        IntStream.rangeClosed(range[0], range[1]).forEach(all);
      }
      groups.add(all.build().toArray());
    }
    return groups.toArray(int[][]::new);
  }

  /** Variables without names are x1, x2 and so on in results. */
  private String name(int position) {
    return areNamed() ? declared.get(position) : "x" + (position + 1);
  }

  private Map<String, Integer> positions() {
    if (positions == null) {
      positions = table.get();
    }
    return positions;
  }

  private int[] range(Field item) {
    String text = item.text("a variable's name, its position, or a range such as 3..7");
    int dots = positions().containsKey(text) ? -1 : text.indexOf("..");
    int first = position(dots < 0 ? text : text.substring(0, dots).strip(), item);
    int last = dots < 0 ? first : position(text.substring(dots + 2).strip(), item);
    if (last < first) {
      throw item.error(
          "The range " + Field.quoted(text) + " runs backwards. Put the earlier variable first.");
    }
    return new int[] {first, last};
  }

  private int position(String text, Field item) {
    Map<String, Integer> known = positions();
    Integer named = known.get(text);
    if (named != null && named == AMBIGUOUS) {
      throw item.error(
          Field.quoted(text) + " is both a shared and a private variable. Give its position.");
    } else if (named != null) {
      return named;
    }
    String digits = known.isEmpty() && text.startsWith("x") ? text.substring(1) : text;
    int number = digits.matches("[0-9]{1,9}") ? Integer.parseInt(digits) : 0;
    if (number < 1 || number > count) {
      String names = known.isEmpty() ? "." : " or a name. ";
      throw item.error(
          Field.quoted(text)
              + " is no variable. "
              + (count == 0
                  ? "Declare it under 'variables'."
                  : "Give a position from 1 to " + count + names)
              + (known.isEmpty() ? "" : Suggestions.insteadOf(text, known.keySet())));
    }
    return number - 1;
  }
}
