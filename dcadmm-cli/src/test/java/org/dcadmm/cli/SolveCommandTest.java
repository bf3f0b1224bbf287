package org.dcadmm.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.dcadmm.cli.Run.SAMPLES;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SolveCommandTest {
  private static final Path BEACON = SAMPLES.resolve("beacon.json");
  private static final Path BLEND = SAMPLES.resolve("blend.yaml");
  private static final Path WORKSHOP = SAMPLES.resolve("workshop.mps");

  @TempDir Path folder;

  @Test
  void solvesTheFirstSampleAndNamesTheAnswer() {
    Run run = Run.of("solve", BLEND).exits(0);
    assertThat(run.out())
        .contains("SOLVED", "barley", "protein at least 18%", "rounds", "Guarantees");
    assertThat(run.err()).isEmpty();
    // The reference is from SciPy's SLSQP.
    assertThat(Run.of("solve", BLEND, "--json").numbers("x"))
        .containsExactly(new double[] {0.43639, 0.30007, 0.12823, 0.13531}, within(1e-4));
  }

  @Test
  void namesTheColumnThatItTookForTheLabel() throws IOException {
    Path one = Files.writeString(folder.resolve("one.csv"), "rent,area\n700,38\n910,52\n990,61\n");
    Path two = Files.writeString(folder.resolve("two.csv"), "area,rent\n45,820\n70,1150\n");

    assertThat(Run.of("solve", one).exits(0).out()).contains("3 rows, label 'area'.");
    assertThat(Run.of("solve", one, "--label", "1").exits(0).out()).contains("label 'rent'.");
    assertThat(Run.of("solve", one, two).exits(0).out()).contains("one, two, label 'area'.");
    assertThat(Run.of("solve", SAMPLES.resolve("faults.libsvm"), "--l1", "0.5").exits(0).out())
        .doesNotContain("label");
  }

  @ParameterizedTest
  @ValueSource(strings = {"auto", "admm", "paper"})
  void writesEveryPromisedKey(String profile) {
    Run run = Run.of("solve", BEACON, "--json", "--profile", profile).exits(0);
    assertThat(run.at("status")).isEqualTo("solved");
    assertThat(run.number("version")).isEqualTo(1);
    assertThat(run.at("names")).isEqualTo(List.of("east", "north"));
    assertThat(run.numbers("x")).containsExactly(new double[] {3, 4}, within(1e-4));
    assertThat(run.number("objective")).isCloseTo(0.375, within(1e-5));
    for (String key : List.of("iterations", "rounds", "numbersSent", "bitsSent", "seconds")) {
      assertThat(run.number(key)).isPositive();
    }
    for (String key : List.of("primalResidual", "dualResidual", "disagreement")) {
      assertThat(run.number(key)).isBetween(0.0, 1e-5);
    }
    assertThat(run.at("guarantees", 0, "verdict")).isIn("holds", "violated", "unknown");
    assertThat(run.at("settings", "profile")).isEqualTo(profile);
    assertThat(run.number("settings", "diameter")).isEqualTo(2);
  }

  @Test
  void statesAMaximumAndItsMultipliersInTheFilesOwnSense() throws IOException {
    Path trace = folder.resolve("trace.csv");
    Run run = Run.of("solve", WORKSHOP, "--agents", 2, "--json", "--trace", trace).exits(0);
    assertThat(run.number("objective")).isCloseTo(2250, within(0.05));
    assertThat(run.number("multipliers", "agent-1", "TIMBER")).isCloseTo(-11.25, within(1e-2));
    assertThat(run.number("multipliers", "agent-2", "HOURS")).isCloseTo(-12.5, within(1e-2));
    List<String> rows = Files.readAllLines(trace);
    assertThat(rows).hasSize(1 + (int) run.number("iterations"));
    assertThat(Double.parseDouble(rows.get(rows.size() - 1).split(",", -1)[1]))
        .isCloseTo(2250, within(1.0));
  }

  @Test
  void solvesAQuadraticProgram() {
    Run run = Run.of("solve", SAMPLES.resolve("portfolio.qps"), "--json").exits(0);
    assertThat(run.numbers("x"))
        .containsExactly(new double[] {7 / 22.0, 8 / 22.0, 7 / 22.0}, within(1e-4));
  }

  @Test
  void reportsAGridUnderItsOwnNumbers() {
    Run run = Run.of("solve", SAMPLES.resolve("valley.m"), "--agents", 3, "--json").exits(0);
    assertThat(run.number("grid", "dispatch", 0, "output")).isCloseTo(90, within(0.01));
    assertThat(run.number("grid", "flows", 1, "flow")).isCloseTo(80, within(0.01));
    assertThat(run.number("grid", "prices", 2, "price")).isCloseTo(80, within(0.01));
    assertThat(Run.of("solve", SAMPLES.resolve("valley.m")).out())
        .contains("Dispatch", "Flows", "Prices", "80.00");
  }

  @Test
  void fitsChosenColumns() {
    Path table = Run.write(folder, "line.csv", "id,y,t\na,3,1\nb,5,2\nc,,7\nd,9,4\n");
    Run run =
        Run.of(
                "solve",
                table,
                "--label",
                "y",
                "--drop",
                "id",
                "--skip-incomplete",
                "--intercept",
                "--json")
            .exits(0);
    assertThat(run.at("names")).isEqualTo(List.of("t", "intercept"));
    assertThat(run.numbers("x")).containsExactly(new double[] {2, 1}, within(1e-4));
    assertThat(run.number("settings", "skippedRows")).isEqualTo(1);
  }

  @Test
  void namesTheConflictOfAnInfeasibleProblem() {
    Path file =
        Run.write(
            folder,
            "p.yaml",
            """
            variables: 1
            agents:
              - {name: low, inequalities: {A: [[1]], b: 0, names: [ceiling]}}
              - {name: high, inequalities: {A: [[-1]], b: -1, names: [floor]}}
            """);
    assertThat(Run.of("solve", file).exits(3).out())
        .contains("INFEASIBLE", "ceiling", "floor")
        .doesNotContain("Answer");
    assertThat(Run.of("solve", file, "--json").at("certificate", "conflicts", 0, "constraint"))
        .isIn("ceiling", "floor");
  }

  @Test
  void aLimitExitsFourAndStillWritesTheIterate() {
    Run run = Run.of("solve", BLEND, "--tol", 0, "--max-iterations", 3, "--json").exits(4);
    assertThat(run.at("status")).isEqualTo("max_iterations");
    assertThat(run.numbers("x")).hasSize(4);
    assertThat(Run.of("solve", BLEND, "--max-iterations", 1).out()).contains("not a solution");
  }

  @ParameterizedTest
  @ValueSource(strings = {"auto", "admm"})
  void aResultIsAWarmStartEvenForItself(String profile) throws IOException {
    Path saved = folder.resolve("result.json");
    Run cold = Run.of("solve", BLEND, "--profile", profile, "--json", "--out", saved).exits(0);
    assertThat(saved).hasContent(cold.out());
    Run warm =
        Run.of(
                "solve",
                BLEND,
                "--profile",
                profile,
                "--json",
                "--warm-start",
                saved,
                "--out",
                saved)
            .exits(0);
    assertThat(warm.number("iterations")).isLessThan(cold.number("iterations"));
    try (Stream<Path> files = Files.list(folder)) {
      assertThat(files).containsExactly(saved);
    }
    Run.of("solve", BEACON, "--warm-start", saved).isRefused("result.json", "4 variables");
  }

  @Test
  void opensAStoredResultAndRefusesANewerOne() throws IOException {
    Path stored = Path.of("src/test/resources/result-version-1.json");
    Run.of("solve", BLEND, "--warm-start", stored).exits(0);
    Path newer =
        Run.write(
            folder, "r.json", Files.readString(stored).replace("\"version\": 1", "\"version\": 2"));
    Run.of("solve", BLEND, "--warm-start", newer).isRefused("version 2", "newer");
  }

  @Test
  void refusesOutputsThatCannotOrMustNotBeWritten() throws IOException {
    Path problem = Files.copy(BLEND, folder.resolve("p.yaml"));
    Run.of("solve", problem, "--out", folder.resolve("no/r.json")).isRefused("--out", "no folder");
    Run.of("solve", problem, "--trace", folder).isRefused("--trace", "is a folder");
    Run.of("solve", problem, "--out", problem).isRefused("overwrite the problem");
    Run.of("solve", problem, "--out", folder.resolve("a"), "--trace", folder.resolve("a"))
        .isRefused("overwrite");
    Run.of("solve", problem, "--checkpoint", problem.resolve("below")).isRefused("--checkpoint");
    assertThat(problem).hasSameBinaryContentAs(BLEND);
  }

  @Test
  void aRefusedRunLeavesEarlierOutputsAlone() throws IOException {
    Path trace = Run.write(folder, "trace.csv", "earlier");
    Run.of("solve", BLEND, "--diameter", 1, "--trace", trace).isRefused("blend.yaml", "diameter");
    assertThat(trace).hasContent("earlier");
    try (Stream<Path> files = Files.list(folder)) {
      assertThat(files).containsExactly(trace);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      blend.yaml --l1 1 | only a data set takes --l1
      blend.yaml --agents 3 | lists its own agents
      workshop.mps --intercept | only a data set takes --intercept
      valley.m --drop 1 | only a data set takes --drop
      faults.libsvm --label 2 | label
      rents.csv --loss hinge | two classes
      rents.csv --agents 0 | --agents
      rents.csv --agents 5 --network ../samples/networks/mill.dot | has 3 nodes
      blend.yaml --local-tolerance 1e-3 | --profile paper
      blend.yaml --profile paper --metric full | --profile admm
      blend.yaml --tol NaN | not a finite number
      blend.yaml --tol 0,5 | not a finite number
      blend.yaml --max-iterations 2.5 | whole number
      blend.yaml --time-limit 0 | --time-limit
      blend.yaml --network rnig | Did you mean 'ring'
      blend.yaml --consensus gossip | epsilon
      blend.yaml --gama 1 | --gamma
      blend.yaml --format xls | libsvm
      networks/mill.dot | is a network
      absent.yaml | does not exist
      """)
  void refusesOptionsThatDoNotApply(String arguments, String reason) {
    Run.of((Object[]) ("solve ../samples/" + arguments).split(" ")).isRefused(reason);
  }

  @Test
  void namesStayTextInTheTraceAndOnTheTerminal() throws IOException {
    Path file =
        Run.write(
            folder,
            "p.yaml",
            "variables: ['=1+1', \"a,\\\"b\\e[2J\"]\nagents: [{objective: {type: l2-squared}}]");
    Path trace = folder.resolve("trace.csv");
    assertThat(Run.of("solve", file, "--trace", trace).exits(0).out())
        .contains("=1+1")
        .doesNotContain("\u001b");
    assertThat(Files.readAllLines(trace).get(0)).endsWith(",\"'=1+1\",\"a,\"\"b?[2J\"");
  }

  @Test
  void cutsALongAnswerToItsLargestEntries() {
    String costs =
        IntStream.rangeClosed(1, 100).mapToObj(j -> "-" + j).collect(Collectors.joining(","));
    Path file =
        Run.write(
            folder,
            "p.yaml",
            "variables: 100\nagents: [{objective: [{type: l2-squared}, {type: linear, q: ["
                + costs
                + "]}]}]");
    assertThat(Run.of("solve", file).exits(0).out())
        .contains("x71 ", "x100 ", "and 70 more")
        .doesNotContain("x70 ");
  }

  @Test
  void theLocaleChangesNothing() {
    Locale before = Locale.getDefault();
    Supplier<String> summary =
        () ->
            Run.of(
                    "solve",
                    SAMPLES.resolve("valley.m"),
                    "--profile",
                    "AUTO",
                    "--metric",
                    "DIAGONAL")
                .exits(0)
                .out()
                .replaceAll(", \\S+ s\n", "");
    String expected = summary.get();
    try {
      for (String tag : List.of("tr-TR", "ar-EG")) {
        Locale.setDefault(Locale.forLanguageTag(tag));
        assertThat(summary.get()).isEqualTo(expected);
      }
    } finally {
      Locale.setDefault(before);
    }
  }

  @Test
  void checkGivesTheGuaranteesWithoutSolving() {
    Run run = Run.of("check", BEACON, "--profile", "paper", "--schedule", "constant:0.01").exits(0);
    assertThat(run.out()).containsPattern("violated +theorem-3");
    Run.of("check", BEACON, "--profile", "paper", "--schedule", "constant:0.01", "--strict")
        .isRefused("beacon.json");
  }

  @Test
  void anOptionMayBeJoinedToItsValue() {
    Run run =
        Run.of("solve", BEACON, "--tol=1e-3", "--network=er:0.9", "--faults=delay=1", "--json")
            .exits(0);
    assertThat(run.number("settings", "tolerance")).isEqualTo(1e-3);
    assertThat(run.at("settings", "faults")).isEqualTo("delay=1");
  }

  @Test
  void checkGivesTheSettingsThatSolveWouldUse() {
    for (String profile : List.of("auto", "admm", "paper")) {
      assertThat(
              Run.of("check", BEACON, "--profile", profile, "--max-iterations", 1, "--json")
                  .at("settings"))
          .isEqualTo(
              Run.of("solve", BEACON, "--profile", profile, "--max-iterations", 1, "--json")
                  .at("settings"));
    }
  }

  @Test
  void quantisedMessagesSolveAFitOfFiftyFeaturesInAQuarterOfTheBits(@TempDir Path scratch) {
    Random random = new Random(1);
    StringBuilder rows = new StringBuilder();
    for (int k = 0; k < 200 * 51; k++) {
      rows.append(random.nextGaussian()).append(k % 51 == 50 ? '\n' : ',');
    }
    Path data = Run.write(scratch, "wide.csv", rows.toString());
    Function<String, Run> solve =
        name ->
            Run.of(
                    "solve",
                    data,
                    "--agents",
                    6,
                    "--metric",
                    "diagonal",
                    "--consensus",
                    name,
                    "--json")
                .exits(0);
    Run box = solve.apply("box");
    Run quantised = solve.apply("quantised:bits=4");
    assertThat(quantised.numbers("x"))
        .containsExactly(solve.apply("tree").numbers("x"), within(1e-5));
    assertThat(box.number("bitsSent")).isEqualTo(64 * box.number("numbersSent"));
    assertThat(quantised.number("bitsSent")).isLessThan(box.number("bitsSent") / 4);
    assertThat(quantised.number("rounds")).isLessThan(1.5 * box.number("rounds"));
    Run.of("solve", data, "--consensus", "quantised:bits=0").isRefused("bits", "1 to 32");
  }
}
