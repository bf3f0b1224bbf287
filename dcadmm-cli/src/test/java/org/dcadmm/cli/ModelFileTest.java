package org.dcadmm.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Version 3 of the problem file. The model layer has its own tests of expressions. */
class ModelFileTest {
  private static final Path STORED = Path.of("src/test/resources/problem-version-3.yaml");

  @TempDir Path folder;

  @Test
  void theStoredFileHasItsValuesAndPrices() {
    Run run = Run.of("solve", STORED, "--json").exits(0);
    assertThat(run.number("objective")).isCloseTo(2 + 16 + 80 + 2 + 18, within(1e-4));
    assertThat(run.at("values", "shared"))
        .isInstanceOfSatisfying(Map.class, shared -> assertThat(shared.size()).isOne());
    assertThat(run.numbers("values", "shared", "reserve"))
        .containsExactly(new double[] {2}, within(1e-5));
    assertThat(run.numbers("values", "agents", "gas", "output"))
        .containsExactly(new double[] {2, 6}, within(1e-4));
    assertThat(run.numbers("couplingMultipliers", "demand"))
        .containsExactly(new double[] {-12, -16}, within(1e-4));
    assertThat(run.number("multipliers", "coal", "limits[2]")).isCloseTo(16 - 1, within(1e-4));
    assertThat(run.number("multipliers", "shared", "spare"))
        .isCloseTo(-(1 + 11 + 15), within(1e-4));
  }

  @Test
  void theSummaryTheReportAndCheckShowVectorsByName() throws IOException {
    Path page = folder.resolve("report.html");
    assertThat(Run.of("solve", STORED, "--report", page).exits(0).out())
        .containsPattern("gas.output +2 +6\n")
        .containsPattern("shared +spare +27\n")
        .doesNotContain("(auxiliary");
    assertThat(Files.readString(page).replaceAll("(<[^>]*>|\\s)+", " "))
        .contains("reserve 2 coal.output 8 8 gas.output 2 6 ", "coal limits[2] -15 ");
    assertThat(Run.of("check", STORED).exits(0).out()).contains("1 of the variables is auxiliary");
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void anEarlierFileHasTheSameAnswerAsVersion3(int version) throws IOException {
    Path earlier = STORED.resolveSibling("problem-version-" + version + ".yaml");
    Run before = Run.of("solve", earlier, "--json").exits(0);
    Run after =
        solve(Files.readString(earlier).replace("version: " + version, "version: 3")).exits(0);
    assertThat(after.at("names")).isEqualTo(before.at("names"));
    assertThat(after.numbers("x")).containsExactly(before.numbers("x"), within(1e-5));
    ((Map<?, ?>) before.at("multipliers"))
        .forEach(
            (agent, rows) ->
                ((Map<?, ?>) rows)
                    .forEach(
                        (row, value) ->
                            assertThat(after.number("multipliers", agent, row))
                                .isCloseTo((Double) value, within(1e-4))));
  }

  @Test
  void aMaximumAndItsPricesAreInTheFilesSense() {
    Run run =
        solve(
                """
                couplings: [{name: link, upper: 2 * half}]
                data: {half: 2}
                agents:
                  - {name: a, private: {rate: 1}, maximize: 3 * log(rate), contributes: {link: rate}}
                  - {name: b, private: {rate: 1}, maximise: rate, subject_to: rate <= 0.5, contributes: {link: rate}}
                """)
            .exits(0);
    assertThat(run.number("objective")).isCloseTo(3 * Math.log(3.5) + 0.5, within(1e-5));
    assertThat(run.number("couplingMultipliers", "link", 0)).isCloseTo(-3 / 3.5, within(1e-4));
    assertThat(run.number("multipliers", "b", "constraint 1")).isCloseTo(3 / 3.5 - 1, within(1e-4));
  }

  @Test
  void aCertificateNamesBoundsByTheirConstraints() throws IOException {
    Run run = solve(Files.readString(STORED).replace("[10, 14]", "[10, 140]")).exits(3);
    assertThat(String.valueOf(run.at("certificate", "conflicts")))
        .contains("limits[2]", "spare", "constraint 1")
        .doesNotContain("bound on");
  }

  @Test
  void aWarmStartOutlivesAChangeInTheAuxiliaryVariables() throws IOException {
    Path result = folder.resolve("result.json");
    Run cold = Run.of("solve", STORED, "--profile", "admm", "--json", "--out", result).exits(0);
    Run warm =
        Run.of("solve", STORED, "--profile", "admm", "--json", "--warm-start", result).exits(0);
    assertThat(warm.number("iterations")).isLessThan(cold.number("iterations") / 4);
    String changed =
        Files.readString(STORED).replace("abs(diff(output)) <= 5", "norm1(output) <= 50");
    assertThat(solve(changed, "--warm-start", result).exits(0).number("objective"))
        .isCloseTo(118, within(1e-3));
    solve(changed.replace("output", "power"), "--warm-start", result).isRefused("coal.output[1]");
  }

  @Test
  void aStoredResultIsCheckedWithItsValues() throws IOException {
    Path result = folder.resolve("result.json");
    Run.of("solve", STORED, "--out", result).exits(0);
    assertThat(Run.of("check", STORED, "--result", result).exits(0).out()).contains("HOLDS");
    Files.writeString(
        result, Files.readString(result).replaceFirst("\"reserve\": \\[.*]", "\"reserve\": [3]"));
    assertThat(Run.of("check", STORED, "--result", result).exits(4).out()).contains("FAILS");
  }

  @Test
  void aHostsFolderHasTheCommonDataAndOnlyItsOwn() throws IOException {
    Run.write(folder, "load.csv", "load\n7\n9\n");
    Run.write(folder, "north.csv", "a,b\n1111,0\n0,1111\n");
    Run.write(folder, "top.csv", "limit\n2222\ninf\n");
    Path file =
        Run.write(
            folder,
            "p.yaml",
            """
            version: 3
            couplings: {name: demand, equals: load.csv}
            agents:
              - data: {A: north.csv}
                private: {p: 2}
                maximise: -sum_squares(A @ p / 1111)
                contributes: {demand: p}
              - data: {top: top.csv}
                private: {p: 2}
                subject_to: {'é: "x"': p <= top / 2222 - 1, cap: "p[2] <= 4"}
                contributes: {demand: p}
            """);
    Run.of("split", file, "--hosts", 2, "--out", folder.resolve("two")).exits(0);
    assertThat(contents(folder.resolve("two/host-1")))
        .contains("1111", "7\n9")
        .doesNotContain("2222");
    assertThat(contents(folder.resolve("two/host-2")))
        .contains("2222", "7\n9", "agent2")
        .doesNotContain("1111");
    Run.of("split", file, "--hosts", 1, "--out", folder.resolve("one")).exits(0);
    Run whole = Run.of("solve", file, "--json").exits(0);
    Run node = Run.of("node", folder.resolve("one/host-1"), "--json").exits(0);
    assertThat(whole.number("objective")).isCloseTo(-(49 + 25), within(1e-4));
    for (String key : List.of("objective", "values", "multipliers")) {
      assertThat(node.at(key)).isEqualTo(whole.at(key));
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          version: 3 | version: 2 | line 5 | Write 'version: 3'
          <= 5 | <= rmap | line 18: Agent 'coal', constraint 'ramps', at 'rmap' (character 22) | Known: limit
          equals: load | equals: laod | line 6 | Did you mean 'load'?
          equals: load | equals: reserve | Coupling 'demand' | shared data
          equals: load | equals: absent.csv | line 6 | there is no file
          equals: load | equals: 10 | contribution to 'demand' | number of rows
          {demand: output} | {demnad: output} | agent 'coal' | Did you mean 'demand'?
          {demand: output} | {} | coupling 'demand' | No agent contributes
          {spare: reserve >= 2} | {spare: reserve in box(lower=2, upper=3)} | The shared part, constraint 'spare' | in quotes
          {output: 2} | {out-put: 2} | line 14 | letters, digits and underscores
          {output: 2} | {output: 0} | line 14 | from 1 to
          [0, 1]] | [0]] | agent 'coal', data, A | the same length
          limit: 10 | limit: [] | Agent 'coal', data 'limit' | is empty
          minimize: sum | maximize: sum | Agent 'coal' | both minimise and maximise
          ` sum(A @ output)` | `` | minimize | Found nothing
          name: gas | name: shared | line 20 | other than 'shared'
          """)
  void aWrongFileIsRefusedWithItsPlace(String from, String to, String place, String reason)
      throws IOException {
    String text = Files.readString(STORED);
    assertThat(text).contains(from);
    solve(text.replace(from, to)).isRefused("p.yaml", place, reason);
  }

  @Test
  void theManualsModelIsSolved() throws IOException {
    Matcher yaml =
        Pattern.compile("(?s)```yaml\n(.*?)```")
            .matcher(Files.readString(Path.of("../docs/models.md")));
    assertThat(yaml.find()).isTrue();
    Run run = solve(yaml.group(1)).exits(0);
    assertThat(run.numbers("values", "agents", "coal", "output"))
        .containsExactly(new double[] {100, 130, 160}, within(1e-4));
    assertThat(run.numbers("couplingMultipliers", "demand"))
        .containsExactly(new double[] {9.4, -35, -35}, within(1e-3));
    assertThat(run.number("multipliers", "coal", "ramps[1]")).isCloseTo(13.6 + 14.8, within(1e-3));
  }

  private Run solve(String text, Object... options) {
    Stream<Object> start = Stream.of("solve", Run.write(folder, "p.yaml", text), "--json");
    return Run.of(Stream.concat(start, Stream.of(options)).toArray());
  }

  private static String contents(Path host) throws IOException {
    StringBuilder all = new StringBuilder();
    try (Stream<Path> files = Files.walk(host)) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        all.append(Files.readString(file));
      }
    }
    return all.toString();
  }
}
