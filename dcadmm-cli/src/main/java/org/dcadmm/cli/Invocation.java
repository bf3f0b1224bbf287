package org.dcadmm.cli;

import java.util.stream.Collectors;
import picocli.CommandLine.Model.CommandSpec;

/** The command as it was typed, for a report to show. */
final class Invocation {
  private Invocation() {}

  /** Returns a line that a POSIX shell reads back as the same arguments. */
  static String of(CommandSpec spec) {
    return spec.root().commandLine().getParseResult().originalArgs().stream()
        .map(word -> word.matches("[\\w./:,=+-]+") ? word : "'" + word.replace("'", "'\\''") + "'")
        .collect(Collectors.joining(" ", "dcadmm ", ""));
  }
}
