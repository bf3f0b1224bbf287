package org.dcadmm.cli;

import java.io.Console;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import org.dcadmm.problems.internal.readers.OptionNames;
import picocli.CommandLine;

/** The entry point of the {@code dcadmm} command. */
public final class Main {
  /**
   * In the order of the help. Reading a command's options is slow, so only the one in use is made.
   */
  private static final List<String> COMMANDS =
      List.of(
          "solve",
          "predict",
          "check",
          "network",
          "plugins",
          "compare",
          "average",
          "study",
          "split",
          "node",
          "session",
          "completion");

  private Main() {}

  /** Runs one command and exits with its code. */
  public static void main(String[] arguments) {
    // Picocli would otherwise load these types to register converters that no option needs.
    System.setProperty("picocli.converters.excludes", "java.sql.*,java.time.*");
    String samples = System.getProperty("dcadmm.training");
    System.exit(
        samples != null
            ? TrainingRun.run(Path.of(samples))
            : run(writer(FileDescriptor.out), writer(FileDescriptor.err), arguments));
  }

  /** Runs one command and returns its exit code. */
  static int run(PrintWriter out, PrintWriter err, String... arguments) {
    OptionNames.useTheCommands();
    boolean named = arguments.length > 0 && COMMANDS.contains(arguments[0]);
    CommandLine command =
        commandLine(named ? List.of(arguments[0]) : COMMANDS).setOut(out).setErr(err);
    int code = Failures.execute(command, arguments);
    err.flush();
    return out.checkError()
        ? Failures.report(err, Exit.FAILED, "Standard output cannot be written.")
        : code;
  }

  /** Returns the parser of every command. */
  static CommandLine commandLine() {
    return commandLine(COMMANDS);
  }

  private static CommandLine commandLine(List<String> names) {
    CommandLine root = new CommandLine(new RootCommand());
    for (String name : names) {
      root.addSubcommand(command(name));
    }
    return Converters.of(root).setUsageHelpWidth(100).setUsageHelpLongOptionsMaxWidth(28);
  }

  private static Object command(String name) {
    return switch (name) {
      case "solve" -> new SolveCommand();
      case "predict" -> new PredictCommand();
      case "check" -> new CheckCommand();
      case "network" -> new NetworkCommand();
      case "plugins" -> new PluginsCommand();
      case "split" -> new SplitCommand();
      case "node" -> new NodeCommand();
      case "session" -> new SessionCommand();
      case "compare" -> new CompareCommand();
      case "average" -> new AverageCommand();
      case "study" -> new StudyCommand();
      case "completion" -> new CompletionCommand();
      default -> throw new IllegalArgumentException(name);
    };
  }

  /** Writes UTF-8 whatever the locale, except to a Windows console, which has its own code page. */
  private static PrintWriter writer(FileDescriptor descriptor) {
    Console console =
        System.getProperty("os.name", "").startsWith("Windows") ? System.console() : null;
    Charset charset = console != null ? console.charset() : StandardCharsets.UTF_8;
    return new PrintWriter(new OutputStreamWriter(new FileOutputStream(descriptor), charset), true);
  }
}
