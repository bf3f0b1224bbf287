package org.dcadmm.cluster;

import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.cluster.internal.pekko.Site;
import org.dcadmm.cluster.internal.pekko.Tls;
import org.dcadmm.cluster.internal.run.HostRun;
import org.dcadmm.cluster.internal.run.Job;
import org.dcadmm.cluster.internal.run.StandingHost;
import org.dcadmm.core.Agent;
import org.dcadmm.core.Network;
import org.dcadmm.core.Problem;
import org.dcadmm.core.Result;
import org.dcadmm.core.Settings;
import org.dcadmm.core.WarmStart;
import org.dcadmm.core.internal.theory.NetworkCheck;
import org.jspecify.annotations.Nullable;

/**
 * One process's part in a solve: its own agents, their links, and where the other hosts are.
 * Immutable.
 *
 * <pre>{@code
 * List<Host.Address> hosts =
 *     List.of(new Host.Address("north", "127.0.0.1", 25520), new Host.Address("south", "127.0.0.1", 25521));
 * List<Host.Link> links = List.of(new Host.Link("mill", "farm"), new Host.Link("farm", "mill"));
 * Result result = Host.of("north", hosts, Problem.of(2, mill), links).run();
 * }</pre>
 *
 * <p>Agents are numbered through the hosts in their order. On like processors, x, the residuals and
 * the counts are then bit for bit those of {@link org.dcadmm.core.Solver}. Every host gets them;
 * multipliers, conflicts and the warm start cover its own agents, and there is no ergodic average.
 */
public final class Host {
  private static final Duration LEAST_TIMEOUT = Duration.ofSeconds(1);
  private static final Duration MOST_TIMEOUT = Duration.ofDays(365);

  static {
    Job.readHostsWith(Host::job);
  }

  /**
   * A host, and where the others reach it.
   *
   * @param name what messages call it
   * @param hostname a DNS name or an IP address. With TLS, one that its certificate names
   * @param port its TCP port, or -1 for a host {@link #withoutPort}, whose hostname may be empty
   */
  public record Address(String name, String hostname, int port) {
    private static final int NO_PORT = -1;
    private static final Pattern HOSTNAME =
        Pattern.compile(
            "[A-Za-z0-9]([A-Za-z0-9.-]*[A-Za-z0-9])?|[0-9A-Fa-f]*:[0-9A-Fa-f]*:[0-9A-Fa-f:.]*");

    /** Checks the form of each part. */
    public Address {
      require(!name.isBlank(), "A host's name is blank. Give each host a name.");
      require(
          HOSTNAME.matcher(hostname).matches() || (hostname.isEmpty() && port == NO_PORT),
          "The address '"
              + hostname
              + "' of host '"
              + name
              + "' cannot be used. Give a DNS name or an IP address, without a port or brackets.");
      require(
          (port >= 1 && port <= 65535) || port == NO_PORT,
          "The port of host '" + name + "' is " + port + ". Give one from 1 to 65535.");
    }

    /**
     * Returns a host that opens no port, as behind a firewall that lets no connection in. It dials
     * all its neighbours, and reaches another such host through one that listens.
     */
    public static Address withoutPort(String name) {
      return new Address(name, "", NO_PORT);
    }

    /** Returns whether the host has a port. */
    public boolean listens() {
      return port != NO_PORT;
    }
  }

  /**
   * A directed link between two agents.
   *
   * @param from the name of the agent that sends
   * @param to the name of the agent that receives
   */
  public record Link(String from, String to) {}

  private final Address self;
  private final List<Address> hosts;
  private final Problem problem;
  private final List<Link> links;
  private List<String> outNeighbours;
  private Address bind;
  private Settings settings = Settings.defaults();
  private Duration timeout = Duration.ofSeconds(60);
  private @Nullable Tls tls;
  private boolean insecure;
  private @Nullable Path checkpoints;
  private @Nullable WarmStart warmStart;
  private BooleanSupplier cancelled = () -> false;
  private IntConsumer listener = iteration -> {};

  private Host(Address self, List<Address> hosts, Problem problem, List<Link> links) {
    this.self = self;
    this.hosts = hosts;
    this.problem = problem;
    this.links = links;
    outNeighbours = hosts.stream().filter(host -> !host.equals(self)).map(Address::name).toList();
    bind = self;
  }

  /**
   * Describes one host.
   *
   * @param name which of the hosts this is
   * @param hosts all of them, in the same order everywhere
   * @param problem this host's agents, with the shared part
   * @param links every link that starts or ends at one of these agents; others are passed over
   */
  public static Host of(String name, List<Address> hosts, Problem problem, List<Link> links) {
    Set<String> names = new HashSet<>();
    Set<String> places = new HashSet<>();
    for (Address host : hosts) {
      String place = host.hostname().toLowerCase(Locale.ROOT) + ":" + host.port();
      require(
          names.add(host.name()),
          "Two hosts are named '" + host.name() + "'. Give each a name of its own.");
      require(
          !host.listens() || places.add(place),
          "Two hosts are at " + place + ". Give each a port of its own.");
    }
    require(
        hosts.size() < 2 || !places.isEmpty(),
        "No host has a port, so they could never meet. Give one to at least one host.");
    require(
        names.contains(name),
        "This host's name, '"
            + name
            + "', is not in the list of hosts. Add it, or use one that is.");
    Address self =
        hosts.stream().filter(host -> host.name().equals(name)).findFirst().orElseThrow();
    Set<String> own = problem.agents().stream().map(Agent::name).collect(Collectors.toSet());
    return new Host(
        self,
        List.copyOf(hosts),
        problem,
        links.stream()
            .filter(link -> !link.from().equals(link.to()))
            .filter(link -> own.contains(link.from()) || own.contains(link.to()))
            .distinct()
            .toList());
  }

  /** Deals a problem's agents to the hosts in contiguous blocks, and returns each host's part. */
  public static List<Host> split(Problem whole, Network network, List<Address> hosts) {
    List<String> names = whole.agents().stream().map(Agent::name).toList();
    require(
        !hosts.isEmpty() && hosts.size() <= names.size(),
        "There cannot be "
            + hosts.size()
            + " hosts for "
            + names.size()
            + " agents. Every host needs at least one agent.");
    Network aligned = NetworkCheck.aligned(network, names);
    List<Link> links = new ArrayList<>();
    for (int from = 0; from < names.size(); from++) {
      for (int to : aligned.outNeighbours(from)) {
        links.add(new Link(names.get(from), names.get(to)));
      }
    }
    List<Host> parts = new ArrayList<>();
    Map<String, String> hostOf = new HashMap<>();
    for (int h = 0, from = 0; h < hosts.size(); h++) {
      int to = from + names.size() / hosts.size() + (h < names.size() % hosts.size() ? 1 : 0);
      String host = hosts.get(h).name();
      parts.add(of(host, hosts, whole.withAgents(whole.agents().subList(from, to)), links));
      names.subList(from, to).forEach(agent -> hostOf.put(agent, host));
      from = to;
    }
    return parts.stream()
        .map(
            part ->
                part.withOutNeighbours(
                    part.links.stream()
                        .map(link -> Objects.requireNonNull(hostOf.get(link.to())))
                        .toList()))
        .toList();
  }

  /** Returns this host's name and address. */
  public Address address() {
    return self;
  }

  /** Returns this host's agents, with the shared part. */
  public Problem problem() {
    return problem;
  }

  /** Returns the links that start or end at this host's agents. */
  public List<Link> links() {
    return links;
  }

  /**
   * Sets how to solve. All hosts need the same, but for the threads, strictness and the time limit;
   * the first time limit to run out stops them all. Simulated faults are refused.
   */
  public Host withSettings(Settings value) {
    require(
        value.faults().isPerfect(),
        "Faulty links can be simulated only in one process. Leave the faults out.");
    return with(copy -> copy.settings = value);
  }

  /**
   * Names the hosts of this host's agents' out-neighbours, so that no other is ever dialled.
   * Otherwise all are tried, until the hosts have told each other where the agents are. A host
   * without a port tries all that have one until then, whatever is named here.
   */
  public Host withOutNeighbours(List<String> hostNames) {
    List<String> known = hosts.stream().map(Address::name).toList();
    for (String name : hostNames) {
      require(
          known.contains(name),
          "The out-neighbour '"
              + name
              + "' is not in the list of hosts. Give hosts' names, not agents'.");
    }
    List<String> others =
        known.stream()
            .filter(name -> hostNames.contains(name) && !name.equals(self.name()))
            .toList();
    return with(copy -> copy.outNeighbours = others);
  }

  /** Saves this host's agents in a folder of its own, and resumes from what all hosts hold. */
  public Host withCheckpoints(Path folder) {
    return with(copy -> copy.checkpoints = folder);
  }

  /** Starts from this host's earlier result, or from a point, as every other host must then do. */
  public Host withWarmStart(WarmStart start) {
    return with(copy -> copy.warmStart = start);
  }

  /** Sets how long another host may be silent, at the start or later; by default 60 seconds. */
  public Host withTimeout(Duration value) {
    require(
        value.compareTo(LEAST_TIMEOUT) >= 0 && value.compareTo(MOST_TIMEOUT) <= 0,
        "The timeout is " + value + ". Give from a second to a year.");
    return with(copy -> copy.timeout = value);
  }

  /**
   * Turns on mutual TLS, with each certificate tied to its host. The stores, in PKCS #12 or JKS,
   * are read now.
   *
   * @param keyStore this host's key, with a certificate that names its address
   * @param trustStore the other hosts' certificates, each under its host's name, or their
   *     authority's
   * @param password of both stores and of the key
   */
  public Host withTls(Path keyStore, Path trustStore, char[] password) {
    Tls loaded = Tls.load(keyStore, trustStore, password);
    return with(copy -> copy.tls = loaded);
  }

  /**
   * Allows addresses beyond loopback without TLS. Whoever reaches one can read or steer the run.
   */
  public Host withInsecureNetwork() {
    return with(copy -> copy.insecure = true);
  }

  /**
   * Listens elsewhere than at the address that the others call, as behind NAT or in a container.
   */
  public Host withBinding(String hostname, int port) {
    Address local = new Address(self.name(), hostname, port);
    require(
        self.listens() && local.listens(),
        "Host '"
            + self.name()
            + "' needs a port to listen on. Give it one in the list of hosts, or leave the binding out.");
    return with(copy -> copy.bind = local);
  }

  /**
   * Ends the run on all hosts as {@link org.dcadmm.core.Status#INTERRUPTED}, after the iteration in
   * which {@code value} turns true. Interrupting the solving thread does the same.
   */
  public Host withCancellation(BooleanSupplier value) {
    return with(copy -> copy.cancelled = value);
  }

  /** Adds a listener that is told each iteration's number. After a restart some come again. */
  public Host withListener(IntConsumer value) {
    return with(copy -> copy.listener = listener.andThen(value));
  }

  /**
   * Waits for the other hosts, solves with them, and returns the result.
   *
   * @throws InvalidInputException before the first round, if the input cannot be used or the hosts
   *     disagree
   * @throws org.dcadmm.core.SolveException if a host stays away, or an agent on any host throws
   */
  public Result run() {
    return run(result -> {});
  }

  /**
   * Runs, and hands the result to {@code keeper} before returning it. A host with checkpoints that
   * is killed before the keeper returns still gets its result when restarted, even if all the
   * others have gone.
   *
   * <p>If a host is lost during the rounds, the keeper gets this host's last point, as {@link
   * org.dcadmm.core.Status#NO_CONSENSUS}, before the exception is thrown.
   */
  public Result run(Consumer<Result> keeper) {
    return new HostRun(this).run(keeper);
  }

  /**
   * Opens a session, and listens from now on, as every other host must then do. With checkpoints, a
   * host that is killed and opened again loses no answer.
   *
   * @throws InvalidInputException for whatever this host can tell is wrong by itself
   */
  public HostSession open() {
    return new StandingHost(this);
  }

  /** Returns this host with other agents, or other data, and with their links. */
  public Host withProblem(Problem own, List<Link> ownLinks) {
    return of(self.name(), hosts, own, ownLinks).with(this::copySettingsTo);
  }

  private Job job() {
    return new Job(
        new Site(self, hosts, bind, tls, insecure),
        outNeighbours,
        problem,
        links,
        settings,
        warmStart,
        checkpoints,
        timeout,
        cancelled,
        listener);
  }

  private Host with(Consumer<Host> change) {
    Host copy = new Host(self, hosts, problem, links);
    copySettingsTo(copy);
    change.accept(copy);
    return copy;
  }

  private void copySettingsTo(Host copy) {
    copy.outNeighbours = outNeighbours;
    copy.bind = bind;
    copy.settings = settings;
    copy.timeout = timeout;
    copy.tls = tls;
    copy.insecure = insecure;
    copy.checkpoints = checkpoints;
    copy.warmStart = warmStart;
    copy.cancelled = cancelled;
    copy.listener = listener;
  }

  private static void require(boolean holds, String otherwise) {
    if (!holds) {
      throw new InvalidInputException(otherwise);
    }
  }
}
