package org.dcadmm.cluster.internal.pekko;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.HashMap;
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
import org.apache.pekko.io.Inet;
import org.apache.pekko.io.TcpSO;
import org.apache.pekko.stream.KillSwitch;
import org.apache.pekko.stream.KillSwitches;
import org.apache.pekko.stream.Materializer;
import org.apache.pekko.stream.RestartSettings;
import org.apache.pekko.stream.TLSClosing;
import org.apache.pekko.stream.javadsl.Flow;
import org.apache.pekko.stream.javadsl.Keep;
import org.apache.pekko.stream.javadsl.RestartSource;
import org.apache.pekko.stream.javadsl.Sink;
import org.apache.pekko.stream.javadsl.Source;
import org.apache.pekko.stream.javadsl.Tcp;
import org.apache.pekko.util.ByteString;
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

  private final Site site;
  private final Listener listener;
  private final Duration idle;
  private final @Nullable MutualTls tls;
  private final ActorSystem system;
  private final Materializer materializer;
  private final Map<Integer, KillSwitch> diallers = new HashMap<>();
  private final Map<StreamConnection, CompletableFuture<?>> open = new ConcurrentHashMap<>();
  private volatile Set<Integer> wanted = Set.of();

  /**
   * Starts to listen.
   *
   * @param timeout for a silent host. A silent connection is replaced in half that time
   */
  public PekkoTransport(Site site, Duration timeout, Listener listener) {
    site.requireSafe();
    this.site = site;
    this.listener = listener;
    idle = timeout.dividedBy(2).compareTo(LEAST_IDLE) < 0 ? LEAST_IDLE : timeout.dividedBy(2);
    Tls keys = site.tls();
    tls = keys == null ? null : new MutualTls(keys, site);
    ClassLoader loader = PekkoTransport.class.getClassLoader();
    system = ActorSystem.create("dcadmm", config(loader), loader);
    materializer = Materializer.matFromSystem(system);
    listen();
  }

  @Override
  public void dial(Set<Integer> hosts) {
    wanted = hosts;
    for (int host : Set.copyOf(diallers.keySet())) {
      if (!hosts.contains(host)) {
        Objects.requireNonNull(diallers.remove(host)).shutdown();
        open.keySet().stream()
            .filter(connection -> connection.dialled().equals(OptionalInt.of(host)))
            .forEach(StreamConnection::close);
      }
    }
    hosts.forEach(host -> diallers.computeIfAbsent(host, this::keepDialling));
  }

  /** The wait is only for the sockets to close: the mesh has had its last messages confirmed. */
  @Override
  public void close() {
    dial(Set.of());
    open.keySet().forEach(StreamConnection::close);
    await(CompletableFuture.allOf(open.values().toArray(CompletableFuture<?>[]::new)), 1);
    terminate();
  }

  private void listen() {
    Host.Address at = site.bind();
    Tcp tcp = Tcp.get(system);
    Source<Tcp.IncomingConnection, CompletionStage<Tcp.ServerBinding>> callers =
        tls == null
            ? tcp.bind(at.hostname(), at.port(), BACKLOG, OPTIONS, true, Optional.empty())
            : tcp.bindWithTls(
                at.hostname(),
                at.port(),
                tls::serverEngine,
                BACKLOG,
                OPTIONS,
                Optional.empty(),
                tls::verifyCaller,
                TLSClosing.eagerClose());
    try {
      callers.to(Sink.foreach(this::accept)).run(materializer).toCompletableFuture().join();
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
    run(new StreamConnection(OptionalInt.empty(), address, materializer), caller.flow());
  }

  private KillSwitch keepDialling(int host) {
    return RestartSource.withBackoff(REDIAL, () -> Source.completionStage(dialOnce(host)))
        .viaMat(KillSwitches.single(), Keep.right())
        .to(Sink.ignore())
        .run(materializer);
  }

  private CompletionStage<Done> dialOnce(int host) {
    Host.Address to = site.hosts().get(host);
    InetSocketAddress remote = InetSocketAddress.createUnresolved(to.hostname(), to.port());
    Tcp tcp = Tcp.get(system);
    MutualTls secure = tls;
    StreamConnection connection =
        new StreamConnection(OptionalInt.of(host), address(to), materializer);
    CompletionStage<Done> end =
        run(
            connection,
            secure == null
                ? tcp.outgoingConnection(
                    remote, Optional.empty(), OPTIONS, true, Optional.of(idle), Optional.empty())
                : tcp.outgoingConnectionWithTls(
                    remote,
                    () -> secure.clientEngine(to),
                    Optional.empty(),
                    OPTIONS,
                    Optional.of(idle),
                    Optional.empty(),
                    session -> Optional.empty(),
                    TLSClosing.eagerClose()));
    if (!wanted.contains(host)) {
      connection.close();
    }
    return end;
  }

  @SuppressWarnings("FutureReturnValueIgnored") // The failure is passed on before the end is.
  private CompletionStage<Done> run(
      StreamConnection connection, Flow<ByteString, ByteString, ?> socket) {
    CompletableFuture<Done> end = new CompletableFuture<>();
    open.put(connection, end);
    connection
        .run(socket, idle, listener, materializer)
        .whenComplete(
            (done, failure) -> {
              connection.close();
              open.remove(connection);
              end.complete(Done.getInstance());
              listener.closed(connection, failure == null ? null : explained(connection, failure));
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
