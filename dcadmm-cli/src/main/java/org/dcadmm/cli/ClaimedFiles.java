package org.dcadmm.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.io.internal.output.AtomicFile;
import org.jspecify.annotations.Nullable;

/** The files of one run, checked before it starts so that no output overwrites another of them. */
final class ClaimedFiles {
  private final Map<Path, String> uses = new HashMap<>();

  /** Notes an input. */
  ClaimedFiles read(String what, Path file) {
    uses.put(resolved(file), what);
    return this;
  }

  ClaimedFiles read(String what, List<Path> files) {
    files.forEach(file -> read(what, file));
    return this;
  }

  /** Checks an output, if one was asked for. */
  void write(String option, @Nullable Path file) {
    if (file == null) {
      return;
    }
    AtomicFile.requireWritable(file, option);
    String other = uses.put(resolved(file), "the file of " + option);
    boolean device = Files.exists(file) && !Files.isRegularFile(file);
    if (other != null && !device) {
      throw new InvalidInputException(
          option + " " + file + " would overwrite " + other + ". Choose another path.");
    }
  }

  private static Path resolved(Path file) {
    try {
      return file.toRealPath();
    } catch (IOException absent) {
      return file.toAbsolutePath().normalize();
    }
  }
}
