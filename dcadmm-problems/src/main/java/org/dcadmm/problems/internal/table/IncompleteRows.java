package org.dcadmm.problems.internal.table;

import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.dcadmm.problems.internal.text.Lines;

/** Counts the rows that lack a value, by the words that say so: one of them may be a mistake. */
public final class IncompleteRows {
  private static final int MOST_WORDS = 100;

  private final Map<String, Integer> rowsByWord = new LinkedHashMap<>();
  private int count;

  /** Returns advice on a word that was taken for a missing value but may be none, or nothing. */
  public static String doubt(String word) {
    if (word.equalsIgnoreCase("none")) {
      return " If %s is 0, write 0; if it is a category, name its column with --categorical."
          .formatted(Lines.quoted(word));
    }
    return "";
  }

  /** Counts the current row. */
  public void add(ColumnParser[] parsers) {
    Set<String> words = new LinkedHashSet<>();
    for (ColumnParser parser : parsers) {
      parser.gap().ifPresent(words::add);
    }
    add(words);
  }

  /** Counts a row that has these words. */
  public void add(Set<String> words) {
    count++;
    for (String word : words) {
      if (rowsByWord.size() < MOST_WORDS || rowsByWord.containsKey(word)) {
        rowsByWord.merge(word, 1, Integer::sum);
      }
    }
  }

  public int count() {
    return count;
  }

  /** Returns the words, the commonest first, as in: 'NA' in 3, an empty cell in 1. */
  public String words() {
    return rowsByWord.entrySet().stream()
        .sorted(Map.Entry.comparingByValue(Comparator.reverseOrder()))
        .map(
            entry ->
                (entry.getKey().isEmpty() ? "an empty cell" : Lines.quoted(entry.getKey()))
                    + " in "
                    + entry.getValue())
        .collect(Collectors.joining(", "));
  }

  /** Warns of the rows, if there are any. Takes what became of them, and how many were complete. */
  public void report(Lines lines, String fate, int complete) {
    if (count > 0) {
      lines.warnOfFile(
          "rows %s for a missing value: %s of %s (%s).%s"
              .formatted(
                  fate,
                  count,
                  count + complete,
                  words(),
                  rowsByWord.keySet().stream()
                      .map(IncompleteRows::doubt)
                      .collect(Collectors.joining())));
    }
  }
}
