package org.dcadmm.cluster;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import org.dcadmm.cluster.internal.run.StoredResult;
import org.dcadmm.core.Network;
import org.dcadmm.core.Problem;
import org.dcadmm.core.Profile;
import org.dcadmm.core.Result;
import org.dcadmm.core.Settings;

/**
 * One host in a JVM of its own. Its arguments are KEY=VALUE. It runs each problem in turn, and
 * writes each result to a file.
 */
public final class HostMain {
  public static final String PASSWORD = "only-for-this-test";

  private final Map<String, String> given = new HashMap<>();
  private final Path folder;
  private final int self;

  private HostMain(String[] arguments) {
    for (String argument : arguments) {
      given.put(
          argument.substring(0, argument.indexOf('=')),
          argument.substring(argument.indexOf('=') + 1));
    }
    folder = Path.of(given.get("folder"));
    self = Integer.parseInt(given.get("host"));
  }

  public static void main(String[] arguments) {
    HostMain main = new HostMain(arguments);
    String[] problems = main.given.get("problems").split(",", -1);
    String[] ports = main.given.get("ports").split(";", -1);
    for (int s = 0; s < problems.length; s++) {
      main.run(SeededProblem.valueOf(problems[s]), Jvms.addresses(ports[s]));
    }
  }

  /** With a number of iterations, the run goes on for just so many. */
  static Settings settings(int iterations) {
    return iterations == 0
        ? Settings.defaults()
        : Settings.defaults()
            .withProfile(Profile.ADMM)
            .withTolerance(0)
            .withMaxIterations(iterations);
  }

  static Path resultFile(Path folder, SeededProblem problem, int host) {
    return folder.resolve(problem + "-" + host + ".result");
  }

  private void run(SeededProblem problem, List<Host.Address> hosts) {
    Problem whole = problem.problem();
    Network network =
        given.containsKey("ring")
            ? Network.ring(whole.agents().size())
            : SeededProblem.network(whole);
    Host host =
        Host.split(whole, network, hosts)
            .get(self)
            .withSettings(settings(number("iterations", 0)))
            .withTimeout(Duration.ofSeconds(number("timeout", 240)))
            .withCheckpoints(folder.resolve(problem + "-" + self))
            .withListener(this::afterIteration);
    if (given.containsKey("keys")) {
      host =
          host.withTls(
              folder.resolve(given.get("keys")),
              folder.resolve("trusted.p12"),
              PASSWORD.toCharArray());
    }
    host.run(result -> write(resultFile(folder, problem, self), result));
  }

  /** Holds the run at a known point until the test lets it go, so no test races with it. */
  private void afterIteration(int iteration) {
    System.out.println("iteration " + iteration + ".");
    while (iteration == number("hold", 0) && !Files.exists(folder.resolve("go"))) {
      LockSupport.parkNanos(20_000_000);
    }
  }

  private int number(String key, int otherwise) {
    return given.containsKey(key) ? Integer.parseInt(given.get(key)) : otherwise;
  }

  private static void write(Path file, Result result) {
    try {
      Files.write(file, StoredResult.encode(result));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
