package org.dcadmm.core.internal.runtime;

import java.util.List;
import org.dcadmm.api.Matrix;
import org.dcadmm.core.internal.comm.Agents;
import org.dcadmm.core.internal.fit.ProximalNewton;
import org.dcadmm.core.internal.ipm.InteriorPoint;
import org.dcadmm.core.internal.iteration.Method;
import org.dcadmm.core.internal.iteration.Monitor;
import org.dcadmm.core.internal.model.CentredLoss;
import org.dcadmm.core.internal.model.Shape;
import org.dcadmm.core.internal.model.Subproblem;
import org.dcadmm.core.internal.model.Term;
import org.dcadmm.core.internal.state.Start;

/**
 * Starts losses with large offsets as a generalised linear model is started: by least squares on
 * the samples' centres.
 */
final class CentredStart {
  private static final double TOLERANCE = 1e-3;

  private CentredStart() {}

  /** Returns the given start, or that point if the losses are lower there. */
  static Agents<Start> choose(
      Agents<Subproblem> problems, Agents<Start> given, Survey survey, Monitor monitor) {
    if (!survey.has(Survey.Trait.OFF_CENTRE) || given.any().hasDuals()) {
      return given;
    }
    Agents<Subproblem> squares = problems.map(CentredStart::squares);
    Method method =
        survey.isFit() && !problems.any().shape().hasPrivate()
            ? new ProximalNewton(
                squares, new ProximalNewton.Traits(false, false), TOLERANCE, monitor.silent())
            : new InteriorPoint(squares, true, TOLERANCE, monitor.silent());
    Agents<Start> centred =
        problems.map(method.solve(given).solutions(), (problem, own) -> Start.at(own.x()));
    double[] losses =
        problems
            .mapIndexed(
                (problem, k) ->
                    new double[] {
                      loss(problem, given.list().get(k)), loss(problem, centred.list().get(k))
                    })
            .sums(own -> own);
    return losses[1] < losses[0] ? centred : given;
  }

  /** The cap keeps an overflow out of the sum. */
  private static double loss(Subproblem problem, Start start) {
    double sum =
        problem.terms().stream()
            .filter(term -> CentredLoss.of(term.objective()).isPresent())
            .mapToDouble(term -> term.value(start.x()))
            .sum();
    return sum < 1e100 ? sum : 1e100;
  }

  private static Subproblem squares(Subproblem problem) {
    List<Term> terms =
        problem.terms().stream()
            .flatMap(
                term ->
                    CentredLoss.of(term.objective())
                        .map(
                            loss ->
                                new Term(loss, term.selection(), term.share(), 0, term.shared()))
                        .stream())
            .toList();
    Shape shape = problem.shape();
    return new Subproblem(
        problem.name(),
        problem.number(),
        shape.with(List.of()),
        problem.variables(),
        problem.names(),
        terms,
        List.of(),
        List.of(),
        Matrix.builder(0, problem.dimension()).build());
  }
}
