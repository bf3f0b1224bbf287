package org.dcadmm.core.internal.graph;

import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.dcadmm.api.InvalidInputException;

/** Reads a table of {@code from,to,first,last}. Its header may be left out, or reorder them. */
public final class ContactTable {
  private static final List<String> COLUMNS = List.of("from", "to", "first", "last");

  /** Takes one row. */
  public interface Rows {
    void add(String from, String to, long first, long last);
  }

  private ContactTable() {}

  /** Hands over each row, and adds the file and the line to a refusal. */
  public static void read(String file, Rows rows) {
    List<String> lines = text(file).lines().toList();
    List<String> columns = List.of();
    char separator = ',';
    for (int k = 0; k < lines.size(); k++) {
      String line = lines.get(k).strip();
      if (line.matches("[,;\\s]*") || line.startsWith("#")) {
        continue;
      }
      try {
        if (columns.isEmpty()) {
          separator = separator(line);
          columns = cells(line.toLowerCase(Locale.ROOT), separator);
          if (columns.containsAll(COLUMNS)) {
            continue;
          }
          columns = COLUMNS;
        }
        add(columns, cells(line, separator), rows);
      } catch (InvalidInputException e) {
        throw new InvalidInputException(file + ", line " + (k + 1) + ": " + e.getMessage(), e);
      }
    }
  }

  private static void add(List<String> columns, List<String> cells, Rows rows) {
    if (cells.size() != columns.size()) {
      throw new InvalidInputException(
          "The row has "
              + cells.size()
              + " cells, not "
              + columns.size()
              + ". Write each as from,to,first,last.");
    }
    List<String> row = COLUMNS.stream().map(name -> cells.get(columns.indexOf(name))).toList();
    rows.add(row.get(0), row.get(1), round(row.get(2)), round(row.get(3)));
  }

  private static long round(String cell) {
    if (!cell.matches("-?[0-9]{1,18}(\\.0*)?")) {
      throw new InvalidInputException(
          "'"
              + cell
              + "' is not a round. Give whole numbers, under the header from,to,first,last.");
    }
    return new BigDecimal(cell).longValue();
  }

  private static char separator(String line) {
    String unquoted = line.replaceAll("\"[^\"]*\"", "");
    return (char)
        "\t;,".chars().filter(mark -> unquoted.indexOf(mark) >= 0).findFirst().orElse(' ');
  }

  /** Splits a row. Within quotes, a separator is text and two quotes are one. */
  private static List<String> cells(String line, char separator) {
    List<String> cells = new ArrayList<>();
    StringBuilder cell = new StringBuilder();
    boolean quoted = false;
    for (int at = 0; at <= line.length(); at++) {
      if (at == line.length() || (line.charAt(at) == separator && !quoted)) {
        if (separator != ' ' || !cell.isEmpty()) {
          cells.add(cell.toString().strip());
        }
        cell.setLength(0);
      } else if (quoted && line.startsWith("\"\"", at)) {
        cell.append(line.charAt(at++));
      } else if (line.charAt(at) == '"') {
        quoted = !quoted;
      } else {
        cell.append(line.charAt(at));
      }
    }
    return cells;
  }

  private static String text(String file) {
    try {
      return Files.readString(Path.of(file)).replace("\uFEFF", "");
    } catch (IOException | InvalidPathException e) {
      throw new InvalidInputException(
          "The contacts in '" + file + "' cannot be read. Give the path of a text file in UTF-8.",
          e);
    }
  }
}
