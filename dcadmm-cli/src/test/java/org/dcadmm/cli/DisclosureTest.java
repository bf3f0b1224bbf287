package org.dcadmm.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.dcadmm.cli.FitsTest.SITES;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** A site's rules on its own table: what a dry run says, and what the other hosts get to see. */
@Timeout(300)
class DisclosureTest {
  private static final List<String> NAMES = List.of("north", "south", "east");
  private static final String NEW = "version: 2\n";
  private static final String SOUND = table(40, DisclosureTest::ward);
  private static final String RARE = table(40, row -> row == 7 ? "isolation" : ward(row));

  private final ExecutorService threads = Executors.newCachedThreadPool();
  private final ByteArrayOutputStream log = new ByteArrayOutputStream();
  private final PrintStream usualLog = System.err;

  /** All that east has sent. */
  private final ByteArrayOutputStream wire = new ByteArrayOutputStream();

  @TempDir Path folder;

  @BeforeEach
  void recordTheLog() {
    System.setErr(new PrintStream(log, true, StandardCharsets.UTF_8));
  }

  @AfterEach
  void close() {
    System.setErr(usualLog);
    threads.shutdownNow();
  }

  private static String ward(int row) {
    return row % 3 == 0 ? "day" : "long";
  }

  private static String table(int rows, IntFunction<Object> feature) {
    return table(rows, feature, row -> row / 2 % 2);
  }

  private static String table(int rows, IntFunction<Object> feature, IntFunction<Object> label) {
    return IntStream.range(0, rows)
        .mapToObj(r -> (30 + r * 17 % 41) + "," + feature.apply(r) + "," + label.apply(r))
        .collect(Collectors.joining("\n", "age,x,y\n", "\n"));
  }

  static Stream<Arguments> tables() {
    IntFunction<Object> twelve = row -> "w".repeat(1 + row % 12);
    return Stream.of(
        Arguments.of(SOUND, "", "", ""),
        Arguments.of(table(10, DisclosureTest::ward), "", "", ""),
        Arguments.of(table(9, r -> r), "", "min-rows", "9 rows"),
        Arguments.of(SOUND, "disclosure: {min-rows: 41}", "min-rows", "40 rows"),
        Arguments.of(table(40, r -> r < 9 ? 1 : 0), "model: {weights: x}", "min-rows", "9 rows"),
        Arguments.of(RARE, "", "min-cell", "1 row has the category 'isolation' in 'x'"),
        Arguments.of(RARE, "disclosure: {min-cell: 1}", "", ""),
        Arguments.of(RARE, "model: {drop: x}", "", ""),
        Arguments.of(table(40, r -> r < 2 ? "acute" : "day"), "", "min-cell", "'acute'"),
        Arguments.of(table(40, r -> r < 3 ? "acute" : "day"), "", "", ""),
        Arguments.of(table(40, r -> r < 2 ? 0 : 1), "", "min-cell", "other than 1 in 'x'"),
        Arguments.of(table(40, r -> r < 2), "", "min-cell", "other than 0 in 'x'"),
        Arguments.of(table(40, r -> r < 2 ? r + 0.5 : 7), "", "min-cell", "2 rows have"),
        Arguments.of(table(40, r -> 0), "", "", ""),
        Arguments.of(table(12, r -> r, r -> r + 0.5), "disclosure: {min-cell: 12}", "", ""),
        Arguments.of(
            table(40, DisclosureTest::ward, r -> r < 2 ? "yes" : "no"),
            "",
            "min-cell",
            "class 'yes'"),
        Arguments.of(
            table(40, DisclosureTest::ward, r -> r < 2 ? 0 : 1), "", "min-cell", "class '0'"),
        Arguments.of(table(40, DisclosureTest::ward, r -> "no"), "", "", ""),
        Arguments.of(
            table(40, DisclosureTest::ward, r -> r == 0 ? 9 : r % 3), "", "min-cell", "class '9'"),
        Arguments.of(
            table(40, DisclosureTest::ward, r -> r == 0 ? 9 : r % 3),
            "model: {loss: poisson}",
            "",
            ""),
        Arguments.of(
            table(40, DisclosureTest::ward, r -> r < 2 ? r + 1 : 0),
            "model: {loss: poisson}",
            "min-cell",
            "in 'y'"),
        Arguments.of(
            table(40, r -> r == 7 ? 0 : 1, r -> r == 7 ? "yes" : "no"),
            "model: {weights: x}",
            "min-cell",
            "class 'yes'"),
        Arguments.of(table(205, r -> "w".repeat(1 + r % 41)), "", "max-levels", "41 categories"),
        Arguments.of(table(200, r -> "w".repeat(1 + r % 40)), "", "", ""),
        Arguments.of(table(36, twelve), "", "max-parameters", "13 coefficients"),
        Arguments.of(table(36, twelve), "disclosure: {max-parameters: 0.5}", "", ""),
        Arguments.of(RARE, "model: {formula: y ~ log(age)}", "", ""),
        Arguments.of(SOUND, "model: {formula: y ~ age * x}", "", ""),
        Arguments.of(SOUND, "model: {formula: y ~ I(age == 47)}", "min-cell", "I(age == 47)"),
        Arguments.of(SOUND, "model: {formula: y ~ x * I(age < 34)}", "min-cell", "one combination"),
        Arguments.of(SOUND, "model: {formula: I(age == 47) ~ x}", "min-cell", "class '1'"),
        Arguments.of(SOUND, "model: {formula: 'Surv(age, y) ~ x'}", "", ""),
        Arguments.of(SOUND, "model: {formula: 'Surv(age, age < 32) ~ x'}", "min-cell", "an event"),
        Arguments.of(SOUND, "model: {formula: 'cbind(age == 47, y) ~ x'}", "min-cell", "1 row has"),
        Arguments.of(
            table(12, DisclosureTest::ward),
            "model: {formula: y ~ age * x}",
            "max-parameters",
            "4 coefficients"),
        Arguments.of(
            SOUND,
            "disclosure: {columns: [age, y]}\nmodel: {formula: log1p(y) ~ offset(log(age))}",
            "",
            ""),
        Arguments.of(
            SOUND,
            "disclosure: {columns: [age, y]}\nmodel: {formula: 'Surv(age, y) ~ log(age) + strata(x)'}",
            "columns",
            "column 'x'"),
        Arguments.of(SOUND, "disclosure: {columns: [age, x, y, unused]}", "", ""),
        Arguments.of(SOUND, "disclosure: {columns: [age, x]}", "columns", "column 'y'"),
        Arguments.of(
            SOUND, "disclosure: {columns: [x, y]}\nmodel: {offset: age}", "columns", "'age'"),
        Arguments.of(
            table(40, r -> r).replace("age,x,y\n", ""),
            "disclosure: {columns: [x1, x2, '3']}",
            "columns",
            "no header"));
  }

  @ParameterizedTest
  @MethodSource("tables")
  void eachRuleHoldsAtItsLimit(String table, String keys, String rule, String words) {
    Run run = dryRun(table, NEW + keys).exits(rule.isEmpty() ? 0 : 2);
    assertThat(run.at("declinedUnder")).isEqualTo(rule.isEmpty() ? List.of() : List.of(rule));
    assertThat(run.err()).contains(words);
    assertThat(run.at("description") == null).isEqualTo(!rule.isEmpty());
  }

  @Test
  void aLibsvmFilesAbsentEntriesCountAsZeros() {
    Run.write(
        folder,
        "t.libsvm",
        IntStream.range(0, 20)
            .mapToObj(r -> r % 2 + " 1:" + (r + 1) + (r == 4 ? " 3:2.5\n" : "\n"))
            .collect(Collectors.joining()));
    Path file = Run.write(folder, "h.yaml", NEW + "host: a\nhosts: [{name: a}]\ndata: t.libsvm\n");
    assertThat(Run.of("node", file, "--dry-run").exits(2).out())
        .contains("Only 1 row has a value other than 0 in 'x3'")
        .doesNotContain("'x2'");
  }

  @Test
  void anOldFileOnlyWarnsUnlessItWritesRulesOut() {
    assertThat(dryRun(RARE, "").exits(0).at("warnings").toString())
        .contains("version: 2", "min-cell", "isolation");
    assertThat(dryRun(SOUND, "version: 1").exits(0).at("warnings")).isEqualTo(List.of());
    dryRun(RARE, "disclosure: {min-rows: 5}").exits(2);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "{min-cel: 3} | min-cell",
        "{min-rows: -1} | whole number",
        "{max-parameters: 0} | above 0",
        "{columns: } | remove the key",
        "off | line"
      })
  void aFaultInTheRulesIsRefused(String rules, String words) {
    dryRun(SOUND, NEW + "disclosure: " + rules).isRefused("host.yaml", words);
  }

  @Test
  void aDryRunListsTheDescriptionAndTouchesNothing() throws IOException {
    Files.copy(SITES.resolve("north.csv"), folder.resolve("north.csv"));
    String stored = Files.readString(Path.of("src/test/resources/host-version-2.yaml"));
    Path earlier = Run.write(folder, "fit.json", "precious");
    // A host that opened its port would find it taken.
    try (var taken = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      Path file = Run.write(folder, "h.yaml", stored.replace("25521", "" + taken.getLocalPort()));
      Run run =
          Run.of("node", file, "--dry-run", "--out", earlier, "--checkpoint", folder.resolve("c"));
      assertThat(run.exits(0).out())
          .contains("would take part", "'acute', 'day', 'long'", "Those are masked")
          .containsPattern("min-cell +5 +met");
    }
    assertThat(earlier).hasContent("precious");
    assertThat(folder.resolve("c")).doesNotExist();
  }

  @Test
  void theSamplesMeetTheRulesAndAProblemFileHasNone() throws IOException {
    for (String name : NAMES) {
      Run run = Run.of("node", SITES.resolve(name + ".yaml"), "--dry-run", "--json").exits(0);
      assertThat(run.at("rules", 1, "binding")).isEqualTo(true);
      assertThat(run.at("warnings")).isEqualTo(List.of());
    }
    Run.of("split", Run.SAMPLES.resolve("blend.yaml"), "--hosts", 2, "--out", folder).exits(0);
    Path file = folder.resolve("host-1/host.yaml");
    assertThat(Run.of("node", file, "--dry-run").exits(0).out())
        .contains("None apply", "not masked");
    Files.writeString(file, Files.readString(file) + "disclosure: {min-rows: 5}\n");
    Run.of("node", file).isRefused("needs 'data'");
  }

  @Test
  void aConstantColumnGetsAWarningUnderMasks() {
    for (Object value : List.of("north", 2, 0)) {
      String table = table(40, row -> value);
      assertThat(dryRun(table, NEW + "settings: {consensus: masked}").at("warnings").toString())
          .contains("one value in 'x'");
      assertThat(dryRun(table, NEW).at("warnings")).isEqualTo(List.of());
    }
  }

  @Test
  void theOthersLearnOnlyTheRule() throws IOException {
    List<Run> runs = study(SOUND, RARE, NEW);
    assertThat(runs.get(2).exits(2).err()).contains("min-cell", "isolation");
    assertOthersKnowOnly(runs, "'east' declines under min-cell");
    assertThat(sent()).contains("min-cell").doesNotContain("isolation", "1 row");
  }

  @Test
  void anOldFileTakesPartWithWarnings() throws IOException {
    study(SOUND, RARE, "model: {l2: 1}\nsettings: {consensus: masked}")
        .forEach(run -> run.exits(0));
    assertThat(sent()).contains("isolation");
    assertThat(log.toString(StandardCharsets.UTF_8))
        .containsOnlyOnce("this host would decline")
        .containsOnlyOnce("no other site has 'x=isolation'");
  }

  @Test
  void anIdentifierWithTwoRowsEachStaysAtHomeUnderAnOldFileToo() throws IOException {
    List<Run> runs = study(SOUND, table(40, row -> "P" + (4400 + row / 2)), "");
    assertThat(runs.get(2).exits(2).err()).contains("identifier", "P4400");
    assertOthersKnowOnly(runs, "'east' declines under identifier");
    assertThat(sent()).contains("identifier").doesNotContain("P44");
  }

  @Test
  void theOtherSitesCategoriesCountAsParameters() throws IOException {
    String wide = table(80, row -> "w".repeat(1 + row % 8));
    List<Run> runs = study(wide, table(23, DisclosureTest::ward), NEW);
    assertThat(runs.get(2).exits(2).err()).contains("11 coefficients, for 23 rows");
    assertOthersKnowOnly(runs, "'east' declines under max-parameters");
    assertThat(sent()).contains("max-parameters").doesNotContain("23 rows");
  }

  @ParameterizedTest
  @CsvSource({"-3, 1, row 18", "3, 1e-60, below 1e-50"})
  void aFaultInOneSitesRowsIsNotPassedOn(int count, double scale, String words) throws IOException {
    List<Run> runs =
        study(
            table(40, row -> row, row -> row % 4),
            table(40, row -> row * scale, row -> row == 17 ? count : row % 4),
            NEW + "model: {loss: poisson}\nsettings: {consensus: masked}");
    assertThat(runs.get(2).exits(2).err()).contains(words);
    assertOthersKnowOnly(runs, "Host 'east' stopped the run: It cannot go on.");
    assertThat(sent()).doesNotContain(words);
  }

  @Test
  void aHostThatDeclinesSaysWhyEvenIfNoOtherComes() {
    Path file = host("north", RARE, NEW, LocalHosts.freePorts(3));
    assertThat(Run.of("node", file, "--timeout", 1).exits(2).err()).contains("isolation");
  }

  private static void assertOthersKnowOnly(List<Run> runs, String words) {
    for (Run run : runs.subList(0, 2)) {
      assertThat(run.exits(2).err()).contains(words).doesNotContainPattern("\\d");
    }
  }

  private String sent() {
    return wire.toString(StandardCharsets.ISO_8859_1);
  }

  private Run dryRun(String table, String keys) {
    return Run.of("node", host("north", table, keys, List.of(25521, 25522)), "--dry-run", "--json");
  }

  /** East has no port, so all that it sends goes to the ports in its own file. */
  private Path host(String name, String table, String keys, List<Integer> ports) {
    Run.write(folder, name + ".csv", table);
    return Run.write(
        folder,
        name + "-host.yaml",
        "host: %s\ndata: %s.csv\nhosts: [{name: north, port: %s}, {name: south, port: %s}, {name: east}]\n%s\n"
            .formatted(name, name, ports.get(0), ports.get(1), keys));
  }

  /** Runs three hosts as threads, of which the first two have the same table. */
  private List<Run> study(String others, String east, String keys) throws IOException {
    List<Integer> ports = LocalHosts.freePorts(2);
    try (ServerSocket toNorth = tap(ports.get(0));
        ServerSocket toSouth = tap(ports.get(1))) {
      List<Integer> tapped = List.of(toNorth.getLocalPort(), toSouth.getLocalPort());
      Map<String, Path> files =
          Map.of(
              "north", host("north", others, keys, ports),
              "south", host("south", others, keys, ports),
              "east", host("east", east, keys, tapped));
      List<CompletableFuture<Run>> running = new ArrayList<>();
      for (String name : NAMES) {
        running.add(CompletableFuture.supplyAsync(() -> Run.of("node", files.get(name)), threads));
      }
      return running.stream().map(CompletableFuture::join).toList();
    }
  }

  /** Listens on loopback for a host's port, and records what callers send to it. */
  private ServerSocket tap(int port) throws IOException {
    var server = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
    threads.execute(
        () -> {
          while (!server.isClosed()) {
            try (Socket caller = server.accept();
                Socket called = new Socket(InetAddress.getLoopbackAddress(), port)) {
              threads.execute(() -> carry(called, caller, new ByteArrayOutputStream()));
              carry(caller, called, wire);
            } catch (IOException notListening) {
              // The caller dials again.
            }
          }
        });
    return server;
  }

  private static void carry(Socket from, Socket to, ByteArrayOutputStream copy) {
    byte[] buffer = new byte[1 << 16];
    try (to) {
      for (int size; (size = from.getInputStream().read(buffer)) >= 0; ) {
        copy.write(buffer, 0, size);
        to.getOutputStream().write(buffer, 0, size);
      }
    } catch (IOException closed) {
      // One end has left.
    }
  }
}
