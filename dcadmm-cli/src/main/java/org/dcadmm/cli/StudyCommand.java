package org.dcadmm.cli;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.cli.report.Subject;
import org.dcadmm.core.Agent;
import org.dcadmm.core.Profile;
import org.dcadmm.core.Settings;
import org.dcadmm.io.internal.input.Topology;
import org.dcadmm.io.internal.output.Text;
import org.dcadmm.problems.study.Study;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code dcadmm study}. */
@Command(
    name = "study",
    description = "Run one of the paper's three studies, and write a report.",
    footer = {
      "",
      "Examples:",
      "  dcadmm study least-squares",
      "  dcadmm study huber --data planted --out huber",
      "  dcadmm study logistic --form open",
      "  dcadmm study logistic --samples 1e7 --methods auto",
      "",
      "Exit codes:",
      "  0 done, even if a method diverged; 1 failed; 2 bad input; 4 interrupted"
    })
final class StudyCommand extends Subcommand {
  private static final double PAPERS_LOCAL_TOLERANCE = 1e-4;
  private static final int SAMPLES_PER_AGENT = 100;
  private static final long ROUNDS = 5000;

  /** A round there takes a pass over 50,000 rows. */
  private static final long ROUNDS_IN_PAPER_FORM = 1000;

  @Parameters(paramLabel = "NAME", description = "logistic, huber or least-squares.")
  private String name = "";

  @Option(
      names = "--agents",
      paramLabel = "N",
      order = 10,
      description = "The number of agents. Default: 100.")
  private Integer agents = 100;

  @Option(
      names = "--data",
      paramLabel = "KIND",
      order = 11,
      description =
          "For huber and least-squares: literal (independent of the true vector, as the paper has it) or planted. Default: literal.")
  private Study.@Nullable Data data;

  @Option(
      names = "--form",
      paramLabel = "KIND",
      order = 12,
      description =
          "For logistic: paper (each agent's own equalities, which alone decide the answer) or open (a few that all share). Default: paper.")
  private Study.@Nullable Form form;

  @Option(
      names = "--samples",
      paramLabel = "N",
      order = 13,
      description = "For logistic: samples in all; the paper has 1e8. Default: 100 for each agent.")
  private @Nullable Integer samples;

  @Option(
      names = "--variables",
      paramLabel = "N",
      order = 14,
      description = "For logistic: the number of features. Default: 50.")
  private @Nullable Integer variables;

  @Option(
      names = "--rows",
      paramLabel = "N",
      order = 15,
      description = "For logistic: equalities at each agent. Default: 500, or 10 in the open form.")
  private @Nullable Integer rows;

  @Mixin private MethodOptions methodOptions = new MethodOptions();
  @Mixin private ComparisonOptions comparisonOptions = new ComparisonOptions();
  @Mixin private PluginOptions pluginOptions = new PluginOptions();

  @Override
  int run() {
    return switch (name) {
      case "logistic" -> run("cda1,cda2,decentralised-admm", this::logistic);
      case "huber" ->
          run("extra-push,push-pull,push-diging,subgradient-push,pg-extra-push", this::huber);
      case "least-squares" ->
          run(
              "fdgd,near-dgd,decentralised-admm,extra-push,push-pull,push-diging",
              this::leastSquares);
      default ->
          throw new InvalidInputException(
              "There is no study named '" + name + "'. Give logistic, huber or least-squares.");
    };
  }

  private int run(String rivals, Supplier<Subject> subject) {
    return pluginOptions.with(
        plugins ->
            methodOptions.run(
                comparisonOptions,
                plugins,
                new ClaimedFiles(),
                "auto,newton,admm,paper," + rivals,
                subject));
  }

  private Subject logistic() {
    refuse("--data", data);
    Study.Form chosen = Objects.requireNonNullElse(form, Study.Form.PAPER);
    boolean open = chosen == Study.Form.OPEN;
    long rounds = comparisonOptions.rounds(open ? ROUNDS : ROUNDS_IN_PAPER_FORM);
    Study.Size size =
        new Study.Size(
            agents,
            Objects.requireNonNullElse(variables, 50),
            Objects.requireNonNullElse(rows, open ? 10 : 500),
            Objects.requireNonNullElse(
                samples, (int) Math.min(Integer.MAX_VALUE, (long) SAMPLES_PER_AGENT * agents)));
    return subject(
        "Study 1: constrained logistic regression, " + Text.word(chosen) + " form",
        String.format(
            Locale.ROOT,
            "Logistic loss on %d samples of %d features, plus θ‖x‖₁ at θ = θ_max/10. Each agent has a ball and %s.",
            size.samples(),
            size.variables(),
            open
                ? "the same " + size.rows() + " equalities"
                : size.rows() + " equalities of its own"),
        Map.of(
            "form",
            chosen,
            "samples",
            size.samples(),
            "variables",
            size.variables(),
            "rows",
            size.rows()),
        Study.logistic(size, chosen, comparisonOptions.seed()),
        rounds);
  }

  private Subject huber() {
    Study.Data chosen = fittedData();
    return subject(
        "Study 2: Huber loss with l1, " + Text.word(chosen) + " data",
        "The Huber loss of each agent's ‖Dx − d‖, with D of size 100 × 25, plus 3‖x‖₁ counted once.",
        Map.of("data", chosen),
        Study.huber(agents, chosen, comparisonOptions.seed()),
        comparisonOptions.rounds(ROUNDS));
  }

  private Subject leastSquares() {
    Study.Data chosen = fittedData();
    return subject(
        "Study 3: least squares, " + Text.word(chosen) + " data",
        "The sum of each agent's ½‖Dx − d‖², with D of size 100 × 25.",
        Map.of("data", chosen),
        Study.leastSquares(agents, chosen, comparisonOptions.seed()),
        comparisonOptions.rounds(ROUNDS));
  }

  private Study.Data fittedData() {
    refuse("--form", form);
    refuse("--samples", samples);
    refuse("--variables", variables);
    refuse("--rows", rows);
    return Objects.requireNonNullElse(data, Study.Data.LITERAL);
  }

  private void refuse(String option, @Nullable Object value) {
    if (value != null) {
      throw new InvalidInputException(
          option + " does not apply to the " + name + " study. Leave it out.");
    }
  }

  private Subject subject(String title, String note, Map<String, ?> own, Study study, long rounds) {
    Map<String, Object> settings = new LinkedHashMap<>(Map.of("study", name));
    settings.putAll(new TreeMap<>(own));
    Topology topology =
        new Topology(
            name.equals("huber") ? "er:0.2" : "undirected-er:0.3",
            study.network(),
            study.problem().agents().stream().map(Agent::name).toList());
    Settings paper =
        Settings.defaults()
            .withProfile(Profile.PAPER)
            .withLocalTolerance(PAPERS_LOCAL_TOLERANCE)
            .withFaults(comparisonOptions.faults())
            .withSeed(comparisonOptions.seed());
    return new Subject(
        title, List.of(note), settings, study.problem(), topology, false, paper, rounds, false);
  }
}
