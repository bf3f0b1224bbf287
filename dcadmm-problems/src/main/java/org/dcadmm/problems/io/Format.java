package org.dcadmm.problems.io;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.problems.internal.program.CbfReader;
import org.dcadmm.problems.internal.program.LpReader;
import org.dcadmm.problems.internal.program.MpsReader;
import org.dcadmm.problems.internal.program.Program;
import org.dcadmm.problems.internal.program.SdpaReader;
import org.dcadmm.problems.internal.text.ForeignFormats;
import org.dcadmm.problems.internal.text.Lines;
import org.dcadmm.problems.internal.text.Words;

/** The kinds of file that dcadmm reads. */
public enum Format {
  /** A problem file, in YAML or JSON. */
  PROBLEM("yaml", "yml", "json"),
  /** A data set with a label and {@code index:value} pairs on each line. */
  LIBSVM("libsvm", "svm", "svmlight"),
  /** A table whose fields are separated by commas, semicolons, tabs, bars or blanks. */
  CSV("csv", "tsv"),
  /** A matrix in Matrix Market form. */
  MATRIX_MARKET("mtx", "mm"),
  /**
   * A linear, quadratic or cone program: MPS, QPS, CPLEX LP, CBF or SDPA. Its content shows which.
   */
  MPS("mps", "qps", "lp", "cbf", "dat-s", "sdpa"),
  /** A power grid. */
  MATPOWER("m"),
  /** A network with one link on each line. By content it looks like {@link #CSV}. */
  EDGE_LIST("edges", "edgelist"),
  /** A network in Graphviz's language. */
  DOT("dot", "gv"),
  /** A network in GraphML. */
  GRAPHML("graphml"),
  /** A network in GML. */
  GML("gml");

  /** The sense, then a named objective or the constraints: a table may begin with "max" too. */
  private static final String LP_OPENING =
      "\\A(?:min|max)(?:imi[sz]e|imum)?\\s+(?:[^\\s:,;]+ ?:|(?s:.*)^(?:subject to|such that|st|s\\.t\\.)$)";

  private static final String CBF_OPENING = "\\AVER\\n\\d";
  private static final String SDPA_OPENING = "^\\d+ *= *mDIM";

  private static final int LINES_SEEN = 40;
  private static final int CHARACTERS_SEEN = 300;

  @SuppressWarnings("ImmutableEnumChecker") // List.of is immutable.
  private final List<String> extensions;

  Format(String... extensions) {
    this.extensions = List.of(extensions);
  }

  /**
   * Returns the format with the given name or extension, in any letter case.
   *
   * @throws InvalidInputException if there is none, listing those that there are
   */
  public static Format named(String name) {
    String key = Words.lower(Words.trim(name));
    for (Format format : values()) {
      if (format.extensions.contains(key) || format.key().equals(key.replace('_', '-'))) {
        return format;
      }
    }
    throw new InvalidInputException(
        "There is no format "
            + Lines.quoted(name)
            + ". Use one of "
            + Arrays.stream(values()).map(Format::key).collect(Collectors.joining(", "))
            + ".");
  }

  /**
   * Returns a file's format, by its extension (before any {@code .gz}) or else by its first lines.
   * Text that resembles nothing else is taken for {@link #CSV}.
   *
   * @throws InvalidInputException if it is in a known format that is not read, naming that
   */
  public static Format detect(Path file) {
    String name = Words.lower(String.valueOf(file.getFileName()));
    refuse(file, ForeignFormats.byName(name));
    for (Format format : values()) {
      for (String extension : format.extensions) {
        if (name.endsWith("." + extension) || name.endsWith("." + extension + ".gz")) {
          return format;
        }
      }
    }
    String head = head(file);
    Format format = byContent(head);
    if (format == CSV) {
      refuse(file, ForeignFormats.byLines(head));
    }
    return format;
  }

  private static void refuse(Path file, Optional<String> foreign) {
    if (foreign.isPresent()) {
      throw new InvalidInputException(file + " is " + foreign.get());
    }
  }

  /** Returns the reader of a program, by its content or else by its name. */
  static Function<Path, Program> programReader(Path file) {
    String head = head(file);
    String extension =
        Words.lower(file.toString()).replaceFirst("\\.gz$", "").replaceFirst("(?s).*\\.", "");
    if (has(head, "^ROWS$")) {
      return MpsReader::read;
    }
    refuse(file, ForeignFormats.byLines(head));
    if (has(head, CBF_OPENING) || extension.equals("cbf")) {
      return CbfReader::read;
    } else if (has(head, SDPA_OPENING + "|\\A(?:\".*\\n)*\\d+\\n\\d+\\n")
        || extension.equals("dat-s")
        || extension.equals("sdpa")) {
      return SdpaReader::read;
    }
    return has(head, LP_OPENING) || extension.equals("lp") ? LpReader::read : MpsReader::read;
  }

  private String key() {
    return Words.lower(name()).replace('_', '-');
  }

  private static Format byContent(String head) {
    if (has(head, "^%%MatrixMarket")) {
      return MATRIX_MARKET;
    } else if (has(head, String.join("|", "^ROWS$", LP_OPENING, CBF_OPENING, SDPA_OPENING))) {
      return MPS;
    } else if (has(head, "^function\\b.*=|^mpc\\.\\w+ *=")) {
      return MATPOWER;
    } else if (has(head, "<graphml")) {
      return GRAPHML;
    } else if (has(head, "^(strict\\s+)?(di)?graph\\b[^\\[\\n,;]*\\s*\\{")) {
      return DOT;
    } else if (has(head, "^graph\\s*\\[")) {
      return GML;
    } else if (has(head, "\\A\\{|^[\"']?(variables|agents|shared)[\"']? *:")) {
      return PROBLEM;
    }
    return has(head, "^[^\\s,;]+([ \\t]+(qid|\\d+):[^\\s:;,]+){1,4}([ \\t]+(#|\\d+:)|$)")
        ? LIBSVM
        : CSV;
  }

  private static boolean has(String head, String pattern) {
    return Pattern.compile(pattern, Pattern.MULTILINE | Pattern.CASE_INSENSITIVE)
        .matcher(head)
        .find();
  }

  /** Returns the beginnings of the first lines that are neither empty nor comments. */
  private static String head(Path file) {
    var head = new StringBuilder();
    try (Lines lines = Lines.preview(file)) {
      for (int seen = 0; seen < LINES_SEEN && lines.advance(); ) {
        String line =
            Words.trim(
                lines.text(lines.start(), Math.min(lines.end(), lines.start() + CHARACTERS_SEEN)));
        if (!line.isEmpty()
            && ("#%*\\".indexOf(line.charAt(0)) < 0
                || Words.lower(line).startsWith("%%matrixmarket"))) {
          head.append(line).append('\n');
          seen++;
        }
      }
    }
    return head.toString();
  }
}
