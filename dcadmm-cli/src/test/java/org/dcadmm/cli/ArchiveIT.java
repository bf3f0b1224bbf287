package org.dcadmm.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.jar.JarFile;
import java.util.stream.Stream;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The archive that {@code mvn package} makes, away from the checkout. */
@Timeout(180)
@DisabledOnOs(OS.WINDOWS)
class ArchiveIT {
  // Java 17 archives no class from a jar whose path has a space. There our archive shows by a class
  // of the JDK that the JDK's own archive lacks.
  @ParameterizedTest
  @CsvSource({
    "tools, org.dcadmm.core.Solver picocli.CommandLine",
    "my tools, sun.reflect.annotation.AnnotationType"
  })
  void solvesQuietlyWithTheVectorApiAndItsClassArchive(
      String homeName, String archivedClasses, @TempDir Path folder) throws Exception {
    Path home = Files.createDirectory(folder.resolve(homeName));
    Launched.in(
            folder,
            Map.of(),
            "tar",
            "-xzf",
            System.getProperty("dist.archive"),
            "--strip-components=1",
            "-C",
            home)
        .finished()
        .exits(0);
    try (Stream<Path> jars = Files.list(home.resolve("lib"))) {
      assertThat(home.resolve("THIRD-PARTY.md"))
          .content()
          .contains(
              jars.map(jar -> jar.getFileName().toString())
                  .filter(name -> !name.startsWith("dcadmm"))
                  .map(name -> "`" + name.replaceFirst("-[0-9.]+jar$", "`"))
                  .toList());
    }
    try (Stream<Path> kit = Files.list(home.resolve("testkit"));
        JarFile jar = new JarFile(kit.findFirst().orElseThrow().toFile());
        JarFile command = new JarFile(home.resolve("lib/dcadmm.jar").toFile())) {
      assertThat(jar.getEntry("org/dcadmm/testkit/ObjectiveContract.class")).isNotNull();
      assertThat(command.getManifest().getMainAttributes().getValue("Class-Path"))
          .contains("dcadmm-core")
          .doesNotContain("testkit", "junit");
    }
    Path launcher = home.resolve("bin/dcadmm");
    Map<String, String> environment =
        Map.of(
            "JAVA_HOME",
            System.getProperty("java.home"),
            "DCADMM_OPTS",
            "-Xlog:class+load:file=classes.log");

    Run run =
        Launched.in(
                folder,
                environment,
                launcher,
                "solve",
                home.resolve("samples/beacon.json"),
                "--json")
            .finished()
            .exits(0);
    assertThat(run.err()).isEmpty();
    assertThat(run.numbers("x")).containsExactly(new double[] {3, 4}, within(1e-4));
    String classes = Files.readString(folder.resolve("classes.log"));
    assertThat(classes)
        .contains(
            Stream.of(archivedClasses.split(" "))
                .map(name -> " " + name + " source: shared objects file")
                .toList());
    assertThat(classes.lines().filter(line -> line.contains(" org.apache.pekko."))).isEmpty();

    assertThat(Launched.in(folder, environment, launcher, "--version").finished().out())
        .contains("with the Vector API");
  }
}
