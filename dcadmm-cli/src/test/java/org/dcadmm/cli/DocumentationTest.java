package org.dcadmm.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.dcadmm.cli.Run.SAMPLES;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import picocli.CommandLine;
import picocli.CommandLine.Model.OptionSpec;

/** Holds the manual and the help to what the command does. */
class DocumentationTest {
  private static final Path DOCS = Path.of("..", "docs");

  private static String page(String name) throws IOException {
    return Files.readString(DOCS.resolve(name));
  }

  /** Returns the last cell of an option's row in the manual. */
  private static String documentedDefault(String option) throws IOException {
    String row =
        page("command.md")
            .lines()
            .filter(line -> line.matches("\\| `" + option + "[ `].*"))
            .findFirst()
            .orElseThrow();
    return row.substring(row.lastIndexOf(" | ") + 3, row.length() - 2).replace("`", "");
  }

  @ParameterizedTest
  @CsvSource({
    "--agents,agents",
    "--network,network",
    "--profile,profile",
    "--tol,tolerance",
    "--max-iterations,maxIterations",
    "--metric,metric",
    "--faults,faults",
    "--seed,seed",
    "--l1,l1",
    "--l2,l2"
  })
  void theDocumentedDefaultIsTheRealOne(String option, String key) throws IOException {
    String documented = documentedDefault(option);
    Object real =
        Run.of("check", SAMPLES.resolve("rents.csv"), "--json").exits(0).at("settings", key);
    assertThat(real).isEqualTo(real instanceof Double ? Double.valueOf(documented) : documented);
    OptionSpec help =
        Main.commandLine().getSubcommands().get("solve").getCommandSpec().findOption(option);
    assertThat(help.description()[0]).endsWith("Default: " + documented + ".");
  }

  @Test
  void theProfilesDefaultsAreTheRealOnes() throws IOException {
    Run paper =
        Run.of(
            "solve",
            SAMPLES.resolve("beacon.json"),
            "--json",
            "--max-iterations",
            1,
            "--profile",
            "paper");
    Run auto = Run.of("solve", SAMPLES.resolve("beacon.json"), "--json", "--max-iterations", 1);
    assertThat(documentedDefault("--consensus"))
        .isEqualTo(
            "%s, but %s in paper",
            auto.at("settings", "consensus"), paper.at("settings", "consensus"));
    assertThat(documentedDefault("--schedule"))
        .isEqualTo("%s in paper", paper.at("settings", "schedule"));
    assertThat(documentedDefault("--gamma").replaceAll("\\d+", "$0.0"))
        .isEqualTo(
            "%s in admm, %s in paper", auto.at("settings", "gamma"), paper.at("settings", "gamma"));
  }

  @Test
  void theManualHasEveryOptionOfSolveAndEveryKeyOfItsResult() throws IOException {
    String manual = page("command.md");
    for (OptionSpec option :
        Main.commandLine().getSubcommands().get("solve").getCommandSpec().options()) {
      assertThat(manual).contains("`" + option.longestName());
    }
    Map<?, ?> result =
        (Map<?, ?>)
            Run.of("solve", SAMPLES.resolve("valley.m"), "--json", "--max-iterations", 1).at();
    result.keySet().forEach(key -> assertThat(manual).contains("`" + key + "`"));
  }

  @Test
  void everyCommandHasHelpWithExamplesAndCompletion() {
    String completion = Run.of("completion").exits(0).out();
    for (CommandLine command : Main.commandLine().getSubcommands().values()) {
      assertThat(Run.of("--help").exits(0).out()).contains(command.getCommandName());
      assertThat(Run.of(command.getCommandName(), "--help").exits(0).out()).contains("Example");
      command
          .getCommandSpec()
          .options()
          .forEach(option -> assertThat(completion).contains(option.longestName()));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"solve", "check", "network", "plugins"})
  void theExamplesInTheHelpWork(String command) {
    List<String> examples =
        Run.of(command, "--help")
            .out()
            .lines()
            .filter(line -> line.startsWith("  dcadmm "))
            .toList();
    assertThat(examples).isNotEmpty();
    for (String example : examples) {
      Run.of(
              (Object[])
                  example.replace("  dcadmm ", "").replace("samples/", "../samples/").split(" "))
          .exits(0);
    }
  }

  @Test
  void theManualsProblemFileIsSolved(@TempDir Path folder) throws IOException {
    Matcher yaml = Pattern.compile("(?s)```yaml\n(.*?)```").matcher(page("problem-file.md"));
    assertThat(yaml.find()).isTrue();
    Run run = Run.of("solve", Run.write(folder, "p.yaml", yaml.group(1)), "--json").exits(0);
    assertThat(run.numbers("x")).containsExactly(new double[] {2.5, 1.5}, within(1e-4));
  }
}
