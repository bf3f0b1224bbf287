package org.dcadmm.core.internal.fit;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.dcadmm.core.FitStatistics;
import org.dcadmm.core.Status;
import org.dcadmm.core.internal.comm.Agents;
import org.dcadmm.core.internal.comm.Collectives;
import org.dcadmm.core.internal.iteration.Iterate;
import org.dcadmm.core.internal.iteration.Method;
import org.dcadmm.core.internal.iteration.Monitor;
import org.dcadmm.core.internal.linalg.Vectors;
import org.dcadmm.core.internal.model.NewtonStatistics;
import org.dcadmm.core.internal.model.PlugInCalls;
import org.dcadmm.core.internal.model.PrimalDual;
import org.dcadmm.core.internal.model.Residuals;
import org.dcadmm.core.internal.model.Separable;
import org.dcadmm.core.internal.model.Subproblem;
import org.dcadmm.core.internal.state.Start;
import org.dcadmm.core.internal.state.StateCodec;
import org.dcadmm.core.internal.theory.Observations;
import org.dcadmm.core.internal.verify.Ending;
import org.dcadmm.core.internal.verify.Verifier;
import org.jspecify.annotations.Nullable;

/**
 * Proximal Newton for a fit (Lee, Sun and Saunders, 2014). One exchange an iteration sums the loss,
 * its gradient and its Hessian, and nothing but sums is ever sent. Every host then solves the same
 * small lasso.
 *
 * <p>Where that Hessian would be too large, limited-memory BFGS stands in for it.
 */
public final class ProximalNewton implements Method {

  private static final int MOST_ITERATIONS = 200;

  /**
   * So many steps that do not shrink, while the cost levels off, show that there is no minimiser.
   */
  private static final int DIVERGING_STEPS = 5;

  /** After a step that predicts a relative fall below so many tolerances, x may be the answer. */
  private static final double PROMISING = 100;

  private final Agents<FitAgent> agents;
  private final Traits traits;
  private final double tolerance;
  private final Monitor monitor;
  private final Separable terms;
  private final int p;
  private final double[] x;
  private final double[] largestSeen;
  private final NewtonModel exact;
  private final QuasiNewtonModel limitedMemory;
  private final Verifier verifier;

  /** The check of the point of the last sums, if it rode on their exchange. */
  private Verifier.@Nullable Check check;

  private boolean checked;
  private double dualResidual = Double.NaN;
  private boolean begun;

  private double firstCost;
  private double lastDecrement = Double.POSITIVE_INFINITY;
  private double lastLength;
  private boolean lastConclusive;
  private int steadySteps;
  private int idleSteps;

  /**
   * What all agents know of each other's problems.
   *
   * @param curved whether some loss is not quadratic
   * @param ownPenalties whether some agent has an l1 term of its own
   */
  public record Traits(boolean curved, boolean ownPenalties) {}

  public ProximalNewton(
      Agents<Subproblem> problems, Traits traits, double tolerance, Monitor monitor) {
    this.traits = traits;
    this.tolerance = tolerance;
    this.monitor = monitor;
    agents = problems.map(FitAgent::new);
    terms = agents.any().separable;
    p = problems.any().dimension();
    x = new double[p];
    largestSeen = new double[p];
    exact = new NewtonModel(agents, traits.curved);
    verifier = Verifier.of(problems, true, tolerance);
    limitedMemory = new QuasiNewtonModel(agents, traits.curved, tolerance);
  }

  @Override
  public Ending solve(Agents<Start> starts) {
    Vectors.copy(starts.any().x(), x);
    terms.clip(x);
    exact.begin(x);
    sumAt(x, true, starts.any().hasDuals());
    firstCost = cost(x);
    if (!Double.isFinite(firstCost)) {
      throw PlugInCalls.notFinite(x);
    }
    return loop();
  }

  @Override
  public Ending resume(Agents<Start> starts, Runnable restore) {
    if (traits.ownPenalties) {
      agents.allReduce((agent, payload) -> agent.offerConstants(true, payload));
      agents.each(FitAgent::acceptConstants);
    }
    restore.run();
    if (checked) {
      check = verifier.check(candidate(x));
      restore.run(); // That exchange was counted before the checkpoint.
    }
    return loop();
  }

  private Ending loop() {
    begun = true;
    while (true) {
      WorkingSet wanted = new WorkingSet(x, agents.any().gradient, terms);
      FitStep step =
          limitedMemory.takesOver(exact, wanted)
              ? limitedMemory.step(x, cost(x))
              : exact.step(x, cost(x), wanted);

      Optional<Ending> ending = check(step);
      if (ending.isPresent()) {
        return ending.get();
      } else if (!advance(step) && !limitedMemory.giveUp()) {
        return stop(Status.NUMERICAL_ERROR)
            .stalled(
                "No step lowers the cost: an objective returned NaN nearby, or a gradient does not match its value.");
      }
      monitor.iterated(agents.any().stopRequests.get(), true);
    }
  }

  /**
   * Sums the cost and its gradient, with whatever second derivatives are known to be wanted.
   *
   * @param promising whether the point may well be the answer, so that its check should ride along
   */
  private void sumAt(double[] point, boolean first, boolean promising) {
    checked = promising && exact.holdsAllVariables();
    Verifier.Check riding = checked ? verifier.prepare(candidate(point)) : null;
    check = riding;
    agents
        .mapIndexed((agent, k) -> k)
        .allReduce(
            (k, payload) -> {
              FitAgent agent = agents.list().get(k);
              if (riding != null) {
                riding.offer(k, payload);
              }
              agent.offerGradient(point, monitor.stopRequest(), payload);
              exact.offer(agent, point, payload);
              limitedMemory.offer(agent, point, payload);
              if (first) {

                agent.offerConstants(traits.ownPenalties, payload);
                agent.offerSamples(IntStream.range(0, p).noneMatch(terms::restrains), payload);
              }
            });
    if (first) {
      agents.each(FitAgent::acceptConstants);
    }
  }

  /** Moves along the step, as far as the cost falls, and returns whether it does. */
  private boolean advance(FitStep step) {
    double before = cost(x);
    double rounding = 1e-13 * Math.abs(before) + Math.sqrt(step.noise(x) * Math.abs(before));
    double[] trial = step.target();
    // Near the answer, each step about squares the relative decrement.
    sumAt(
        trial,
        false,
        !traits.curved || step.decrement() <= PROMISING * tolerance * Math.abs(before));
    for (double longest = 0.5;
        !(cost(trial)
            <= before - 1e-4 * (trial == step.target() ? step.decrement() : 0) + rounding);
        longest /= 1 << 12) {
      exact.stopSubsampling();
      double first = longest;
      List<double[]> points =
          IntStream.range(0, 12).mapToObj(k -> between(step.target(), first / (1 << k))).toList();
      double[] costs =
          agents.sums(
              agent -> {
                double[] values = agent.values(points);
                PlugInCalls.requireRoom(
                    values[values.length - 1], x, points.get(values.length - 1));
                return values;
              });
      Arrays.setAll(costs, k -> costs[k] + terms.change(new double[p], points.get(k)));
      int best =
          IntStream.range(0, costs.length)
              .boxed()
              .min(Comparator.comparingDouble(k -> costs[k]))
              .orElseThrow();
      if (costs[best] < before || longest < 1e-100) {
        trial = costs[best] < before ? points.get(best) : x;
        sumAt(trial, false, false);
        if (trial == x) {
          return false;
        }
      }
    }
    Vectors.copy(trial, x);
    Arrays.setAll(largestSeen, j -> Math.max(largestSeen[j], Math.abs(x[j])));

    return true;
  }

  private double[] between(double[] target, double length) {
    return IntStream.range(0, p).mapToDouble(j -> x[j] + length * (target[j] - x[j])).toArray();
  }

  /**
   * A small gradient does not place x, so the Newton step must be small too: both the fall in the
   * cost that it predicts, and its change in each variable. At rounding error the decrement stops
   * falling.
   */
  private Optional<Ending> check(FitStep step) {
    double cost = cost(x);
    double scale = Math.min(Math.abs(cost), 1e3);
    double length = Vectors.distance(step.target(), x);
    boolean falling = step.decrement() < lastDecrement / 1.5;
    steadySteps = falling && length > 0.8 * lastLength ? steadySteps + 1 : 0;
    // An inconclusive step understates the decrement, so the next may well not fall below it.
    idleSteps = falling || !step.conclusive() || !lastConclusive ? 0 : idleSteps + 1;
    lastConclusive = step.conclusive();
    lastDecrement = step.decrement();
    lastLength = length;
    List<Integer> moving = step.moving(x, largestSeen, 0.1 * Math.sqrt(tolerance));
    boolean diverging =
        steadySteps >= DIVERGING_STEPS
            && !moving.isEmpty()
            && moving.stream().noneMatch(terms::restrains);
    double gapScale =
        diverging
            ? Math.max(scale, 1e-3 * Math.min(firstCost - cost, 1e3))
            : scale + step.noise(x) / (tolerance * tolerance);
    double fall = Vectors.ratio(step.decrement(), gapScale);
    dualResidual = step.dualResidual();
    boolean unattained = diverging && fall <= 1e-3 * tolerance;
    boolean converged =
        (fall <= tolerance * tolerance && moving.isEmpty())
            || (idleSteps > 0 && fall <= 1e-2 * tolerance);
    Optional<Ending> verdict =
        step.conclusive() && (unattained || converged) ? checkOfX().verdict() : Optional.empty();
    if (verdict.isPresent()) {
      Ending solved =
          withNormals(verdict.get())
              .with(
                  statistics(unattained || !verdict.get().remark().isEmpty() ? moving : List.of()));
      return Optional.of(unattained ? solved.remarking(Verifier.UNATTAINED) : solved);
    } else if (idleSteps > 30
        || exact.steps() > MOST_ITERATIONS
        || (idleSteps > 2 && step.decrement() <= 1e-12 * Math.abs(cost))) {
      return Optional.of(
          stop(Status.NUMERICAL_ERROR)
              .stalled("Its Hessian is likely singular, or the tolerance below rounding error."));
    }
    return monitor.limit().map(this::stop);
  }

  /** Returns the whole cost at the point of the last sums. */
  private double cost(double[] point) {
    return agents.any().cost.get() + terms.change(new double[p], point);
  }

  private Verifier.Check checkOfX() {
    check = check == null ? verifier.check(candidate(x)) : check;
    return check;
  }

  /** The bounds' multipliers follow from the summed gradient, so the verifier finds them itself. */
  private List<PrimalDual> candidate(double[] point) {
    double[] copy = point.clone();
    return agents.map(agent -> PrimalDual.at(agent.problem, copy)).list();
  }

  private Ending stop(Status status) {
    return withNormals(checkOfX().stopped(status));
  }

  private Ending withNormals(Ending ending) {
    agents.each(ending.solutions(), this::addNormals);
    return ending;
  }

  private FitStatistics statistics(List<Integer> diverging) {
    boolean plain = IntStream.range(0, p).noneMatch(terms::restrains);
    return new NewtonStatistics(
        (long) agents.any().samples.get(),
        plain ? exact.aliases().inverseDiagonal() : new double[0],
        plain ? exact.aliases().columns() : List.of(),
        diverging);
  }

  private void addNormals(FitAgent agent, PrimalDual solution) {
    for (int j = 0; j < p && agent.problem.number() == 0; j++) {
      double normal = terms.boundMultiplier(j, x[j], agent.gradient[j]);
      if (Math.abs(normal) > 0) {
        solution.sets()[terms.source(j, normal)][j] = normal;
      }
    }
  }

  @Override
  public boolean hasBegun() {
    return begun;
  }

  @Override
  public Ending cutOff(Status status, Optional<Collectives> observer) {
    return Ending.stopped(
        status,
        Residuals.UNKNOWN,
        agents.list().stream().map(agent -> PrimalDual.at(agent.problem, x.clone())).toList());
  }

  @Override
  public Iterate iterate(int agent) {
    return new Iterate(x, x, 0, 0, dualResidual);
  }

  @Override
  public Start remember(int agent) {
    FitAgent own = agents.list().get(agent);
    PrimalDual solution = PrimalDual.at(own.problem, x.clone());
    addNormals(own, solution);
    return solution.toStart(own.problem.shape());
  }

  /** All that matters is common, so the first agent of a host holds it. */
  @Override
  public void transfer(int agent, StateCodec codec) {
    FitAgent own = agents.list().get(agent);
    codec.numbers(own.gradient);
    own.cost.set(codec.number(own.cost.get()));
    own.samples.set(codec.number(own.samples.get()));
    own.withoutIntercept.set(codec.number(own.withoutIntercept.get()));
    if (agent > 0) {
      return;
    }
    codec.numbers(x, largestSeen);
    checked = codec.flag(checked);
    exact.transfer(codec);
    limitedMemory.transfer(codec);
    steadySteps = codec.count(steadySteps);
    idleSteps = codec.count(idleSteps);
    firstCost = codec.number(firstCost);
    lastDecrement = codec.number(lastDecrement);
    lastLength = codec.number(lastLength);
    lastConclusive = codec.flag(lastConclusive);
  }

  @Override
  public Observations observations(int agent) {
    return agents.list().get(agent).observations;
  }
}
