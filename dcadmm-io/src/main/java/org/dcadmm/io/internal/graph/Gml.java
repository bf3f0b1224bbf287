package org.dcadmm.io.internal.graph;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Reads the Graph Modelling Language. A graph is undirected unless it says {@code directed 1}.
 *
 * <p>jgrapht-io 1.5.3 does not report {@code directed}, and refuses a file whose ids are text.
 */
final class Gml {
  private static final Set<String> SINGLE_KEYS = Set.of("id", "source", "target");

  private final Tokens tokens;
  private final Declared declared;
  private boolean directed;

  private Gml(Tokens tokens, Declared declared) {
    this.tokens = tokens;
    this.declared = declared;
  }

  static void read(Path file, String text, Links links) {
    Gml gml = new Gml(new Tokens(file, text, Tokens.Language.GML), new Declared(file));
    gml.file();
    gml.declared.addTo(links, gml.directed);
  }

  private void file() {
    boolean found = false;
    while (!tokens.atEnd()) {
      if (!tokens.skip("graph")) {
        tokens.value("a key");
        skipValue();
      } else if (found) {
        throw tokens.error(tokens.line(), "A second graph starts here. Keep one to a file.");
      } else {
        found = true;
        graph();
      }
    }
    if (!found) {
      throw tokens.unexpected("'graph ['");
    }
  }

  private void graph() {
    tokens.expect("[");
    while (!tokens.skip("]")) {
      int line = tokens.line();
      switch (key()) {
        case "directed" -> directed = flag(tokens.value("0 or 1"), line);
        case "node" -> node(record(), line);
        case "edge" -> edge(record(), line);
        default -> skipValue();
      }
    }
  }

  private void node(Map<String, String> values, int line) {
    String id = values.get("id");
    declared.node(line, id);
    String label = values.getOrDefault("label", values.getOrDefault("name", ""));
    declared.label(Objects.requireNonNull(id), withoutEntities(label));
  }

  private void edge(Map<String, String> values, int line) {
    String own = values.get("directed");
    declared.edge(
        line, values.get("source"), values.get("target"), own == null ? null : flag(own, line));
  }

  /** Reads the plain values of a node or an edge, and skips its lists. */
  private Map<String, String> record() {
    Map<String, String> values = new HashMap<>();
    tokens.expect("[");
    while (!tokens.skip("]")) {
      int line = tokens.line();
      String key = key();
      if (tokens.at("[")) {
        skipValue();
      } else if (values.put(key, tokens.value("a value")) != null && SINGLE_KEYS.contains(key)) {
        throw tokens.error(line, "'" + key + "' is given twice. Give it once.");
      }
    }
    return values;
  }

  private void skipValue() {
    int depth = 0;
    do {
      if (tokens.skip("[")) {
        depth++;
      } else if (depth > 0 && tokens.skip("]")) {
        depth--;
      } else {
        tokens.value("a value");
      }
    } while (depth > 0);
  }

  private String key() {
    return tokens.value("a key or ']'").toLowerCase(Locale.ROOT);
  }

  private boolean flag(String value, int line) {
    return switch (value.toLowerCase(Locale.ROOT)) {
      case "1", "true" -> true;
      case "0", "false" -> false;
      default -> throw tokens.error(line, "'directed' is '" + value + "'. Give 1 or 0.");
    };
  }

  /** GML is ASCII, so writers spell other characters as in HTML. */
  private static String withoutEntities(String label) {
    if (label.indexOf('&') < 0) {
      return label;
    }
    return Pattern.compile("&#(\\d{1,6});")
        .matcher(label)
        .replaceAll(
            match -> Matcher.quoteReplacement(Character.toString(Integer.parseInt(match.group(1)))))
        .replace("&quot;", "\"")
        .replace("&amp;", "&");
  }
}
