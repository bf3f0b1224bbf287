package org.dcadmm.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dcadmm.cluster.internal.run.StoredResult;
import org.dcadmm.core.Result;
import org.dcadmm.core.Settings;

/** Child JVMs on loopback, all of which end when this is closed. */
public final class Jvms implements AutoCloseable {
  /** Only a run that has gone wrong gets near this. */
  private static final long DEADLINE_SECONDS = 300;

  private final Path folder;
  private final List<String> options;
  private final List<Process> started = new ArrayList<>();
  private boolean vectorApi = true;

  /** Below the ephemeral range, where an outgoing connection could take a port in between. */
  private static final AtomicInteger NEXT_PORT =
      new AtomicInteger(20_000 + new Random().nextInt(10_000));

  /** Starts JVMs that are tuned to start quickly. */
  public Jvms(Path folder) {
    this(
        folder,
        List.of(
            "-XX:TieredStopAtLevel=1",
            "-XX:+UseSerialGC",
            "-Dorg.slf4j.simpleLogger.log.org.dcadmm=debug",
            "-Dorg.slf4j.simpleLogger.defaultLogLevel=off"));
  }

  public Jvms(Path folder, List<String> options) {
    this.folder = folder;
    this.options = options;
  }

  /** Returns free ports, divided by commas. */
  public static String ports(int count) {
    return IntStream.generate(NEXT_PORT::getAndIncrement)
        .filter(Jvms::isFree)
        .limit(count)
        .mapToObj(Integer::toString)
        .collect(Collectors.joining(","));
  }

  /** A dash stands for a host without a port. */
  public static List<Host.Address> addresses(String ports) {
    String[] each = ports.split(",", -1);
    return IntStream.range(0, each.length)
        .mapToObj(
            h ->
                each[h].equals("-")
                    ? Host.Address.withoutPort("h" + h)
                    : new Host.Address("h" + h, "127.0.0.1", Integer.parseInt(each[h])))
        .toList();
  }

  static List<Host.Address> withPort(List<Host.Address> hosts, int host, int port) {
    List<Host.Address> changed = new ArrayList<>(hosts);
    changed.set(host, new Host.Address(hosts.get(host).name(), hosts.get(host).hostname(), port));
    return changed;
  }

  /** Starts a {@link HostMain}. */
  Jvm host(int host, String common, String... more) throws IOException {
    return start(
        HostMain.class,
        Stream.of(
                Stream.of("folder=" + folder, "host=" + host),
                Stream.of(common.split(" ", -1)),
                Stream.of(more))
            .flatMap(words -> words)
            .toArray(String[]::new));
  }

  /** Makes later JVMs use plain loops, which round as another processor would. */
  void withoutVectorApi() {
    vectorApi = false;
  }

  public Jvm start(Class<?> main, String... arguments) throws IOException {
    List<String> command =
        new ArrayList<>(
            List.of(Path.of(System.getProperty("java.home"), "bin", "java").toString()));
    command.addAll(options);
    // The same kernels as in this JVM, whose answers the children's are compared with.
    ModuleLayer.boot()
        .findModule("jdk.incubator.vector")
        .filter(module -> vectorApi)
        .ifPresent(module -> command.add("--add-modules=" + module.getName()));
    command.addAll(List.of("-cp", System.getProperty("java.class.path"), main.getName()));
    command.addAll(List.of(arguments));
    Path log = folder.resolve("jvm-" + started.size() + ".log");
    Process process =
        new ProcessBuilder(command).redirectErrorStream(true).redirectOutput(log.toFile()).start();
    started.add(process);
    return new Jvm(process, log);
  }

  Result result(SeededProblem problem, int host) throws IOException {
    return StoredResult.decode(
        Files.readAllBytes(HostMain.resultFile(folder, problem, host)),
        List.of(),
        Settings.defaults());
  }

  @Override
  public void close() {
    started.forEach(process -> process.destroyForcibly().onExit().join());
  }

  private static boolean isFree(int port) {
    try (ServerSocket socket = new ServerSocket(port, 1, InetAddress.getLoopbackAddress())) {
      return socket.isBound();
    } catch (IOException taken) {
      return false;
    }
  }

  /** One child, with all that it has printed. */
  public record Jvm(Process process, Path log) {
    public String output() throws IOException {
      return Files.readString(log);
    }

    void awaitOutput(String text) throws IOException, InterruptedException {
      long began = System.nanoTime();
      while (!output().contains(text) && System.nanoTime() - began < DEADLINE_SECONDS * 1e9) {
        if (process.waitFor(50, TimeUnit.MILLISECONDS)) {
          break;
        }
      }
      assertThat(output()).contains(text);
    }

    public void awaitExit(int code) throws IOException, InterruptedException {
      assertThat(process.waitFor(DEADLINE_SECONDS, TimeUnit.SECONDS))
          .as("ended; %s", output())
          .isTrue();
      assertThat(process.exitValue()).as("%s", output()).isEqualTo(code);
    }

    /** Sends SIGKILL. */
    void kill() {
      process.destroyForcibly().onExit().join();
    }

    void signal(String name) throws IOException, InterruptedException {
      assertThat(
              new ProcessBuilder("sh", "-c", "kill -" + name + " " + process.pid())
                  .start()
                  .waitFor())
          .isZero();
    }
  }
}
