package org.dcadmm.core.internal.graph;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jgrapht.Graph;

/** Reads jgrapht's graphs. It stands apart so that the library loads only for those who use it. */
public final class JGraphT {
  private JGraphT() {}

  /** Returns the links, with the vertices numbered in the graph's own order. */
  public static <V, E> Digraph links(Graph<V, E> graph) {
    Map<V, Integer> numbers = new HashMap<>();
    for (V vertex : graph.vertexSet()) {
      numbers.put(vertex, numbers.size());
    }
    var links = new LinkList(numbers.size());
    boolean undirected = graph.getType().isUndirected();
    for (E edge : graph.edgeSet()) {
      links.add(
          Objects.requireNonNull(numbers.get(graph.getEdgeSource(edge))),
          Objects.requireNonNull(numbers.get(graph.getEdgeTarget(edge))),
          undirected);
    }
    return links.build();
  }

  /** Returns the vertices as text, in the same order. */
  public static List<String> names(Graph<?, ?> graph) {
    return graph.vertexSet().stream().map(Object::toString).toList();
  }
}
