package org.dcadmm.cli;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Consumer;
import java.util.function.Function;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.cli.input.EarlierRun;
import org.dcadmm.cli.output.Trace;
import org.dcadmm.core.Progress;
import org.dcadmm.core.Settings;
import org.dcadmm.core.Solver;
import org.dcadmm.io.internal.input.LoadedProblem;
import org.dcadmm.io.internal.input.WarmStartFile;
import org.dcadmm.io.internal.output.AtomicFile;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Where a run starts from, and what it leaves behind as it goes. */
final class RunOptions {
  @Option(
      names = "--trace",
      paramLabel = "FILE",
      order = 52,
      description = "Write one CSV row for each iteration.")
  private @Nullable Path trace;

  @Option(
      names = "--warm-start",
      paramLabel = "FILE",
      order = 53,
      description = "Start from an earlier --out, duals included.")
  private @Nullable Path warmStart;

  @Option(
      names = "--checkpoint",
      paramLabel = "DIR",
      order = 54,
      description =
          "Save the state in this folder from time to time, and go on from it if it is there.")
  private @Nullable Path checkpoints;

  private @Nullable WarmStartFile stored;

  /** Refuses outputs that cannot be written. Only {@code --out} may replace the warm start. */
  void claim(ClaimedFiles files) {
    if (warmStart != null) {
      files.read("the warm start", warmStart);
    }
    files.write("--trace", trace);
    if (checkpoints != null) {
      requireWritableFolder(checkpoints);
    }
  }

  /** Returns a solver with the warm start and the checkpoints that were asked for. */
  Solver solver(Settings settings, LoadedProblem loaded) {
    Solver solver = Solver.with(settings);
    solver = warmStart == null ? solver : solver.withWarmStart(stored(warmStart).startFor(loaded));
    return checkpoints == null ? solver : solver.withCheckpoints(checkpoints);
  }

  /** Returns the run that this one goes on from, in so many processes if that is asked for. */
  EarlierRun earlier(Settings settings, OptionalInt processes) {
    return new EarlierRun(
        settings.profile(),
        () -> warmStart == null ? Optional.empty() : stored(warmStart).partition(),
        loaded -> checkpoints == null || SavedRuns.fit(checkpoints, loaded, settings, processes));
  }

  /** It is read once, since it may be a pipe. */
  private WarmStartFile stored(Path file) {
    if (stored == null) {
      stored = WarmStartFile.open(file);
    }
    return stored;
  }

  /** Runs work that is given the trace's listener, and keeps the trace unless the work fails. */
  <T> T tracing(LoadedProblem loaded, Function<Consumer<Progress>, T> work) {
    if (trace == null) {
      return work.apply(progress -> {});
    }
    try (AtomicFile file = AtomicFile.open(trace)) {
      T outcome =
          work.apply(new Trace(file.writer(), loaded.problem().names(), loaded::inOwnSense));
      file.commit();
      return outcome;
    } catch (IOException e) {
      throw new UncheckedIOException(
          "--trace " + trace + " cannot be written: " + e.getMessage() + ".", e);
    }
  }

  boolean isTracing() {
    return trace != null;
  }

  private static void requireWritableFolder(Path folder) {
    Path existing = folder.toAbsolutePath();
    while (existing != null && !Files.exists(existing)) {
      existing = existing.getParent();
    }
    if (existing == null || !Files.isDirectory(existing) || !Files.isWritable(existing)) {
      throw new InvalidInputException(
          "--checkpoint "
              + folder
              + " cannot be written: "
              + existing
              + " is not a writable folder. Choose another path.");
    }
  }
}
