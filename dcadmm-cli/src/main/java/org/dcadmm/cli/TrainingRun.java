package org.dcadmm.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;

/** Solves the samples, so that the launcher can archive the classes that a real run will load. */
final class TrainingRun {
  private TrainingRun() {}

  static int run(Path samples) {
    PrintWriter nowhere = new PrintWriter(Writer.nullWriter());
    try (Stream<Path> files = Files.list(samples)) {
      for (Path sample : files.filter(Files::isRegularFile).sorted().toList()) {
        Main.run(nowhere, nowhere, "solve", sample.toString(), "--time-limit", "1");
        Main.run(
            nowhere,
            nowhere,
            "solve",
            sample.toString(),
            "--json",
            "--profile",
            "paper",
            "--max-iterations",
            "20");
      }
    } catch (IOException e) {
      return Exit.FAILED;
    }
    return Main.run(nowhere, nowhere, "solve", "--help");
  }
}
