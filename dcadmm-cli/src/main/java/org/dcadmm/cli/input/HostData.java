package org.dcadmm.cli.input;

import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.cluster.Host;
import org.dcadmm.cluster.internal.run.HostRun;
import org.dcadmm.cluster.internal.run.Job;
import org.dcadmm.cluster.internal.run.Posing;
import org.dcadmm.core.Agent;
import org.dcadmm.core.Problem;
import org.dcadmm.core.Result;
import org.dcadmm.core.Status;
import org.dcadmm.io.internal.input.DataFit;
import org.dcadmm.io.internal.input.LoadedProblem;
import org.dcadmm.io.internal.input.LoadedProblem.Origin;
import org.dcadmm.io.internal.input.Pipes;
import org.dcadmm.io.internal.output.Text;
import org.dcadmm.io.internal.workbook.Workbook;
import org.dcadmm.problems.internal.readers.Census;
import org.dcadmm.problems.internal.readers.ReaderAccess;
import org.dcadmm.problems.io.DataSet;
import org.dcadmm.problems.io.Estimates;
import org.dcadmm.problems.io.LinearModel;
import org.dcadmm.problems.io.Loss;
import org.dcadmm.problems.io.Site;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** A host's own table, which becomes a problem once every host has described its own. */
public final class HostData {
  private static final String DECLINES = "declines: ";

  private final DataOptions options;
  private final Site site;
  private Disclosure disclosure;
  private Optional<InvalidInputException> ownRefusal;
  private List<String> sites = List.of();
  private @Nullable LinearModel model;
  private Optional<Estimates> table = Optional.empty();

  /** Reads the table, and applies the rules to it. */
  public HostData(String host, Path file, DataOptions options, DisclosureRules rules) {
    this.options = options;
    site =
        Pipes.read(
            file,
            source -> options.readSite(host, source, Workbook.formatOf(source), options.reading()));
    ReaderAccess access = ReaderAccess.get();
    Census census = access.census(site, options.fit(this::describedLoss));
    disclosure =
        new Disclosure(
            rules, census, access.described(site, describedLoss()), census.coefficients());
    ownRefusal = disclosure.refusal();
  }

  /** Returns the decision as far as it can be made before the hosts meet. */
  public Disclosure disclosure() {
    return disclosure;
  }

  /** Returns what the user should know before anything is sent. */
  public List<String> warnings(boolean masked) {
    return Stream.of(disclosure.leniency(), disclosure.constantColumns().filter(warning -> masked))
        .flatMap(Optional::stream)
        .toList();
  }

  /** Returns in words what the fit itself sends. */
  public String sums() {
    Loss loss = options.loss().orElse(Loss.SQUARES);
    return "Sums over its rows: their number and, at each point that the solver tries, their loss"
        + " with its gradient and curvature. These hold the sums and products of its columns."
        + " For a table of estimates, also the numbers of rows skipped and of any events, the loss of the"
        + " saturated and the null model, the likelihood's constant, Pearson's statistic and, under"
        + " 'robust', the products of the rows' gradients."
        + (loss == Loss.HINGE || loss == Loss.HUBER
            ? " With this loss even the totals can show single rows, unless the metric is diagonal."
            : "");
  }

  /** Throws the full reason why this host stopped the run, of which the others got only a part. */
  public void throwOwnRefusal() {
    if (ownRefusal.isPresent()) {
      throw ownRefusal.get();
    }
  }

  /**
   * Prepares the run of one of these hosts.
   *
   * @param host has the {@link #placeholder}
   * @param hosting makes the same host with its real problem
   */
  public HostRun run(Host host, List<String> hosts, Function<Problem, Host> hosting) {
    boolean masked = Job.of(host).isMasked();
    var run = new HostRun(host, description(), all -> settle(hosts, all, masked, hosting));
    warnBeforeSending(masked);
    return run.summing(this::estimate);
  }

  /** Applies the rule on fits that follow each other in a session. */
  public void follow(EarlierFits earlier) {
    disclosure = disclosure.after(earlier);
    ownRefusal = disclosure.refusal();
  }

  /** Returns the lines of the table that the fit uses. */
  public BitSet rows() {
    return disclosure.rows();
  }

  /**
   * Prepares one solve of a session.
   *
   * @param agreed is run once this host has agreed to the model, before it sends any sum
   */
  public Posing posing(
      List<String> hosts, boolean masked, Function<Problem, Host> hosting, Runnable agreed) {
    warnBeforeSending(masked);
    byte[] description = description();
    return new Posing() {
      @Override
      public byte[] description() {
        return description;
      }

      @Override
      public Problem problem(List<byte[]> descriptions) {
        Problem problem = settle(hosts, descriptions, masked, hosting).problem();
        agreed.run();
        return problem;
      }

      @Override
      public void finish(Result result, UnaryOperator<double[]> total) {
        estimate(result, total);
      }
    };
  }

  private void estimate(Result result, UnaryOperator<double[]> total) {
    table = Objects.requireNonNull(model).estimates(result, List.of(site), total);
  }

  private void warnBeforeSending(boolean masked) {
    ownRefusal
        .map(
            why -> List.of(why.getMessage() + " It meets the others only to say that it declines."))
        .orElseGet(() -> warnings(masked))
        .forEach(HostData::warn);
  }

  /** Until the hosts have settled the loss, it may be one with classes. */
  private Loss describedLoss() {
    return options.loss().orElse(Loss.LOGISTIC);
  }

  /**
   * Returns a line with the options that all hosts must share, and the table's description; or only
   * the rules under which this host declines.
   */
  private byte[] description() {
    if (!disclosure.declinedUnder().isEmpty()) {
      return (DECLINES + String.join(", ", disclosure.declinedUnder()))
          .getBytes(StandardCharsets.US_ASCII);
    }
    byte[] rest = site.description(describedLoss());
    byte[] line = (sharedOptions() + "\n").getBytes(StandardCharsets.US_ASCII);
    byte[] both = Arrays.copyOf(line, line.length + rest.length);
    System.arraycopy(rest, 0, both, line.length, rest.length);
    return both;
  }

  /** Returns the options of the model that are sent, since all hosts must share them. */
  public String sharedOptions() {
    DataSet.Fit fit = options.fit(() -> Loss.SQUARES);
    return "{loss: %s, l1: %s, l2: %s, intercept: %s%s}"
        .formatted(
            options.loss().map(Text::word).orElse("not stated"),
            Text.number(fit.l1(), 15),
            Text.number(fit.l2(), 15),
            fit.intercept(),
            fit.robust() ? ", robust: true" : "");
  }

  /** Returns a problem that has this host's agent, for use until the hosts have met. */
  public Problem placeholder() {
    return Problem.of(1, Agent.named(site.name()));
  }

  /**
   * Returns the host that runs, given the {@link #description} of each of these hosts. What it
   * throws goes to all of them, so that holds nothing but what the descriptions do.
   */
  private Host settle(
      List<String> hosts,
      List<byte[]> descriptions,
      boolean masked,
      Function<Problem, Host> hosting) {
    List<byte[]> tables = tables(hosts, descriptions);
    sites = hosts;
    model =
        LinearModel.fromDescriptions(
            tables, options.fit(() -> ReaderAccess.get().defaultLoss(tables)));
    Host host;
    try {
      host = hosting.apply(model.problem(List.of(site)));
    } catch (InvalidInputException own) {
      ownRefusal = Optional.of(own);
      throw new InvalidInputException(HostRun.OWN_FAULT);
    }
    Disclosure settled = disclosure.withCoefficients(host.problem().dimension());
    ownRefusal = settled.refusal();
    if (ownRefusal.isPresent()) {
      throw declined(site.name(), String.join(", ", settled.declinedUnder()));
    }
    if (!settled.leniency().equals(disclosure.leniency())) {
      settled.leniency().ifPresent(HostData::warn);
    }
    if (masked) {
      List<byte[]> others = new ArrayList<>(tables);
      others.remove(hosts.indexOf(site.name()));
      disclosure
          .soleCategories(others.stream().map(ReaderAccess.get()::described).toList())
          .ifPresent(HostData::warn);
    }
    return host;
  }

  private static InvalidInputException declined(String host, String rules) {
    return new InvalidInputException(
        "Host '%s' declines under %s. Only its own output says why. Agree on another model, or fit without it."
            .formatted(host, Text.printable(rules)));
  }

  private static void warn(String warning) {
    LoggerFactory.getLogger(HostData.class).warn("{}", Text.printable(warning));
  }

  /** Returns the tables' descriptions, unless a host declines or has another model. */
  private List<byte[]> tables(List<String> hosts, List<byte[]> descriptions) {
    List<byte[]> tables = new ArrayList<>();
    for (int h = 0; h < hosts.size(); h++) {
      byte[] bytes = descriptions.get(h);
      String line = new String(bytes, StandardCharsets.US_ASCII).split("\n", 2)[0];
      if (line.startsWith(DECLINES)) {
        throw declined(hosts.get(h), line.substring(DECLINES.length()));
      } else if (line.length() >= bytes.length) {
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
    return tables;
  }

  /** Adds the fit to what a host has to say of itself, if the hosts got as far as a model. */
  public LoadedProblem addedTo(LoadedProblem host) {
    if (model == null) {
      return host;
    }
    LinearModel common = model;
    // A result from a checkpoint, when the others have gone, has only the table that needs no sums.
    Origin fit =
        new DataFit(
                common,
                result ->
                    table
                        .filter(any -> result.status() == Status.SOLVED)
                        .or(() -> common.estimates(result, Double.NaN)))
            .origin(List.of(site), sites, options.reading());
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
