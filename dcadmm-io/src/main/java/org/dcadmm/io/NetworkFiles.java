package org.dcadmm.io;

import java.nio.file.Path;
import java.util.List;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.core.Network;
import org.dcadmm.io.internal.input.NetworkSpec;
import org.dcadmm.io.internal.input.Topology;
import org.jgrapht.Graph;
import org.jgrapht.graph.DefaultDirectedGraph;
import org.jgrapht.graph.DefaultEdge;

/** Reads a network by itself. {@link ProblemInstance#withNetwork} lays one over a problem. */
public final class NetworkFiles {
  private NetworkFiles() {}

  /**
   * Reads an edge list, DOT, GraphML or GML file. The nodes have its names, in order of first
   * mention, and need not be strongly connected.
   *
   * @throws InvalidInputException if the file cannot be read or holds no network
   */
  public static Network read(Path file) {
    Topology topology = NetworkSpec.ofFile(file, null).alone(null, 0);
    List<String> nodes = topology.nodes();
    // Only a network that comes from a graph has names.
    Graph<String, DefaultEdge> graph = new DefaultDirectedGraph<>(DefaultEdge.class);
    nodes.forEach(graph::addVertex);
    for (int from = 0; from < nodes.size(); from++) {
      for (int to : topology.network().outNeighbours(from)) {
        graph.addEdge(nodes.get(from), nodes.get(to));
      }
    }
    return Network.of(graph);
  }
}
