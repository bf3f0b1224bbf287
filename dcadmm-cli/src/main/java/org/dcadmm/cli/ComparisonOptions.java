package org.dcadmm.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.baselines.compare.Comparison;
import org.dcadmm.cli.report.ComparisonJson;
import org.dcadmm.cli.report.ComparisonTables;
import org.dcadmm.cli.report.Findings;
import org.dcadmm.cli.report.Subject;
import org.dcadmm.core.Plugins;
import org.dcadmm.io.internal.output.Text;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/**
 * What {@code study} and {@code compare} share: which methods run, for how long, and where results
 * go.
 */
final class ComparisonOptions {
  @Spec(Spec.Target.MIXEE)
  private CommandSpec spec = CommandSpec.create();

  @Option(
      names = "--methods",
      paramLabel = "LIST",
      order = 40,
      description =
          "Names from 'dcadmm plugins', auto, newton, admm, paper or all, with commas between. A name with parameters, such as fdgd:step=0.002, is run as given and not tuned. Default: all for compare; a study has its own list.")
  private @Nullable String methods;

  @Option(
      names = "--rounds",
      paramLabel = "N",
      order = 41,
      description =
          "Give each run this many rounds. Default: 5000; 1000 in the logistic study's paper form.")
  private @Nullable Integer rounds;

  @Option(
      names = "--seed",
      paramLabel = "S",
      order = 42,
      description = "Seed generated data and networks. Default: 1.")
  private long seed = 1;

  @Option(
      names = "--json",
      order = 50,
      description = "Write JSON to standard output, in place of the summary.")
  private boolean json;

  @Option(
      names = "--out",
      paramLabel = "DIR",
      order = 51,
      description = "Write the page and the CSV files to this folder. Default: dcadmm-report.")
  private Path folder = Path.of("dcadmm-report");

  long seed() {
    return seed;
  }

  long rounds(long usual) {
    if (rounds != null && rounds < 1) {
      throw new InvalidInputException("--rounds is " + rounds + ". Give at least 1.");
    }
    return rounds != null ? rounds : usual;
  }

  /**
   * Checks the options, makes the subject, runs the comparison and reports; returns the exit code.
   */
  int run(Plugins plugins, ClaimedFiles inputs, String usualMethods, Supplier<Subject> source) {
    String list = methods != null ? methods : usualMethods;
    try {
      Comparison.methods(list, plugins);
    } catch (InvalidInputException e) {
      throw new InvalidInputException("--methods: " + e.getMessage(), e);
    }
    ReportFolder report = new ReportFolder(folder, Invocation.of(spec), inputs);
    VectorModule.load();
    Consumer<String> progress = progress();
    Subject subject = source.get();
    return Interruption.guarding(
        interrupted ->
            Comparison.on(subject.problem(), subject.topology().network())
                .withRounds(subject.rounds())
                .withPaperSettings(subject.paper())
                .withPlugins(plugins)
                .withProgress(progress)
                .withCancellation(interrupted)
                .run(list)
                .map(comparison -> deliver(new Findings(subject, comparison), report))
                .orElse(Exit.STOPPED_EARLY));
  }

  private Consumer<String> progress() {
    long began = System.nanoTime();
    PrintWriter err = spec.commandLine().getErr();
    return stage -> {
      long seconds = (System.nanoTime() - began) / 1_000_000_000;
      err.printf(Locale.ROOT, "%4d s  %s%n", seconds, Text.printable(stage));
      err.flush();
    };
  }

  /** Standard output comes first, so that a full disk does not lose the result. */
  private int deliver(Findings findings, ReportFolder report) {
    PrintWriter out = spec.commandLine().getOut();
    try {
      if (json) {
        ComparisonJson.of(findings).writeTo(out);
      } else {
        out.print(ComparisonTables.summary(findings));
      }
      out.flush();
      Path page = report.write(findings);
      spec.commandLine().getErr().println("The report is " + Text.printable(page.toString()));
    } catch (IOException e) {
      throw new UncheckedIOException(
          "--out " + folder + " cannot be written: " + e.getMessage() + ".", e);
    }
    return findings.comparison().interrupted() ? Exit.STOPPED_EARLY : Exit.DONE;
  }
}
