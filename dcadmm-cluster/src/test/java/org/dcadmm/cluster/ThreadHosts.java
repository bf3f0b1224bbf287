package org.dcadmm.cluster;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import java.util.function.Supplier;
import org.dcadmm.cluster.internal.run.Job;
import org.dcadmm.core.Network;
import org.dcadmm.core.Problem;
import org.dcadmm.core.Result;
import org.dcadmm.core.Settings;
import org.dcadmm.core.WarmStart;
import org.jspecify.annotations.Nullable;

/** Hosts as threads of this JVM, connected on loopback. */
public final class ThreadHosts implements AutoCloseable {
  private final ExecutorService threads = Executors.newCachedThreadPool();

  /** A host under construction. */
  public static final class Part {
    public String name;
    public List<Host.Address> hosts;
    public List<String> outNeighbours;
    public Problem problem;
    public List<Host.Link> links;
    public Settings settings;
    public @Nullable WarmStart warmStart;
    public @Nullable Path checkpoints;
    public Duration timeout = Duration.ofMinutes(2);
    public BooleanSupplier cancelled = () -> false;
    public IntConsumer listener = iteration -> {};
    public Consumer<Result> keeper = result -> {};

    private Part(Host host, List<Host.Address> hosts, Settings settings) {
      this.hosts = hosts;
      this.settings = settings;
      name = host.address().name();
      outNeighbours = Job.of(host).outNeighbours();
      problem = host.problem();
      links = host.links();
    }

    /** Makes this host dial another at a different port. */
    public void dial(int host, int port) {
      hosts = Jvms.withPort(hosts, host, port);
    }

    public Host host() {
      Host host =
          Host.of(name, hosts, problem, links)
              .withOutNeighbours(outNeighbours)
              .withSettings(settings)
              .withTimeout(timeout)
              .withCancellation(cancelled)
              .withListener(listener);
      host = warmStart == null ? host : host.withWarmStart(warmStart);
      return checkpoints == null ? host : host.withCheckpoints(checkpoints);
    }
  }

  public static List<Part> parts(Problem whole, Network network, int count, Settings settings) {
    return parts(whole, network, Jvms.addresses(Jvms.ports(count)), settings);
  }

  public static List<Part> parts(
      Problem whole, Network network, List<Host.Address> addresses, Settings settings) {
    return Host.split(whole, network, addresses).stream()
        .map(host -> new Part(host, addresses, settings))
        .toList();
  }

  public CompletableFuture<Result> start(Part part) {
    Host host = part.host();
    Consumer<Result> keeper = part.keeper;
    return start(() -> host.run(keeper));
  }

  public CompletableFuture<Result> start(Supplier<Result> host) {
    return CompletableFuture.supplyAsync(host, threads).orTimeout(100, TimeUnit.SECONDS);
  }

  public List<Result> run(List<Part> parts) {
    return parts.stream().map(this::start).toList().stream().map(CompletableFuture::join).toList();
  }

  /** Runs hosts that must all fail, and returns why. */
  public List<Throwable> failures(List<Part> parts) {
    return parts.stream().map(this::start).toList().stream().map(ThreadHosts::failure).toList();
  }

  public static Throwable failure(CompletableFuture<Result> host) {
    try {
      throw new AssertionError("The host ended with " + host.join());
    } catch (CompletionException e) {
      return e.getCause();
    }
  }

  @Override
  public void close() {
    threads.shutdownNow();
  }
}
