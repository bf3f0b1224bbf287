package org.dcadmm.cli;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.ToIntFunction;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.core.Plugins;
import org.dcadmm.core.SolveException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Where to look for plug-ins. */
final class PluginOptions {
  @Option(
      names = "--plugins",
      paramLabel = "DIR",
      order = 90,
      description = "Load plug-ins from the jars in this folder.")
  private @Nullable Path folder;

  /** Runs work with the plug-ins in reach, of the solver's own discovery too. */
  int with(ToIntFunction<Plugins> work) {
    if (folder == null) {
      return work.applyAsInt(Plugins.discover());
    }
    ClassLoader before = Thread.currentThread().getContextClassLoader();
    try (PluginFolder jars = PluginFolder.open(folder)) {
      Thread.currentThread().setContextClassLoader(jars.loader());
      jars.verify();
      return blaming(jars, work);
    } catch (IOException e) {
      throw new UncheckedIOException(
          "The plug-ins in " + folder + " cannot be read: " + e.getMessage() + ".", e);
    } finally {
      Thread.currentThread().setContextClassLoader(before);
    }
  }

  private static int blaming(PluginFolder jars, ToIntFunction<Plugins> work) {
    try {
      return work.applyAsInt(Plugins.discover(jars.loader()));
    } catch (InvalidInputException refusal) {
      throw refusal;
    } catch (RuntimeException | LinkageError failure) {
      Optional<Path> jar = jars.culprit(failure);
      if (jar.isEmpty()) {
        throw failure;
      }
      String reason =
          failure instanceof SolveException ? String.valueOf(failure.getMessage()) : failure + ".";
      throw new SolveException("The plug-in " + jar.get() + " failed: " + reason, failure);
    }
  }
}
