package org.dcadmm.cli;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.dcadmm.cli.report.SolvePage;
import org.dcadmm.cluster.internal.run.HostRun;
import org.dcadmm.cluster.internal.run.Observer;
import org.dcadmm.core.Progress;
import org.dcadmm.core.Result;
import org.dcadmm.io.internal.input.LoadedProblem;
import org.dcadmm.io.internal.output.AtomicFile;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The page of one solve. */
final class ReportOptions {
  @Spec(Spec.Target.MIXEE)
  private CommandSpec spec = CommandSpec.create();

  @Option(
      names = "--report",
      paramLabel = "FILE",
      order = 52,
      description =
          "Write an HTML page with the answer, the network's traffic and the convergence.")
  private @Nullable Path file;

  private @Nullable SolvePage page;

  void claim(ClaimedFiles files) {
    files.write("--report", file);
    page = file == null ? null : new SolvePage();
  }

  /** Returns a listener that also feeds the page. */
  Consumer<Progress> listening(Consumer<Progress> other) {
    return page == null ? other : other.andThen(page);
  }

  /** Feeds the page from a host. */
  void observe(HostRun run) {
    SolvePage fed = page;
    if (fed != null) {
      run.observedBy(
          new Observer() {
            @Override
            public void iterated(Supplier<Progress> progress) {
              fed.accept(progress.get());
            }
          });
    }
  }

  boolean isWanted() {
    return page != null;
  }

  void write(LoadedProblem loaded, Result result) {
    if (file == null || page == null) {
      return;
    }
    try (AtomicFile saved = AtomicFile.open(file)) {
      saved.writer().write(page.html(loaded, result, Invocation.of(spec)));
      saved.commit();
    } catch (IOException e) {
      throw new UncheckedIOException(
          "--report " + file + " cannot be written: " + e.getMessage() + ".", e);
    }
  }
}
