package org.dcadmm.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedOutputStream;
import java.io.BufferedReader;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.dcadmm.api.Matrix;

/** R's glmnet, in a process that holds the data and times each fit itself. */
final class GlmnetFitter implements Fitter {
  private final PrintStream requests;
  private final BufferedReader answers;

  GlmnetFitter(Classification data) {
    try (InputStream source = GlmnetFitter.class.getResourceAsStream("/glmnet.R")) {
      Path script = Fork.temporaryFile(".R");
      Files.copy(Objects.requireNonNull(source), script, StandardCopyOption.REPLACE_EXISTING);
      Process r =
          new ProcessBuilder("Rscript", script.toString(), write(data).toString())
              .redirectError(ProcessBuilder.Redirect.INHERIT)
              .start();
      requests = new PrintStream(r.getOutputStream(), true, UTF_8);
      answers = r.inputReader(UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException("R could not be started. Install R and its glmnet.", e);
    }
  }

  @Override
  public double[] fit(double tolerance) {
    return timed(tolerance).value();
  }

  @Override
  public Timed<double[]> timed(double tolerance) {
    requests.println(tolerance);
    String line =
        answers
            .lines()
            .findFirst()
            .orElseThrow(() -> new IllegalStateException("R ended. Its messages are above."));
    double[] numbers =
        Arrays.stream(line.strip().split(" ")).mapToDouble(Double::parseDouble).toArray();
    return new Timed<>(Arrays.copyOfRange(numbers, 2, numbers.length), numbers[0], numbers[1]);
  }

  /** Writes the sizes and θ, the labels, the entries and, if they are sparse, their places. */
  private static Path write(Classification data) throws IOException {
    Path file = Fork.temporaryFile(".bin");
    List<Matrix> features = data.shards().stream().map(Classification.Shard::features).toList();
    try (DataOutputStream out =
        new DataOutputStream(new BufferedOutputStream(Files.newOutputStream(file)))) {
      int entries = features.stream().mapToInt(a -> a.values().length).sum();
      write(out, data.samples(), data.features(), entries, data.theta());
      for (Classification.Shard shard : data.shards()) {
        write(out, shard.labels().values());
      }
      for (Matrix a : features) {
        write(out, a.values());
      }
      double rowBegins = 0;
      for (Matrix a : features) {
        for (int r = 0; a.isSparse() && r < a.rows(); r++, rowBegins += a.columns()) {
          for (int k = a.rowStart(r); k < a.rowStart(r + 1); k++) {
            write(out, rowBegins + a.column(r, k));
          }
        }
      }
    }
    return file;
  }

  private static void write(DataOutputStream out, double... numbers) throws IOException {
    for (double number : numbers) {
      out.writeDouble(number);
    }
  }
}
