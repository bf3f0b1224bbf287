package org.dcadmm.cluster.internal.pekko;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.pekko.actor.ActorRef;
import org.apache.pekko.actor.ActorSystem;
import org.apache.pekko.actor.Address;
import org.apache.pekko.actor.BootstrapSetup;
import org.apache.pekko.actor.ExtendedActorSystem;
import org.apache.pekko.actor.Props;
import org.apache.pekko.actor.setup.ActorSystemSetup;
import org.apache.pekko.cluster.Cluster;
import org.apache.pekko.remote.artery.tcp.SSLEngineProviderSetup;
import org.dcadmm.cluster.Host;
import org.dcadmm.cluster.internal.mesh.Transport;
import org.dcadmm.core.SolveException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Frames as byte arrays between one actor on each host. */
public final class PekkoTransport implements Transport {
  private static final Logger LOG = LoggerFactory.getLogger(Host.class);
  private static final String NAME = "dcadmm";
  private static final String DISPATCHER = "dcadmm.wire";

  private final ActorSystem system;
  private final List<Address> addresses;
  private final List<ActorRef> doormen;
  private boolean joining;

  public PekkoTransport(Site site, Consumer<byte[]> receiver) {
    system = start(site);
    system.actorOf(
        Props.create(Doorman.class, () -> new Doorman(site, receiver)).withDispatcher(DISPATCHER),
        "host");
    addresses = site.hosts().stream().map(PekkoTransport::address).toList();
    doormen = addresses.stream().map(address -> actorAt(system, address, "host")).toList();
  }

  /** Returns a reference by path alone, which reaches whichever incarnation is listening. */
  static ActorRef actorAt(ActorSystem system, Address address, String name) {
    return ((ExtendedActorSystem) system).provider().resolveActorRef(address + "/user/" + name);
  }

  static Address address(Host.Address host) {
    return new Address("pekko", NAME, Site.bracketed(host.hostname()), host.port());
  }

  @Override
  public void send(int host, byte[] frame) {
    doormen.get(host).tell(frame, ActorRef.noSender());
  }

  /**
   * Every host is a seed, and none joins before all can answer. So a first seed that restarts finds
   * the cluster, and does not found a second.
   */
  @Override
  public void allPresent() {
    if (!joining) {
      joining = true;
      Cluster.get(system).joinSeedNodes(addresses);
    }
  }

  @Override
  @SuppressWarnings("FutureReturnValueIgnored") // The same end is awaited below.
  public void close() {
    system.terminate();
    system
        .getWhenTerminated()
        .toCompletableFuture()
        .thenApply(done -> true)
        .completeOnTimeout(false, 10, TimeUnit.SECONDS)
        .join();
  }

  static ActorSystem start(Site site) {
    site.requireSafe();
    ClassLoader loader = PekkoTransport.class.getClassLoader();
    ActorSystemSetup setup =
        ActorSystemSetup.create(
            BootstrapSetup.create(config(site, loader)).withClassloader(loader));
    Tls tls = site.tls();
    if (tls != null) {
      setup = setup.withSetup(SSLEngineProviderSetup.create(system -> new MutualTls(tls, site)));
    }
    try {
      return ActorSystem.create(NAME, setup);
    } catch (Exception e) { // Scala throws checked exceptions undeclared.
      Throwable root =
          Stream.<Throwable>iterate(e, Objects::nonNull, Throwable::getCause)
              .limit(20)
              .reduce(e, (outer, inner) -> inner);
      throw new SolveException(
          "Host '"
              + site.self().name()
              + "' cannot listen on "
              + site.bind().hostname()
              + ":"
              + site.bind().port()
              + " ("
              + root.getMessage()
              + "). Stop what uses that port, or choose another address.",
          e);
    }
  }

  /** An application's own Pekko settings are not read, so they cannot loosen these. */
  private static Config config(Site site, ClassLoader loader) {
    return ConfigFactory.parseMap(
            Map.of(
                "pekko.loglevel", LOG.isDebugEnabled() ? "INFO" : "OFF",
                "pekko.remote.artery.transport", site.tls() == null ? "tcp" : "tls-tcp",
                "pekko.remote.artery.canonical.hostname", Site.bracketed(site.self().hostname()),
                "pekko.remote.artery.canonical.port", site.self().port(),
                "pekko.remote.artery.bind.hostname", Site.bracketed(site.bind().hostname()),
                "pekko.remote.artery.bind.port", site.bind().port()))
        .withFallback(
            ConfigFactory.parseURL(
                Objects.requireNonNull(PekkoTransport.class.getResource("pekko.conf"))))
        .withFallback(ConfigFactory.defaultReference(loader));
  }
}
