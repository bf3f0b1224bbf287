package org.dcadmm.benchmarks;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;
import org.dcadmm.problems.io.DataSet;

/** Reads data files of 50 features from the page cache, at two sizes and two lengths of number. */
final class ReadingSpeed {
  private static final int FEATURES = 50;

  private ReadingSpeed() {}

  static void run() throws IOException {
    for (String extension : List.of(".csv", ".libsvm")) {
      measure(extension, 300_000, false);
      measure(extension, 30_000, false);
      measure(extension, 100_000, true);
    }
  }

  private static void measure(String extension, int rows, boolean allDigits) throws IOException {
    Path file = Files.createTempFile("dcadmm-benchmarks", extension);
    try {
      write(file, rows, extension.equals(".libsvm"), allDigits);
      double megabytes = Files.size(file) / 1e6;
      Timed<Integer> run = Timed.median(5, () -> DataSet.read(file).features().rows());
      Out.line(
          "%s, %s: %d rows and %.0f MB at %.0f MB/s",
          extension,
          allDigits ? "all digits" : "5 decimals",
          run.value(),
          megabytes,
          megabytes / run.wall());
    } finally {
      Files.delete(file);
    }
  }

  private static void write(Path file, int rows, boolean indexed, boolean allDigits)
      throws IOException {
    SplittableRandom random = new SplittableRandom(1);
    try (Writer out = Files.newBufferedWriter(file)) {
      for (int r = 0; r < rows; r++) {
        String label = random.nextBoolean() ? "1" : "-1";
        StringBuilder line = new StringBuilder(indexed ? label : "");
        for (int j = 1; j <= FEATURES; j++) {
          double value =
              allDigits ? random.nextGaussian() : Math.rint(1e5 * random.nextGaussian()) / 1e5;
          line.append(indexed ? " " + j + ":" + value : value + ",");
        }
        out.append(line).append(indexed ? "" : label).append('\n');
      }
    }
  }
}
