package org.dcadmm.cli.compare;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.DoubleFunction;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.api.Parameter;
import org.dcadmm.api.ToleranceSchedule;
import org.dcadmm.cli.compare.Entry.Choice;
import org.dcadmm.cli.output.Text;
import org.dcadmm.core.Plugins;
import org.dcadmm.core.Profile;
import org.dcadmm.core.Schedules;
import org.dcadmm.core.Settings;
import org.dcadmm.core.method.Method;
import org.dcadmm.core.method.MethodProvider;
import org.dcadmm.core.method.MethodRunner;
import org.dcadmm.problems.study.Optimum;

/** Runs a line-up on a subject: each method at its defaults, and at its best step. */
public final class Contest {
  private static final double PAPERS_PENALTY = 10;
  private static final List<ToleranceSchedule> PAPERS_SCHEDULES =
      List.of(Schedules.constant(0.01), Schedules.polynomial(2.1), Schedules.geometric(0.75));

  private final Subject subject;
  private final Plugins plugins;
  private final Consumer<String> progress;
  private final BooleanSupplier interrupted;
  private final Bench bench;
  private final MethodRunner runner;
  private final List<Entry> entries = new ArrayList<>();
  private final Map<String, String> refusals = new LinkedHashMap<>();
  private final Map<String, List<Trial>> trials = new LinkedHashMap<>();

  private Contest(
      Subject subject,
      Optimum optimum,
      Plugins plugins,
      Consumer<String> progress,
      BooleanSupplier interrupted) {
    this.subject = subject;
    this.plugins = plugins;
    this.progress = progress;
    this.interrupted = interrupted;
    bench = new Bench(new Residuals(subject.problem(), optimum.x()), subject.rounds(), interrupted);
    runner = MethodRunner.on(subject.problem(), subject.topology().network());
  }

  /** Returns what was found; empty if it was interrupted before it had the optimum. */
  public static Optional<Comparison> run(
      Subject subject,
      Lineup lineup,
      Plugins plugins,
      Consumer<String> progress,
      BooleanSupplier interrupted) {
    progress.accept("Finding the optimum centrally");
    return Optimum.of(subject.problem(), interrupted)
        .map(
            optimum ->
                new Contest(subject, optimum, plugins, progress, interrupted).run(lineup, optimum));
  }

  private Comparison run(Lineup lineup, Optimum optimum) {
    for (String name : lineup.names()) {
      if (interrupted.getAsBoolean()) {
        break;
      }
      switch (name) {
        case Lineup.AUTO -> runAuto();
        case Lineup.PAPER -> runPaper();
        default -> runRival(name);
      }
    }
    if (entries.isEmpty() && !interrupted.getAsBoolean()) {
      StringJoiner reasons = new StringJoiner(" ");
      refusals.forEach((method, reason) -> reasons.add(method + ": " + reason));
      throw new InvalidInputException("No method can be run. " + reasons + " Choose others.");
    }
    return new Comparison(subject, optimum, entries, refusals, trials, interrupted.getAsBoolean());
  }

  private void runAuto() {
    Contestant auto = solver(Lineup.AUTO, Settings.defaults().withSeed(subject.paper().seed()));
    bench.warmUp(auto);
    enter(Lineup.AUTO, Lineup.AUTO, Choice.AUTOMATIC, auto);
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
    Optional<String> refusal = method.refusal(subject.problem(), subject.topology().network());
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
    return solver(
        "paper:" + schedule.name() + ",gamma=" + Text.number(gamma, 6),
        subject.paper().withProfile(Profile.PAPER).withSchedule(schedule).withGamma(gamma));
  }

  private Contestant solver(String setting, Settings settings) {
    return Contestant.of(subject.problem(), subject.topology().network(), setting, settings);
  }
}
