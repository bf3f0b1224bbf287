package org.dcadmm.examples;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.spi.ToolProvider;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Projects that depend on single modules get what they need, and no more. */
class ConsumersIT {
  private static final String MAIN = "com.example.app.Main";
  private static final List<String> API = List.of("dcadmm-api", "jspecify");

  /** A list of what may come, so that Pekko, picocli, Jackson, YAML or a logger binding cannot. */
  private static final List<String> CORE =
      with(
          API,
          "dcadmm-core",
          "jgrapht-core",
          "jheaps",
          "apfloat",
          "ejml-ddense",
          "ejml-core",
          "commons-math3",
          "slf4j-api");

  @TempDir Path scratch;

  @Test
  void mavenResolvesOnlyTheNumericalLibraries() throws IOException {
    assertThat(artifacts("api-alone")).hasSameElementsAs(API);
    assertThat(artifacts("core-alone")).contains("dcadmm-core").isSubsetOf(CORE);
    assertThat(artifacts("core-with-consensus"))
        .contains("dcadmm-core")
        .isSubsetOf(with(CORE, "dcadmm-consensus"));
    assertThat(artifacts("problems"))
        .contains("dcadmm-core")
        .isSubsetOf(with(CORE, "dcadmm-consensus", "dcadmm-problems"));
  }

  @ParameterizedTest
  @EnumSource
  void theApiWorksAlone(Launch launch) throws Exception {
    assertThat(run("api-alone", launch).output().lines()).containsExactly("2.0 11.0");
  }

  @ParameterizedTest
  @EnumSource
  void coreFindsAStrategyAndSolvesInEveryProfile(Launch launch) throws Exception {
    assertThat(run("core-with-consensus", launch).output().lines())
        .containsExactly(
            "distance AUTO SOLVED 2.500 1.500",
            "distance PAPER SOLVED 2.500 1.500",
            "distance ADMM SOLVED 2.500 1.500",
            "distance NEWTON SOLVED 2.500 1.500",
            "logarithm AUTO SOLVED 3.000 1.000",
            "logarithm ADMM SOLVED 3.000 1.000",
            "exponential AUTO SOLVED 2.500 1.500",
            "exponential ADMM SOLVED 2.500 1.500");
  }

  @ParameterizedTest
  @EnumSource
  void problemsAreFoundByName(Launch launch) throws Exception {
    assertThat(run("problems", launch).output().lines()).containsExactly("SOLVED 0.600 0.800");
  }

  @ParameterizedTest
  @EnumSource
  void coreWithNoStrategySaysWhatToAdd(Launch launch) throws Exception {
    Java run = run("core-alone", launch);
    assertThat(run.exit()).isNotZero();
    assertThat(run.err())
        .contains("InvalidInputException", "add the dependency org.dcadmm:dcadmm-consensus");
  }

  @ParameterizedTest
  @ValueSource(strings = {"api-alone", "core-alone", "core-with-consensus", "problems"})
  void aModuleCompilesCleanlyWithoutJSpecify(String name) throws IOException {
    Outside project = new Outside(name);
    Path repository = Path.of(System.getProperty("outside.repository"));
    String path =
        project.resolved().stream()
            .filter(jar -> !jar.contains("jspecify"))
            .map(jar -> repository.resolve(jar).toString())
            .collect(Collectors.joining(File.pathSeparator));
    Path sources = project.folder().resolve("src/main/java");
    var messages = new StringWriter();
    var out = new PrintWriter(messages);
    int exit =
        ToolProvider.findFirst("javac")
            .orElseThrow()
            .run(
                out,
                out,
                "-Xlint:all",
                "-XDrawDiagnostics",
                "-p",
                path,
                "-d",
                scratch.toString(),
                sources.resolve("module-info.java").toString(),
                sources.resolve("com/example/app/Main.java").toString());
    assertThat(exit).as(messages.toString()).isZero();
    // javac always names an incubator module, and core can use the Vector API.
    assertThat(messages.toString().lines().filter(line -> line.contains("compiler.warn")))
        .allMatch(line -> !name.equals("api-alone") && line.contains("incubating.modules"));
  }

  private Java run(String project, Launch launch) throws IOException, InterruptedException {
    String path = new Outside(project).path();
    return switch (launch) {
      case CLASS_PATH -> Java.run(scratch, "-cp", path, MAIN);
      case MODULE_PATH -> Java.run(scratch, "-p", path, "-m", "com.example.app/" + MAIN);
      case MODULE_PATH_WITH_VECTORS ->
          Java.run(
              scratch,
              "--add-modules=jdk.incubator.vector",
              "-p",
              path,
              "-m",
              "com.example.app/" + MAIN);
    };
  }

  private static List<String> artifacts(String project) throws IOException {
    return new Outside(project)
        .resolved().stream()
            .map(jar -> Path.of(jar).getParent().getParent().getFileName().toString())
            .toList();
  }

  private static List<String> with(List<String> list, String... more) {
    return Stream.concat(list.stream(), Stream.of(more)).toList();
  }

  enum Launch {
    CLASS_PATH,
    MODULE_PATH,
    MODULE_PATH_WITH_VECTORS
  }
}
