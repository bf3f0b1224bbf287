package org.dcadmm.io.internal.graph;

import java.util.ArrayList;
import java.util.List;
import org.dcadmm.problems.io.TextFiles;

/** Cuts one line of an edge list into cells, at spaces, tabs, semicolons or commas. */
final class EdgeLine {
  private EdgeLine() {}

  /** Returns the cells, without a comment, networkx's {attributes} or empty cells at the end. */
  static List<String> cells(String whole) {
    String line = withoutPadding(withoutTail(whole));
    List<String> words = split(line, " \t").stream().filter(word -> !word.isEmpty()).toList();
    boolean spaced =
        words.size() > 1
            && words.stream().limit(2).allMatch(word -> split(word, ",;").size() == 1)
            && words.stream().skip(2).allMatch(EdgeLine::isNumber);
    List<String> cells = words;
    for (String separator : spaced ? List.<String>of() : List.of("\t", ";", ",")) {
      if (split(line, separator).size() > 1) {
        cells = split(line, separator);
        break;
      }
    }
    return cells.stream().map(EdgeLine::unquoted).toList();
  }

  /** Returns whether a comma or semicolon outside quotes lies in what tabs mark as the two ends. */
  static boolean mixesSeparators(String whole) {
    if (whole.indexOf('\t') < 0) {
      return false;
    }
    List<String> cells = split(withoutPadding(withoutTail(whole)), "\t");
    return cells.size() > 1
        && cells.stream().limit(2).anyMatch(cell -> split(cell, ",;").size() > 1);
  }

  /** Returns whether commas or semicolons alone separate the cells. */
  static boolean isPunctuated(String whole) {
    if (whole.indexOf(',') < 0 && whole.indexOf(';') < 0) {
      return false;
    }
    String line = withoutPadding(withoutTail(whole));
    return split(line, "\t").size() == 1 && split(line, ",;").size() > 1;
  }

  /** Tabs only pad a line if every run of them touches a comma or a semicolon. */
  private static String withoutPadding(String line) {
    if (line.indexOf('\t') < 0) {
      return line;
    }
    List<String> parts = split(line, "\t").stream().filter(part -> !part.isEmpty()).toList();
    for (int k = 1; k < parts.size(); k++) {
      String before = parts.get(k - 1);
      if (",;".indexOf(before.charAt(before.length() - 1)) < 0
          && ",;".indexOf(parts.get(k).charAt(0)) < 0) {
        return line;
      }
    }
    return String.join("", parts);
  }

  /** Weights are ignored, so it does not matter what a comma in one means. */
  static boolean isNumber(String cell) {
    return TextFiles.parseNumber(unquoted(cell).replace(',', '.')).isPresent();
  }

  private static String withoutTail(String line) {
    int end = 0;
    for (boolean quoted = false; end < line.length(); end++) {
      char c = line.charAt(end);
      quoted ^= c == '"';
      if (!quoted
          && (c == '#' || c == '{')
          && end > 0
          && Character.isWhitespace(line.charAt(end - 1))) {
        break;
      }
    }
    while (end > 0 && " \t,;".indexOf(line.charAt(end - 1)) >= 0) {
      end--;
    }
    return line.substring(0, end);
  }

  private static List<String> split(String line, String separators) {
    List<String> cells = new ArrayList<>();
    boolean quoted = false;
    int start = 0;
    for (int i = 0; i < line.length(); i++) {
      quoted ^= line.charAt(i) == '"';
      if (!quoted && separators.indexOf(line.charAt(i)) >= 0) {
        cells.add(line.substring(start, i).strip());
        start = i + 1;
      }
    }
    cells.add(line.substring(start).strip());
    return cells;
  }

  private static String unquoted(String cell) {
    boolean quoted = cell.length() > 1 && cell.startsWith("\"") && cell.endsWith("\"");
    return quoted ? cell.substring(1, cell.length() - 1).replace("\"\"", "\"").strip() : cell;
  }
}
