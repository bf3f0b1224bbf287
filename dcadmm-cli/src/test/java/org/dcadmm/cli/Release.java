package org.dcadmm.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** The files that release 0.1.0 stored. The script beside them says how. */
final class Release {
  static final Path FILES = Path.of("src", "test", "resources", "release-0.1.0");

  private Release() {}

  static Run result(String file) throws IOException {
    return new Run(0, Files.readString(FILES.resolve(file)), "");
  }

  /** Copies a folder to a new place, since a run writes to it. */
  static Path copy(String folder, Path target) throws IOException {
    return copy(FILES.resolve(folder), target);
  }

  static Path copy(Path source, Path target) throws IOException {
    try (Stream<Path> files = Files.walk(source)) {
      for (Path file : files.toList()) {
        Files.copy(file, target.resolve(source.relativize(file)));
      }
    }
    return target;
  }

  /** Asserts that a run is one iteration on from a stored one, with its counters and its duals. */
  static void assertOneIterationOn(Run stored, Run resumed) {
    assertThat(resumed.number("iterations")).isEqualTo(stored.number("iterations") + 1);
    for (String counter : List.of("rounds", "messages", "numbersSent")) {
      assertThat(resumed.number(counter)).as(counter).isGreaterThan(stored.number(counter));
    }
    // In the release, one iteration from the stored x alone left over 300 times the residual.
    assertThat(worstResidual(resumed)).isLessThan(10 * worstResidual(stored));
  }

  private static double worstResidual(Run run) {
    return Stream.of("primalResidual", "dualResidual", "dualityGap")
        .mapToDouble(run::number)
        .max()
        .orElseThrow();
  }
}
