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
  private final Magnitudes typical = new Magnitudes();
  private final Convergence convergence;
  private final Certificates certificates = new Certificates();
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
    return loop();
  }

  @Override
  public Ending resume(Agents<Start> starts, Runnable restore) {
    setUp();
    restore.run();
    return loop();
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
      typical.update(errors.magnitudes);
      typical.extent = errors.extent.get();
      monitor.iterated(errors.stopRequests.get(), true);
    }
  }

  private void takeStep(KktErrors errors, double mu) {
    Agents<InteriorAgent> agents = agents();
    InteriorAgent any = agents.any();
    double divisor =
        traits.curved ? Double.POSITIVE_INFINITY : kappa + errors.complementarity.get();

    InterfaceStep affine = any.solveInterface(kkt(), 0);
    InterfaceStep perTau = any.solveInterface(kkt(), 1);
    double affineDelta =
        new Refinement.GapEquation(divisor, 0, perTau.gapProduct()).delta(affine.gapProduct());
    agents.allReduce(
        (agent, payload) -> agent.offerCorrector(affine, perTau, affineDelta, mu, payload));
    double affineKappa = -kappa * (1 + affineDelta);
    double shortfall = 1 - Math.min(1, reach(any.inverseReach.get(), affineDelta, affineKappa));
    double sigma = shortfall * shortfall * shortfall;

    // After a very short predictor, its second-order term is no guide.
    double weight = shortfall > 0.9 ? 1 - shortfall : 1;
    InterfaceStep centring = any.solveInterface(kkt(), 0);
    InterfaceStep correction = any.solveInterface(kkt(), 1);
    Refinement.GapEquation gap =
        new Refinement.GapEquation(
            divisor,
            -weight * (any.secondOrder.get() + affineDelta * affineKappa),
            perTau.gapProduct());
    double delta =
        gap.delta(
            (1 - sigma) * affine.gapProduct()
                + sigma * centring.gapProduct()
                + weight * correction.gapProduct());
    agents.each(agent -> agent.combine(centring, correction, sigma, weight, delta));
    double floor = Math.min(1e-3, 1e-2 * mu / typical.work());
    double share = Vectors.clamp(shortfall, 1e-3, 0.1);
    Refinement.Outcome step =
        Refinement.run(
            agents,
            kkt(),
            gap,
            1 - sigma,
            share * Math.max(floor, errors.primal.get()),
            share * Math.max(floor, errors.dual.get()));
    adaptRegularisation(step);

    double kappaStep =
        sigma * mu - kappa - weight * affineDelta * affineKappa - kappa * step.delta();
    double longest =
        Math.min(
            1,
            (1 - Vectors.clamp(shortfall, 1e-4, 0.01))
                * reach(step.inverseReach(), step.delta(), kappaStep));
    double length = traits.curved ? searchLine(longest, errors.complementarity.get()) : longest;
    double growth = 1 + length * step.delta();
    if (System.getenv("IPM") != null)
      System.err.printf(
          "%3d mu %.1e p %.1e d %.1e viol %.1e gap %.1e sx %.1e sz %.1e tau %.1e aff %.3f a %.3f reg %.0e err %.0e bias %.0e fin %.0e r %d cost %.9e%n",
          monitor.iterations(),
          mu / typical.work(),
          errors.primal.get(),
          errors.dual.get(),
          errors.residuals().primal(),
          errors.residuals().gap(),
          typical.primal,
          typical.dual,
          tau,
          1 - shortfall,
          length,
          typical.regularisation,
          step.error(),
          step.bias(),
          step.finalError(),
          agents.collectives().rounds(),
          errors.cost.get());
    if (Double.isFinite(step.finalError()) && growth > 0) {
      agents.each(agent -> agent.point.add(length / growth, agent.step));
      kappa = (kappa + length * kappaStep) / growth;
      tau *= growth;
    }
  }

  /** Returns the longest step that keeps s, z, τ and κ inside their cones. */
  private double reach(double inverseReach, double delta, double kappaStep) {
    return 1 / Math.max(0, Math.max(inverseReach - delta, -kappaStep / kappa));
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
    if (convergence.note(errors, mu / typical.work(), tau)) {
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
    Agents<InteriorAgent> made = programs.map(InteriorAgent::new);
    kkt = InterfaceKkt.agree(made.map(agent -> agent.equations.kkt));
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
  public void transfer(int agent, StateCodec codec) {
    agents().list().get(agent).transfer(codec);
    typical.transfer(codec);
    convergence.transfer(codec);
    certificates.transfer(codec);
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
