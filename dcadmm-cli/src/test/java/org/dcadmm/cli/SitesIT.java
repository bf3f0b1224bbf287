package org.dcadmm.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.dcadmm.cli.FitsTest.SITES;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.BinaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** The manual's three hospitals, each a JVM on loopback with only its own table in its folder. */
@Timeout(600)
class SitesIT {
  private static final List<String> NAMES = List.of("north", "south", "east");

  @TempDir Path folder;

  /** Runs the sample host files on free ports, as changed by a function of name and text. */
  private List<Run> hospitals(BinaryOperator<String> change)
      throws IOException, InterruptedException {
    List<Integer> ports = LocalHosts.freePorts(NAMES.size());
    List<Launched> hosts = new ArrayList<>();
    try {
      for (String name : NAMES) {
        Path own = Files.createDirectory(folder.resolve(name));
        Files.copy(SITES.resolve(name + ".csv"), own.resolve(name + ".csv"));
        String text = Files.readString(SITES.resolve(name + ".yaml"));
        for (int h = 0; h < ports.size(); h++) {
          text = text.replace("port: " + (25521 + h) + "}", "port:  " + ports.get(h) + "}");
        }
        Run.write(own, "host.yaml", change.apply(name, text));
        hosts.add(
            Launched.in(
                own,
                Map.of(),
                Path.of(System.getProperty("java.home"), "bin", "java"),
                "-XX:TieredStopAtLevel=1",
                "-XX:+UseSerialGC",
                "-Ddcadmm.terminal=" + name.equals("north"),
                "-cp",
                System.getProperty("java.class.path"),
                Main.class.getName(),
                "node",
                ".",
                "--json",
                "--report=page.html"));
      }
      List<Run> runs = new ArrayList<>();
      for (Launched host : hosts) {
        runs.add(host.finished());
      }
      return runs;
    } finally {
      hosts.forEach(host -> host.process().destroyForcibly());
    }
  }

  /** Only north has a port, and only north is on a terminal. */
  @Test
  void everyHospitalGetsTheTableOfThePooledRows() throws Exception {
    List<Run> runs =
        hospitals((name, text) -> text.replaceAll("(name: (south|east)), [^}]*", "$1"));
    assertThat(runs.get(0).err())
        .containsPattern("(?s)\rwaiting for .*\rall hosts have met .* iter 1 .*\r {79}\r$");
    assertThat(runs.get(1).err()).doesNotContain("\r");
    for (Run run : runs) {
      assertThat(run.exits(0).numbers("x")).containsExactly(FitsTest.ESTIMATES, within(1e-6));
      assertThat(run.numbers("standardErrors")).containsExactly(FitsTest.ERRORS, within(1e-6));
      assertThat(run.number("estimates", "deviance")).isCloseTo(170.038653587, within(1e-6));
      assertThat(run.number("estimates", "degreesOfFreedom")).isEqualTo(135);
      Run.of("predict", Run.write(folder, "fit.json", run.out()), SITES.resolve("new.csv"))
          .exits(0);
    }
  }

  /** R gives this deviance for glm(age ~ ward, poisson, weights = dose). */
  @Test
  void aMaskedPoissonFitOnARingHasTheDevianceOfAllRows() throws Exception {
    Map<String, String> ring =
        Map.of(
            "north",
            "[east, north], [north, south]",
            "south",
            "[north, south], [south, east]",
            "east",
            "[south, east], [east, north]");
    for (Run run :
        hospitals(
            (name, text) ->
                text.replace(
                        "label: relapse, loss: logistic",
                        "label: age, loss: poisson, weights: dose, drop: [relapse]")
                    + "links: ["
                    + ring.get(name)
                    + "]\n")) {
      assertThat(run.exits(0).number("estimates", "deviance"))
          .isCloseTo(5993.484753872, within(1e-5));
    }
  }

  @Test
  void aMaskedSurvivalModelWithRobustErrorsIsThatOfOneMachine() throws Exception {
    String formula = "Surv(age, dose > 4) ~ relapse + I(dose^2)";
    Run pooled =
        Run.of(
                "solve",
                SITES.resolve("north.csv"),
                SITES.resolve("south.csv"),
                SITES.resolve("east.csv"),
                "--formula",
                formula,
                "--robust",
                "--json")
            .exits(0);
    for (Run run :
        hospitals(
            (name, text) ->
                text.replaceFirst(
                    "model: .*", "model: {formula: '" + formula + "', robust: true}"))) {
      assertThat(run.exits(0).numbers("standardErrors"))
          .containsExactly(pooled.numbers("standardErrors"), within(1e-9));
      for (String key : List.of("events", "observations", "nullDeviance", "aic")) {
        assertThat(run.number("estimates", key))
            .isCloseTo(pooled.number("estimates", key), within(1e-8));
      }
    }
    assertThat(folder.resolve("east/page.html"))
        .content()
        .contains("Forest plot", "hazard ratio", "robust errors");
  }

  @Test
  void aColumnThatOneHospitalLacksIsRefusedAtAll() throws Exception {
    for (Run run :
        hospitals(
            (name, text) ->
                name.equals("east") ? text.replace("label:", "drop: dose, label:") : text)) {
      assertThat(run.exits(2).err()).contains("Site 'east' lacks the column 'dose'");
    }
  }

  @Test
  void aFaultInTheModelIsRefusedByItsLine() throws IOException {
    Files.copy(SITES.resolve("north.csv"), folder.resolve("north.csv"));
    String text = Files.readString(SITES.resolve("north.yaml"));
    Run.of("node", Run.write(folder, "a.yaml", text.replace("logistic", "probit")))
        .isRefused("line 9", "probit");
    Run.of("node", Run.write(folder, "b.yaml", text.replace("label", "lable")))
        .isRefused("line 9", "'label'");
    Run.of("node", Run.write(folder, "c.yaml", text + "problem: north.csv\n"))
        .isRefused("cannot go with 'data'");
  }
}
