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
import java.util.function.BiFunction;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.DoubleFunction;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.api.Parameter;
import org.dcadmm.api.ToleranceSchedule;
import org.dcadmm.baselines.compare.MethodResult.Choice;
import org.dcadmm.core.Faults;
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

/** One trial of a {@link Comparison}: each method at its defaults, and at its best step. */
final class ComparisonRun {
  private static final double PAPERS_PENALTY = 10;
  private static final List<ToleranceSchedule> PAPERS_SCHEDULES =
      List.of(Schedules.constant(0.01), Schedules.polynomial(2.1), Schedules.geometric(0.75));

  private final Trial trial;
  private final Problem problem;
  private final Network network;
  private final Settings paperSettings;
  private final Map<String, String> sharedParameters;
  private final Optimum optimum;
  private final Set<String> notes = new LinkedHashSet<>();
  private final Plugins plugins;
  private final Consumer<String> progress;
  private final BooleanSupplier interrupted;
  private final Measurement measurement;
  private final StepSearch stepSearch;

  private final List<MethodResult> results = new ArrayList<>();
  private final Map<String, String> refusals = new LinkedHashMap<>();
  private final Map<String, List<Comparison.Candidate>> candidates = new LinkedHashMap<>();

  ComparisonRun(
      Trial trial, Problem problem, Settings paper, Map<String, String> sharedParameters) {
    this.trial = trial;
    this.problem = problem;
    this.sharedParameters = sharedParameters;
    network = trial.network();
    Faults faults = trial.settings().faults();
    paperSettings =
        paper
            .withSeed(trial.settings().seed())
            .withFaults(faults.isPerfect() ? paper.faults() : faults);
    plugins = trial.plugins();
    optimum = trial.optimum();
    progress = trial.progress();
    interrupted = trial.interrupted();
    measurement = new Measurement(new Residuals(problem, optimum.x()), trial.rounds(), interrupted);
    stepSearch = new StepSearch(measurement, trial.rounds(), interrupted);
  }

  Comparison.Result run(List<String> items) {
    for (String item : items) {
      if (interrupted.getAsBoolean()) {
        break;
      }
      ProfileVariant.parse(item).ifPresentOrElse(this::runProfile, () -> runRival(item));
    }
    addNotes();
    candidates.replaceAll((method, tried) -> List.copyOf(tried));
    return trial.result(results, refusals, candidates, notes);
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
  }

  private void runProfile(ProfileVariant given) {
    ProfileVariant variant = given.or(sharedParameters);
    boolean paper = variant.profile() == Profile.PAPER;
    Settings settings = variant.applyTo(paper ? paperSettings : trial.settings(), plugins);
    try {
      if (paper
          && given.parameters().isEmpty()
          && Collections.disjoint(sharedParameters.keySet(), List.of("gamma", "schedule"))) {
        runPaper(variant, settings);
      } else {
        runAsGiven(variant, settings);
      }
    } catch (InvalidInputException refusal) {
      candidates.values().removeIf(List::isEmpty);
      refusals.put(variant.setting(), String.valueOf(refusal.getMessage()));
    }
  }

  private void runAsGiven(ProfileVariant variant, Settings settings) {
    String[] reason = {""};
    ConfiguredMethod configured =
        ConfiguredMethod.of(
            problem,
            network,
            variant.setting(),
            settings,
            result -> reason[0] = result.methodReason());
    warmUp(configured);
    measure(
        variant.name(),
        variant.parameters().isEmpty() ? Choice.AUTOMATIC : Choice.GIVEN,
        configured);
    if (variant.profile() == Profile.AUTO && !reason[0].isEmpty()) {
      notes.add("Under " + variant.setting() + ": " + reason[0]);
    }
  }

  /** The penalty gets the search that rivals' steps get, under the profile's default schedule. */
  private void runPaper(ProfileVariant variant, Settings settings) {
    BiFunction<ToleranceSchedule, Double, ConfiguredMethod> paper =
        (schedule, gamma) ->
            ConfiguredMethod.of(
                problem,
                network,
                "paper:" + schedule.name() + ",gamma=" + written(gamma) + variant.written(),
                settings.withSchedule(schedule).withGamma(gamma),
                result -> {});
    ToleranceSchedule usual = PAPERS_SCHEDULES.get(PAPERS_SCHEDULES.size() - 1);
    ConfiguredMethod best =
        tune(variant.name(), List.of(gamma -> paper.apply(usual, gamma)), PAPERS_PENALTY);
    for (ToleranceSchedule schedule : PAPERS_SCHEDULES) {
      measure(variant.name(), Choice.DEFAULT, paper.apply(schedule, PAPERS_PENALTY));
    }
    measure(variant.name(), Choice.TUNED, best);
  }

  private void warmUp(ConfiguredMethod configured) {
    if (trial.first()) {
      measurement.warmUp(configured);
    }
  }

  private void runRival(String item) {
    MethodProvider provider = plugins.find(MethodProvider.class, item.split(":", 2)[0].strip());
    String name = provider.name();
    MethodRunner runner;
    try {
      runner = runner();
    } catch (InvalidInputException refusal) {
      refusals.put(name, String.valueOf(refusal.getMessage()));
      return;
    }
    boolean given = item.contains(":");
    Optional<MethodProvider.Tuning> tuning = given ? Optional.empty() : provider.tuning();
    List<DoubleFunction<ConfiguredMethod>> variants =
        tuning.map(search -> variants(runner, name, search)).orElse(List.of());
    Optional<ConfiguredMethod> best =
        tuning.filter(search -> !variants.isEmpty()).map(t -> tune(name, variants, t.start()));
    if (tuning.isEmpty() || provider.parameters().stream().noneMatch(Parameter::required)) {
      Method method = plugins.create(MethodProvider.class, item);
      if (accepts(name, method)) {
        refusals.remove(name); // One of its variants may have refused.
        ConfiguredMethod configured = ConfiguredMethod.of(runner, method);
        if (best.isEmpty()) {
          warmUp(configured);
        }
        measure(name, given ? Choice.GIVEN : Choice.DEFAULT, configured);
      }
    }
    if (best.isPresent()) {
      refusals.remove(name);
      measure(name, Choice.TUNED, best.get());
    }
  }

  private MethodRunner runner() {
    if (!trial.settings().faults().isPerfect()) {
      throw new InvalidInputException(
          "It needs every message to arrive once, in the round that it is sent.");
    }
    return MethodRunner.on(problem, network);
  }

  /** Returns the variants that accept the problem, each as a function of its step. */
  private List<DoubleFunction<ConfiguredMethod>> variants(
      MethodRunner runner, String name, MethodProvider.Tuning tuning) {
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
      progress.accept("Measuring " + configured.setting());
      results.add(
          new MeasuredMethod(method, choice, measurement.measure(configured), optimum.objective()));
    }
  }

  /** Writes a step of the search's grid, which has one digit. */
  private static String written(double step) {
    return step >= 1e-4 && step < 1e10
        ? BigDecimal.valueOf(step).stripTrailingZeros().toPlainString()
        : Double.toString(step).replace(".0E", "e");
  }
}
