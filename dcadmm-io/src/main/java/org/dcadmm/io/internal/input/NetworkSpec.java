package org.dcadmm.io.internal.input;

import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.core.Agent;
import org.dcadmm.core.Network;
import org.dcadmm.core.Problem;
import org.dcadmm.io.internal.document.Field;
import org.dcadmm.io.internal.graph.Links;
import org.dcadmm.io.internal.graph.NetworkFile;
import org.dcadmm.problems.internal.readers.Suggestions;
import org.dcadmm.problems.io.Format;
import org.dcadmm.problems.io.PowerGrid;
import org.jspecify.annotations.Nullable;

/** A network as an option or a problem file gives it: a generator, or nodes and links. */
public final class NetworkSpec {
  /** The network that is used when none is given. */
  public static final String DEFAULT = "exponential";

  /** The number of agents when neither an option nor a network file gives it. */
  public static final int DEFAULT_AGENTS = 4;

  private static final String TIES = "ties";
  private static final List<String> GENERATORS =
      List.of(
          "ring", "exponential", "er:P", "undirected-ring", "undirected-er:P", "complete", "star");

  private final String name;
  private final @Nullable Links links;
  private final @Nullable Path file;
  private int usualAgents = DEFAULT_AGENTS;

  private NetworkSpec(String name, @Nullable Links links, @Nullable Path file) {
    this.file = file;
    this.name = name;
    this.links = links;
  }

  /**
   * Reads a generator's name, or a file in the given format or else the one that it seems to have.
   */
  public static NetworkSpec parse(String text, @Nullable Format format) {
    return parse(text, Path::of, format);
  }

  private static NetworkSpec parse(
      String text, Function<String, Path> locate, @Nullable Format format) {
    String word = text.strip().toLowerCase(Locale.ROOT);
    if (Network.isGenerator(word)) {
      if (format != null) {
        throw new InvalidInputException(
            "--format is for files, but '" + text + "' is a generator. Leave it out.");
      }
      return new NetworkSpec(word, null, null);
    }
    return ofFile(existing(text, locate), format);
  }

  /** Reads a file, even one that is named as a generator is. */
  public static NetworkSpec ofFile(Path file, @Nullable Format format) {
    return new NetworkSpec(
        file.toString(),
        Pipes.read(
            file,
            source -> NetworkFile.read(source, format != null ? format : Format.detect(source))),
        file);
  }

  /** Lays a caller's network over a problem's agents, by name if it has names. */
  public static Topology over(Problem problem, Network network) {
    String name = "given in Java";
    List<String> agents = problem.agents().stream().map(Agent::name).toList();
    if (network.names().isEmpty() && network.size() == agents.size()) {
      return new Topology(name, network, agents);
    }
    List<String> nodes = network.names().orElseGet(() -> numbered(network.size()));
    Links links = new Links(name);
    nodes.forEach(links::node);
    for (int from = 0; from < nodes.size(); from++) {
      for (int to : network.outNeighbours(from)) {
        links.add(nodes.get(from), nodes.get(to), true);
      }
    }
    return new NetworkSpec(name, links, null).among(agents, 0);
  }

  private static List<String> numbered(int nodes) {
    return IntStream.rangeClosed(1, nodes).mapToObj(Integer::toString).toList();
  }

  /** Reads the same for a power grid, whose areas may also be linked by their ties. */
  public static NetworkSpec ofGrid(String text) {
    return isTies(text) && !Files.isRegularFile(Path.of(text))
        ? new NetworkSpec(TIES, null, null)
        : parse(text, null);
  }

  /** Reads a problem file's {@code network}. */
  public static NetworkSpec read(Field field, Path problemFile, Problem problem) {
    List<String> agents = problem.agents().stream().map(Agent::name).toList();
    if (!field.isMapping()) {
      String text = field.text("a generator such as ring, a file, or {links: [[from, to], ...]}");
      return field.blaming(
          () -> parse(text, path -> problemFile.resolveSibling(path.replace('\\', '/')), null));
    }
    Links links = new Links(problemFile.toString());
    agents.forEach(links::node);
    Set<String> known = new LinkedHashSet<>(agents);
    String wanted = "a list of pairs of agents, as [[from, to], ...]";
    for (Field link : field.section(List.of("links")).required("links", wanted).items(wanted)) {
      List<Field> ends = link.items(wanted);
      if (ends.size() != 2) {
        throw link.error("A link has " + ends.size() + " ends. Write each as [from, to].");
      }
      links.add(agent(ends.get(0), known), agent(ends.get(1), known), true);
    }
    return new NetworkSpec("listed links", links, null);
  }

  /** Returns the same with another number of agents for a generator, unless one is asked for. */
  public NetworkSpec withUsualAgents(int count) {
    NetworkSpec copy = new NetworkSpec(name, links, file);
    copy.usualAgents = count;
    return copy;
  }

  /** Returns the file that the network was read from, if any. */
  public Optional<Path> file() {
    return Optional.ofNullable(file);
  }

  /**
   * Returns the number of agents: the one asked for, which a file must match, or else the default.
   */
  public int agents(@Nullable Integer asked) {
    if (asked != null && (asked < 1 || asked > Links.MAX_NODES)) {
      throw new InvalidInputException(
          "--agents is " + asked + ". Give a number from 1 to " + Links.MAX_NODES + ".");
    }
    int own = links == null ? usualAgents : links.names().size();
    if (links != null && asked != null && asked != own) {
      throw new InvalidInputException(
          "--agents is "
              + asked
              + " but the network "
              + name
              + " has "
              + own
              + " nodes. Leave --agents out.");
    }
    return asked != null ? asked : own;
  }

  /** Returns the network by itself, in its own order. */
  public Topology alone(@Nullable Integer asked, long seed) {
    int count = agents(asked);
    return among(links != null ? links.names() : numbered(count), seed);
  }

  /** Lays the network over a problem's agents, which may be the areas of a grid. */
  Topology among(Problem problem, Optional<PowerGrid> grid, long seed) {
    List<String> agents = problem.agents().stream().map(Agent::name).toList();
    return links == null && name.equals(TIES)
        ? new Topology(name, grid.orElseThrow().ties(problem), agents)
        : among(agents, seed);
  }

  /** Lays the network over some agents: by name if it has their names, and otherwise in order. */
  public Topology among(List<String> agents, long seed) {
    if (links == null) {
      return new Topology(name, Network.generate(name, agents.size(), seed), agents);
    }
    List<String> nodes = links.names();
    if (nodes.size() != agents.size()) {
      throw new InvalidInputException(
          "The network "
              + name
              + " has "
              + nodes.size()
              + " nodes but the problem has "
              + agents.size()
              + " agents. Give it one node for each agent.");
    }
    List<String> order = matchesByName(nodes, agents) ? agents : nodes;
    return new Topology(name, links.inOrderOf(order), order);
  }

  /** A few names in common point to a misspelling, after which going by order would be wrong. */
  private boolean matchesByName(List<String> nodes, List<String> agents) {
    Set<String> known = new HashSet<>(agents);
    Set<String> alike =
        known.stream().map(agent -> agent.toLowerCase(Locale.ROOT)).collect(Collectors.toSet());
    Optional<String> stranger = nodes.stream().filter(node -> !known.contains(node)).findFirst();
    if (stranger.isPresent()
        && nodes.stream().anyMatch(node -> alike.contains(node.toLowerCase(Locale.ROOT)))) {
      throw new InvalidInputException(
          "The network "
              + name
              + " has a node "
              + Field.quoted(stranger.get())
              + " that is no agent. "
              + Suggestions.insteadOf(stranger.get(), agents));
    }
    return stranger.isEmpty();
  }

  private static String agent(Field end, Set<String> known) {
    String name = Links.canonical(end.text("an agent's name"));
    if (!known.contains(name)) {
      throw end.error(
          "No agent is named " + Field.quoted(name) + ". " + Suggestions.insteadOf(name, known));
    }
    return name;
  }

  private static Path existing(String text, Function<String, Path> locate) {
    Path file;
    try {
      file = locate.apply(text);
    } catch (InvalidPathException e) {
      throw unknown(text);
    }
    if (text.isBlank() || !Files.exists(file)) {
      throw unknown(text);
    }
    return file;
  }

  private static boolean isTies(String text) {
    return text.strip().equalsIgnoreCase(TIES);
  }

  private static InvalidInputException unknown(String text) {
    if (isTies(text)) {
      return new InvalidInputException(
          "The network 'ties' links the areas of a MATPOWER case, and there is none here. Choose from "
              + String.join(", ", GENERATORS)
              + ", or give a file.");
    }
    return new InvalidInputException(
        "The network '"
            + text
            + "' is neither a file nor a generator. "
            + Suggestions.insteadOf(text, GENERATORS));
  }
}
