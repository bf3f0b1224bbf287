package org.dcadmm.benchmarks;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import java.util.concurrent.TimeUnit;

/**
 * Runs other processes. A solver gets a JVM of its own, so that none suffers another's heap or
 * code.
 */
final class Fork {
  /** Spark reaches into these. */
  private static final List<String> OPENED =
      List.of("java.lang", "java.lang.invoke", "java.net", "java.nio", "java.util", "sun.nio.ch");

  private Fork() {}

  static String java() {
    return Path.of(System.getProperty("java.home"), "bin", "java").toString();
  }

  /** Returns a new file, which lasts as long as this process. */
  static Path temporaryFile(String suffix) throws IOException {
    Path file = Files.createTempFile("dcadmm-benchmarks", suffix);
    file.toFile().deleteOnExit();
    return file;
  }

  /** Prepares a JVM that prints to this one's output. */
  static ProcessBuilder jvm(String heap, Class<?> main, String... arguments) {
    List<String> command = new ArrayList<>(List.of(java(), "-Xmx" + heap));
    command.addAll(List.of("--add-modules", "jdk.incubator.vector"));
    OPENED.forEach(name -> command.add("--add-opens=java.base/" + name + "=ALL-UNNAMED"));
    command.addAll(List.of("-cp", System.getProperty("java.class.path"), main.getName()));
    command.addAll(List.of(arguments));
    ProcessBuilder builder = new ProcessBuilder(command).inheritIO();
    builder.environment().put("SPARK_LOCAL_IP", "127.0.0.1");
    return builder;
  }

  /** Returns the exit code, or nothing if the process had to be ended at the limit. */
  static OptionalInt run(ProcessBuilder builder, Duration limit) {
    try {
      Process process = builder.start();
      Thread reaper = new Thread(process::destroyForcibly);
      Runtime.getRuntime().addShutdownHook(reaper);
      boolean ended = process.waitFor(limit.toMillis(), TimeUnit.MILLISECONDS);
      int code = ended ? process.exitValue() : process.destroyForcibly().waitFor();
      Runtime.getRuntime().removeShutdownHook(reaper);
      return ended ? OptionalInt.of(code) : OptionalInt.empty();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IllegalStateException(
          "Interrupted while waiting for " + builder.command().get(0), e);
    }
  }
}
