package org.dcadmm.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.baselines.compare.Comparison;
import org.dcadmm.cli.report.ComparisonJson;
import org.dcadmm.cli.report.ComparisonTables;
import org.dcadmm.cli.report.Findings;
import org.dcadmm.cli.report.Subject;
import org.dcadmm.core.Faults;
import org.dcadmm.core.Network;
import org.dcadmm.core.Plugins;
import org.dcadmm.io.internal.input.Topology;
import org.dcadmm.io.internal.output.Text;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** What the commands that compare share: the budget, the seeds, the faults and where results go. */
final class ComparisonOptions {
  @Spec(Spec.Target.MIXEE)
  private CommandSpec spec = CommandSpec.create();

  @Mixin private FaultOptions faultOptions = new FaultOptions();

  @Option(
      names = "--rounds",
      paramLabel = "N",
      order = 41,
      description =
          "Give each run this many rounds. Default: 5000; 1000 in the logistic study's paper form; 100000 in average.")
  private @Nullable Integer rounds;

  @Option(
      names = "--seed",
      paramLabel = "S",
      order = 42,
      description = "Seed generated data, networks and faults. Default: 1.")
  private long seed = 1;

  @Option(
      names = "--seeds",
      paramLabel = "N",
      order = 43,
      description =
          "Repeat with N seeds for the network and the faults, and report medians. Default: 1.")
  private Integer seeds = 1;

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

  Faults faults() {
    return faultOptions.faults();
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
  int run(
      Plugins plugins,
      ClaimedFiles inputs,
      String list,
      Supplier<Subject> source,
      Function<Subject, Comparison> comparison) {
    if (seeds < 1) {
      throw new InvalidInputException("--seeds is " + seeds + ". Give at least 1.");
    }
    faultOptions.claim(inputs);
    ReportFolder report = new ReportFolder(folder, Invocation.of(spec), inputs);
    VectorModule.load();
    Consumer<String> progress = progress();
    Subject subject = source.get();
    return Interruption.guarding(
        interrupted -> {
          List<Comparison.Result> trials =
              comparison
                  .apply(subject)
                  .withRounds(subject.rounds())
                  .withPaperSettings(subject.paper())
                  .withFaults(faults())
                  .withPlugins(plugins)
                  .withProgress(progress)
                  .withCancellation(interrupted)
                  .repeat(list, seeds, other -> redrawn(subject.topology(), other));
          return trials.isEmpty()
              ? Exit.STOPPED_EARLY
              : deliver(new Findings(subject, trials), report);
        });
  }

  private static Network redrawn(Topology topology, long seed) {
    return Network.isGenerator(topology.name())
        ? Network.generate(topology.name(), topology.network().size(), seed)
        : topology.network();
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
    return findings.interrupted() ? Exit.STOPPED_EARLY : Exit.DONE;
  }
}
