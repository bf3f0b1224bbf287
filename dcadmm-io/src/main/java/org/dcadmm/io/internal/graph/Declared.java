package org.dcadmm.io.internal.graph;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.dcadmm.api.InvalidInputException;
import org.jspecify.annotations.Nullable;

/** The nodes and edges of GML or GraphML, where edges refer to nodes by id, in any order. */
final class Declared {
  private record Edge(int line, String source, String target, @Nullable Boolean directed) {}

  private final Path file;
  private final Map<String, String> labels = new LinkedHashMap<>();
  private final List<Edge> edges = new ArrayList<>();

  Declared(Path file) {
    this.file = file;
  }

  void node(int line, @Nullable String id) {
    if (id == null) {
      throw error(line, "A node has no id. Give it one.");
    }
    if (labels.put(id, "") != null) {
      throw error(line, "Two nodes have the id '" + id + "'. Give each an id of its own.");
    }
    requireRoom(line, labels.size(), Links.MAX_NODES, "nodes");
  }

  void label(String id, String label) {
    labels.put(id, label.strip());
  }

  /** Adds an edge, which follows the graph's default if {@code directed} is null. */
  void edge(
      int line, @Nullable String source, @Nullable String target, @Nullable Boolean directed) {
    if (source == null || target == null) {
      throw error(line, "An edge lacks its source or its target. Give both.");
    }
    edges.add(new Edge(line, source, target, directed));
    requireRoom(line, edges.size(), Links.MAX_LINKS, "edges");
  }

  /** Names the nodes by their labels if every node has one of its own, and else by their ids. */
  void addTo(Links links, boolean directedByDefault) {
    Set<String> distinct = new HashSet<>(labels.values());
    if (distinct.size() < labels.size() || distinct.contains("")) {
      labels.replaceAll((id, label) -> id);
    }
    labels.values().forEach(links::node);
    for (Edge edge : edges) {
      links.add(
          name(edge.source(), edge),
          name(edge.target(), edge),
          Objects.requireNonNullElse(edge.directed(), directedByDefault));
    }
  }

  InvalidInputException error(int line, String message) {
    return new InvalidInputException(file + ", line " + line + ": " + message);
  }

  private String name(String id, Edge edge) {
    String name = labels.get(id);
    if (name == null) {
      throw error(
          edge.line(),
          "An edge ends at '"
              + id
              + "', which is no node's id. Add that node or correct the edge.");
    }
    return name;
  }

  private void requireRoom(int line, int count, int limit, String things) {
    if (count > limit) {
      throw error(
          line,
          "The graph has more than the limit of " + limit + " " + things + ". Use a smaller one.");
    }
  }
}
