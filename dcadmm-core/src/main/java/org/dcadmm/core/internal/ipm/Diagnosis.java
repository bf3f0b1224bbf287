package org.dcadmm.core.internal.ipm;

import java.util.List;
import java.util.Optional;
import org.dcadmm.core.Status;
import org.dcadmm.core.internal.comm.Agents;
import org.dcadmm.core.internal.conic.ConicProgram;
import org.dcadmm.core.internal.conic.Scales;
import org.dcadmm.core.internal.iteration.Monitor;
import org.dcadmm.core.internal.kkt.TooLarge;
import org.dcadmm.core.internal.model.LocalModel;
import org.dcadmm.core.internal.model.PrimalDual;
import org.dcadmm.core.internal.model.Recession;
import org.dcadmm.core.internal.model.Subproblem;
import org.dcadmm.core.internal.state.Start;
import org.dcadmm.core.internal.verify.Ending;
import org.dcadmm.core.internal.verify.RayCheck;

/**
 * Asks whether a problem on which Newton steps gave up has an answer at all. It poses two simpler
 * ones: that of a feasible point, and that of the steepest {@link Recession direction of
 * recession}.
 */
public final class Diagnosis {
  /** A ray must hold to rounding error, which is the square of this. */
  private static final double RAY_TOLERANCE = 1e-8;

  private final Agents<Subproblem> problems;
  private final double tolerance;
  private final Monitor monitor;

  public Diagnosis(Agents<Subproblem> problems, double tolerance, Monitor monitor) {
    this.problems = problems;
    this.tolerance = tolerance;
    this.monitor = monitor.silent();
  }

  /** Returns a proof that the problem is infeasible or unbounded, if it finds one. */
  public Optional<Ending> run() {
    try {
      Ending feasible = feasiblePoint();
      return feasible.status() == Status.SOLVED
          ? ray(feasible).map(feasible::unbounded)
          : Optional.of(feasible).filter(Ending::isVerdict);
    } catch (TooLarge unknown) {
      return Optional.empty();
    }
  }

  /**
   * Returns a point of finite cost as solved, or a conflict, or neither. Far along a ray any point
   * looks feasible, so one is sought afresh, with no cost.
   */
  Ending feasiblePoint() {
    Ending found = solve(problems.map(Subproblem::feasibility), tolerance).within(problems);
    boolean outside =
        found.status() == Status.SOLVED
            && problems.map(
                        found.solutions(),
                        (problem, own) -> new double[] {problem.isInDomain(own.x()) ? 0 : 1})
                    .sums(own -> own)[0]
                > 0;
    return outside
        ? found.stalled("The constraints may leave no point at which the cost is finite.")
        : found;
  }

  private Optional<List<double[]>> ray(Ending feasible) {
    List<double[]> units =
        Scales.equilibrating(problems.map(ConicProgram::new)).map(Scales::units).list();
    List<PrimalDual> steepest =
        solve(problems.map(units, (problem, own) -> Recession.of(problem, own, 1)), RAY_TOLERANCE)
            .solutions();
    return Certificates.ray(
        () ->
            problems.mapIndexed(
                (problem, k) ->
                    new RayCheck(
                        new LocalModel(problem, true),
                        units.get(k),
                        feasible.solutions().get(k).x(),
                        steepest.get(k).x())));
  }

  private Ending solve(Agents<Subproblem> posed, double accuracy) {
    return new InteriorPoint(posed, false, accuracy, monitor)
        .solve(posed.map(one -> Start.at(new double[one.dimension()])));
  }
}
