package org.dcadmm.problems.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.SplittableRandom;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.api.Matrix;
import org.junit.jupiter.api.io.TempDir;

/** Gives tests files to read. */
public abstract class WithFiles {
  @TempDir Path folder;

  public Path file(String name, String text) {
    return file(name, text.getBytes(StandardCharsets.UTF_8));
  }

  Path file(String name, byte[] bytes) {
    try {
      // Some file systems flush to the disk when a file is overwritten, which is slow.
      Files.deleteIfExists(folder.resolve(name));
      return Files.write(folder.resolve(name), bytes);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static double[] cells(Matrix a) {
    return IntStream.range(0, a.rows() * a.columns())
        .mapToDouble(k -> a.get(k / a.columns(), k % a.columns()))
        .toArray();
  }

  public static void assertRefused(Runnable reading, String... words) {
    assertThatThrownBy(reading::run)
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContainingAll(words)
        .satisfies(refusal -> assertExplainsItsOptions(String.valueOf(refusal.getMessage())));
  }

  private static void assertExplainsItsOptions(String message) {
    Pattern.compile(" --[a-z][a-z0-9-]*")
        .matcher(message)
        .results()
        .forEach(
            option -> assertThat(message).containsPattern("In Java,.*" + option.group() + " is "));
  }

  /** Returns a value of any size, or zero with the given probability. */
  static double anyValue(SplittableRandom random, double zeros) {
    return random.nextDouble() < zeros
        ? 0
        : random.nextDouble(-1, 1) * Math.pow(10, random.nextInt(-20, 20));
  }
}
