package org.dcadmm.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.BufferedReader;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Sessions of real processes on loopback. */
@Timeout(300)
class SessionHostsIT {
  private static final String SOLVE = "{'solve': {}}";

  @TempDir Path folder;
  private final Map<String, Node> nodes = new LinkedHashMap<>();
  private final Map<String, Double> targets = new LinkedHashMap<>();
  private final List<Integer> ports = LocalHosts.freePorts(4);

  private record Node(Process process, BufferedReader replies, Path log) {
    void send(String request) throws IOException {
      process
          .getOutputStream()
          .write((request.replace('\'', '"') + "\n").getBytes(StandardCharsets.UTF_8));
      process.getOutputStream().flush();
    }

    Run reply() throws IOException {
      return new Run(0, String.valueOf(replies.readLine()), Files.readString(log));
    }

    void change(String request) throws IOException {
      send(request);
      assertThat(reply().at("ok")).isEqualTo(true);
    }
  }

  @AfterEach
  void endAll() {
    nodes.values().forEach(node -> node.process.destroyForcibly());
  }

  /** Each host has one agent, which wants x near its target and takes a share of a load. */
  @Test
  void threeHostsGoOnThroughRestartsAJoinAndALeave() throws Exception {
    for (String name : List.of("a", "b", "c")) {
      add(name, "abc", name.charAt(0) - 'a' + 1);
    }
    for (int solve = 1; solve <= 10; solve++) {
      String changed = solve % 2 == 0 ? "b" : "c";
      targets.put(changed, 0.5 * solve);
      node(changed)
          .change("{'set': {'agent': '%s', 'data': {'t': %s}}}".formatted(changed, 0.5 * solve));
      if (solve == 2) {
        restart("b");
      } else if (solve == 4) {
        killDuringASolve();
        continue;
      } else if (solve == 6) {
        connect("abcd");
        add("d", "abcd", 7);
      } else if (solve == 8) {
        Node gone = nodes.remove("a");
        gone.process.getOutputStream().close();
        assertThat(gone.process.waitFor()).isZero();
        assertThat(folder.resolve("a/saved")).isEmptyDirectory();
        targets.remove("a");
        connect("bcd");
      }
      for (Node node : nodes.values()) {
        node.send(SOLVE);
      }
      requireAnswer(solve);
    }
  }

  @Test
  void sitesFitSeveralModelsButNoneThatDiffersByARow() throws Exception {
    List<String> names = List.of("north", "south", "east");
    List<Path> tables = new ArrayList<>();
    for (String name : names) {
      Path own = Files.createDirectory(folder.resolve(name));
      String table = Files.readString(Run.SAMPLES.resolve("sites/" + name + ".csv"));
      tables.add(
          Run.write(
              own,
              name + ".csv",
              name.equals("north") ? table.replaceFirst("66,11.5,", "66,,") : table));
      String text = Files.readString(Run.SAMPLES.resolve("sites/" + name + ".yaml"));
      for (int h = 0; h < names.size(); h++) {
        text = text.replace("port: " + (25521 + h) + "}", "port:  " + ports.get(h) + "}");
      }
      Run.write(
          own,
          "host.yaml",
          text.replaceFirst(
              "model: .*", "model: {loss: logistic, skip-incomplete: true}\ncheckpoints: saved"));
      start(name);
    }
    for (String formula :
        List.of("relapse ~ age", "relapse ~ age + dose", "relapse ~ age + ward")) {
      if (formula.contains("dose")) {
        restart("north");
      }
      for (Node node : nodes.values()) {
        node.send("{'solve': {'formula': '" + formula + "'}}");
      }
      for (String name : names) {
        Run reply = node(name).reply();
        if (!formula.contains("dose")) {
          Run pooled =
              Run.of(
                  "solve",
                  tables.get(0),
                  tables.get(1),
                  tables.get(2),
                  "--formula",
                  formula,
                  "--loss",
                  "logistic",
                  "--json");
          assertThat(reply.numbers("standardErrors"))
              .containsExactly(pooled.numbers("standardErrors"), within(1e-6));
        } else if (name.equals("north")) {
          assertThat((String) reply.at("error")).contains("differs by 1 row");
        } else {
          assertThat((String) reply.at("error"))
              .contains("'north' declines under min-cell")
              .doesNotContain("1 row");
        }
      }
    }
  }

  private void killDuringASolve() throws IOException, InterruptedException {
    String slow = "{'solve': {'tol': 0, 'max-iterations': 300}}";
    for (Node node : nodes.values()) {
      node.send(slow);
    }
    while (!Files.readString(node("b").log).contains("Iteration 30")) {
      assertThat(node("b").process.waitFor(20, TimeUnit.MILLISECONDS)).isFalse();
    }
    restart("b");
    node("b").send(slow);
    for (Node node : nodes.values()) {
      Run reply = node.reply();
      assertThat(reply.number("solve")).isEqualTo(4);
      assertThat(reply.number("values", "shared", "x", 0)).isCloseTo(mean(), within(1e-5));
    }
  }

  private double mean() {
    return targets.values().stream().mapToDouble(t -> t).average().orElseThrow();
  }

  private void requireAnswer(int solve) throws IOException {
    for (String name : nodes.keySet()) {
      Run reply = node(name).reply();
      assertThat(reply.at("status")).isEqualTo("solved");
      assertThat(reply.number("solve")).isEqualTo(solve);
      assertThat(reply.number("values", "shared", "x", 0)).isCloseTo(mean(), within(1e-5));
      assertThat(reply.number("values", "agents", name, "y", 0))
          .isCloseTo(12.0 / nodes.size(), within(1e-5));
    }
  }

  private void add(String name, String ring, double target) throws IOException {
    Path own = Files.createDirectory(folder.resolve(name));
    Run.write(
        own,
        "host.yaml",
        "{version: 2, checkpoints: saved, host: %s, %s}".formatted(name, connections(name, ring)));
    Run.write(
        own,
        "problem.yaml",
        """
        variables: {x: 1}
        couplings: [{name: load, equals: 12}]
        agents:
          - name: %s
            data: {t: %s}
            private: {y: 1}
            minimise: square(x - t) + square(y)
            subject_to: [y >= 0]
            contributes: {load: y}
        """
            .formatted(name, target));
    targets.put(name, target);
    start(name);
  }

  private void connect(String ring) throws IOException {
    for (String name : nodes.keySet()) {
      node(name).change("{'connect': {" + connections(name, ring) + "}}");
    }
  }

  private String connections(String name, String ring) {
    int at = ring.indexOf(name);
    List<String> hosts =
        ring.chars()
            .mapToObj(host -> "{'name': '%c', 'port': %s}".formatted(host, ports.get(host - 'a')))
            .toList();
    return "'hosts': %s, 'links': [['%s', '%s'], ['%s', '%s']]"
        .formatted(
            hosts,
            ring.charAt((at + ring.length() - 1) % ring.length()),
            name,
            name,
            ring.charAt((at + 1) % ring.length()));
  }

  private void restart(String name) throws IOException, InterruptedException {
    node(name).process.destroyForcibly().waitFor();
    start(name);
  }

  private void start(String name) throws IOException {
    Path log = folder.resolve(name + ".log");
    Process process =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-XX:+UseSerialGC",
                "-cp",
                System.getProperty("java.class.path"),
                Main.class.getName(),
                "node",
                folder.resolve(name).toString(),
                "--session",
                "--timeout=120",
                "--verbose")
            .redirectError(log.toFile())
            .start();
    nodes.put(name, new Node(process, process.inputReader(StandardCharsets.UTF_8), log));
  }

  private Node node(String name) {
    return Objects.requireNonNull(nodes.get(name));
  }
}
