package org.dcadmm.core.internal.comm;

import java.text.Normalizer;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.LongPredicate;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.core.Faults;
import org.dcadmm.core.Network;
import org.dcadmm.core.internal.graph.FaultModel;
import org.jgrapht.Graph;
import org.jgrapht.graph.DefaultDirectedGraph;
import org.jgrapht.graph.DefaultEdge;

/** A table of contacts among numbered agents: which links there are, and when each is up. */
public final class Contacts {
  private record Link(int from, int to) {}

  private final Faults faults;
  private final List<String> nodes;
  private final long origin;
  private final long period;

  /** For each link, the last round of each of its contacts by the first. They do not overlap. */
  private final Map<Link, NavigableMap<Long, Long>> rounds = new LinkedHashMap<>();

  /** Finds the agents of the contacts by their nodes' names, or their own, or their numbers. */
  public Contacts(Faults faults, List<String> nodes, List<String> agents) {
    this.faults = faults;
    this.nodes = nodes;
    origin = origin(faults);
    period = model(faults).period();
    List<String> names = naming(mentioned(faults), agents);
    Map<String, Integer> numbers = new HashMap<>();
    IntStream.range(0, names.size()).forEach(i -> numbers.put(names.get(i), i));
    ToIntFunction<String> number = name -> Objects.requireNonNull(numbers.get(composed(name)));
    faults.contacts().stream()
        .sorted(Comparator.comparingLong(Faults.Contact::first))
        .forEach(
            one -> add(new Link(number.applyAsInt(one.from()), number.applyAsInt(one.to())), one));
  }

  /** Returns the numbers of the faults, with the length of any table of contacts. */
  public static FaultModel model(Faults faults) {
    long last = faults.contacts().stream().mapToLong(Faults.Contact::last).max().orElse(0);
    return FaultModel.parse(faults.toString()).repeatingAfter(last + 1 - origin(faults));
  }

  /** Returns the names in the contacts, in order of first mention. */
  public static List<String> mentioned(Faults faults) {
    return faults.contacts().stream()
        .flatMap(one -> Stream.of(one.from(), one.to()))
        .map(Contacts::composed)
        .distinct()
        .toList();
  }

  /** Returns a network without the links that are never up. */
  public static Network inUse(Network network, List<String> agents, Faults faults) {
    return faults.contacts().isEmpty()
        ? network
        : new Contacts(faults, network.names().orElse(agents), agents)
            .requireWithin(network)
            .union();
  }

  /** Refuses a contact that is no link of a network. */
  public Contacts requireWithin(Network network) {
    for (Link link : rounds.keySet()) {
      if (Arrays.binarySearch(network.outNeighbours(link.from), link.to) < 0) {
        throw refused(
            "have a link from '"
                + nodes.get(link.from)
                + "' to '"
                + nodes.get(link.to)
                + "', but the network has none. Use a network that has all their links, such as the complete one");
      }
    }
    return this;
  }

  /** Returns the links that are ever up, and refuses them unless they are strongly connected. */
  public Network union() {
    Graph<String, DefaultEdge> graph = new DefaultDirectedGraph<>(DefaultEdge.class);
    nodes.forEach(graph::addVertex);
    rounds.keySet().forEach(link -> graph.addEdge(nodes.get(link.from), nodes.get(link.to)));
    Network union = Network.of(graph);
    Optional<int[]> apart = union.unreachablePair();
    if (apart.isPresent()) {
      throw refused(
          "are not strongly connected, even over all their rounds: nothing that '"
              + nodes.get(apart.get()[0])
              + "' sends can reach '"
              + nodes.get(apart.get()[1])
              + "'. Add contacts; each row is one way");
    }
    return union;
  }

  /** Returns whether a link of the union is up, by the engine's round. */
  LongPredicate timetable(int from, int to) {
    NavigableMap<Long, Long> own = Objects.requireNonNull(rounds.get(new Link(from, to)));
    long[] firsts = own.keySet().stream().mapToLong(Long::longValue).toArray();
    long[] lasts = own.values().stream().mapToLong(Long::longValue).toArray();
    return round -> {
      long now = origin + round % period;
      int found = Arrays.binarySearch(firsts, now);
      return found >= 0 || (found < -1 && now <= lasts[-found - 2]);
    };
  }

  private void add(Link link, Faults.Contact contact) {
    if (link.from != link.to) {
      NavigableMap<Long, Long> own = rounds.computeIfAbsent(link, unseen -> new TreeMap<>());
      boolean overlaps = !own.isEmpty() && own.lastEntry().getValue() >= contact.first();
      own.merge(overlaps ? own.lastKey() : contact.first(), contact.last(), Math::max);
    }
  }

  /** Returns the first way to name the agents that has every name mentioned. */
  private List<String> naming(List<String> mentioned, List<String> agents) {
    List<List<String>> namings =
        Stream.of(nodes.stream(), agents.stream(), numbers(1), numbers(0))
            .map(names -> names.map(Contacts::composed).toList())
            .toList();
    List<String> fewest = mentioned;
    for (List<String> names : namings) {
      Set<String> known = new HashSet<>(names);
      List<String> unknown = mentioned.stream().filter(name -> !known.contains(name)).toList();
      if (unknown.isEmpty()) {
        return names;
      }
      fewest = unknown.size() < fewest.size() ? unknown : fewest;
    }
    throw refused(
        "name '"
            + fewest.get(0)
            + "', which is none of the "
            + agents.size()
            + " agents. Use their names, such as '"
            + nodes.get(0)
            + "', or their numbers");
  }

  private Stream<String> numbers(int first) {
    return IntStream.range(first, first + nodes.size()).mapToObj(Integer::toString);
  }

  private InvalidInputException refused(String why) {
    return new InvalidInputException(
        "The contacts (" + model(faults).contacts() + ") " + why + ".");
  }

  private static long origin(Faults faults) {
    return faults.contacts().stream().anyMatch(one -> one.first() == 0) ? 0 : 1;
  }

  /** Systems differ in how they store accents. */
  private static String composed(String name) {
    return Normalizer.normalize(name, Normalizer.Form.NFC);
  }
}
