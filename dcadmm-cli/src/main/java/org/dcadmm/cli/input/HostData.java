package org.dcadmm.cli.input;

import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.cluster.Host;
import org.dcadmm.cluster.internal.run.HostRun;
import org.dcadmm.core.Agent;
import org.dcadmm.core.Problem;
import org.dcadmm.io.internal.input.DataFit;
import org.dcadmm.io.internal.input.LoadedProblem;
import org.dcadmm.io.internal.input.LoadedProblem.Origin;
import org.dcadmm.io.internal.input.Pipes;
import org.dcadmm.io.internal.output.Text;
import org.dcadmm.io.internal.workbook.Workbook;
import org.dcadmm.problems.internal.readers.ReaderAccess;
import org.dcadmm.problems.io.DataSet;
import org.dcadmm.problems.io.LinearModel;
import org.dcadmm.problems.io.Loss;
import org.dcadmm.problems.io.Site;
import org.jspecify.annotations.Nullable;

/** A host's own table, which becomes a problem once every host has described its own. */
public final class HostData {
  private final DataOptions options;
  private final Site site;
  private List<String> sites = List.of();
  private @Nullable LinearModel model;
  private double saturatedLoss = Double.NaN;

  /** Reads the table. */
  public HostData(String host, Path file, DataOptions options) {
    this.options = options;
    site =
        Pipes.read(
            file,
            source -> options.readSite(host, source, Workbook.formatOf(source), options.reading()));
  }

  /**
   * Prepares the run of one of these hosts.
   *
   * @param host has the {@link #placeholder}
   * @param hosting makes the same host with its real problem
   */
  public HostRun run(Host host, List<String> hosts, Function<Problem, Host> hosting) {
    var run = new HostRun(host, description(), all -> hosting.apply(settle(hosts, all)));
    return options.loss().equals(Optional.of(Loss.POISSON))
        ? run.summing(site.saturatedLoss(Loss.POISSON), total -> saturatedLoss = total)
        : run;
  }

  /** Returns a line with the options that all hosts must share, and the table's description. */
  private byte[] description() {
    // Until the hosts have settled the loss, it may be one with classes.
    byte[] rest = site.description(options.loss().orElse(Loss.LOGISTIC));
    byte[] line = (sharedOptions() + "\n").getBytes(StandardCharsets.US_ASCII);
    byte[] both = Arrays.copyOf(line, line.length + rest.length);
    System.arraycopy(rest, 0, both, line.length, rest.length);
    return both;
  }

  private String sharedOptions() {
    DataSet.Fit fit = options.fit(() -> Loss.SQUARES);
    return "{loss: %s, l1: %s, l2: %s, intercept: %s}"
        .formatted(
            options.loss().map(Text::word).orElse("not stated"),
            Text.number(fit.l1(), 15),
            Text.number(fit.l2(), 15),
            fit.intercept());
  }

  /** Returns a problem that has this host's agent, for use until the hosts have met. */
  public Problem placeholder() {
    return Problem.of(1, Agent.named(site.name()));
  }

  /** Returns this host's problem, given the {@link #description} of each of these hosts. */
  private Problem settle(List<String> hosts, List<byte[]> descriptions) {
    List<byte[]> tables = new ArrayList<>();
    for (int h = 0; h < hosts.size(); h++) {
      byte[] bytes = descriptions.get(h);
      String line = new String(bytes, StandardCharsets.US_ASCII).split("\n", 2)[0];
      if (line.length() >= bytes.length) {
        throw new InvalidInputException(
            "Host '%s' has a problem file, but host '%s' has 'data'. Give every host 'data'."
                .formatted(hosts.get(h), site.name()));
      } else if (!line.equals(sharedOptions())) {
        throw new InvalidInputException(
            "The model of host '%s' has %s, but that of host '%s' has %s. Make these the same on every host."
                .formatted(hosts.get(h), Text.printable(line), site.name(), sharedOptions()));
      }
      tables.add(Arrays.copyOfRange(bytes, line.length() + 1, bytes.length));
    }
    sites = hosts;
    model =
        LinearModel.fromDescriptions(
            tables, options.fit(() -> ReaderAccess.get().defaultLoss(tables)));
    return model.problem(List.of(site));
  }

  /** Adds the fit to what a host has to say of itself, if the hosts got as far as a model. */
  public LoadedProblem addedTo(LoadedProblem host) {
    if (model == null) {
      return host;
    }
    Origin fit = new DataFit(model, saturatedLoss).origin(List.of(site), sites, options.reading());
    Map<String, Object> settings = new LinkedHashMap<>(fit.settings());
    settings.putAll(host.origin().settings());
    return new LoadedProblem(
        host.file(),
        host.problem(),
        host.topology(),
        new Origin(
            false,
            Optional.empty(),
            settings,
            Stream.concat(host.origin().notes().stream(), fit.notes().stream()).toList(),
            fit.fit()));
  }
}
