package org.dcadmm.core.internal.conic;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.dcadmm.api.Matrix;
import org.dcadmm.api.QuadraticForm;
import org.dcadmm.core.internal.comm.Agents;
import org.dcadmm.core.internal.linalg.Matrices;
import org.dcadmm.core.internal.linalg.Vectors;
import org.dcadmm.core.internal.model.CentredLoss;
import org.dcadmm.core.internal.model.Constraint;
import org.dcadmm.core.internal.model.Proximable;
import org.dcadmm.core.internal.model.Term;

/**
 * The sizes that a problem's data give to one agent's variables. No point enters into them.
 *
 * @param units those that equilibrate the rows
 * @param shortest the least length that the data state, in those units: an end of a row or a bound,
 *     a cone's offset, or the distance to a quadratic's minimum
 * @param longest the greatest such length
 * @param curvature the largest entry of any agent's constant Hessian, in those units
 */
@SuppressWarnings("ArrayRecordComponent") // A carrier, never compared.
public record Scales(double[] units, double shortest, double longest, double curvature) {
  /** Returns the scales of a fit, which has no rows and is measured by its own curvature. */
  public static Scales ofFit(int dimension) {
    return new Scales(Vectors.filled(dimension, 1), 0, Double.POSITIVE_INFINITY, 0);
  }

  /** Equilibrates the programs, and then agrees on their lengths in one more exchange. */
  public static Agents<Scales> equilibrating(Agents<ConicProgram> programs) {
    equilibrate(programs);
    return of(programs);
  }

  /** Restates the programs in units that depend on their data alone. */
  public static void equilibrate(Agents<ConicProgram> programs) {
    ProgramScaling.run(programs);
  }

  /** Agrees on the lengths of equilibrated programs, in the exchange that ends the set-up. */
  public static Agents<Scales> of(Agents<ConicProgram> programs) {
    double[] all =
        programs.endSetUp(
            program -> {
              DoubleSummaryStatistics own =
                  lengths(program)
                      .map(Math::abs)
                      .filter(length -> length > 0 && Double.isFinite(length))
                      .summaryStatistics();
              return new double[] {
                1 / own.getMin(),
                Math.max(0, own.getMax()),
                Vectors.maxAbs(program.hessian.values())
              };
            });
    // A problem that states no length has the same answers at every scale.
    boolean stated = all[1] > 0;
    return programs.map(
        program ->
            new Scales(
                Arrays.copyOf(program.units, program.problem.dimension()),
                stated ? 1 / all[0] : 1,
                stated ? all[1] : 1,
                all[2]));
  }

  /** Returns whether these are a fit's. */
  public boolean isFit() {
    return shortest == 0;
  }

  private static DoubleStream lengths(ConicProgram program) {
    double[] units = program.units;
    return Stream.of(
            Stream.of(program.lower, program.upper, program.couplingEnds)
                .flatMapToDouble(Arrays::stream),
            program.cones.stream().mapToDouble(cone -> Vectors.maxAbs(cone.offset())),
            program.problem.terms().stream().mapToDouble(term -> length(term, units)),
            program.problem.constraints().stream()
                .filter(one -> !Capabilities.suitsInteriorPoint(one.set()))
                .mapToDouble(one -> length(one, units)))
        .flatMapToDouble(stream -> stream);
  }

  /**
   * A term that shows no data, like a loss, is taken to change over a unit of its argument, beyond
   * its centres.
   */
  private static double length(Term term, double[] units) {
    double[] longest = {0};
    switch (Capabilities.formOf(term.objective())) {
      case QUADRATIC -> {
        QuadraticForm form = term.objective().quadratic().orElseThrow();
        double[] linear = form.linear();
        term.selection()
            .forEach(
                (k, j) ->
                    longest[0] =
                        Math.max(
                            longest[0],
                            form.matrix().get(k, k) > 0
                                ? Math.abs(linear[k]) / form.matrix().get(k, k) / units[j]
                                : 0));
      }
      case SMOOTH, NONE -> {
        Matrix rows =
            term.objective()
                .sampleLoss()
                .map(loss -> term.selection().columns(loss.matrix()))
                .orElseGet(() -> term.selection().matrix());
        longest[0] = 1 / Vectors.maxAbs(Matrices.termSizes(rows, units));
        CentredLoss.of(term.objective())
            .ifPresent(loss -> longest[0] += loss.distance(term.selection().gather(units)));
      }
      case L1, CONIC -> {}
    }
    return longest[0];
  }

  /** A set that is known only by its projection states its distance from the origin. */
  private static double length(Constraint constraint, double[] units) {
    Proximable set = constraint.proximable();
    double[] nearest = new double[set.map().rows()];
    set.prox().apply(new double[nearest.length], 1, nearest);
    return Vectors.maxAbsIn(constraint.units(units), nearest);
  }
}
