package org.dcadmm.cli;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.dcadmm.cli.input.TableOptions;
import org.dcadmm.cli.output.Csv;
import org.dcadmm.io.StoredFit;
import org.dcadmm.io.internal.input.Pipes;
import org.dcadmm.io.internal.output.AtomicFile;
import org.dcadmm.io.internal.workbook.Workbook;
import org.dcadmm.problems.io.DataSet;
import org.dcadmm.problems.io.LinearModel.Prediction;
import org.dcadmm.problems.io.Loss;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code dcadmm predict}. */
@Command(
    name = "predict",
    description = "Apply a fit to new rows, and write a line of CSV for each.",
    footer = {
      "",
      "Example:",
      "  dcadmm solve samples/rents.csv --intercept --out fit.json",
      "  dcadmm predict fit.json samples/rents.csv --keep rent",
      "",
      "Exit codes:",
      "  0 done; 1 failed; 2 bad input"
    })
final class PredictCommand extends Subcommand {
  @Parameters(index = "0", paramLabel = "RESULT", description = "The JSON result of a fit.")
  private Path result = Path.of("");

  @Parameters(
      index = "1",
      paramLabel = "FILE",
      description = "The new rows. Columns and categories are matched by name; others are ignored.")
  private Path rows = Path.of("");

  @Option(
      names = "--keep",
      paramLabel = "COLUMNS",
      split = ",",
      hideParamSyntax = true,
      order = 1,
      description = "Copy these columns, such as an id, to the output as text.")
  private List<String> kept = new ArrayList<>();

  @Option(
      names = "--skip-incomplete",
      order = 2,
      description = "Leave a row with a missing value without a prediction, rather than refuse it.")
  private boolean skipIncomplete;

  @Option(
      names = "--out",
      paramLabel = "FILE",
      order = 51,
      description = "Write to this file, in place of standard output.")
  private @Nullable Path file;

  @Mixin private TableOptions table = new TableOptions();

  @Override
  int run() {
    new ClaimedFiles().read("the result", result).read("the new rows", rows).write("--out", file);
    StoredFit fit = StoredFit.read(result);
    List<Prediction> predictions = Pipes.read(rows, source -> predict(fit, source));
    Loss loss = fit.model().fit().loss();
    try {
      if (file == null) {
        write(out(), loss, predictions);
        out().flush();
      } else {
        try (AtomicFile saved = AtomicFile.open(file)) {
          write(saved.writer(), loss, predictions);
          saved.commit();
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException(
          "--out " + file + " cannot be written: " + e.getMessage() + ".", e);
    }
    return 0;
  }

  private List<Prediction> predict(StoredFit fit, Path source) {
    table.requireSuited(source, Workbook.formatOf(source));
    return fit.predict(
        source, table.addedTo(DataSet.Options.defaults().withSkipIncomplete(skipIncomplete)), kept);
  }

  private void write(Writer out, Loss loss, List<Prediction> predictions) throws IOException {
    String figures =
        switch (loss) {
          case LOGISTIC -> "probability,class";
          case HINGE -> "score,class";
          case POISSON -> "mean";
          case COX -> "relativeHazard";
          case SQUARES, HUBER -> "prediction";
        };
    out.write(line("row", kept, figures));
    for (int r = 0; r < predictions.size(); r++) {
      Prediction one = predictions.get(r);
      String label =
          loss.classifies() ? "," + one.label().map(PredictCommand::cell).orElse("") : "";
      out.write(line(String.valueOf(r + 1), one.kept(), Csv.number(one.mean()) + label));
    }
  }

  private static String line(String row, List<String> texts, String figures) {
    Stream<String> cells = texts.stream().map(text -> "," + cell(text));
    return row + String.join("", cells.toList()) + "," + figures + "\n";
  }

  /** A negative number, such as the class −1, is no formula and must not get an apostrophe. */
  private static String cell(String text) {
    return text.matches("-\\d+(\\.\\d+)?") ? '"' + text + '"' : Csv.text(text);
  }
}
