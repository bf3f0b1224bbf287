package org.dcadmm.core.internal.ipm;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import org.dcadmm.core.Certificate;
import org.dcadmm.core.Status;
import org.dcadmm.core.internal.comm.Agents;
import org.dcadmm.core.internal.comm.Collectives;
import org.dcadmm.core.internal.conic.ConicProgram;
import org.dcadmm.core.internal.conic.Point;
import org.dcadmm.core.internal.conic.Scales;
import org.dcadmm.core.internal.iteration.Iterate;
import org.dcadmm.core.internal.iteration.Method;
import org.dcadmm.core.internal.iteration.Monitor;
import org.dcadmm.core.internal.kkt.InterfaceLayout;
import org.dcadmm.core.internal.kkt.IpmTuning;
import org.dcadmm.core.internal.kkt.KktAgent;
import org.dcadmm.core.internal.kkt.KktSystem;
import org.dcadmm.core.internal.kkt.Summary;
import org.dcadmm.core.internal.kkt.TypicalSizes;
import org.dcadmm.core.internal.linalg.Vectors;
import org.dcadmm.core.internal.model.PrimalDual;
import org.dcadmm.core.internal.model.Residuals;
import org.dcadmm.core.internal.model.Subproblem;
import org.dcadmm.core.internal.state.Start;
import org.dcadmm.core.internal.state.StateCodec;
import org.dcadmm.core.internal.theory.Observations;
import org.dcadmm.core.internal.verify.Ending;
import org.dcadmm.core.internal.verify.StoredAnswer;
import org.dcadmm.core.internal.verify.Verifier;
import org.jspecify.annotations.Nullable;

/**
 * Mehrotra's predictor-corrector on the homogeneous embedding (Andersen and Ye, 1999), with each
 * agent's private unknowns eliminated by that agent. An iteration takes three exchanges, and one
 * more for each step of refinement or of a line search.
 */
public final class InteriorPoint implements Method {
  /** A step counts as accurate, and is worth taking, up to these errors. */
  private static final double ACCURATE = 10;

  private static final double HARMFUL = 1e3;

  private final Agents<Subproblem> problems;

  /** Whether some smooth cost is not quadratic. The embedding is then not homogeneous. */
  private final boolean curved;

  private final double tolerance;
  private final Monitor monitor;

  private final List<Observations> observations;

  private TypicalSizes typical = new TypicalSizes();
  private IpmProgress progress;
  private Certificates certificates;

  /** Whether rows stay in the interface, which is then factorised with pivoting. */
  private boolean pivoting;

  private @Nullable KktSystem kkt;
  private @Nullable Verifier verifier;
  private List<Point> best = List.of();
  private List<Start> given = List.of();
  private boolean begun;

  /**
   * Whether the iterates come from the user's warm start, and so a cold start remains to be tried.
   */
  private boolean warm;

  /** κ/τ, and τ itself, which only tells how the embedding is going. */
  private double kappa;

  private double tau = 1;

  public InteriorPoint(
      Agents<Subproblem> problems, boolean curved, double tolerance, Monitor monitor) {

    this.problems = problems;
    this.curved = curved;
    this.tolerance = tolerance;
    this.monitor = monitor;

    observations = problems.map(one -> new Observations()).list();
    progress = new IpmProgress(tolerance);
    certificates = newCertificates();
  }

  private Certificates newCertificates() {
    return new Certificates(new Diagnosis(problems, tolerance, monitor)::feasiblePoint);
  }

  private Ending loop() {
    begun = true;
    KktSystem kkt = kkt();
    while (true) {
      Summary now = kkt.assemble(typical, monitor.stopRequest()); // Exchange 1.
      double mu = (now.complementarity.get() + kappa) / (now.degree.get() + 1);
      if (progress.note(now, mu / typical.product())) {
        best = kkt.agents.map(agent -> agent.point.times(1)).list();
      }
      if (warm && monitor.limit().isEmpty() && progress.hasBegunBadly()) {
        return startedCold();
      }
      Optional<Ending> ending = proposeOptimum().or(this::proposeCertificate).or(this::giveUp);
      if (ending.isPresent()) {
        return ending.get();
      }
      KktSystem.Predictor affine = kkt.predictor(typical, mu, kappa, !curved); // Exchange 2.
      double rest = 1 - affine.length;
      double sigma = rest * rest * rest;
      KktSystem.Step step = kkt.corrector(affine, sigma, typical); // Exchange 3.
      double margin = Vectors.clamp(rest, IpmTuning.LEAST_MARGIN, IpmTuning.MOST_MARGIN);

      double longest = Math.min(1, (1 - margin) * step.maxStep());
      double alpha =
          curved ? LineSearch.length(kkt.agents, longest, now.complementarity.get()) : longest;

      advance(step, alpha, sigma);
      typical.update(now);
      monitor.iterated(now.stopRequests.get(), true);
    }
  }

  private void advance(KktSystem.Step step, double alpha, double sigma) {
    double growth = 1 + alpha * step.delta();
    if (step.error() <= ACCURATE) {
      progress.noteAccurateStep(1 - alpha * (1 - sigma));
    }
    // A step that would do more harm than good is left out, and the next has other regularisation.
    boolean taken = step.forcing() * step.error() <= HARMFUL && growth > 0;
    kkt()
        .agents
        .each(
            agent -> {
              agent.step = taken ? agent.step.times(alpha / growth) : agent.step.zero();
              agent.point.add(1, agent.step);
            });
    if (taken) {
      kappa = (kappa + alpha * step.kappa()) / growth;
      tau *= growth;
    }
  }

  private Optional<Ending> proposeOptimum() {
    if (!progress.isWorthChecking(monitor.limit().isPresent())) {
      return Optional.empty();
    }
    Optional<Ending> verdict = Polish.propose(kkt().agents, best, typical, verifier());
    if (verdict.isEmpty()) {
      progress.refused();
    }
    return verdict;
  }

  private Optional<Ending> proposeCertificate() {
    return certificates.seek(
        kkt(),
        typical,
        tau,
        progress.hasStalled(),
        () -> measured(points(), verifier(), Status.NUMERICAL_ERROR));
  }

  private Optional<Ending> giveUp() {
    if (monitor.limit().isPresent() || !progress.hasStalled()) {
      return monitor.limit().map(limit -> measured(best, verifier(), limit));
    }
    String cause =
        tau < Certificates.DIVERGED
            ? "Its iterates diverge, but prove the problem neither infeasible nor unbounded."
            : "Its Newton systems are likely too ill-conditioned, or the tolerance below rounding error.";
    return Optional.of(measured(best, verifier(), Status.NUMERICAL_ERROR).stalled(cause));
  }

  @Override
  public Ending solve(Agents<Start> starts) {
    List<Scales> scales = setUp();
    given = starts.list();
    Optional<Ending> atOnce =
        StoredAnswer.check(problems, starts.list(), this::verifier, tolerance);
    if (atOnce.isPresent()) {
      return atOnce.get();
    }
    boolean fromUser = monitor.hasWarmStart() && !curved;
    OptionalDouble stored =
        fromUser
            ? StoredIterate.place(kkt(), scales.get(0), given, typical, monitor)
            : OptionalDouble.empty();
    List<Start> rest = fromUser && !monitor.hasWarmStart() ? coldStarts().list() : given;
    kappa =
        stored.orElseGet(
            () -> StartingPoint.place(kkt(), scales.get(0), rest, curved, typical, monitor));
    warm = fromUser && monitor.hasWarmStart();
    return retried(loop());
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

  /**
   * Eliminating rows squares the condition number, which loses rows that are nearly parallel. So a
   * small problem that stalls starts again with its rows in the interface, where pivoting keeps
   * them.
   */
  private Ending retried(Ending first) {
    if (first.status() == Status.NUMERICAL_ERROR && warm) {
      return startedCold();
    }
    if (first.status() != Status.NUMERICAL_ERROR
        || pivoting
        || !InterfaceLayout.suitsPivoting(kkt().agents.map(agent -> agent.program))) {
      return first;
    }
    pivoting = true;
    Ending second = startedAgain();
    return second.status() == Status.NUMERICAL_ERROR && first.isBetterThan(second) ? first : second;
  }

  private Ending startedCold() {
    monitor.dropWarmStart("the steps from it made too little progress, so they began again");
    return startedAgain();
  }

  private Ending startedAgain() {
    typical = new TypicalSizes();
    progress = new IpmProgress(tolerance);
    certificates = newCertificates();
    tau = 1;
    return solve(coldStarts());
  }

  private Agents<Start> coldStarts() {
    return problems.map(one -> Start.at(new double[one.dimension()]));
  }

  /** Returns these agents' part in a conflict, if some weights can be polished into a proof. */
  public Optional<List<Certificate.Conflict>> polishConflict(List<PrimalDual> weights) {
    setUp();
    return Certificates.polishAndProve(kkt(), weights);
  }

  private List<Scales> setUp() {
    Agents<ConicProgram> programs = problems.map(ConicProgram::new);
    Scales.equilibrate(programs);
    kkt = new KktSystem(programs, pivoting);
    List<Scales> scales = Scales.of(programs).list();
    verifier = new Verifier(problems, scales, tolerance);
    best = kkt.agents.map(agent -> agent.point.times(1)).list();
    return scales;
  }

  private Ending measured(List<Point> points, Verifier judge, Status status) {
    return judge.check(Polish.candidate(kkt().agents, points)).stopped(status);
  }

  private List<Point> points() {
    return kkt().agents.list().stream().map(agent -> agent.point).toList();
  }

  @Override
  public boolean hasBegun() {
    return begun;
  }

  @Override
  public Ending cutOff(Status status, Optional<Collectives> observer) {
    return observer
        .map(own -> measured(points(), verifier().on(own), status))
        .orElseGet(
            () ->
                Ending.stopped(
                    status, Residuals.UNKNOWN, Polish.candidate(kkt().agents, points())));
  }

  @Override
  public Iterate iterate(int agent) {
    KktAgent own = kkt().agents.list().get(agent);
    double[] x = own.program.toUser(own.point.x);
    return new Iterate(x, x, 0, own.summary().primal.get(), own.summary().dual.get());
  }

  @Override
  public Start remember(int agent) {
    KktAgent own = kkt().agents.list().get(agent);
    return own.form.toUser(own.point).toStart(own.program.problem.shape());
  }

  @Override
  public void complete(int agent, Start answer) {
    if (begun) {
      StoredIterate.store(kkt().agents.list().get(agent), best.get(agent), typical, answer);
    } else {
      StoredIterate.pass(given.get(agent), answer);
    }
  }

  @Override
  public void transfer(int agent, StateCodec codec) {
    KktAgent own = kkt().agents.list().get(agent);
    own.point.transfer(codec);
    best.get(agent).transfer(codec);
    own.step.transfer(codec);
    codec.numbers(own.origin);
    typical.transfer(codec);
    progress.transfer(codec);
    certificates.transfer(codec);
    pivoting = codec.flag(pivoting);
    warm = codec.flag(warm);
    kappa = codec.number(kappa);
    tau = codec.number(tau);
  }

  @Override
  public Observations observations(int agent) {
    return observations.get(agent);
  }

  private KktSystem kkt() {
    return Objects.requireNonNull(kkt);
  }

  private Verifier verifier() {
    return Objects.requireNonNull(verifier);
  }
}
