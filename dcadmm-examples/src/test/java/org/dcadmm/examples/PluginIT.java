package org.dcadmm.examples;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.lang.module.ModuleDescriptor;
import java.lang.module.ModuleFinder;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The outside plug-in, under the kit and in the packaged command. */
class PluginIT {
  private static final Outside PLUGIN = new Outside("plugin");

  @TempDir static Path libraries;
  @TempDir Path scratch;
  private Path jar;

  @BeforeAll
  static void unpackTheCommand() throws IOException {
    try (FileSystem zip = FileSystems.newFileSystem(Path.of(System.getProperty("dist.archive")));
        Stream<Path> files = Files.walk(zip.getPath("/"))) {
      for (Path file : files.filter(path -> path.toString().endsWith(".jar")).toList()) {
        Files.copy(file, libraries.resolve(file.getFileName().toString()));
      }
    }
  }

  @BeforeEach
  void installThePlugin() throws IOException {
    jar =
        Files.copy(
            PLUGIN.jar(), Files.createDirectory(scratch.resolve("plugins")).resolve("gauges.jar"));
  }

  @Test
  void itHasNoParentAndNeedsTheApiAlone() throws IOException {
    assertThat(Files.readString(PLUGIN.folder().resolve("pom.xml"))).doesNotContain("<parent>");
    ModuleDescriptor module = ModuleFinder.of(jar).findAll().iterator().next().descriptor();
    assertThat(module.requires())
        .extracting(ModuleDescriptor.Requires::name)
        .containsExactlyInAnyOrder("java.base", "org.dcadmm.api");
    assertThat(module.provides()).hasSize(4);
  }

  /** Its objective offers only derivatives and its set no bounds, so O5, O6 and C4 are skipped. */
  @ParameterizedTest
  @CsvSource({
    "LogCosh, 10, 2",
    "Ascending, 6, 1",
    "MinMax, 8, 0",
    "Bytewise, 8, 0",
    "Halving, 4, 0"
  })
  void itPassedTheKit(String part, int rules, int skipped) throws IOException {
    Path report =
        PLUGIN.folder().resolve("target/surefire-reports/com.example.plugin." + part + "Test.txt");
    assertThat(Files.readString(report))
        .contains("run: " + rules + ", Failures: 0, Errors: 0, Skipped: " + skipped);
  }

  /** Each pool of readings is symmetric about its answer, and log cosh is even. */
  @Test
  void allFourPartsSolveAProblemFile() throws Exception {
    String json =
        solve("--profile", "paper", "--consensus", "min-max", "--schedule", "halving:3").output();
    assertThat(json).contains("\"solved\"", "\"min-max\"", "\"halving:3\"");
    assertThat(answer(json)).containsExactly(new double[] {1, 4, 4, 7}, within(1e-4));
  }

  @Test
  void theDefaultProfileSolvesItToo() throws Exception {
    assertThat(answer(solve("--consensus", "min-max").output()))
        .containsExactly(new double[] {1, 4, 4, 7}, within(1e-4));
  }

  @Test
  void theManualsPageOnCompressionShowsItsCodeAndWhatItsCommandPrints() throws Exception {
    String page = Files.readString(Path.of("../docs/plugins/compression.md")).replace("\r\n", "\n");
    assertThat(
            Files.readString(
                PLUGIN.folder().resolve("src/main/java/com/example/plugin/Bytewise.java")))
        .containsIgnoringWhitespaces(between(page, "```java\n", "```"));
    Path report = scratch.resolve("report");
    Stream<String> start =
        Stream.of(
            "-jar",
            libraries.resolve("dcadmm.jar").toString(),
            "average",
            "--plugins",
            jar.getParent().toString(),
            "--out",
            report.toString());
    Stream<String> options = Stream.of(between(page, "./dcadmm average ", " --plugins").split(" "));
    Java run = Java.run(scratch, Stream.concat(start, options).toArray(String[]::new));
    assertThat(run.output()).containsIgnoringWhitespaces(between(page, "```text\n", "```"));
    assertThat(Files.readString(report.resolve("bits.svg")))
        .contains(">bytewise<", ">epsilon<", ">quantised<", "class=\"band\"");
  }

  @Test
  void aTruncatedJarIsNamed() throws Exception {
    byte[] whole = Files.readAllBytes(jar);
    Files.write(jar, Arrays.copyOf(whole, whole.length / 2));
    assertRefused(jar.toString());
  }

  @Test
  void aJarThatLacksAProviderIsNamedWithIt() throws Exception {
    remove("HalvingProvider");
    assertRefused(jar.toString(), "com.example.plugin.HalvingProvider");
  }

  /** The provider loads, so this fault shows only when the solver makes its nodes. */
  @Test
  void aJarThatLacksAClassUsedLaterIsNamed() throws Exception {
    remove("MinMax$Node");
    Java run = solve("--consensus", "min-max");
    assertThat(run.exit()).isNotZero();
    assertThat(run.err()).contains(jar.toString(), "MinMax$Node").doesNotContain("\tat ");
  }

  private static String between(String text, String start, String end) {
    assertThat(text).contains(start);
    int from = text.indexOf(start) + start.length();
    return text.substring(from, text.indexOf(end, from));
  }

  private void remove(String className) throws IOException {
    try (FileSystem zip = FileSystems.newFileSystem(jar)) {
      Files.delete(zip.getPath("com/example/plugin/" + className + ".class"));
    }
  }

  private void assertRefused(String... words) throws Exception {
    Java run = solve();
    assertThat(run.exit()).as(run.err()).isEqualTo(2);
    assertThat(run.err()).contains(words).doesNotContain("\tat ");
  }

  private Java solve(String... options) throws IOException, InterruptedException {
    Stream<String> command =
        Stream.of(
            "-jar",
            libraries.resolve("dcadmm.jar").toString(),
            "solve",
            PLUGIN.folder().resolve("levels.yaml").toString(),
            "--plugins",
            jar.getParent().toString(),
            "--max-iterations",
            "20000",
            "--json");
    return Java.run(scratch, Stream.concat(command, Stream.of(options)).toArray(String[]::new));
  }

  private static double[] answer(String json) {
    Matcher x = Pattern.compile("\"x\"\\s*:\\s*\\[(.*?)]", Pattern.DOTALL).matcher(json);
    assertThat(x.find()).as(json).isTrue();
    return Arrays.stream(x.group(1).split(",", -1)).mapToDouble(Double::parseDouble).toArray();
  }
}
