package org.dcadmm.examples;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.spi.ToolProvider;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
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
    assertThat(artifacts("io-alone"))
        .contains("dcadmm-consensus")
        .noneMatch(name -> name.matches("picocli|pekko.*|logback.*|slf4j-(?!api).*"));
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
  void problemsAreFoundByNameAndAModelTakesTheUsersOwnParts(Launch launch) throws Exception {
    assertThat(run("problems", launch).output().lines())
        .containsExactly("SOLVED 0.600 0.800", "SOLVED 1.693 4.000");
  }

  /** The table's best slope is 2, which leaves residuals of 2 and -2. */
  @ParameterizedTest
  @EnumSource(names = {"CLASS_PATH", "MODULE_PATH"})
  void ioAloneSolvesEachKindOfFile(Launch launch) throws Exception {
    Path table = Files.writeString(scratch.resolve("t.csv"), "a,y\n1,4\n1,0\n2.5,5\n");
    Java run =
        run(
            "io-alone",
            launch,
            "../samples/workshop.mps",
            "../samples/valley.m",
            table.toString(),
            "../samples/dispatch.yaml",
            workbook().toString());
    assertThat(run.output().lines())
        .containsExactly("SOLVED 2250", "SOLVED 4800", "SOLVED 4", "SOLVED 7925", "SOLVED 4");
  }

  /** Returns the same table. Its reader has the most modules to find. */
  private Path workbook() throws IOException {
    String rows = "<row r='%1$d'><c r='A%1$d'><v>%2$s</v></c><c r='B%1$d'><v>%3$s</v></c></row>";
    Map<String, String> parts =
        Map.of(
            "[Content_Types].xml",
                "<Types><Override PartName='/xl/workbook.xml' ContentType='application/vnd.openxmlformats-officedocument.spreadsheetml.sheet.main+xml'/></Types>",
            "xl/workbook.xml",
                "<workbook xmlns:r='http://schemas.openxmlformats.org/officeDocument/2006/relationships'><sheets><sheet name='Data' sheetId='1' r:id='s'/></sheets></workbook>",
            "xl/_rels/workbook.xml.rels",
                "<Relationships><Relationship Id='s' Target='worksheets/sheet1.xml'/></Relationships>",
            "xl/worksheets/sheet1.xml",
                "<worksheet><sheetData>"
                    + rows.formatted(1, 1, 4)
                    + rows.formatted(2, 1, 0)
                    + rows.formatted(3, 2.5, 5)
                    + "</sheetData></worksheet>");
    Path file = scratch.resolve("t.xlsx");
    try (var zip = new ZipOutputStream(Files.newOutputStream(file))) {
      for (Map.Entry<String, String> part : parts.entrySet()) {
        zip.putNextEntry(new ZipEntry(part.getKey()));
        zip.write(part.getValue().getBytes(StandardCharsets.UTF_8));
      }
    }
    return file;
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
  @ValueSource(strings = {"api-alone", "core-alone", "core-with-consensus", "problems", "io-alone"})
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

  private Java run(String project, Launch launch, String... arguments)
      throws IOException, InterruptedException {
    String path = new Outside(project).path();
    Stream<String> start =
        switch (launch) {
          case CLASS_PATH -> Stream.of("-cp", path, MAIN);
          case MODULE_PATH -> Stream.of("-p", path, "-m", "com.example.app/" + MAIN);
          case MODULE_PATH_WITH_VECTORS ->
              Stream.of(
                  "--add-modules=jdk.incubator.vector",
                  "-p",
                  path,
                  "-m",
                  "com.example.app/" + MAIN);
        };
    return Java.run(scratch, Stream.concat(start, Stream.of(arguments)).toArray(String[]::new));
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
