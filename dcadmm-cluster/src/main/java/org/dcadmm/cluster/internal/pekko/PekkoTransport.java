package org.dcadmm.cluster.internal.pekko;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.apache.pekko.Done;
import org.apache.pekko.actor.ActorSystem;
import org.apache.pekko.actor.Cancellable;
import org.apache.pekko.io.Inet;
import org.apache.pekko.io.TcpSO;
import org.apache.pekko.stream.KillSwitch;
import org.apache.pekko.stream.KillSwitches;
import org.apache.pekko.stream.Materializer;
import org.apache.pekko.stream.RestartSettings;
import org.apache.pekko.stream.javadsl.Keep;
import org.apache.pekko.stream.javadsl.RestartSource;
import org.apache.pekko.stream.javadsl.Sink;
import org.apache.pekko.stream.javadsl.Source;
import org.apache.pekko.stream.javadsl.Tcp;
import org.dcadmm.cluster.Host;
import org.dcadmm.cluster.internal.mesh.Transport;
import org.dcadmm.core.SolveException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Connections over Pekko Streams TCP, with or without TLS. */
public final class PekkoTransport implements Transport {
  private static final Logger LOG = LoggerFactory.getLogger(Host.class);
  private static final RestartSettings REDIAL =
      RestartSettings.create(Duration.ofMillis(50), Duration.ofMillis(400), 0.2);
  private static final List<Inet.SocketOption> OPTIONS = List.of(TcpSO.tcpNoDelay(true));
  private static final Duration LEAST_IDLE = Duration.ofSeconds(5);
  private static final int BACKLOG = 100;
  private static final Duration HELLO_DEADLINE = Duration.ofSeconds(10);

  /** The callers beyond the hosts' own that may be waiting to be admitted. */
  private static final int MOST_STRANGERS = 64;

  /** Room for a first message of TLS, or for a longer list of hosts than this host has. */
  private static final int HELLO_MARGIN = 1 << 16;

  /** A host to reach, and the host whose port leads to it. */
  private record Route(int host, int port) {}

  private final Site site;
  private final StreamConnection.Shared shared;
  private final @Nullable MutualTls tls;
  private final ActorSystem system;
  private final Materializer materializer;
  private final Map<Route, KillSwitch> diallers = new HashMap<>();
  private final Map<StreamConnection, CompletableFuture<?>> open = new ConcurrentHashMap<>();
  private final Deque<StreamConnection> unadmitted = new ArrayDeque<>();
  private volatile Set<Route> wanted = Set.of();

  /**
   * Starts to listen, if this host has a port.
   *
   * @param timeout for a silent host. A silent connection is replaced in half that time
   */
  public PekkoTransport(Site site, Duration timeout, Listener listener) {
    site.requireSafe();
    this.site = site;
    Duration idle =
        timeout.dividedBy(2).compareTo(LEAST_IDLE) < 0 ? LEAST_IDLE : timeout.dividedBy(2);
    Tls keys = site.tls();
    tls = keys == null ? null : new MutualTls(keys, site);
    ClassLoader loader = PekkoTransport.class.getClassLoader();
    system = ActorSystem.create("dcadmm", config(loader), loader);
    materializer = Materializer.matFromSystem(system);
    int largestHello =
        HELLO_MARGIN + site.hosts().stream().mapToInt(host -> 4 + 3 * host.name().length()).sum();
    shared =
        new StreamConnection.Shared(
            listener, new Relay(site.hosts(), largestHello), idle, largestHello, materializer);
    if (site.self().listens()) {
      listen();
    }
  }

  @Override
  public void dial(Map<Integer, Integer> routes) {
    Set<Route> all = new HashSet<>();
    routes.forEach((host, port) -> all.add(new Route(host, port)));
    wanted = all;
    for (Route route : Set.copyOf(diallers.keySet())) {
      if (!all.contains(route)) {
        Objects.requireNonNull(diallers.remove(route)).shutdown();
        open.keySet().stream()
            .filter(connection -> connection.dialled().equals(OptionalInt.of(route.host)))
            .forEach(StreamConnection::close);
      }
    }
    all.forEach(route -> diallers.computeIfAbsent(route, this::keepDialling));
  }

  /** The wait is only for the sockets to close: the mesh has had its last messages confirmed. */
  @Override
  public void close() {
    dial(Map.of());
    open.keySet().forEach(StreamConnection::close);
    await(CompletableFuture.allOf(open.values().toArray(CompletableFuture<?>[]::new)), 1);
    terminate();
  }

  private void listen() {
    Host.Address at = site.bind();
    try {
      Tcp.get(system)
          .bind(at.hostname(), at.port(), BACKLOG, OPTIONS, true, Optional.empty())
          .to(Sink.foreach(this::accept))
          .run(materializer)
          .toCompletableFuture()
          .join();
    } catch (CompletionException e) {
      terminate();
      throw new SolveException(
          "Host '"
              + site.self().name()
              + "' cannot listen on "
              + address(at)
              + " ("
              + rootCause(e).getMessage()
              + "). Stop what uses that port, or choose another address.",
          e);
    }
  }

  private void accept(Tcp.IncomingConnection caller) {
    String address = caller.remoteAddress().getHostString();
    StreamConnection connection = new StreamConnection(OptionalInt.empty(), address, shared);
    makeRoomFor(connection);
    Channel socket = connection.on(caller.flow());
    run(connection, tls == null ? socket : tls.answering(socket));
  }

  /** The oldest caller gives way, so that those who only hold a socket cannot keep a host out. */
  private void makeRoomFor(StreamConnection caller) {
    unadmitted.removeIf(one -> one.isAdmitted() || !open.containsKey(one));
    unadmitted.add(caller);
    // A host without a port dials its relay once more for each neighbour that has none.
    long portless = site.hosts().stream().filter(host -> !host.listens()).count();
    if (unadmitted.size() > MOST_STRANGERS + site.hosts().size() + portless * portless) {
      unadmitted.remove().cutUnlessAdmitted("too many callers have sent no hello");
    }
  }

  private KillSwitch keepDialling(Route route) {
    return RestartSource.withBackoff(REDIAL, () -> Source.completionStage(dialOnce(route)))
        .viaMat(KillSwitches.single(), Keep.right())
        .to(Sink.ignore())
        .run(materializer);
  }

  private CompletionStage<Done> dialOnce(Route route) {
    Host.Address to = site.hosts().get(route.port);
    boolean relayed = route.port != route.host;
    StreamConnection connection =
        new StreamConnection(
            OptionalInt.of(route.host),
            address(to) + (relayed ? " (its relay, host '" + to.name() + "')" : ""),
            shared);
    InetSocketAddress remote = InetSocketAddress.createUnresolved(to.hostname(), to.port());
    Channel channel =
        connection.on(
            Tcp.get(system)
                .outgoingConnection(
                    remote,
                    Optional.empty(),
                    OPTIONS,
                    true,
                    Optional.of(shared.idle()),
                    Optional.empty()));
    channel = tls == null ? channel : tls.dialling(channel, to);
    if (relayed) {
      int self = site.hosts().indexOf(site.self());
      channel = Relay.through(channel, self, route.host, shared.largestHello());
      channel = tls == null ? channel : tls.throughRelay(channel, site.hosts().get(route.host));
    }
    CompletionStage<Done> end = run(connection, channel);
    if (!wanted.contains(route)) {
      connection.close();
    }
    return end;
  }

  @SuppressWarnings("FutureReturnValueIgnored") // The failure is passed on before the end is.
  private CompletionStage<Done> run(StreamConnection connection, Channel channel) {
    CompletableFuture<Done> end = new CompletableFuture<>();
    open.put(connection, end);
    Runnable cut =
        () ->
            connection.cutUnlessAdmitted(
                "no hello came within " + HELLO_DEADLINE.toSeconds() + " seconds");
    Cancellable deadline =
        system.scheduler().scheduleOnce(HELLO_DEADLINE, cut, system.dispatcher());
    connection
        .run(channel)
        .whenComplete(
            (done, failure) -> {
              deadline.cancel();
              cut.run(); // A stranger that ends its TLS may not keep the socket.
              connection.close();
              shared.relay().leave(connection);
              open.remove(connection);
              end.complete(Done.getInstance());
              shared
                  .listener()
                  .closed(connection, failure == null ? null : explained(connection, failure));
            });
    return end;
  }

  private Throwable explained(StreamConnection connection, Throwable failure) {
    Throwable root = rootCause(failure);
    LOG.trace("The connection with {} failed: {}", connection.address(), root.toString());
    return tls == null ? root : tls.refusal(connection, causes(failure)).orElse(root);
  }

  private static Throwable rootCause(Throwable failure) {
    List<Throwable> causes = causes(failure);
    return causes.get(causes.size() - 1);
  }

  private static List<Throwable> causes(Throwable failure) {
    return Stream.<Throwable>iterate(failure, Objects::nonNull, Throwable::getCause)
        .limit(20)
        .toList();
  }

  @SuppressWarnings("FutureReturnValueIgnored") // The same end is awaited.
  private void terminate() {
    system.terminate();
    await(system.getWhenTerminated().toCompletableFuture(), 10);
  }

  private static void await(CompletableFuture<?> end, int seconds) {
    end.thenApply(done -> true).completeOnTimeout(false, seconds, TimeUnit.SECONDS).join();
  }

  private static String address(Host.Address host) {
    return Site.bracketed(host.hostname()) + ":" + host.port();
  }

  /** An application's own Pekko settings are not read, so they cannot loosen these. */
  private static Config config(ClassLoader loader) {
    return ConfigFactory.parseMap(Map.of("pekko.loglevel", LOG.isTraceEnabled() ? "INFO" : "OFF"))
        .withFallback(
            ConfigFactory.parseURL(
                Objects.requireNonNull(PekkoTransport.class.getResource("pekko.conf"))))
        .withFallback(ConfigFactory.defaultReference(loader));
  }
}
