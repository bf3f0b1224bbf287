package org.dcadmm.io.internal.graph;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.io.internal.document.Field;
import org.dcadmm.problems.io.TextFiles;
import org.jspecify.annotations.Nullable;

/** Reads one link to a line: sender, receiver, and then perhaps a weight, which is ignored. */
final class EdgeList {
  private static final Pattern FROM =
      Pattern.compile("(?i)(from|source|src|sender|tail)[ _]?(node)?[ _]?(id)?|node[ _]?1");
  private static final Pattern TO =
      Pattern.compile(
          "(?i)(to|target|dst|dest|destination|receiver|head)[ _]?(node)?[ _]?(id)?|node[ _]?2");

  /** How KONECT and SNAP say that each edge goes both ways. */
  private static final Pattern UNDIRECTED =
      Pattern.compile("(?i)%\\s*sym\\b|[#%]\\s*undirected\\b");

  private static final int MAX_TITLE_LINES = 5;

  /** Two ends, a weight and a time. A longer line is more likely a list of neighbours. */
  private static final int MAX_UNNAMED_COLUMNS = 4;

  /** Counting lines is far quicker than reading them, so a file this long is counted first. */
  private static final int LONG_FILE = 20_000;

  private record Line(int number, List<String> cells) {}

  private final Path file;
  private final List<Line> lines = new ArrayList<>();
  private final Map<String, String> distinctCells = new HashMap<>();
  private boolean directed = true;
  private @Nullable Line header;
  private @Nullable Line mixed;
  private boolean punctuated;
  private int from;
  private int to = 1;

  private EdgeList(Path file) {
    this.file = file;
  }

  static void read(Path file, Links links) {
    EdgeList list = new EdgeList(file);
    TextFiles.forEachLine(file, list::take);
    list.refuseMixedSeparators();
    list.dropHeader();
    list.refuseAdjacencyMatrix();
    list.addTo(links);
  }

  private void take(String text, int number) {
    if (number == LONG_FILE) {
      refuseTooManyLines();
    }
    String line = stripped(text);
    if (isComment(line)) {
      directed &= !(lines.isEmpty() && UNDIRECTED.matcher(line).lookingAt());
    } else {
      Line cut =
          new Line(number, List.copyOf(EdgeLine.cells(line).stream().map(this::shared).toList()));
      mixed = mixed == null && EdgeLine.mixesSeparators(line) ? cut : mixed;
      punctuated = punctuated || EdgeLine.isPunctuated(line);
      add(cut);
    }
  }

  private static String stripped(String text) {
    return text.replace('\u00a0', ' ').strip();
  }

  private static boolean isComment(String line) {
    return line.startsWith("#") || line.startsWith("%") || line.startsWith("//");
  }

  private void refuseTooManyLines() {
    int[] listed = {0};
    TextFiles.forEachLine(
        file,
        (text, number) -> {
          String line = stripped(text);
          if (!line.isEmpty() && !isComment(line) && ++listed[0] > Links.MAX_LINKS) {
            throw error(
                new Line(number, List.of()),
                "The file has more than the limit of "
                    + Links.MAX_LINKS
                    + " links. Use a smaller network.");
          }
        });
  }

  /** Among tabs, a comma is part of a name, unless other lines show that commas separate. */
  private void refuseMixedSeparators() {
    if (mixed != null && punctuated) {
      throw error(
          mixed,
          "The line has a tab, but others are separated by commas or semicolons. Use one separator, and quote names that hold another.");
    }
  }

  /** Keeps one copy of a name that is on many lines. */
  private String shared(String cell) {
    return distinctCells.size() < Links.MAX_NODES
        ? distinctCells.computeIfAbsent(cell, same -> same)
        : distinctCells.getOrDefault(cell, cell);
  }

  private void add(Line line) {

    if (line.cells().stream().anyMatch(cell -> cell.chars().anyMatch(Character::isISOControl))) {
      throw error(
          line, "The line has a control character, such as a terminal's colour code. Remove it.");
    }
    if (!line.cells().isEmpty()) {
      lines.add(line);
    }
  }

  /** Drops a line that names the columns, with any title above it. */
  private void dropHeader() {
    for (int i = 0; i < Math.min(lines.size(), MAX_TITLE_LINES + 1); i++) {
      Line line = lines.get(i);
      if (isHeader(line)) {
        header = line;
        from = column(line, FROM);
        to = column(line, TO);
        lines.subList(0, i).clear();
        lines.removeIf(other -> other.cells().equals(line.cells()));
        return;
      }
    }
    boolean wordsAboveNumbers =
        lines.size() > 1
            && lines.get(0).cells().stream().noneMatch(EdgeLine::isNumber)
            && lines.stream()
                .skip(1)
                .allMatch(line -> line.cells().stream().allMatch(EdgeLine::isNumber));
    if (wordsAboveNumbers) {
      lines.remove(0);
    }
  }

  /** A flow network may really have nodes called source and target; then they come up again. */
  private boolean isHeader(Line line) {
    int sender = column(line, FROM);
    int receiver = column(line, TO);
    if (sender < 0 || receiver < 0) {
      if (Math.max(sender, receiver) >= 0
          && line.cells().stream().anyMatch("weight"::equalsIgnoreCase)) {
        throw error(
            line, "The header names only one end of a link. Give both, as in 'from,to,weight'.");
      }
      return false;
    }
    return lines.stream()
        .filter(other -> !other.cells().equals(line.cells()) && other.number() > line.number())
        .noneMatch(
            other ->
                other.cells().contains(line.cells().get(sender))
                    || other.cells().contains(line.cells().get(receiver)));
  }

  private void refuseAdjacencyMatrix() {
    int size = lines.size();
    boolean squareOfBits =
        lines.stream()
            .allMatch(
                line ->
                    line.cells().size() == size
                        && line.cells().stream().allMatch(cell -> cell.matches("[01]")));
    if (size > 2 && squareOfBits) {
      throw error(
          lines.get(0),
          "This looks like an adjacency matrix. Write one link to a line, as 'from to'.");
    }
  }

  private void addTo(Links links) {
    lines.forEach(this::requireLink);
    // Numbered nodes go to agents in the order of their numbers, not of their first mention.
    List<String> ends =
        lines.stream()
            .flatMap(line -> Stream.of(line.cells().get(from), line.cells().get(to)))
            .distinct()
            .toList();
    if (ends.stream().allMatch(Pattern.compile("[0-9]{1,18}").asMatchPredicate())) {
      ends.stream().sorted(Comparator.comparingLong(Long::parseLong)).forEach(links::node);
    }
    for (Line line : lines) {
      List<String> cells = line.cells();
      // Gephi gives each edge a type.
      boolean bothWays = cells.stream().skip(2).anyMatch("undirected"::equalsIgnoreCase);
      links.add(cells.get(from), cells.get(to), directed && !bothWays);
    }
  }

  private void requireLink(Line line) {
    List<String> cells = line.cells();
    if (cells.size() <= Math.max(from, to)
        || cells.get(from).isEmpty()
        || cells.get(to).isEmpty()) {
      throw error(
          line,
          "A link needs two ends. Write 'from to', or start the line with # if it is a comment.");
    }
    boolean understood =
        header != null
            ? cells.size() <= Math.max(header.cells().size(), 3)
                && (cells.size() <= header.cells().size() || EdgeLine.isNumber(cells.get(2)))
            : cells.size() <= MAX_UNNAMED_COLUMNS
                && cells.stream().skip(2).allMatch(EdgeLine::isNumber);
    if (!understood) {
      throw error(
          line,
          Field.quoted(String.join(" ", cells))
              + " is not one link. Write 'from to' or 'from to weight',"
              + " quote names that have spaces, start a comment with #, or name the columns in a first line such as 'from,to,kind'.");
    }
  }

  private static int column(Line line, Pattern name) {
    return IntStream.range(0, line.cells().size())
        .filter(c -> name.matcher(line.cells().get(c)).matches())
        .findFirst()
        .orElse(-1);
  }

  private InvalidInputException error(Line line, String message) {
    return new InvalidInputException(file + ", line " + line.number() + ": " + message);
  }
}
