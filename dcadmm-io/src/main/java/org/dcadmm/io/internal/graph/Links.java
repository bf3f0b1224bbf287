package org.dcadmm.io.internal.graph;

import java.text.Normalizer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.core.Network;

/** The named nodes of a network, in order of first mention, and the links between them. */
public final class Links {
  /** The most nodes that a file may have. */
  public static final int MAX_NODES = 1_000_000;

  static final int MAX_LINKS = 2_000_000;

  private final String source;
  private final Map<String, Integer> numbers = new HashMap<>();
  private final List<String> names = new ArrayList<>();
  private final List<int[]> pairs = new ArrayList<>();
  private int listed;

  /** Starts with no nodes; messages name {@code source}. */
  public Links(String source) {
    this.source = source;
  }

  /** Adds a node unless it is there already, and returns its number. */
  public int node(String written) {
    String name = canonical(written);
    Integer known = numbers.putIfAbsent(name, names.size());
    if (known != null) {
      return known;
    }
    require(names.size() < MAX_NODES, MAX_NODES + " nodes");
    names.add(name);
    return names.size() - 1;
  }

  /** Adds a link, and its reverse unless {@code directed}. Repeats and self-loops do no harm. */
  public void add(String from, String to, boolean directed) {
    require(listed++ < MAX_LINKS, MAX_LINKS + " links");
    int sender = node(from);
    int receiver = node(to);
    pairs.add(new int[] {sender, receiver});
    if (!directed) {
      pairs.add(new int[] {receiver, sender});
    }
  }

  /** Returns the nodes' names. */
  public List<String> names() {
    return List.copyOf(names);
  }

  /**
   * Returns the network whose agents are the nodes in the given order, which has each just once.
   */
  public Network inOrderOf(List<String> order) {
    int[] places = new int[names.size()];
    for (int place = 0; place < order.size(); place++) {
      places[Objects.requireNonNull(numbers.get(order.get(place)))] = place;
    }
    return Network.of(
        names.size(),
        pairs.stream()
            .map(pair -> new int[] {places[pair[0]], places[pair[1]]})
            .toArray(int[][]::new));
  }

  /** Returns a name with its accents composed, since systems differ in how they store them. */
  public static String canonical(String name) {
    return Normalizer.normalize(name, Normalizer.Form.NFC);
  }

  private void require(boolean holds, String limit) {
    if (!holds) {
      throw new InvalidInputException(
          source + ": The network has more than the limit of " + limit + ". Use a smaller one.");
    }
  }
}
