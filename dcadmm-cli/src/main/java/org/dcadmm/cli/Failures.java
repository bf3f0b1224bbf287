package org.dcadmm.cli;

import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.core.SolveException;
import org.dcadmm.io.internal.output.Text;
import picocli.CommandLine;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.UnmatchedArgumentException;

/** Turns whatever goes wrong into one message and an exit code. */
final class Failures {
  private Failures() {}

  static int execute(CommandLine command, String... arguments) {
    try {
      return command
          .setParameterExceptionHandler((refusal, words) -> badOptions(refusal))
          .setExecutionExceptionHandler(
              (failure, failed, parsed) -> failed(failure, failed.getErr(), isVerbose(parsed)))
          .execute(arguments);
    } catch (VirtualMachineError | LinkageError e) {
      return failed(e, command.getErr(), Arrays.asList(arguments).contains("--verbose"));
    }
  }

  static int report(PrintWriter err, int code, String message) {
    err.println("dcadmm: " + Text.printable(message));
    return code;
  }

  private static int badOptions(ParameterException refusal) {
    CommandLine command = refusal.getCommandLine();
    String message = String.valueOf(refusal.getMessage());
    List<String> near =
        refusal instanceof UnmatchedArgumentException unknown
            ? unknown.getSuggestions()
            : List.of();
    return report(
        command.getErr(),
        Exit.BAD_INPUT,
        message
            + (message.endsWith(".") ? "" : ".")
            + (near.isEmpty() ? "" : " Did you mean " + String.join(" or ", near) + "?")
            + " See '"
            + command.getCommandSpec().qualifiedName()
            + " --help'.");
  }

  /** Returns what to tell the user of a failure that is not the JVM's. */
  static String explain(Throwable failure) {
    boolean explained =
        failure instanceof InvalidInputException
            || failure instanceof SolveException
            || failure instanceof UncheckedIOException;
    return explained
        ? String.valueOf(failure.getMessage())
        : "Unexpected failure: " + failure + ".";
  }

  private static int failed(Throwable failure, PrintWriter err, boolean verbose) {
    if (failure instanceof InvalidInputException) {
      return report(err, Exit.BAD_INPUT, String.valueOf(failure.getMessage()));
    }
    if (verbose) {
      failure.printStackTrace(err);
    }
    if (ranOutOfMemory(failure)) {
      long megabytes = Runtime.getRuntime().maxMemory() >> 20;
      return report(
          err,
          Exit.FAILED,
          "Java ran out of memory with a heap of "
              + megabytes
              + " MB. Give it more by setting the variable DCADMM_OPTS, for example to -Xmx"
              + (2 * megabytes / 1024 + 1)
              + "g.");
    }
    return report(err, Exit.FAILED, explain(failure) + (verbose ? "" : " --verbose shows where."));
  }

  private static boolean ranOutOfMemory(Throwable failure) {
    return Stream.iterate(failure, Objects::nonNull, Throwable::getCause)
        .limit(20)
        .anyMatch(OutOfMemoryError.class::isInstance);
  }

  private static boolean isVerbose(ParseResult parsed) {
    return parsed.hasMatchedOption("--verbose")
        || parsed.subcommands().stream().anyMatch(Failures::isVerbose);
  }
}
