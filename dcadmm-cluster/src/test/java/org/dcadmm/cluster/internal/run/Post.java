package org.dcadmm.cluster.internal.run;

import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.dcadmm.cluster.Host;
import org.dcadmm.cluster.internal.mesh.Transport;
import org.dcadmm.core.Network;
import org.dcadmm.core.Problem;
import org.dcadmm.core.Result;
import org.dcadmm.core.Settings;
import org.dcadmm.core.WarmStart;
import org.jspecify.annotations.Nullable;

/** Hosts as threads of this JVM, with their frames carried in memory. */
final class Post implements AutoCloseable {
  /** Turns one frame into those that arrive. */
  interface Weather {
    List<byte[]> carry(int from, int to, byte[] frame);
  }

  private final ExecutorService courier = Executors.newSingleThreadExecutor();
  private final ExecutorService hosts = Executors.newCachedThreadPool();
  private final Map<Integer, Consumer<byte[]>> receivers = new ConcurrentHashMap<>();
  volatile Weather weather = (from, to, frame) -> List.of(frame);

  /** A job under construction. */
  static final class Part {
    String name;
    List<String> hosts;
    Problem problem;
    List<Host.Link> links;
    Settings settings = Settings.defaults();
    @Nullable WarmStart warmStart;
    @Nullable Path checkpoints;
    Duration timeout = Duration.ofMinutes(2);
    BooleanSupplier cancelled = () -> false;
    IntConsumer listener = iteration -> {};
    Consumer<Result> keeper = result -> {};

    static List<Part> of(Problem whole, Network network, int count) {
      List<Host.Address> addresses =
          IntStream.range(0, count)
              .mapToObj(h -> new Host.Address("h" + h, "localhost", h + 1))
              .toList();
      List<Part> parts = new ArrayList<>();
      for (Host host : Host.split(whole, network, addresses)) {
        Part part = new Part();
        part.name = host.address().name();
        part.hosts = addresses.stream().map(Host.Address::name).toList();
        part.problem = host.problem();
        part.links = host.links();
        parts.add(part);
      }
      return parts;
    }
  }

  CompletableFuture<Result> start(Part part) {
    Job job =
        new Job(
            part.name,
            part.hosts,
            part.problem,
            part.links,
            part.settings,
            part.warmStart,
            part.checkpoints,
            part.timeout,
            part.cancelled,
            part.listener);
    Consumer<Result> keeper = part.keeper;
    return CompletableFuture.supplyAsync(
            () -> new HostRun(job).run(receiver -> open(job.self(), receiver), keeper), hosts)
        .orTimeout(240, TimeUnit.SECONDS);
  }

  List<Result> run(List<Part> parts) {
    return parts.stream().map(this::start).toList().stream().map(CompletableFuture::join).toList();
  }

  /** Runs hosts that must all fail, and returns why. */
  List<Throwable> failures(List<Part> parts) {
    return parts.stream().map(this::start).toList().stream().map(Post::failure).toList();
  }

  static Throwable failure(CompletableFuture<Result> host) {
    try {
      throw new AssertionError("The host ended with " + host.join());
    } catch (CompletionException e) {
      return e.getCause();
    }
  }

  /** Cuts a host off for good, as a kill would. */
  void unplug(int host) {
    receivers.remove(host);
  }

  @Override
  public void close() {
    hosts.shutdownNow();
    courier.shutdownNow();
  }

  private Transport open(int self, Consumer<byte[]> receiver) {
    receivers.put(self, receiver);
    return new Transport() {
      @Override
      public void send(int host, byte[] frame) {
        if (receiver.equals(receivers.get(self)) && !courier.isShutdown()) {
          courier.execute(
              () ->
                  weather
                      .carry(self, host, frame)
                      .forEach(receivers.getOrDefault(host, lost -> {})));
        }
      }

      @Override
      public void close() {
        receivers.remove(self, receiver);
      }
    };
  }
}
