package org.dcadmm.baselines.compare;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collections;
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
import org.dcadmm.baselines.compare.MethodResult.Choice;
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

/** One run of a {@link Comparison}: each method at its defaults, and at its best step. */
final class ComparisonRun {
  private static final double PAPERS_PENALTY = 10;
  private static final List<ToleranceSchedule> PAPERS_SCHEDULES =
      List.of(Schedules.constant(0.01), Schedules.polynomial(2.1), Schedules.geometric(0.75));

  record Measured(
      Optimum optimum,
      List<MethodResult> runs,
      Map<String, String> refusals,
      Map<String, List<Comparison.Candidate>> stepSearches,
      List<String> notes,
      boolean interrupted)
      implements Comparison.Result {}

  private final Problem problem;
  private final Network network;
  private final Settings settings;
  private final Optimum optimum;
  private final Set<String> notes = new LinkedHashSet<>();
  private final Plugins plugins;
  private final Consumer<String> progress;
  private final BooleanSupplier interrupted;
  private final Measurement measurement;
  private final StepSearch stepSearch;
  private final MethodRunner runner;
  private final List<MethodResult> results = new ArrayList<>();
  private final Map<String, String> refusals = new LinkedHashMap<>();
  private final Map<String, List<Comparison.Candidate>> candidates = new LinkedHashMap<>();

  ComparisonRun(
      Comparison.Setup setup,
      Optimum optimum,
      Consumer<String> progress,
      BooleanSupplier interrupted) {
    problem = setup.problem();
    network = setup.network();
    settings = setup.paper();
    plugins = setup.plugins().get();
    runner = MethodRunner.on(problem, network);
    this.optimum = optimum;
    this.progress = progress;
    this.interrupted = interrupted;
    measurement = new Measurement(new Residuals(problem, optimum.x()), setup.rounds(), interrupted);
    stepSearch = new StepSearch(measurement, setup.rounds(), interrupted);
  }

  Comparison.Result run(List<String> names) {
    for (String name : names) {
      if (interrupted.getAsBoolean()) {
        break;
      }
      switch (name) {
        case MethodList.AUTO -> runProfile(name, Profile.AUTO);
        case MethodList.ADMM -> runProfile(name, Profile.ADMM);
        case MethodList.NEWTON -> runProfile(name, Profile.NEWTON);
        case MethodList.PAPER -> runPaper();
        default -> runRival(name);
      }
    }
    if (results.isEmpty() && !interrupted.getAsBoolean()) {
      StringJoiner reasons = new StringJoiner(" ");
      refusals.forEach((method, reason) -> reasons.add(method + ": " + reason));
      throw new InvalidInputException("No method can be run. " + reasons + " Choose others.");
    }
    addNotes();
    candidates.replaceAll((method, tried) -> List.copyOf(tried));
    return new Measured(
        optimum,
        List.copyOf(results),
        Collections.unmodifiableMap(refusals),
        Collections.unmodifiableMap(candidates),
        List.copyOf(notes),
        interrupted.getAsBoolean());
  }

  private void addNotes() {
    if (Residuals.isOrigin(optimum.x())) {
      notes.add("Zero is itself the optimum, so the solution residual is the mean of ‖x_i‖².");
    }
    if (results.stream()
        .anyMatch(run -> run.objectiveError() < 1e-9 && run.lastResidual() > MethodResult.COARSE)) {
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
    ConfiguredMethod configured =
        ConfiguredMethod.of(
            problem,
            network,
            name,
            profile == Profile.ADMM ? own.withTolerance(0) : own,
            result -> reason[0] = result.methodReason());
    try {
      measurement.warmUp(configured);
      measure(name, Choice.AUTOMATIC, configured);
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
    ConfiguredMethod best =
        tune(MethodList.PAPER, List.of(gamma -> paper(usual, gamma)), PAPERS_PENALTY);
    for (ToleranceSchedule schedule : PAPERS_SCHEDULES) {
      measure(MethodList.PAPER, Choice.DEFAULT, paper(schedule, PAPERS_PENALTY));
    }
    measure(MethodList.PAPER, Choice.TUNED, best);
  }

  private void runRival(String item) {
    MethodProvider provider = plugins.find(MethodProvider.class, item.split(":", 2)[0].strip());
    String name = provider.name();
    boolean given = item.contains(":");
    Optional<MethodProvider.Tuning> tuning = given ? Optional.empty() : provider.tuning();
    List<DoubleFunction<ConfiguredMethod>> variants =
        tuning.map(search -> variants(name, search)).orElse(List.of());
    Optional<ConfiguredMethod> best =
        tuning.filter(search -> !variants.isEmpty()).map(t -> tune(name, variants, t.start()));
    if (tuning.isEmpty() || provider.parameters().stream().noneMatch(Parameter::required)) {
      Method method = plugins.create(MethodProvider.class, item);
      if (accepts(name, method)) {
        ConfiguredMethod configured = ConfiguredMethod.of(runner, method);
        if (best.isEmpty()) {
          measurement.warmUp(configured);
        }
        measure(name, given ? Choice.GIVEN : Choice.DEFAULT, configured);
      }
    }
    best.ifPresent(configured -> measure(name, Choice.TUNED, configured));
  }

  /** Returns the variants that accept the problem, each as a function of its step. */
  private List<DoubleFunction<ConfiguredMethod>> variants(
      String name, MethodProvider.Tuning tuning) {
    List<DoubleFunction<ConfiguredMethod>> accepted = new ArrayList<>();
    for (String variant : tuning.variants().isEmpty() ? List.of("") : tuning.variants()) {
      String rest = variant.isEmpty() ? "" : "," + variant;
      DoubleFunction<Method> method =
          step ->
              plugins.create(
                  MethodProvider.class, name + ":" + tuning.parameter() + "=" + step + rest);
      if (accepts(name, method.apply(tuning.start()))) {
        accepted.add(step -> ConfiguredMethod.of(runner, method.apply(step)));
      }
    }
    return accepted;
  }

  private boolean accepts(String name, Method method) {
    Optional<String> refusal = method.refusal(problem, network);
    refusal.ifPresent(reason -> refusals.put(name, reason));
    return refusal.isEmpty();
  }

  private ConfiguredMethod tune(
      String method, List<DoubleFunction<ConfiguredMethod>> variants, double start) {
    progress.accept("Tuning " + method);
    return stepSearch.best(
        variants, start, candidates.computeIfAbsent(method, m -> new ArrayList<>())::add);
  }

  private void measure(String method, Choice choice, ConfiguredMethod configured) {
    if (!interrupted.getAsBoolean()) {
      refusals.remove(method); // One of its variants may have refused.
      progress.accept("Measuring " + configured.setting());
      results.add(
          new MeasuredMethod(method, choice, measurement.measure(configured), optimum.objective()));
    }
  }

  private ConfiguredMethod paper(ToleranceSchedule schedule, double gamma) {
    return ConfiguredMethod.of(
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
