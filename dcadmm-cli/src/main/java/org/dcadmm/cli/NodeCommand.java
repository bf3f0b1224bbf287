package org.dcadmm.cli;

import java.io.FileDescriptor;
import java.io.SyncFailedException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Function;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.cli.input.HostData;
import org.dcadmm.cli.output.HostProgress;
import org.dcadmm.cli.output.TerminalLine;
import org.dcadmm.cluster.Host;
import org.dcadmm.cluster.internal.run.HostRun;
import org.dcadmm.core.Plugins;
import org.dcadmm.core.Problem;
import org.dcadmm.core.Result;
import org.dcadmm.core.SolveException;
import org.dcadmm.io.internal.input.HostProblem;
import org.dcadmm.io.internal.input.LoadedProblem;
import org.dcadmm.io.internal.input.ProblemFile;
import org.dcadmm.io.internal.input.WarmStartFile;
import org.dcadmm.problems.model.Model;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code dcadmm node}. */
@Command(
    name = "node",
    description = "Run one host's agents, with the other hosts. Options prevail over host.yaml.",
    footer = {
      "",
      "Examples:",
      "  dcadmm node samples/sites/north.yaml --dry-run",
      "  dcadmm node hosts/host-1 --json",
      "",
      "Exit codes:",
      "  0 solved; 1 failed or a host was lost; 2 bad input; 3 infeasible or unbounded; 4 stopped early"
    })
final class NodeCommand extends Subcommand {
  @Spec private CommandSpec command = CommandSpec.create();

  @Parameters(paramLabel = "FOLDER", description = "The host's folder, or its host.yaml.")
  private Path folder = Path.of("");

  @Option(
      names = "--dry-run",
      order = 0,
      description =
          "Print what this host would send and what its rules say. Opens no connection and writes no file.")
  private boolean dryRun;

  @Option(
      names = "--session",
      order = 0,
      description =
          "Stay, and answer requests as 'dcadmm session' does. A solve begins when all hosts have asked for it.")
  private boolean session;

  @Option(
      names = "--insecure",
      order = 1,
      description =
          "Allow addresses beyond loopback without TLS. Whoever reaches one can read or steer the run.")
  private boolean insecure;

  @Option(
      names = "--timeout",
      paramLabel = "SECONDS",
      order = 2,
      description = "Give up on a host that is silent for this long. Default: 60.")
  private @Nullable Integer timeout;

  @Option(
      names = "--warm-start",
      paramLabel = "FILE",
      order = 53,
      description = "Start from this host's earlier --out, as every host must then do.")
  private @Nullable Path warmStart;

  @Option(
      names = "--checkpoint",
      paramLabel = "DIR",
      order = 54,
      description = "Keep this host's checkpoints in this folder.")
  private @Nullable Path checkpoints;

  /** Read through the command's model, to be laid over the file's settings. */
  @Mixin SolverOptions solverOptions = new SolverOptions();

  @Mixin private ResultOptions resultOptions = new ResultOptions();
  @Mixin private ReportOptions reportOptions = new ReportOptions();
  @Mixin private PluginOptions pluginOptions = new PluginOptions();

  @Override
  int run() {
    HostFile config = new HostFile(folder);
    ClaimedFiles files =
        new ClaimedFiles()
            .read("the host file", config.file())
            .read("the problem", config.problemFile());
    resultOptions.claim(files);
    reportOptions.claim(files);
    VectorModule.load();
    return pluginOptions.with(plugins -> session ? serve(config, plugins) : run(config, plugins));
  }

  private int serve(HostFile config, Plugins plugins) {
    for (String option : List.of("--dry-run", "--warm-start", "--out", "--report")) {
      if (command.commandLine().getParseResult().hasMatchedOption(option)) {
        throw new InvalidInputException(
            option + " is for one solve, and cannot go with --session. Leave one out.");
      }
    }
    return SessionProtocol.serve(
        out(),
        stopped ->
            new HostService(
                config,
                HostSettings.given(command),
                host -> withOptions(host).withCancellation(stopped),
                plugins));
  }

  private int run(HostFile config, Plugins plugins) {
    Optional<HostData> data = config.data();
    Function<Problem, Host> hosting =
        problem -> withOptions(config.host(problem, HostSettings.given(command), plugins));
    Optional<ProblemFile> document =
        data.isPresent()
            ? Optional.empty()
            : Optional.of(HostProblem.open(config.problemFile(), plugins));
    Host first =
        data.isPresent()
            ? hosting.apply(data.get().placeholder())
            : started(hosting.apply(document.orElseThrow().part()));
    if (dryRun) {
      DryRun report = new DryRun(first, data);
      resultOptions.print(out(), report::json, report::text);
      data.ifPresent(HostData::throwOwnRefusal);
      return Exit.DONE;
    }
    Optional<Model> byName = document.flatMap(file -> file.origin().byName());
    AtomicReference<LoadedProblem> loaded = new AtomicReference<>(config.loaded(first, byName));
    Optional<ParentProcess> parent = ParentProcess.asked();
    boolean shown = TerminalLine.isAvailable() && !verbose() && parent.isEmpty();
    HostProgress progress = new HostProgress(err());
    Consumer<Result> keeper =
        parent.isPresent()
            ? parent.get()::write
            : result -> {
              LoadedProblem part = Objects.requireNonNull(loaded.get());
              progress.close();
              LoadedProblem whole = data.map(own -> own.addedTo(part)).orElse(part);
              resultOptions.write(out(), whole, result);
              secureStandardOutput();
              reportOptions.write(whole, result);
            };
    return Interruption.guarding(
        signalled -> {
          BooleanSupplier cancelled =
              () -> signalled.getAsBoolean() || parent.filter(ParentProcess::hasEnded).isPresent();
          Function<Problem, Host> settled =
              problem -> {
                Host host = started(hosting.apply(problem));
                loaded.set(config.loaded(host, byName));
                return host.withCancellation(cancelled);
              };
          Host host = first.withCancellation(cancelled);
          HostRun run =
              data.map(own -> own.run(host, config.hosts(), settled))
                  .orElseGet(() -> new HostRun(host));
          run.resumedBy(parent.isPresent() ? "" : Invocation.of(command));
          reportOptions.observe(run);
          try (progress) {
            return Exit.of((shown ? run.observedBy(progress) : run).run(keeper).status());
          } catch (InvalidInputException | SolveException told) {
            data.ifPresent(HostData::throwOwnRefusal);
            throw told;
          }
        });
  }

  private Host started(Host host) {
    return warmStart == null
        ? host
        : host.withWarmStart(WarmStartFile.read(warmStart, host.problem()));
  }

  /** The host's stored result is dropped next, and standard output may be its only other copy. */
  private void secureStandardOutput() {
    if (out().checkError()) {
      throw new SolveException(
          "The result did not reach standard output. A host with checkpoints gives it when run again.");
    }
    try {
      FileDescriptor.out.sync();
    } catch (SyncFailedException notAFile) {
      // A terminal or a pipe has no disk behind it.
    }
  }

  private Host withOptions(Host configured) {
    Host host = insecure ? configured.withInsecureNetwork() : configured;
    host = timeout == null ? host : host.withTimeout(Duration.ofSeconds(timeout));
    host = checkpoints == null ? host : host.withCheckpoints(checkpoints);
    return verbose()
        ? host.withListener(iteration -> err().println("Iteration " + iteration))
        : host;
  }
}
