package org.dcadmm.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.function.Supplier;
import org.dcadmm.cli.output.Summary;
import org.dcadmm.core.Result;
import org.dcadmm.io.internal.input.LoadedProblem;
import org.dcadmm.io.internal.output.AtomicFile;
import org.dcadmm.io.internal.output.Json;
import org.dcadmm.io.internal.output.ResultJson;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;
import picocli.CommandLine.Option;

/** Where a command's result goes, and in what form. */
final class ResultOptions {
  @Option(
      names = "--json",
      order = 50,
      description = "Write JSON to standard output, in place of the summary.")
  private boolean json;

  @Option(
      names = "--out",
      paramLabel = "FILE",
      order = 51,
      description = "Write JSON to this file as well.")
  private @Nullable Path file;

  /** Refuses an output that cannot be written or that another file of the run already is. */
  void claim(ClaimedFiles files) {
    files.write("--out", file);
  }

  /** Writes the result of a run, after any warnings about its fit. */
  void write(PrintWriter out, LoadedProblem loaded, Result result) {
    warn(loaded, result);
    write(out, () -> ResultJson.of(loaded, result), () -> Summary.of(loaded, result));
  }

  static void warn(LoadedProblem loaded, Result result) {
    loaded.origin().fit().stream()
        .flatMap(fit -> fit.warnings(result).stream())
        .forEach(warning -> LoggerFactory.getLogger(ResultOptions.class).warn("{}", warning));
  }

  /** Writes the result. Standard output comes first, so that a full disk does not lose it. */
  void write(PrintWriter out, Supplier<Json> result, Supplier<String> summary) {
    write(out, result, summary, file);
  }

  /** Prints what is no result, and so must not replace one in the file of --out. */
  void print(PrintWriter out, Supplier<Json> report, Supplier<String> summary) {
    write(out, report, summary, null);
  }

  private void write(
      PrintWriter out, Supplier<Json> result, Supplier<String> summary, @Nullable Path copy) {
    try {
      if (json) {
        result.get().writeTo(out);
      } else {
        out.print(summary.get());
      }
      out.flush();
      if (copy != null) {
        try (AtomicFile saved = AtomicFile.open(copy)) {
          result.get().writeTo(saved.writer());
          saved.commit();
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException(
          "--out " + copy + " cannot be written: " + e.getMessage() + ".", e);
    }
  }
}
