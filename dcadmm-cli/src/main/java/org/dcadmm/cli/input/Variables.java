package org.dcadmm.cli.input;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.dcadmm.cli.document.Field;
import org.dcadmm.cli.document.Suggestions;
import org.dcadmm.core.Problem;

/** A problem file's variables, and the ways in which the file refers to them. */
final class Variables {
  static final int MAX_COUNT = 10_000_000;

  private final int count;
  private final Map<String, Integer> positions;

  private Variables(int count, Map<String, Integer> positions) {
    this.count = count;
    this.positions = positions;
  }

  static Variables read(Field field) {
    if (!field.isList()) {
      if (!field.isNumber()) {
        throw field.unexpected("a count, or a list of names such as [x, y]");
      }
      return new Variables(field.integer(1, MAX_COUNT), Map.of());
    }
    Map<String, Integer> positions = new LinkedHashMap<>();
    for (Field item : field.items("a list of names")) {
      String name = item.text("a name");
      if (positions.put(name, positions.size()) != null) {
        throw item.error(
            "Two variables are named " + Field.quoted(name) + ". Give each a name of its own.");
      }
    }
    if (positions.isEmpty()) {
      throw field.error("The list is empty. Name at least one variable.");
    }
    return new Variables(positions.size(), positions);
  }

  int count() {
    return count;
  }

  Problem naming(Problem problem) {
    return positions.isEmpty() ? problem : problem.withNames(List.copyOf(positions.keySet()));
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

  private int[] range(Field item) {
    String text = item.text("a variable's name, its position, or a range such as 3..7");
    int dots = positions.containsKey(text) ? -1 : text.indexOf("..");
    int first = position(dots < 0 ? text : text.substring(0, dots).strip(), item);
    int last = dots < 0 ? first : position(text.substring(dots + 2).strip(), item);
    if (last < first) {
      throw item.error(
          "The range " + Field.quoted(text) + " runs backwards. Put the earlier variable first.");
    }
    return new int[] {first, last};
  }

  private int position(String text, Field item) {
    Integer named = positions.get(text);
    if (named != null) {
      return named;
    }
    // Variables without names are x1, x2 and so on in results.
    String digits = positions.isEmpty() && text.startsWith("x") ? text.substring(1) : text;
    int number = digits.matches("[0-9]{1,9}") ? Integer.parseInt(digits) : 0;
    if (number < 1 || number > count) {
      throw item.error(
          Field.quoted(text)
              + " is no variable. Give a position from 1 to "
              + count
              + (positions.isEmpty()
                  ? "."
                  : " or a name. " + Suggestions.insteadOf(text, positions.keySet())));
    }
    return number - 1;
  }
}
