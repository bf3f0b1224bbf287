package org.dcadmm.problems.internal.program;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.dcadmm.problems.internal.text.Lines;
import org.dcadmm.problems.internal.text.Words;

/**
 * A .dec file, in which GCG and SCIP list the rows of each block and of the master problem. GCG
 * counts blocks from 1 and SCIP from 0, so any labels are taken.
 */
public final class Decomposition {
  static final int MASTER = -1;
  static final int UNLISTED = -2;

  private enum Section {
    PREAMBLE,
    PRESOLVED,
    CONSDEFAULTMASTER,
    NBLOCKS,
    BLOCKCONSS,
    MASTERCONSS,
    BLOCKVARS,
    MASTERVARS
  }

  private static final Map<String, Section> KEYWORDS =
      Map.ofEntries(
          Map.entry("PRESOLVED", Section.PRESOLVED),
          Map.entry("CONSDEFAULTMASTER", Section.CONSDEFAULTMASTER),
          Map.entry("NBLOCKS", Section.NBLOCKS),
          Map.entry("BLOCK", Section.BLOCKCONSS),
          Map.entry("BLOCKCONS", Section.BLOCKCONSS),
          Map.entry("BLOCKCONSS", Section.BLOCKCONSS),
          Map.entry("MASTERCONS", Section.MASTERCONSS),
          Map.entry("MASTERCONSS", Section.MASTERCONSS),
          Map.entry("BLOCKVAR", Section.BLOCKVARS),
          Map.entry("BLOCKVARS", Section.BLOCKVARS),
          Map.entry("MASTERVAR", Section.MASTERVARS),
          Map.entry("MASTERVARS", Section.MASTERVARS),
          Map.entry("LINKINGVAR", Section.MASTERVARS),
          Map.entry("LINKINGVARS", Section.MASTERVARS));

  /** The rows or the variables, and where the file has put each. */
  private static final class Listed {
    final String kind;
    final Map<String, Integer> positions = new HashMap<>();
    final int[] labels;
    final int[] lines;

    Listed(String kind, List<String> names) {
      this.kind = kind;
      IntStream.range(0, names.size()).forEach(k -> positions.putIfAbsent(names.get(k), k));
      labels = new int[names.size()];
      lines = new int[names.size()];
      Arrays.fill(labels, UNLISTED);
    }
  }

  private final Lines lines;
  private final Listed rows;
  private final Listed variables;
  private final TreeSet<Integer> labels = new TreeSet<>();
  private Section section = Section.PREAMBLE;
  private boolean awaitsNumber;
  private int label = MASTER;
  private int count;
  private boolean presolved;
  private boolean unlistedAreMaster = true;

  private Decomposition(Lines lines, List<String> rows, List<String> variables) {
    this.lines = lines;
    this.rows = new Listed("row", rows);
    this.variables = new Listed("variable", variables);
  }

  public static Decomposition read(Path file, List<String> rows, List<String> variables) {
    try (var lines = new Lines(file)) {
      var read = new Decomposition(lines, rows, variables);
      while (lines.advance()) {
        read.line(Words.trim(lines.text()));
      }
      read.finish();
      return read;
    }
  }

  /** Returns the blocks' labels in ascending order. */
  int[] labels() {
    return labels.stream().mapToInt(Integer::intValue).toArray();
  }

  /** Returns each row's place in {@link #labels}, {@link #MASTER} or {@link #UNLISTED}. */
  int[] blockOfRow() {
    int[] blocks = places(rows);
    return unlistedAreMaster
        ? Arrays.stream(blocks).map(b -> Math.max(b, MASTER)).toArray()
        : blocks;
  }

  /** Returns the same for each variable. */
  int[] blockOfVariable() {
    return places(variables);
  }

  private int[] places(Listed listed) {
    int[] sorted = labels();
    return Arrays.stream(listed.labels)
        .map(b -> b < 0 ? b : Arrays.binarySearch(sorted, b))
        .toArray();
  }

  private void line(String text) {
    // A name from fixed columns may hold blanks, and any name may look like a keyword.
    if (takesNames() && listed().positions.containsKey(text)) {
      assign(text);
      return;
    }
    int comment = text.indexOf('\\');
    Words.of(comment < 0 ? text : text.substring(0, comment)).forEach(this::word);
  }

  private void word(String word) {
    Section opened = KEYWORDS.get(Words.upper(word));
    if (awaitsNumber) {
      number(word);
    } else if (opened != null) {
      section = opened;
      label = MASTER;
      awaitsNumber = opened != Section.MASTERCONSS && opened != Section.MASTERVARS;
    } else if (takesNames()) {
      assign(word);
    } else if (section != Section.PREAMBLE) {
      throw lines.error(
          Lines.quoted(word)
              + " is in no block. Put BLOCK and its number, or MASTERCONSS, above it.");
    }
  }

  private void number(String word) {
    boolean binary = section == Section.PRESOLVED || section == Section.CONSDEFAULTMASTER;
    if (!word.matches(binary ? "[01]" : "[0-9]{1,9}")) {
      throw lines.error(
          "found "
              + Lines.quoted(word)
              + ". Give "
              + (binary ? "0 or 1" : "a whole number")
              + " after the keyword.");
    }
    int value = Integer.parseInt(word);
    awaitsNumber = false;
    switch (section) {
      case PRESOLVED -> presolved = value == 1;
      case CONSDEFAULTMASTER -> unlistedAreMaster = value == 1;
      case NBLOCKS -> setCount(value);
      default -> open(value);
    }
  }

  private void setCount(int value) {
    int most = rows.labels.length + variables.labels.length;
    if (count > 0) {
      throw lines.error("NBLOCKS was given already. Give it once.");
    } else if (value < 1 || value > most) {
      throw lines.error(
          "there cannot be "
              + value
              + " blocks. Give 1 to "
              + most
              + ", the number of rows and variables.");
    }
    count = value;
  }

  private void open(int block) {
    label = block;
    labels.add(block);
    if (labels.size() > count) {
      throw lines.error(
          count == 0
              ? "a block comes before NBLOCKS. Give the number of blocks first."
              : "block "
                  + block
                  + " is one more than the "
                  + count
                  + " of NBLOCKS. Correct either.");
    }
  }

  private boolean takesNames() {
    return !awaitsNumber && section.compareTo(Section.BLOCKCONSS) >= 0;
  }

  private Listed listed() {
    return section == Section.BLOCKVARS || section == Section.MASTERVARS ? variables : rows;
  }

  private void assign(String name) {
    Listed listed = listed();
    Integer k = listed.positions.get(name);
    if (k == null) {
      throw lines.error(
          "the problem has no "
              + listed.kind
              + " "
              + Lines.quoted(name)
              + " for "
              + place(label)
              + ". "
              + (presolved
                  ? "PRESOLVED is 1; write the decomposition of the original problem instead."
                  : "Name it as the MPS file does, in the same letter case, and leave out rows of type N."));
    } else if (listed.labels[k] != UNLISTED && listed.labels[k] != label) {
      throw lines.error(
          listed.kind
              + " "
              + Lines.quoted(name)
              + " is in "
              + place(label)
              + ", and on line "
              + listed.lines[k]
              + " in "
              + place(listed.labels[k])
              + ". List it once.");
    }
    listed.labels[k] = label;
    listed.lines[k] = lines.number();
  }

  private void finish() {
    if (awaitsNumber) {
      throw lines.fileError("the last keyword lacks its number. Complete the file.");
    } else if (labels.isEmpty()) {
      throw lines.fileError(
          "there are no blocks. Give NBLOCKS and their number, and then BLOCK 1 with its rows.");
    }
    if (labels.size() < count) {
      lines.warnOfFile(
          "NBLOCKS is "
              + count
              + " but "
              + labels.size()
              + " are listed, so the others are empty.");
    }
    for (int unused = 1; labels.size() < count; unused++) {
      labels.add(unused);
    }
  }

  private static String place(int block) {
    return block == MASTER ? "the master problem" : "block " + block;
  }
}
