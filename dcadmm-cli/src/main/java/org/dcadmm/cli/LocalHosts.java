package org.dcadmm.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.lang.management.ManagementFactory;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.core.SolveException;

/** Hosts as child processes, in a temporary folder. Closing ends them and removes it. */
final class LocalHosts implements AutoCloseable {
  private static final String FAILURE = "dcadmm: ";
  private static final long POLL_NANOS = 20_000_000;

  private final PrintWriter err;
  private final Path folder;
  private final Map<String, Process> children = new LinkedHashMap<>();

  LocalHosts(PrintWriter err) {
    this.err = err;
    try {
      folder = Files.createTempDirectory("dcadmm-");
    } catch (IOException e) {
      throw new UncheckedIOException(
          "A temporary folder cannot be made: " + e.getMessage() + ".", e);
    }
  }

  /** Looks below the ephemeral range, where an outgoing connection could take a port in between. */
  static List<Integer> freePorts(int count) {
    List<Integer> ports =
        IntStream.range(20_000 + new Random().nextInt(10_000), 32_768)
            .filter(LocalHosts::isFree)
            .limit(count)
            .boxed()
            .toList();
    if (ports.size() < count) {
      throw new SolveException(
          "No " + count + " free ports were found on loopback. Use fewer processes.");
    }
    return ports;
  }

  Path folder() {
    return folder;
  }

  /** Starts the host whose folder has this name, with this JVM's memory settings and kernels. */
  void start(String name, List<String> options) {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    ManagementFactory.getRuntimeMXBean().getInputArguments().stream()
        .filter(option -> option.matches("(?s)-(D|Xm|Xss|Xlog:|XX:).*"))
        .forEach(command::add);
    if (VectorModule.load()) {
      command.add("--add-exports=java.base/jdk.internal.module=ALL-UNNAMED");
    }
    // From Java 24, Pekko's use of Unsafe would otherwise cost four lines of warning from each
    // host.
    if (Runtime.version().feature() >= 24) {
      command.add("--sun-misc-unsafe-memory-access=allow");
    }
    command.add("-D" + ParentProcess.PROPERTY + "=" + folder.resolve(name + ".result"));
    command.addAll(
        List.of(
            "-cp",
            System.getProperty("java.class.path"),
            Main.class.getName(),
            "node",
            folder.resolve(name).toString()));
    command.addAll(options);
    try {
      children.put(
          name,
          new ProcessBuilder(command)
              .redirectErrorStream(true)
              .redirectOutput(folder.resolve(name + ".log").toFile())
              .start());
    } catch (IOException e) {
      throw new UncheckedIOException(
          "Host '" + name + "' cannot be started: " + e.getMessage() + ".", e);
    }
  }

  /**
   * Waits for every host's stored result. The first to fail ends the wait, as none is restarted.
   */
  List<byte[]> results(BooleanSupplier cancelled) {
    try {
      Set<String> running = new LinkedHashSet<>(children.keySet());
      while (!running.isEmpty()) {
        LockSupport.parkNanos(POLL_NANOS);
        for (Map.Entry<String, Process> child : children.entrySet()) {
          if (cancelled.getAsBoolean()) {
            child.getValue().getOutputStream().close();
          }
          if (!child.getValue().isAlive() && running.remove(child.getKey())) {
            requireResult(child.getKey(), child.getValue().exitValue());
          }
        }
      }
      List<byte[]> results = new ArrayList<>();
      for (String name : children.keySet()) {
        results.add(Files.readAllBytes(folder.resolve(name + ".result")));
      }
      return results;
    } catch (IOException e) {
      throw new UncheckedIOException("A host's result cannot be read: " + e.getMessage() + ".", e);
    }
  }

  @Override
  public void close() {
    children.values().forEach(child -> child.destroyForcibly().onExit().join());
    HostFolders.delete(folder);
  }

  /** Passes a host's log on, and its failure as this process's own. */
  private void requireResult(String name, int exit) throws IOException {
    List<String> log =
        new String(Files.readAllBytes(folder.resolve(name + ".log")), StandardCharsets.UTF_8)
            .lines()
            .toList();
    log.stream()
        .filter(line -> !line.startsWith(FAILURE))
        .forEach(line -> err.println(name + ": " + line));
    if (Set.of(Exit.DONE, Exit.NO_SOLUTION, Exit.STOPPED_EARLY).contains(exit)) {
      return;
    }
    String reason =
        log.stream()
            .filter(line -> line.startsWith(FAILURE))
            .map(line -> line.substring(FAILURE.length()).replace(" --verbose shows where.", ""))
            .findFirst()
            .orElse("Host '" + name + "' ended with the exit code " + exit + " and no result.");
    throw exit == Exit.BAD_INPUT ? new InvalidInputException(reason) : new SolveException(reason);
  }

  private static boolean isFree(int port) {
    try (ServerSocket socket = new ServerSocket(port, 1, InetAddress.getLoopbackAddress())) {
      return socket.isBound();
    } catch (IOException taken) {
      return false;
    }
  }
}
