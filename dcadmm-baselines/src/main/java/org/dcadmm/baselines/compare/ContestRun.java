package org.dcadmm.baselines.compare;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.StringJoiner;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.DoubleFunction;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.api.Parameter;
import org.dcadmm.api.ToleranceSchedule;
import org.dcadmm.baselines.compare.Entry.Choice;
import org.dcadmm.core.Network;
import org.dcadmm.core.Plugins;
import org.dcadmm.core.Problem;
import org.dcadmm.core.Profile;
import org.dcadmm.core.Schedules;
import org.dcadmm.core.Settings;
import org.dcadmm.core.method.Method;
import org.dcadmm.core.method.MethodProvider;
import org.dcadmm.core.method.MethodRunner;
import org.dcadmm.problems.study.Optimum;

/** One run of a {@link Contest}: each method at its defaults, and at its best step. */
final class ContestRun {
  private static final double PAPERS_PENALTY = 10;
  private static final List<ToleranceSchedule> PAPERS_SCHEDULES =
      List.of(Schedules.constant(0.01), Schedules.polynomial(2.1), Schedules.geometric(0.75));

  private final Problem problem;
  private final Network network;
  private final Settings settings;
  private final Optimum optimum;
  private final Set<String> notes = new LinkedHashSet<>();
  private final Plugins plugins;
  private final Consumer<String> progress;
  private final BooleanSupplier interrupted;
  private final Bench bench;
  private final MethodRunner runner;
  private final List<Entry> entries = new ArrayList<>();
  private final Map<String, String> refusals = new LinkedHashMap<>();
  private final Map<String, List<Trial>> trials = new LinkedHashMap<>();

  ContestRun(
      Contest.Terms terms,
      Optimum optimum,
      Consumer<String> progress,
      BooleanSupplier interrupted) {
    problem = terms.problem();
    network = terms.network();
    settings = terms.settings();
    plugins = terms.plugins();
    runner = MethodRunner.on(problem, network);
    this.optimum = optimum;
    this.progress = progress;
    this.interrupted = interrupted;
    bench = new Bench(new Residuals(problem, optimum.x()), terms.rounds(), interrupted);
  }

  Comparison run(List<String> names) {
    for (String name : names) {
      if (interrupted.getAsBoolean()) {
        break;
      }
      switch (name) {
        case Lineup.AUTO -> runProfile(name, Profile.AUTO);
        case Lineup.ADMM -> runProfile(name, Profile.ADMM);
        case Lineup.NEWTON -> runProfile(name, Profile.NEWTON);
        case Lineup.PAPER -> runPaper();
        default -> runRival(name);
      }
    }
    if (entries.isEmpty() && !interrupted.getAsBoolean()) {
      StringJoiner reasons = new StringJoiner(" ");
      refusals.forEach((method, reason) -> reasons.add(method + ": " + reason));
      throw new InvalidInputException("No method can be run. " + reasons + " Choose others.");
    }
    addNotes();
    return new Comparison(
        optimum, entries, refusals, trials, List.copyOf(notes), interrupted.getAsBoolean());
  }

  private void addNotes() {
    if (Residuals.isOrigin(optimum.x())) {
      notes.add("Zero is itself the optimum, so the solution residual is the mean of ‖x_i‖².");
    }
    if (entries.stream()
        .map(Entry::curve)
        .anyMatch(
            curve ->
                curve.objectiveError(optimum.objective()) < 1e-9
                    && curve.lastResidual() > Curve.COARSE)) {
      notes.add(
          "Some run has the optimal objective far from x*. If the problem has several minimisers, judge by the objective and the other residuals.");
    }
    if (interrupted.getAsBoolean()) {
      notes.add("The comparison was interrupted, so some runs are missing.");
    }
  }

  /**
   * Rivals have no stopping test, so ADMM runs without its own. That of Newton steps costs no
   * round.
   */
  private void runProfile(String name, Profile profile) {
    Settings own = Settings.defaults().withSeed(settings.seed()).withProfile(profile);
    String[] reason = {""};
    Contestant contestant =
        Contestant.of(
            problem,
            network,
            name,
            profile == Profile.ADMM ? own.withTolerance(0) : own,
            result -> reason[0] = result.methodReason());
    try {
      bench.warmUp(contestant);
      enter(name, name, Choice.AUTOMATIC, contestant);
    } catch (InvalidInputException refusal) {
      if (profile != Profile.NEWTON) {
        throw refusal;
      }
      refusals.put(name, String.valueOf(refusal.getMessage()));
    }
    if (profile == Profile.AUTO && !reason[0].isEmpty()) {
      notes.add("Under auto: " + reason[0]);
    }
  }

  /** The penalty gets the search that rivals' steps get, under the profile's default schedule. */
  private void runPaper() {
    ToleranceSchedule usual = PAPERS_SCHEDULES.get(PAPERS_SCHEDULES.size() - 1);
    Contestant best = tune(Lineup.PAPER, List.of(gamma -> paper(usual, gamma)), PAPERS_PENALTY);
    for (ToleranceSchedule schedule : PAPERS_SCHEDULES) {
      enter(Lineup.PAPER, schedule.name(), Choice.DEFAULT, paper(schedule, PAPERS_PENALTY));
    }
    enter(Lineup.PAPER, usual.name(), Choice.TUNED, best);
  }

  private void runRival(String item) {
    MethodProvider provider = plugins.find(MethodProvider.class, item.split(":", 2)[0].strip());
    String name = provider.name();
    boolean given = item.contains(":");
    Optional<MethodProvider.Tuning> tuning = given ? Optional.empty() : provider.tuning();
    List<DoubleFunction<Contestant>> variants =
        tuning.map(search -> variants(name, search)).orElse(List.of());
    Optional<Contestant> best =
        tuning.filter(search -> !variants.isEmpty()).map(t -> tune(name, variants, t.start()));
    if (tuning.isEmpty() || provider.parameters().stream().noneMatch(Parameter::required)) {
      Method method = plugins.create(MethodProvider.class, item);
      if (accepts(name, method)) {
        Contestant contestant = Contestant.of(runner, method);
        if (best.isEmpty()) {
          bench.warmUp(contestant);
        }
        enter(name, given ? item : name, given ? Choice.GIVEN : Choice.DEFAULT, contestant);
      }
    }
    best.ifPresent(contestant -> enter(name, name, Choice.TUNED, contestant));
  }

  /** Returns the variants that accept the problem, each as a function of its step. */
  private List<DoubleFunction<Contestant>> variants(String name, MethodProvider.Tuning tuning) {
    List<DoubleFunction<Contestant>> accepted = new ArrayList<>();
    for (String variant : tuning.variants().isEmpty() ? List.of("") : tuning.variants()) {
      String rest = variant.isEmpty() ? "" : "," + variant;
      DoubleFunction<Method> method =
          step ->
              plugins.create(
                  MethodProvider.class, name + ":" + tuning.parameter() + "=" + step + rest);
      if (accepts(name, method.apply(tuning.start()))) {
        accepted.add(step -> Contestant.of(runner, method.apply(step)));
      }
    }
    return accepted;
  }

  private boolean accepts(String name, Method method) {
    Optional<String> refusal = method.refusal(problem, network);
    refusal.ifPresent(reason -> refusals.put(name, reason));
    return refusal.isEmpty();
  }

  private Contestant tune(String method, List<DoubleFunction<Contestant>> variants, double start) {
    progress.accept("Tuning " + method);
    return bench.tune(variants, start, trials.computeIfAbsent(method, m -> new ArrayList<>())::add);
  }

  private void enter(String method, String group, Choice choice, Contestant contestant) {
    if (!interrupted.getAsBoolean()) {
      refusals.remove(method); // One of its variants may have refused.
      progress.accept("Measuring " + contestant.setting());
      entries.add(new Entry(method, group, choice, bench.measure(contestant)));
    }
  }

  private Contestant paper(ToleranceSchedule schedule, double gamma) {
    return Contestant.of(
        problem,
        network,
        "paper:" + schedule.name() + ",gamma=" + written(gamma),
        settings
            .withProfile(Profile.PAPER)
            .withSchedule(schedule)
            .withGamma(gamma)
            .withTolerance(0),
        result -> {});
  }

  /** Writes a step of the search's grid, which has one digit. */
  private static String written(double step) {
    return step >= 1e-4 && step < 1e10
        ? BigDecimal.valueOf(step).stripTrailingZeros().toPlainString()
        : Double.toString(step).replace(".0E", "e");
  }
}
