package org.dcadmm.problems.internal.readers;

import java.util.Collection;
import java.util.Comparator;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Finds the word that was probably meant. */
public final class Suggestions {
  private static final int LONGEST_WORD = 100;
  private static final int MOST_LISTED = 20;

  private Suggestions() {}

  /** Returns a question about the nearest known word, if one is near, and a list of them all. */
  public static String insteadOf(String word, Collection<String> known) {
    if (known.isEmpty()) {
      return "Remove it.";
    }
    String listed = known.stream().limit(MOST_LISTED).collect(Collectors.joining(", "));
    return nearest(word, known).map(near -> "Did you mean '" + near + "'? ").orElse("")
        + "Known: "
        + listed
        + (known.size() > MOST_LISTED ? " and more." : ".");
  }

  private static Optional<String> nearest(String word, Collection<String> known) {
    if (word.length() > LONGEST_WORD) {
      return Optional.empty();
    }
    return known.stream()
        .min(Comparator.comparingInt(candidate -> distance(word, candidate)))
        .filter(near -> 2 * distance(word, near) <= Math.max(word.length(), near.length()));
  }

  /** Counts the letters to insert, delete or replace, whatever their case. */
  private static int distance(String from, String to) {
    int[] row = IntStream.rangeClosed(0, to.length()).toArray();
    for (int i = 0; i < from.length(); i++) {
      int diagonal = row[0]++;
      for (int j = 0; j < to.length(); j++) {
        int replaced = diagonal + (from.regionMatches(true, i, to, j, 1) ? 0 : 1);
        diagonal = row[j + 1];
        row[j + 1] = Math.min(replaced, 1 + Math.min(row[j], diagonal));
      }
    }
    return row[to.length()];
  }
}
