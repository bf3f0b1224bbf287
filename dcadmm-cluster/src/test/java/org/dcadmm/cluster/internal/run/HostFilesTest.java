package org.dcadmm.cluster.internal.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.dcadmm.cluster.ThreadHosts.parts;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.dcadmm.cluster.SeededProblem;
import org.dcadmm.cluster.ThreadHosts;
import org.dcadmm.cluster.ThreadHosts.Part;
import org.dcadmm.core.Problem;
import org.dcadmm.core.Profile;
import org.dcadmm.core.Result;
import org.dcadmm.core.Settings;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What hosts leave on disk, and what a failing disk costs them. */
class HostFilesTest {
  private static final Problem QP = SeededProblem.QP.problem();
  private static final Settings SETTINGS =
      Settings.defaults().withProfile(Profile.ADMM).withTolerance(0).withMaxIterations(70);

  private final ThreadHosts threads = new ThreadHosts();
  private final List<Part> parts = parts(QP, SeededProblem.network(QP), 3, SETTINGS);
  @TempDir Path folder;

  @BeforeEach
  void save() {
    parts.forEach(part -> part.checkpoints = folder.resolve("saved").resolve(part.name));
  }

  @AfterEach
  void close() {
    threads.close();
  }

  /** A file takes the folder's place, as modes do not hold back a test that runs as root. */
  @ParameterizedTest
  @CsvSource({"h1/result, 70, 71", "h1, 70, 65", "h1, 3, 3"})
  void aFolderThatFailsCostsNeitherTheAnswerNorTheCommonCheckpoints(
      String failing, int iteration, int resumedFrom) throws IOException {
    Path place = folder.resolve("saved").resolve(failing);
    Path aside = folder.resolve("aside");
    parts.get(1).listener =
        reached -> {
          try {
            if (reached == iteration) {
              Files.move(place, aside);
              Files.createFile(place);
            }
          } catch (IOException e) {
            throw new UncheckedIOException(e);
          }
        };
    Result whole = SeededProblem.QP.inProcess(SETTINGS);
    threads.run(parts).forEach(result -> SeededProblem.assertSame(result, whole));

    Files.delete(place);
    Files.move(aside, place);
    List<Integer> iterations = new CopyOnWriteArrayList<>();
    parts.get(1).listener = iterations::add;
    parts.forEach(part -> part.settings = SETTINGS.withMaxIterations(72));
    Result longer = SeededProblem.QP.inProcess(SETTINGS.withMaxIterations(72));
    threads.run(parts).forEach(result -> SeededProblem.assertSame(result, longer));
    assertThat(iterations.get(0)).isGreaterThanOrEqualTo(resumedFrom);
  }

  @Test
  @DisabledOnOs(OS.WINDOWS)
  void onlyTheOwnerMayReadWhatIsSaved() throws IOException {
    Path own = Files.createDirectories(folder.resolve("saved/h0"));
    Files.setPosixFilePermissions(own, PosixFilePermissions.fromString("rwx------"));
    Files.setPosixFilePermissions(
        Files.createFile(own.resolve("checkpoint.tmp")),
        PosixFilePermissions.fromString("rw-r--r--"));
    parts.forEach(part -> part.settings = SETTINGS.withMaxIterations(2));
    parts.get(1).keeper =
        result -> {
          throw new IllegalStateException("killed, so that its result stays");
        };
    parts.stream().map(threads::start).toList().forEach(host -> host.handle((a, b) -> 0).join());
    try (Stream<Path> all = Files.walk(folder.resolve("saved")).skip(1)) {
      assertThat(all)
          .contains(folder.resolve("saved/h1/result/checkpoint-0000000001.bin"))
          .allSatisfy(
              path ->
                  assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(path)))
                      .as("%s", path)
                      .isEqualTo(Files.isDirectory(path) ? "rwx------" : "rw-------"));
    }
  }
}
