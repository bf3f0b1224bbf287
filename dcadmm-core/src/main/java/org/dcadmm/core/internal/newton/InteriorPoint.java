package org.dcadmm.core.internal.newton;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.dcadmm.core.Certificate;
import org.dcadmm.core.Status;
import org.dcadmm.core.internal.comm.Agents;
import org.dcadmm.core.internal.comm.Collectives;
import org.dcadmm.core.internal.linalg.Vectors;
import org.dcadmm.core.internal.model.PrimalDual;
import org.dcadmm.core.internal.model.Residuals;
import org.dcadmm.core.internal.model.Subproblem;
import org.dcadmm.core.internal.state.Start;
import org.dcadmm.core.internal.state.StateCodec;
import org.dcadmm.core.internal.termination.Ending;
import org.dcadmm.core.internal.termination.Iterate;
import org.dcadmm.core.internal.termination.Method;
import org.dcadmm.core.internal.termination.Monitor;
import org.dcadmm.core.internal.theory.Observations;
import org.jspecify.annotations.Nullable;

/**
 * Mehrotra's predictor-corrector on the homogeneous embedding (Andersen and Ye, 1999), with each
 * agent's private unknowns eliminated by that agent. An iteration takes three exchanges, and one
 * more for each step of refinement or of a line search.
 */
public final class InteriorPoint implements Method {
  private final Agents<Subproblem> problems;
  private final Traits traits;
  private final double tolerance;
  private final Monitor monitor;
  private Magnitudes typical = new Magnitudes();
  private Convergence convergence;
  private Certificates certificates = new Certificates();

  /** Whether rows stay in the interface, which is then factorised with pivoting. */
  private boolean pivoting;

  private @Nullable Agents<InteriorAgent> agents;
  private @Nullable InterfaceKkt kkt;
  private boolean begun;

  /** κ/τ, and τ itself, which only tells how the embedding is going. */
  private double kappa;

  private double tau = 1;

  /**
   * What all agents know of each other's problems.
   *
   * @param curved whether some smooth cost is not quadratic. The embedding is then not homogeneous
   * @param hasRows whether there is anything to equilibrate
   */
  public record Traits(boolean curved, boolean hasRows) {}

  public InteriorPoint(
      Agents<Subproblem> problems, Traits traits, double tolerance, Monitor monitor) {
    this.problems = problems;
    this.traits = traits;
    this.tolerance = tolerance;
    this.monitor = monitor;
    convergence = new Convergence(tolerance);
  }

  @Override
  public Ending solve(Agents<Start> starts) {
    setUp();
    kappa = StartingPoint.place(agents(), kkt(), starts.list(), traits.curved, typical);
    begun = true;
    return StoredIterate.solution(agents(), starts.list(), typical, tolerance)
        .orElseGet(() -> retried(loop()));
  }

  /**
   * Eliminating rows squares the condition number, which loses rows that are nearly parallel. So a
   * small problem that stalls starts again with its rows in the interface, where pivoting keeps
   * them.
   */
  private Ending retried(Ending first) {
    if (first.status() != Status.NUMERICAL_ERROR
        || pivoting
        || !InterfaceKkt.suitsPivoting(agents().map(agent -> agent.program))) {
      return first;
    }
    pivoting = true;
    typical = new Magnitudes();
    convergence = new Convergence(tolerance);
    certificates = new Certificates();
    tau = 1;
    Ending second = solve(problems.map(one -> Start.at(new double[one.dimension()])));
    return second.status() != Status.NUMERICAL_ERROR
            || second.residuals().worst() < first.residuals().worst()
        ? second
        : first;
  }

  @Override
  public Ending resume(Agents<Start> starts, Runnable restore) {
    setUp();
    restore.run();
    if (pivoting) {
      setUp();
      restore.run();
    }
    return retried(loop());
  }

  private Ending loop() {
    begun = true;
    Agents<InteriorAgent> agents = agents();
    while (true) {
      agents.allReduce(
          (agent, payload) -> agent.offerSystem(typical, monitor.stopRequest(), payload));
      agents.each(agent -> agent.errors().accept());
      KktErrors errors = agents.any().errors();
      double mu = (errors.complementarity.get() + kappa) / (errors.degree.get() + 1);
      Optional<Ending> ending = check(errors, mu);
      if (ending.isPresent()) {
        return ending.get();
      }
      agents
          .any()
          .equations
          .factorInterface(kkt(), 1e-3 * typical.regularisation * typical.primal / typical.dual);
      takeStep(errors, mu);
      typical.update(errors.magnitudes, errors.largestForce());
      typical.extent = errors.extent.get();
      monitor.iterated(errors.stopRequests.get(), true);
    }
  }

  private void takeStep(KktErrors errors, double mu) {
    double complementarity = errors.complementarity.get();
    PredictorCorrector step =
        new PredictorCorrector(
            agents(),
            kkt(),
            kappa,
            mu,
            traits.curved ? Double.POSITIVE_INFINITY : kappa + complementarity);
    step.predictAndCorrect();

    // A step's errors must be well below the residuals that it leaves, or below μ.
    double share = Vectors.clamp(step.shortfall, 1e-3, 0.1);
    double floor = Math.min(1e-3, 1e-2 * mu / typical.work());
    Refinement.Outcome solve =
        step.refine(
            share * Math.max(floor, errors.primal.get()),
            share * Math.max(floor, errors.dual.get()));
    adaptRegularisation(solve);

    double longest = Math.min(1, (1 - Vectors.clamp(step.shortfall, 1e-4, 0.01)) * step.reach);
    double length = traits.curved ? searchLine(longest, complementarity) : longest;
    double growth = 1 + length * step.delta;
    if (solve.finalError() <= 10) {
      convergence.noteAccurateStep(1 - length * (1 - step.sigma));
    }
    // A step that would do more harm than good is left out, and the next has other regularisation.
    if (share * solve.finalError() <= 1e3 && growth > 0) {
      agents().each(agent -> agent.point.add(length / growth, agent.step));
      kappa = (kappa + length * step.kappaStep()) / growth;
      tau *= growth;
    }
  }

  /**
   * Regularisation biases a step, and too little of it lets rounding error in. This balances them.
   */
  private void adaptRegularisation(Refinement.Outcome step) {
    double factor =
        step.error() <= 1
            ? 1
            : step.error() <= 3 * step.bias()
                ? 0.1
                : Math.min(30, Math.sqrt(step.error() / step.bias()));
    typical.regularisation =
        Vectors.clamp(typical.regularisation * (factor > 0 ? factor : 100), 1e-15, 1e-6);
  }

  /** Returns a length along which the curved costs stay near their quadratic models. */
  private double searchLine(double longest, double complementarity) {
    for (double length = longest; length > 1e-30; length /= 256) {
      double first = length;
      double[] lengths = IntStream.range(0, 8).mapToDouble(k -> first / (1 << k)).toArray();
      double[] excesses = agents().sums(agent -> agent.excesses(lengths));
      for (int k = 0; k < lengths.length; k++) {
        if (excesses[k] <= lengths[k] * (0.9 * excesses[lengths.length] + 0.5 * complementarity)) {
          return lengths[k];
        }
      }
    }
    return 0;
  }

  private Optional<Ending> check(KktErrors errors, double mu) {
    if (convergence.note(errors, mu / typical.work())) {
      agents().each(agent -> agent.best = agent.point.times(1));
    }
    Convergence.State state = convergence.state();
    Optional<Status> limit = monitor.limit();
    if (state == Convergence.State.CONVERGED || (limit.isPresent() && convergence.bestWillDo())) {
      return Optional.of(Snapping.solved(agents(), typical, tolerance));
    }
    boolean stalled = state == Convergence.State.STALLED;
    Optional<Ending> proof =
        certificates.seek(agents(), kkt(), typical, tau, stalled, this::findFeasiblePoint);
    if (proof.isPresent() || (!stalled && limit.isEmpty())) {
      return proof;
    }
    String cause =
        tau < 1e-8
            ? "Its iterates diverge, but prove the problem neither infeasible nor unbounded."
            : "Its Newton systems are likely too ill-conditioned, or the tolerance below rounding error.";
    Ending best =
        Snapping.measured(
            agents(),
            typical,
            agents().map(agent -> agent.best).list(),
            limit.orElse(Status.NUMERICAL_ERROR));
    return Optional.of(best.with(best.status(), limit.isPresent() ? "" : cause));
  }

  /**
   * Far along a ray any point looks feasible, so a feasible point is sought afresh, with no cost.
   */
  private Ending findFeasiblePoint() {
    Agents<Subproblem> costless =
        problems.map(one -> one.with(one.shape(), List.of(), one.constraints(), one.rows()));
    return new InteriorPoint(
            costless, new Traits(false, traits.hasRows), tolerance, monitor.silent())
        .solve(problems.map(one -> Start.at(new double[one.dimension()])));
  }

  /** Returns these agents' part in a conflict, if some weights can be polished into a proof. */
  public Optional<List<Certificate.Conflict>> polishConflict(List<PrimalDual> weights) {
    if (agents == null) {
      setUp();
    }
    return certificates.polishAndProve(agents(), kkt(), weights);
  }

  private void setUp() {
    Agents<ConicProgram> programs = problems.map(ConicProgram::new);
    ProgramScaling.run(programs, traits.hasRows);
    Agents<InteriorAgent> made = programs.map(program -> new InteriorAgent(program, pivoting));
    kkt = InterfaceKkt.agree(made.map(agent -> agent.equations.kkt), pivoting);
    agents = made;
  }

  @Override
  public boolean hasBegun() {
    return begun;
  }

  @Override
  public Ending cutOff(Status status, Optional<Collectives> observer) {
    List<KktVector> points = agents().list().stream().map(agent -> agent.point).toList();
    return observer
        .map(own -> Snapping.measured(agents().on(own), typical, points, status))
        .orElseGet(
            () ->
                Ending.of(
                    status,
                    Residuals.UNKNOWN,
                    agents().list().stream()
                        .map(agent -> agent.constraints.toUser(agent.point))
                        .toList()));
  }

  @Override
  public Iterate iterate(int agent) {
    return agents().list().get(agent).iterate();
  }

  @Override
  public Start remember(int agent) {
    InteriorAgent own = agents().list().get(agent);
    return own.constraints.toUser(own.point).toStart(own.program.problem.shape());
  }

  @Override
  public void keepIterate(int agent, Start start) {
    StoredIterate.keep(
        agents().list().get(agent), typical, convergence.bestError(), tolerance, start);
  }

  @Override
  public void transfer(int agent, StateCodec codec) {
    agents().list().get(agent).transfer(codec);
    typical.transfer(codec);
    convergence.transfer(codec);
    certificates.transfer(codec);
    pivoting = codec.flag(pivoting);
    kappa = codec.number(kappa);
    tau = codec.number(tau);
  }

  @Override
  public Observations observations(int agent) {
    return agents().list().get(agent).observations;
  }

  private Agents<InteriorAgent> agents() {
    return Objects.requireNonNull(agents);
  }

  private InterfaceKkt kkt() {
    return Objects.requireNonNull(kkt);
  }
}
