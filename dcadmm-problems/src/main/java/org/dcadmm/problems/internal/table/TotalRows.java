package org.dcadmm.problems.internal.table;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.problems.internal.text.Lines;
import org.dcadmm.problems.internal.text.Words;

/**
 * Finds the rows that sum other rows up. A name alone proves nothing, since Total is a company and
 * Average a grade: a row is passed over if its numbers bear its name out.
 */
public final class TotalRows {
  private static final String SUM =
      "(?:(?:grand|sub|sous)[ -]?)?(?:totals?|totale|totaal|totalt|totaux)|sum|summe|summa|suma|gesamt(?:summe|ergebnis)?|insgesamt|zwischensumme";
  private static final String MEAN = "average|avg|mean|mittelwert";
  private static final Pattern EXACT = pattern("(?:" + SUM + "|" + MEAN + ")[ :.]*");
  private static final Pattern AVERAGE = pattern("(?:" + MEAN + ")[ :.]*");
  private static final Pattern WITHIN = pattern("(?:" + SUM + ")[ :(_].*|.*[ _](?:" + SUM + "):?");
  private static final Pattern UNMISTAKABLE = pattern("(?:grand|sub|sous|zwischen).*");

  /** These count only just below a total: Max is a name and SD a state. */
  private static final Pattern STATISTIC =
      pattern("median|min(?:imum)?|max(?:imum)?|sd|std|st(?:d|andard)?[ .]*dev.*|count|n");

  /** The first letters of the words above, of which the bytes of a cell are searched for one. */
  private static final int[] STEMS =
      Words.of("tot sum ges ave avg mea mit").stream()
          .mapToInt(stem -> stem.chars().reduce(0, (a, b) -> a << 8 | b))
          .toArray();

  private static final int LONGEST_NAME = 60;
  private static final int FEWEST_ROWS_UNNAMED = 5;
  private static final int FEWEST_ROWS_OF_LEVEL = 3;

  /** How far a total may be off, relative to the sizes summed, as rows are shown rounded. */
  private static final double ROUNDING = 1e-3;

  private record Candidate(int row, int line, String name) {}

  private final TableCursor table;
  private final Optional<Boolean> skip;
  private final int[] nameColumns;
  private final List<Candidate> candidates = new ArrayList<>();
  private final BitSet named = new BitSet();
  private final Notes.Tally passedOver = new Notes.Tally();

  public TotalRows(TableCursor table, Optional<Boolean> skip) {
    this.table = table;
    this.skip = skip;
    nameColumns =
        IntStream.range(0, skip.orElse(true) ? table.width() : 0)
            .filter(j -> j == 0 || !table.beginsWithNumbers(j))
            .limit(4)
            .toArray();
  }

  private static Pattern pattern(String regex) {
    return Pattern.compile(regex, Pattern.CASE_INSENSITIVE);
  }

  /** Returns the column in which the current row calls itself a total, or −1. */
  public int nameColumn(int row) {
    boolean belowTotal = row > 0 && named.get(row - 1);
    for (int column : nameColumns) {
      if (belowTotal || table.contains(column, STEMS)) {
        String name = table.text(column);
        if (name.length() <= LONGEST_NAME
            && (isExact(name)
                || WITHIN.matcher(name).matches()
                || (belowTotal && STATISTIC.matcher(name).matches()))) {
          return column;
        }
      }
    }
    return -1;
  }

  public static boolean isExact(String name) {
    return EXACT.matcher(name).matches();
  }

  /** Notes the current row, to be judged when all are read. */
  public void note(int row, String name) {
    candidates.add(new Candidate(row, table.lines().number(), name));
    named.set(row);
  }

  public void passOver(int line, String name) {
    passedOver.add(line, Lines.quoted(name));
  }

  public void report() {
    passedOver.report(
        table.lines(),
        "rows passed over as totals of others (to read them as data, say --totals keep)");
  }

  /**
   * Removes the totals from the frame, whose last row was read from the given line, and returns
   * them.
   */
  public BitSet removeFrom(DataFrame frame, int lastLine) {
    int[] numeric =
        IntStream.range(0, frame.width()).filter(j -> !frame.column(j).isCategory()).toArray();
    Map<String, List<Candidate>> byName = new LinkedHashMap<>();
    candidates.forEach(
        one -> byName.computeIfAbsent(Words.lower(one.name), key -> new ArrayList<>()).add(one));
    var unwanted = new BitSet();
    Sums all =
        byName.isEmpty()
            ? new Sums(frame, numeric, 0, 0)
            : new Sums(frame, numeric, 0, frame.rows());
    for (List<Candidate> alike : byName.values()) {
      Candidate first = alike.get(0);
      if (alike.stream().allMatch(one -> addsUp(frame, numeric, all, one))
          || (skip.isPresent() && isSuspect(frame, alike, true))) {
        alike.forEach(one -> unwanted.set(one.row));
        alike.forEach(one -> passOver(one.line, one.name));
      } else if (isSuspect(frame, alike, false) && !isLevel(frame, numeric, all, alike)) {
        throw doubt(
            first.line,
            "the row "
                + Lines.quoted(first.name)
                + " looks like a total, but its numbers do not confirm it.");
      }
    }
    int last = frame.rows() - 1;
    if (skip.orElse(true)
        && last >= FEWEST_ROWS_UNNAMED
        && !named.get(last)
        && sumsTheRest(frame, numeric, last)) {
      if (skip.isEmpty()) {
        throw doubt(lastLine, "the last row is the sum of the others, so it may be their total.");
      }
      unwanted.set(last);
      passOver(lastLine, "at the end");
    }
    frame.remove(unwanted);
    return unwanted;
  }

  private boolean addsUp(DataFrame frame, int[] numeric, Sums all, Candidate one) {
    if (AVERAGE.matcher(one.name).matches()) {
      return isAtEnd(frame, one) && all.match(one.row, all.rows);
    }
    return all.match(one.row, 1)
        || groups(frame, numeric, one).anyMatch(group -> group.match(one.row, 1));
  }

  /** Returns the rows just above a candidate, and those just below it. */
  private Stream<Sums> groups(DataFrame frame, int[] numeric, Candidate one) {
    int next = named.nextSetBit(one.row + 1);
    return Stream.of(
        new Sums(frame, numeric, named.previousSetBit(one.row - 1) + 1, one.row),
        new Sums(frame, numeric, one.row + 1, next < 0 ? frame.rows() : next));
  }

  /**
   * Even Subtotal is a level, as of a resection, if it recurs in rows that are no larger than the
   * others and that seldom hold a sum or a mean of their neighbours.
   */
  private boolean isLevel(DataFrame frame, int[] numeric, Sums all, List<Candidate> alike) {
    long derived =
        alike.stream()
            .filter(one -> groups(frame, numeric, one).anyMatch(group -> group.explains(one.row)))
            .count();
    long larger = IntStream.range(0, numeric.length).filter(k -> all.isFarBelow(alike, k)).count();
    return alike.size() >= FEWEST_ROWS_OF_LEVEL
        && 2 * derived < alike.size()
        && 2 * larger <= numeric.length;
  }

  /** A name that recurs among the rows is a category; one that stands at an edge is not. */
  private boolean isSuspect(DataFrame frame, List<Candidate> alike, boolean broadly) {
    Candidate first = alike.get(0);
    boolean atEnd = alike.size() == 1 && isAtEnd(frame, first);
    if (AVERAGE.matcher(first.name).matches() || STATISTIC.matcher(first.name).matches()) {
      return atEnd;
    }
    return broadly
        || UNMISTAKABLE.matcher(first.name).matches()
        || atEnd
        || (isExact(first.name) && alike.size() == 1 && first.row == 0);
  }

  private boolean isAtEnd(DataFrame frame, Candidate one) {
    return named.nextClearBit(one.row) >= frame.rows();
  }

  private boolean sumsTheRest(DataFrame frame, int[] numeric, int last) {
    // Nearly always the first few rows rule this out, which saves a pass.
    int[] largest =
        IntStream.of(numeric)
            .filter(
                j ->
                    IntStream.range(0, last)
                        .allMatch(
                            r ->
                                named.get(r)
                                    || Math.abs(frame.get(r, j)) < Math.abs(frame.get(last, j))))
            .toArray();
    return largest.length >= 2
        && 2 * largest.length > numeric.length
        && new Sums(frame, largest, 0, last).matches(last, 1) == largest.length;
  }

  private InvalidInputException doubt(int line, String what) {
    return table
        .lines()
        .errorAt(
            line,
            what + " Pass over it with --totals skip, or read it as data with --totals keep.");
  }

  /** The sums of some columns over a range of rows, without those that are named as totals. */
  private final class Sums {
    private final DataFrame frame;
    private final int[] columns;
    private final double[] sums;
    private final double[] sizes;
    private int rows;

    Sums(DataFrame frame, int[] columns, int from, int to) {
      this.frame = frame;
      this.columns = columns;
      sums = new double[columns.length];
      sizes = new double[columns.length];
      for (int row = named.nextClearBit(from); row < to; row = named.nextClearBit(row + 1)) {
        rows++;
        for (int k = 0; k < columns.length; k++) {
          sums[k] += frame.get(row, columns[k]);
          sizes[k] += Math.abs(frame.get(row, columns[k]));
        }
      }
    }

    /** Most columns must agree, as a total row may hold an average or two; of one row, all. */
    boolean match(int row, int divisor) {
      int matches = matches(row, divisor);
      return rows > 1 ? 2 * matches > columns.length : matches == columns.length && matches > 1;
    }

    /** Returns whether some cell of a row is the sum or the mean of these rows. */
    boolean explains(int row) {
      return rows > 1 && (matches(row, 1) > 0 || matches(row, rows) > 0);
    }

    /** A sum of two rows or more is on average at least twice the size of one. */
    boolean isFarBelow(List<Candidate> others, int k) {
      double size =
          others.stream().mapToDouble(one -> Math.abs(frame.get(one.row, columns[k]))).sum();
      return size / others.size() > 1.5 * sizes[k] / rows;
    }

    int matches(int row, int divisor) {
      return (int)
          IntStream.range(0, columns.length)
              .filter(
                  k ->
                      Math.abs(sums[k] - divisor * frame.get(row, columns[k]))
                          < ROUNDING * sizes[k])
              .count();
    }
  }
}
