package org.dcadmm.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.FileTime;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** The launcher in the project's root, with a stand-in for Maven that only counts its builds. */
@Timeout(120)
@DisabledOnOs(OS.WINDOWS)
class LauncherTest {
  /** The "program" that it builds prints its source and its arguments. */
  private static final String MAVEN =
      """
      #!/bin/sh
      echo built >>builds.txt
      echo "chatter from Maven"
      grep -q broken dcadmm-cli/src/main/source && exit 1
      bin=dcadmm-cli/target/launcher/a/b/bin
      mkdir -p $bin
      printf '#!/bin/sh\\nprintf "%%s|" %s "$@"; exit 3' "$(cat dcadmm-cli/src/main/source)" >$bin/dcadmm
      chmod +x $bin/dcadmm
      """;

  @TempDir Path folder;
  private Path checkout;
  private Path link;

  @BeforeEach
  void layOutACheckout() throws IOException {
    checkout = folder.resolve("my checkout");
    for (String part : List.of(".mvn", "samples", "dcadmm-cli/src/main", "dcadmm-cli/src/dist")) {
      Files.createDirectories(checkout.resolve(part));
    }
    Run.write(checkout, "pom.xml", "");
    Run.write(checkout, "dcadmm-cli/pom.xml", "");
    Run.write(checkout, "dcadmm-cli/src/main/source", "first");
    Files.copy(
        Path.of("../dcadmm"), checkout.resolve("dcadmm"), StandardCopyOption.COPY_ATTRIBUTES);
    assertThat(Run.write(folder, "mvn", MAVEN).toFile().setExecutable(true)).isTrue();
    link = Files.createSymbolicLink(folder.resolve("link"), Path.of("my checkout/dcadmm"));
  }

  private Launched start() throws IOException {
    return Launched.in(
        folder, Map.of("PATH", folder + ":" + System.getenv("PATH")), link, "a b", "*");
  }

  /** Makes the last build older than any edit, however coarse the file system's clock. */
  private void edit(String source) throws IOException {
    Files.setLastModifiedTime(checkout.resolve("target/launcher/current"), FileTime.fromMillis(0));
    Run.write(checkout, "dcadmm-cli/src/main/source", source);
  }

  @Test
  void buildsOnceForTwoStartsAndAgainOnlyWhenTheSourcesDiffer() throws Exception {
    for (Launched launched : List.of(start(), start())) {
      assertThat(launched.finished().exits(3).out()).isEqualTo("first|a b|*|");
    }
    edit("first");
    assertThat(start().finished().err()).isEmpty();
    assertThat(checkout.resolve("builds.txt")).content().hasLineCount(1);
    edit("second");
    assertThat(start().finished().out()).startsWith("second|");
  }

  @Test
  void aFailedBuildNeverRunsTheOldProgram() throws Exception {
    start().finished().exits(3);
    edit("broken");
    for (int attempt = 0; attempt < 2; attempt++) {
      Run run = start().finished().exits(1);
      assertThat(run.out()).isEmpty();
      assertThat(run.err()).contains("chatter from Maven", "The build failed");
    }
  }

  @Test
  void takesOverTheLockOfAProcessThatDied() throws Exception {
    Launched dead = Launched.in(folder, Map.of(), "true");
    dead.finished();
    Files.createSymbolicLink(
        Files.createDirectories(checkout.resolve("target/launcher")).resolve("lock"),
        Path.of("" + dead.process().pid()));
    start().finished().exits(3);
  }
}
