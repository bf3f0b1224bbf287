package org.dcadmm.io.internal.graph;

import java.nio.file.Path;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.problems.io.Format;
import org.dcadmm.problems.io.TextFiles;

/** Reads a network from an edge list, DOT, GraphML or GML. */
public final class NetworkFile {
  private NetworkFile() {}

  /** Reads a file that has at least one node. */
  public static Links read(Path file, Format format) {
    Links links = new Links(file.toString());
    switch (format) {
      case EDGE_LIST, CSV -> EdgeList.read(file, links);
      case DOT -> Dot.read(file, TextFiles.read(file), links);
      case GRAPHML -> GraphMl.read(file, TextFiles.read(file), links);
      case GML -> Gml.read(file, TextFiles.read(file), links);
      default ->
          throw new InvalidInputException(
              file + " does not hold a network. Give an edge list, DOT, GraphML or GML file.");
    }
    if (links.names().isEmpty()) {
      throw new InvalidInputException(file + ": The network has no nodes. Give it at least one.");
    }
    return links;
  }
}
