package org.dcadmm.io.internal.graph;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;

/**
 * Reads Graphviz's DOT language. Attributes, {@code dir} included, only affect a drawing.
 *
 * <p>jgrapht-io 1.5.3 silently drops edges to subgraphs: 20 of the 69 in Graphviz's world.dot.
 */
final class Dot {
  private static final int MAX_DEPTH = 100;

  private final Tokens tokens;
  private final Links links;
  private final Map<String, Set<String>> subgraphs = new HashMap<>();
  private boolean directed;

  private Dot(Tokens tokens, Links links) {
    this.tokens = tokens;
    this.links = links;
  }

  static void read(Path file, String text, Links links) {
    new Dot(new Tokens(file, text, Tokens.Language.DOT), links).graph();
  }

  private void graph() {
    tokens.skip("strict");
    directed = tokens.skip("digraph");
    if (!directed && !tokens.skip("graph")) {
      throw tokens.unexpected("'digraph' or 'graph'");
    }
    if (!tokens.at("{")) {
      identifier();
    }
    block(new LinkedHashSet<>(), 0);
    tokens.skip(";");
    if (!tokens.atEnd()) {
      throw tokens.error(tokens.line(), "More text follows the graph. Keep one graph to a file.");
    }
  }

  /** Reads statements in braces, and adds the nodes that they mention to {@code members}. */
  private void block(Set<String> members, int depth) {
    if (depth > MAX_DEPTH) {
      throw tokens.error(
          tokens.line(),
          "Subgraphs are nested beyond the limit of " + MAX_DEPTH + " levels. Flatten them.");
    }
    tokens.expect("{");
    while (!tokens.skip("}")) {
      if (tokens.skip("graph") || tokens.skip("node") || tokens.skip("edge")) {
        skipAttributes();
      } else if (!tokens.skip(";")) {
        chain(members, depth);
      }
    }
  }

  /** Reads {@code a -> b -> {c d}}, of which a lone node or subgraph is the shortest form. */
  private void chain(Set<String> members, int depth) {
    Set<String> senders = operand(depth);
    members.addAll(senders);
    while (tokens.skip(directed ? "->" : "--")) {
      Set<String> receivers = operand(depth);
      members.addAll(receivers);
      for (String from : senders) {
        receivers.forEach(to -> links.add(from, to, directed));
      }
      senders = receivers;
    }
    if (tokens.at("->") || tokens.at("--")) {
      throw tokens.error(
          tokens.line(),
          "The edge does not suit the graph. Write -> in a digraph and -- in a graph.");
    }
    skipAttributes();
  }

  private Set<String> operand(int depth) {
    Set<String> nodes = new LinkedHashSet<>();
    if (tokens.skip("subgraph") || tokens.at("{")) {
      // A subgraph that is named twice is one subgraph.
      Set<String> members =
          tokens.at("{") ? nodes : subgraphs.computeIfAbsent(identifier(), name -> nodes);
      block(members, depth + 1);
      return new LinkedHashSet<>(members);
    }
    do {
      String name = identifier();
      if (tokens.skip("=")) {
        identifier();
        return nodes;
      }
      links.node(name);
      nodes.add(name);
      while (tokens.skip(":")) {
        identifier();
      }
    } while (tokens.skip(","));
    return nodes;
  }

  private void skipAttributes() {
    while (tokens.skip("[")) {
      while (!tokens.skip("]")) {
        if (!tokens.skip("=") && !tokens.skip(",") && !tokens.skip(";")) {
          identifier();
        }
      }
    }
  }

  private String identifier() {
    StringBuilder joined = new StringBuilder(tokens.value("a name"));
    while (tokens.skip("+")) {
      joined.append(tokens.value("quoted text"));
    }
    return joined.toString();
  }
}
