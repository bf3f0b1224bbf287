package org.dcadmm.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.dcadmm.cli.Run.SAMPLES;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.dcadmm.core.Plugins;
import org.dcadmm.core.Problem;
import org.dcadmm.io.internal.input.HostProblem;
import org.dcadmm.io.internal.input.WarmStartFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Version 2 of the problem file. */
class CoupledFileTest {
  private static final Path STORED = Path.of("src/test/resources/problem-version-2.yaml");

  @TempDir Path folder;

  @Test
  void theStoredFileHasItsAnswerAndPrices() {
    Run run = Run.of("solve", STORED, "--json").exits(0);
    assertThat(run.at("names"))
        .isEqualTo(List.of("a", "b", "north.x1", "north.x2", "south.u", "east.u"));
    assertThat(run.numbers("x")).containsExactly(new double[] {3, 1, 2, 2, 4, 1}, within(1e-4));
    assertThat(run.numbers("couplingMultipliers", "total"))
        .containsExactly(new double[] {1}, within(1e-4));
    assertThat(run.numbers("couplingMultipliers", "cap"))
        .containsExactly(new double[] {2, 0}, within(1e-4));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      uses: [b, a] | uses: [b, c] | agent 'south', uses | 'c' is no variable
      uses: [b, a] | uses: [b, b] | agent 'south', uses | twice
      uses: [] | uses: | agent 'north', uses | Found nothing
      private: 2 | private: -2 | agent 'north', private | whole number
      private: 2 | private: 3 | agent 'north', objective, P | the agent has 3 variables (0 shared, then 3 private)
      private: 2 | private: 9999999 | agent 'north' | limit of
      cap: identity | caps: identity | agent 'north', contributes | Did you mean 'cap'?
      cap: identity | cap: [1, 0] | agent 'north', contributes, cap | 1 rows but the coupling has 2
      cap: identity | total: [1, 0] | agent 'north', contributes | already given
      total: [1, 0] | total: identity | agent 'north', contributes, total | 'identity' is square
      total: [1, 0] | total: [1, 0, 0] | agent 'north', contributes, total | 3 entries
      total: [1, 0] | total: ~ | agent 'north', contributes, total | Found nothing
      , spare: [[1, 0, 0]] | `` | coupling 'spare' | No agent contributes
      equals: 6 | equals: 6, upper: 7 | coupling 'total' | either 'equals'
      equals: 6 | rows: 1 | coupling 'total' | either 'equals'
      lower: -10 | lower: ~ | coupling 'cap', lower | Found nothing
      lower: -10 | lower: 5 | coupling 'cap' | 5
      rows: 2 | rows: 3 | coupling 'cap', upper | 2 entries but the coupling has 3 rows
      [first, second] | [first] | coupling 'cap', names | 1
      name: spare | name: cap | line 10 | Two couplings
      variables: [a, b] | variables: [a, b, c] | agent 'east' | the agent has 4 variables
      version: 2 | version: 1 | couplings | Write 'version: 2'
      """)
  void refusesAFaultByAgentAndField(String plain, String faulty, String where, String why)
      throws IOException {
    String stored = Files.readString(STORED);
    assertThat(stored).containsOnlyOnce(plain);
    Run.of("solve", Run.write(folder, "p.yaml", stored.replace(plain, faulty)))
        .isRefused("p.yaml", where, why);
  }

  @Test
  void refusesNamesThatCouldStandForTwoVariables() {
    Run.of(
            "solve",
            Run.write(folder, "p.yaml", "variables: [a.u]\nagents: [{name: a, private: [u]}]"))
        .isRefused("Two variables would be named 'a.u'");
    String grouped =
        "variables: 1\nagents: [{private: 1, objective: {type: group-l1, groups: [[x1]]}}]";
    Run.of("solve", Run.write(folder, "p.yaml", grouped)).isRefused("both a shared and a private");
    Run.of("solve", Run.write(folder, "p.yaml", "agents: [{name: a}]"))
        .isRefused("'variables' is missing");
  }

  @Test
  void aHostGetsItsOwnPrivateVariablesAndStartsFromAWholeResult() {
    Path result = folder.resolve("result.json");
    Run.of("solve", STORED, "--out", result).exits(0);
    Run.of("split", STORED, "--hosts", 3, "--out", folder.resolve("hosts")).exits(0);
    Problem south =
        HostProblem.read(folder.resolve("hosts/host-2/problem.yaml"), Plugins.discover());
    assertThat(south.names()).containsExactly("a", "b", "south.u");
    assertThat(south.agents().get(0).uses()).contains(List.of("b", "a"));
    assertThat(south.couplings().get(1).rowName(1)).isEqualTo("second");
    assertThat(WarmStartFile.read(result, south).x())
        .containsExactly(new double[] {3, 1, 4}, within(1e-4));
  }

  /** The river is at its limit, and coal and gas meet the other 250 MW at a marginal cost of 25. */
  @Test
  void theSummaryGivesThePriceAndWhatIsShared() {
    assertThat(
            Run.of("solve", SAMPLES.resolve("dispatch.yaml"), "--profile", "admm").exits(0).out())
        .contains("3 variables (3 private), 1 coupling row", "Method: admm.")
        .contains("Shared: 0 of 3 variables, and 1 coupling row")
        .containsPattern("coal.output +200\n")
        .containsPattern("demand +row 1 +25\n");
  }

  @Test
  void theReportGivesThePrice() throws IOException {
    Path page = folder.resolve("report.html");
    Run.of("solve", SAMPLES.resolve("dispatch.yaml"), "--report", page).exits(0);
    assertThat(Files.readString(page).replaceAll("(<[^>]*>|\\s)+", " "))
        .contains("demand row 1 25 ");
  }

  @Test
  void tracesAndWarmStartsHaveThePrivateVariables() throws IOException {
    Path fleet = SAMPLES.resolve("fleet.yaml");
    Path result = folder.resolve("result.json");
    Run.of("solve", fleet, "--out", result, "--trace", folder.resolve("trace.csv")).exits(0);
    assertThat(Files.readAllLines(folder.resolve("trace.csv")).get(0))
        .contains("van.charge[1]", "car.charge[4]");
    Run warm = Run.of("solve", fleet, "--warm-start", result, "--json").exits(0);
    assertThat(warm.number("iterations")).isLessThanOrEqualTo(3);
    assertThat(warm.number("objective")).isCloseTo(12 * 0.10 + 12 * 0.15 + 8 * 0.20, within(1e-5));
  }

  @Test
  void checkAndCompareTakeItButPaperAndRivalsSayWhyNot() {
    assertThat(Run.of("check", STORED, "--json").exits(0).number("variables")).isEqualTo(6);
    Run compared = Run.of("compare", STORED, "--json", "--rounds", 600, "--out", folder).exits(0);
    assertThat(compared.number("runs", 0, "lastResidual")).isLessThan(1e-8);
    assertThat((String) compared.at("refusals", "push-pull")).contains("common to all agents");
    assertThat((String) compared.at("refusals", "paper")).contains("coupling 'total'");
    Run.of("check", STORED, "--profile", "paper").isRefused("coupling 'total'");
  }
}
