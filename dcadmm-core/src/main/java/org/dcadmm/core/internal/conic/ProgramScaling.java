package org.dcadmm.core.internal.conic;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.dcadmm.api.Matrix;
import org.dcadmm.core.internal.comm.Agents;
import org.dcadmm.core.internal.comm.Payload;
import org.dcadmm.core.internal.comm.Scalar;
import org.dcadmm.core.internal.linalg.Matrices;

/**
 * Equilibrates a conic program. Passes that centre the logarithms of each row's and each column's
 * entries undo a change of units (Curtis and Reid, 1972), and a last one makes the largest entries
 * 1. Units are powers of two, so that scaling adds no rounding error.
 */
final class ProgramScaling {
  private static final int PASSES = 3;

  /**
   * Tiny entries call for a huge unit, which may exceed that of the curvature by this logarithm
   * only.
   */
  private static final double MOST_EXCESS = 3;

  private final ConicProgram program;

  /**
   * The rows, then the coupling rows, then the cones' rows, and the logarithms of their entries.
   */
  private final Matrix entries;

  private final int[] group;
  private final int firstCoupling;
  private final double[] logUnits;
  private final double[] logRows;

  /**
   * Sums of logarithms and their counts, or the largest ones, for columns and for groups of rows.
   */
  private final double[] columnSums;

  private final double[] columnCounts;
  private final double[] couplingSums;
  private final double[] couplingCounts;
  private final Scalar entryCount = new Scalar();

  private final double[] curvature;
  private final double[] placedCurvature = new double[2];

  private ProgramScaling(ConicProgram program) {
    this.program = program;
    List<Matrix> parts = new ArrayList<>(List.of(program.rows, program.couplings));
    program.cones.forEach(cone -> parts.add(cone.matrix()));
    entries = Matrices.stacked(program.size, parts);
    firstCoupling = program.rows.rows();
    int plain = firstCoupling + program.couplings.rows();
    group =
        IntStream.concat(
                IntStream.range(0, plain),
                IntStream.range(0, program.cones.size())
                    .flatMap(
                        c ->
                            IntStream.generate(() -> plain + c)
                                .limit(program.cones.get(c).offset().length)))
            .toArray();
    logUnits = new double[program.size];
    logRows = new double[plain + program.cones.size()];
    columnSums = new double[program.size];
    columnCounts = new double[program.size];
    couplingSums = new double[program.couplings.rows()];
    couplingCounts = new double[couplingSums.length];
    curvature = new CurvedTerms(program).diagonal();
    Arrays.setAll(curvature, j -> curvature[j] + Math.max(0, program.hessian.get(j, j)));
  }

  /** Restates the programs in the units that it finds, which depend on their data alone. */
  static void run(Agents<ConicProgram> programs) {
    Agents<ProgramScaling> agents = programs.map(ProgramScaling::new);
    for (int pass = 0; pass < PASSES && (pass == 0 || agents.any().entryCount.get() > 0); pass++) {
      boolean couplingsMove = pass % 2 == 0;
      agents.allReduce(ProgramScaling::offerLogarithms);
      agents.each(agent -> agent.centre(couplingsMove));
    }
    agents.allReduce(ProgramScaling::offerLargest);
    agents.each(ProgramScaling::finish);
  }

  static double powerOfTwo(double value) {
    return Math.scalb(1.0, Math.getExponent(value * Math.sqrt(2)));
  }

  private void offerLogarithms(Payload payload) {
    double[] sums = new double[logRows.length];
    double[] counts = new double[logRows.length];
    forEachEntry(
        (row, j, log) -> {
          sums[row] += log + logUnits[j];
          counts[row]++;
        });
    for (int row = 0; row < sums.length; row++) {
      if (isCoupling(row)) {
        couplingSums[row - firstCoupling] = sums[row];
        couplingCounts[row - firstCoupling] = counts[row];
      } else if (counts[row] > 0) {
        logRows[row] = sums[row] / counts[row];
      }
    }
    Arrays.fill(columnSums, 0);
    Arrays.fill(columnCounts, 0);
    forEachEntry(
        (row, j, log) -> {
          if (counts[row] > 1
              || isCoupling(row)) { // A row with one entry says nothing of its variable.
            columnSums[j] += log - logRows[row];
            columnCounts[j]++;
          }
        });
    entryCount.set(Arrays.stream(columnCounts).sum());
    payload
        .sum(entryCount)
        .sum(columnSums, program.shared)
        .sum(columnCounts, program.shared)
        .sum(couplingSums)
        .sum(couplingCounts);
  }

  /**
   * Columns and coupling rows were measured at once, so they take turns, lest both correct the
   * same.
   */
  private void centre(boolean couplingsMove) {
    boolean[] held = new boolean[program.size];
    if (couplingsMove) {
      IntStream.range(0, couplingSums.length)
          .filter(r -> couplingCounts[r] > 0)
          .forEach(r -> logRows[firstCoupling + r] = couplingSums[r] / couplingCounts[r]);
      Matrices.forEach(program.couplings, (row, j, value) -> held[j] = j >= program.shared);
    }
    Arrays.setAll(
        logUnits,
        j -> columnCounts[j] > 0 && !held[j] ? -columnSums[j] / columnCounts[j] : logUnits[j]);
  }

  private void offerLargest(Payload payload) {
    Arrays.fill(couplingSums, Double.NEGATIVE_INFINITY);
    forEachEntry(
        (row, j, log) -> {
          if (isCoupling(row)) {
            couplingSums[row - firstCoupling] =
                Math.max(couplingSums[row - firstCoupling], log + logUnits[j]);
          }
        });
    for (int j = 0; j < curvature.length; j++) {
      if (columnCounts[j] > 0 && curvature[j] > 0) {
        placedCurvature[0] += StrictMath.log(curvature[j]) + 2 * logUnits[j];
        placedCurvature[1]++;
      }
    }
    payload.sum(curvature, program.shared).sum(placedCurvature).max(couplingSums);
  }

  /** A variable in no row gets the curvature that the others have. */
  private void finish() {
    double usual = placedCurvature[1] > 0 ? placedCurvature[0] / placedCurvature[1] : 0;
    for (int j = 0; j < logUnits.length; j++) {
      boolean followsCurvature = columnCounts[j] == 0 && curvature[j] > 0;
      double byCurvature = (usual - StrictMath.log(curvature[j])) / 2;
      program.units[j] =
          powerOfTwo(
              StrictMath.exp(
                  followsCurvature
                      ? byCurvature
                      : Math.min(logUnits[j], byCurvature + MOST_EXCESS)));
    }
    double[] largest = new double[program.rowUnits.length];
    Matrices.forEach(
        program.rows,
        (row, j, value) ->
            largest[row] = Math.max(largest[row], Math.abs(value) * program.units[j]));
    Arrays.setAll(program.rowUnits, r -> largest[r] > 0 ? powerOfTwo(largest[r]) : 1);
    Arrays.setAll(
        program.couplingUnits,
        r -> Double.isFinite(couplingSums[r]) ? powerOfTwo(StrictMath.exp(couplingSums[r])) : 1);
    program.rescale();
  }

  private boolean isCoupling(int row) {
    return row >= firstCoupling && row < firstCoupling + couplingSums.length;
  }

  /**
   * Visits each entry's group of rows, its column, and its logarithm to the nearest power of two.
   */
  private void forEachEntry(Matrices.EntryVisitor visitor) {
    double logTwo = StrictMath.log(2);
    Matrices.forEach(
        entries,
        (row, j, value) ->
            visitor.visit(group[row], j, logTwo * Math.getExponent(value * Math.sqrt(2))));
  }
}
