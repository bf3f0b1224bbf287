package org.dcadmm.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** {@code study}, {@code compare} and {@code average}. */
class CompareCommandTest {
  static final String AWKWARD_NAMES =
      """
      version: 1
      variables: ["<b>a</b>", "=1+1"]
      network: undirected-ring
      agents:
        - name: "</title><i>&\\"'"
          objective: [{type: quadratic, P: [[2, 0], [0, 2]], q: [-6, 0]}]
          equalities: {A: [[1, 1]], b: [1]}
        - name: south
          objective: [{type: quadratic, P: [[2, 0], [0, 2]], q: [-2, 0]}]
      """;

  @TempDir Path folder;

  private Run report(Object... arguments) {
    return Run.of(
        Stream.concat(Stream.of(arguments), Stream.of("--out", folder.resolve("out"))).toArray());
  }

  private String written(String name) throws IOException {
    return Files.readString(folder.resolve("out").resolve(name));
  }

  private static Map<?, ?> find(Run run, String method, String choice) {
    return ((List<?>) run.at("runs"))
        .stream()
            .<Map<?, ?>>map(one -> (Map<?, ?>) one)
            .filter(one -> one.get("method").equals(method) && one.get("choice").equals(choice))
            .findFirst()
            .orElseThrow();
  }

  private static double roundsToFine(Map<?, ?> run) {
    return run.get("to1e-8") instanceof Map<?, ?> cost
        ? (Double) cost.get("rounds")
        : Double.POSITIVE_INFINITY;
  }

  /** The figures are those of a separate prototype, on another instance of the same size. */
  @Test
  void tunedRivalsTakeTheRoundsThatTheyAreKnownTo() {
    Run run =
        report(
                "study",
                "least-squares",
                "--json",
                "--methods",
                "near-dgd,decentralised-admm,extra-push,push-pull")
            .exits(0);
    Map.of("near-dgd", 78.0, "decentralised-admm", 30.0, "extra-push", 24.0, "push-pull", 15.0)
        .forEach(
            (name, known) ->
                assertThat(roundsToFine(find(run, name, "tuned")))
                    .as(name)
                    .isBetween(known / 2, known * 2));
    assertThat(find(run, "push-pull", "default").get("ending")).isEqualTo("diverged");
    assertThat(run.number("optimum", "kktResidual")).isLessThan(1e-9);
  }

  /**
   * The curvature is in the thousands, so the search has to find its way down from steps that
   * diverge.
   */
  @Test
  void theSearchFindsTheBestOfTheWholeGrid() {
    Path data =
        Run.write(
            folder, "d.csv", "a,b,y\n90,10,1\n-20,70,2\n50,60,4\n80,-30,3\n10,90,7\n60,20,2\n");
    StringBuilder methods = new StringBuilder("push-pull");
    for (int power = -7; power < -1; power++) {
      for (int mantissa : new int[] {1, 2, 3, 5, 7}) {
        methods.append(",push-pull:").append(mantissa).append('e').append(power);
      }
    }
    Run run =
        report("compare", data, "--agents", 3, "--json", "--rounds", 400, "--methods", methods)
            .exits(0);
    double best =
        ((List<?>) run.at("runs"))
            .stream()
                .<Map<?, ?>>map(one -> (Map<?, ?>) one)
                .filter(one -> one.get("choice").equals("given"))
                .mapToDouble(CompareCommandTest::roundsToFine)
                .min()
                .orElseThrow();
    assertThat(best).isFinite().isEqualTo(roundsToFine(find(run, "push-pull", "tuned")));
  }

  @ParameterizedTest
  @CsvSource({
    "'huber --agents 12 --data planted',11",
    "'logistic --agents 5 --variables 6 --rows 8 --samples 100',16",
    "'logistic --form open --agents 5 --variables 6 --rows 2',16"
  })
  void aStudyWritesEveryFigure(String options, int figures) throws IOException {
    Run run = report((Object[]) ("study " + options + " --rounds 60").split(" ")).exits(0);
    assertThat(run.out())
        .contains(
            "auto",
            "\n  admm ",
            "\n  newton ",
            "Numbers sent",
            "paper:constant:0.01",
            "paper:polynomial:2.1",
            "paper:geometric:0.75",
            "tuned");
    assertThat(run.err()).contains("Tuning", "report.html");
    assertThat(written("report.html").split("class=\"plot\"", -1)).hasSize(figures + 1);
    assertThat(written("report.html"))
        .contains("dcadmm study " + options)
        .doesNotContain("NaN", "src=", "href=");
  }

  /**
   * The answer is (1.5, −0.5), and CDA1's first step takes the agents to 0.1·(7, 1) and 0.1·(2, 0).
   */
  @Test
  void theCsvHoldsTheResidualsAsDefined() throws IOException {
    Path file = Run.write(folder, "p.yaml", AWKWARD_NAMES);
    Run run =
        report("compare", file, "--json", "--methods", "cda1:step=0.1,kinks=prox,fdgd").exits(0);
    assertThat(run.numbers("optimum", "x")).containsExactly(new double[] {1.5, -0.5}, within(1e-9));
    assertThat((String) run.at("refusals", "fdgd")).contains("linear constraints");
    assertThat(written("result.json")).isEqualTo(run.out());
    String start = "\"cda1\",\"cda1:step=0.1,kinks=prox\",given,1,1,4,";
    String row = written("curves.csv").lines().skip(1).findFirst().orElseThrow();
    assertThat(row).startsWith(start);
    double solution = (0.64 + 0.36 + 1.69 + 0.25) / 5;
    assertThat(
            Arrays.stream(row.substring(start.length()).split(","))
                .skip(1)
                .mapToDouble(Double::parseDouble)
                .toArray())
        .containsExactly(
            new double[] {solution, solution, Math.sqrt(0.13), 0.2, 4 * 64, 1}, within(1e-8));
  }

  @Test
  void seedsRepeatOverNetworksAndFaultsAsSeparateCommandsWould() throws IOException {
    String command =
        "compare ../samples/faults.libsvm --l2 1 --agents 6 --network er:0.4 --faults loss=0.3 --json"
            + " --methods admm,admm:consensus=box,push-pull ";
    double[] alone =
        IntStream.of(4, 5, 6)
            .mapToDouble(
                seed ->
                    report((Object[]) (command + "--seed " + seed).split(" "))
                        .exits(0)
                        .number("runs", 0, "to1e-8", "rounds"))
            .toArray();
    Run run = report((Object[]) (command + "--seed 4 --seeds 3").split(" ")).exits(0);
    for (int k = 0; k < 3; k++) {
      assertThat(run.number("runs", k, "seed")).isEqualTo(4 + k);
      assertThat(run.number("runs", k, "to1e-8", "rounds")).isEqualTo(alone[k]);
    }
    Arrays.sort(alone);
    assertThat(alone[0]).isLessThan(alone[2]);
    assertThat(run.number("medians", 0, "to1e-8", "rounds")).isEqualTo(alone[1]);
    assertThat((String) run.at("refusals", "admm:consensus=box")).contains("cannot stand");
    assertThat((String) run.at("refusals", "push-pull")).contains("every message");
    assertThat(written("report.html")).contains("Not run", "class=\"band\"", "bits sent</text>");
  }

  @Test
  void averageSetsStrategiesSideBySide() throws IOException {
    Run run =
        report(
                "average",
                "--network",
                "ring",
                "--json",
                "--consensus",
                "box,quantised:bits=4,tree,weight-balancing")
            .exits(0);
    for (int k = 0; k < 4; k++) {
      assertThat(run.at("runs", k, "ending")).isEqualTo("converged");
    }
    assertThat(run.number("runs", 1, "to1e-8", "bitsSent"))
        .isLessThan(run.number("runs", 0, "to1e-8", "bitsSent") / 4);
    assertThat(run.number("runs", 2, "to1e-8", "rounds")).as("the ring's diameter").isEqualTo(3);
    assertThat(written("bits.svg")).contains(">quantised:bits=4<", "bits sent");

    Run cutShort =
        report("average", "--network", "ring", "--json", "--consensus", "epsilon", "--rounds", 20);
    assertThat(cutShort.exits(0).at("runs", 0, "ending")).isEqualTo("max_rounds");
    assertThat(cutShort.at("runs", 0, "to1e-8")).isNull();

    Path table = Run.write(folder, "t.csv", "a,b,1,1\nb,c,2,2\nc,a,3,3\n");
    Run replayed = report("average", "--json", "--faults", "contacts=" + table).exits(0);
    assertThat(find(replayed, "loss-tolerant", "automatic").get("ending")).isEqualTo("converged");
    assertThat((String) replayed.at("refusals", "quantised")).contains("cannot stand");
  }

  @Test
  void badInputIsRefusedBeforeAnythingIsWritten() {
    Path file = Run.write(folder, "p.yaml", AWKWARD_NAMES);
    report("study", "lasso").isRefused("lasso", "least-squares");
    report("study", "huber", "--samples", 5).isRefused("--samples");
    report("study", "huber", "--rounds", 0).isRefused("--rounds");
    report("compare", file, "--methods", "pushpull").isRefused("pushpull", "push-pull");
    report("compare", file, "--methods", "fdgd:step=-1").isRefused("step");
    report("compare", file, "--methods", "newton:gamma=3").isRefused("gamma", "no effect");
    report("compare", file, "--methods", "paper:gama=3").isRefused("gama=3", "gamma");
    report("compare", file, "--methods", "admm:consensus=quantised,bit=3").isRefused("'bit'");
    report("compare", file, "--consensus", "box,tree").isRefused("--consensus", "--methods");
    report("compare", file, "--gamma", "big").isRefused("--gamma", "number");
    report("compare", file, "--seeds", 0).isRefused("--seeds");
    report("average", "--consensus", "box,boks").isRefused("--consensus", "boks");
    report("average", "--agents", 1).isRefused("two agents");
    report("average", "--variables", 0).isRefused("--variables");
    report("average", "--network", Run.write(folder, "n.edges", "a b\nb c\n"))
        .isRefused("strongly");
    Run.of("compare", file, "--out", file).isRefused("--out");
    Run.of("solve", file, "--report", file).isRefused("--report", "overwrite");
    assertThat(report("compare", file, "--methods", "fdgd").exits(2).err())
        .contains("No method can be run");
    assertThat(folder.resolve("out")).doesNotExist();
  }

  @Test
  void theBrowserShowsThePageWithNamesAsText() throws IOException, InterruptedException {
    report("compare", Run.write(folder, "p.yaml", AWKWARD_NAMES), "--rounds", 50).exits(0);
    assertThat(Browser.document(folder.resolve("out").resolve("report.html"), folder))
        .contains(
            "&lt;/title&gt;&lt;i&gt;&amp;\"'", "equality residual</text>", "<h2>To repeat it</h2>")
        .doesNotContain("<i>", "<script");
  }
}
