package org.dcadmm.problems.internal.table;

import java.text.Normalizer;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.problems.internal.text.Lines;
import org.dcadmm.problems.internal.text.Words;

/** Tells the columns of text that are categories from those that are something else. */
public final class Categories {
  /** As R, pandas and spreadsheets in several languages write them. */
  private static final Set<String> TRUE =
      Set.of("true", "wahr", "vrai", "verdadero", "verdadeiro", "vero", "waar");

  private static final Set<String> FALSE = Set.of("false", "falsch", "faux", "falso", "onwaar");
  private static final Pattern IDENTIFIER =
      Pattern.compile("(?i:(?:.*[ _.-])?(?:uu)?id)|.*[a-z](?:Id|ID)");
  private static final Pattern MEASUREMENT = Pattern.compile("[<>~]? ?[+-]?\\d[\\d.,' ]*+\\D*+");

  /** Only after a letter, and no final sign: 1.5 is not 15, and A- is not A. */
  private static final Pattern PUNCTUATION =
      Pattern.compile("(?<=\\p{L})(?:[ ._-]++(?=\\p{L})|[.,;]++$)");

  /** Up to so many levels, a column is an identifier only if no two rows agree. */
  private static final int FEW = 10;

  private Categories() {}

  /** Returns the levels that are in some row. */
  public static List<String> present(DataFrame frame, int column) {
    int[] counts = frame.counts(column);
    return IntStream.range(0, counts.length)
        .filter(k -> counts[k] > 0)
        .mapToObj(frame.column(column).levels()::get)
        .toList();
  }

  /** Returns a level without its letter case, character widths and punctuation. */
  public static String folded(String level) {
    return PUNCTUATION
        .matcher(Words.lower(Normalizer.normalize(level, Normalizer.Form.NFKC)))
        .replaceAll("");
  }

  /** Makes a column of TRUE and FALSE one of 1 and 0. */
  public static void convertLogical(DataFrame frame, int column) {
    convertLogical(frame, column, "");
  }

  public static void convertLogical(DataFrame frame, int column, String unit) {
    if (present(frame, column).stream()
        .map(Words::lower)
        .allMatch(word -> TRUE.contains(word) || FALSE.contains(word))) {
      frame.toNumbers(
          column,
          frame.column(column).levels().stream()
              .mapToDouble(level -> TRUE.contains(Words.lower(level)) ? 1 : 0)
              .toArray(),
          unit);
    }
  }

  /**
   * Refuses an identifier, and warns of levels that may not be what their author meant. Among sites
   * it leaves what depends on the others to them, and returns the refusal of a very short table.
   */
  public static Optional<String> check(
      DataFrame frame, int index, Lines lines, boolean amongSites) {
    DataFrame.Column column = frame.column(index);
    List<String> levels = present(frame, index);
    int count = levels.size();
    if (count == 1 && !amongSites) {
      lines.warnOfFile(
          column.describe()
              + " has the one category "
              + Lines.quoted(levels.get(0))
              + ", and so gives no variable.");
    }
    if (column.declared()) {
      return Optional.empty();
    }
    boolean evident =
        (count > FEW && 2 * count > frame.rows())
            || (count > 1 && IDENTIFIER.matcher(column.name()).matches());
    if (evident || count == frame.rows()) {
      String option = amongSites ? column.name() : String.valueOf(column.position());
      InvalidInputException refusal =
          lines.fileError(
              "%s looks like an identifier: it holds text such as %s, with %s values in %s rows. Leave it out with --drop %s, or make it a category with --categorical %s."
                  .formatted(
                      column.describe(),
                      Lines.quoted(levels.get(0)),
                      count,
                      frame.rows(),
                      option,
                      option));
      if (evident || !amongSites) {
        throw refusal;
      }
      return Optional.ofNullable(refusal.getMessage());
    }
    if (!amongSites) {
      warnOfSpelling(frame, index, levels, lines);
    }
    if (count > 2 && levels.stream().allMatch(level -> MEASUREMENT.matcher(level).matches())) {
      lines.warnOfFile(
          column.describe()
              + " is read as "
              + count
              + " categories, such as "
              + Lines.quoted(levels.get(0))
              + ". If they are measurements, write the numbers alone.");
    }
    return Optional.empty();
  }

  private static void warnOfSpelling(DataFrame frame, int index, List<String> levels, Lines lines) {
    DataFrame.Column column = frame.column(index);
    if (levels.stream().map(Categories::folded).distinct().count() < levels.size()) {
      lines.warnOfFile(
          column.describe()
              + " has categories that differ only in letter case, width or punctuation. They are kept apart; if they mean the same, spell them alike.");
    }
    int[] counts = frame.counts(index);
    IntStream.range(0, counts.length)
        .filter(k -> counts[k] == 1)
        .findFirst()
        .ifPresent(
            k ->
                lines.warnOfFile(
                    column.describe()
                        + " has the category "
                        + Lines.quoted(column.levels().get(k))
                        + " in one row only. If it is misspelt, correct it."));
  }
}
