package org.dcadmm.core.internal.model;

import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.dcadmm.core.internal.linalg.Vectors;
import org.dcadmm.core.internal.state.Start;

/**
 * One agent's point and multipliers, in a form that every method can give and take.
 *
 * @param rows the multipliers of its rows
 * @param couplings those of all coupling rows, the same at every agent
 * @param sets for each of its constraints, a normal over its variables or over an image. The normal
 *     to a shared set is the sum of all agents'
 * @param terms by their places among its terms, the subgradients that are not plain gradients
 */
@SuppressWarnings("ArrayRecordComponent") // A carrier, never compared.
public record PrimalDual(
    double[] x,
    double[] rows,
    double[] couplings,
    double[][] sets,
    Map<Integer, Subgradient> terms) {

  /** Returns a point with no multipliers. */
  public static PrimalDual at(Subproblem problem, double[] x) {
    return new PrimalDual(
        x,
        new double[problem.rowCount()],
        new double[problem.shape().couplingRows()],
        problem.constraints().stream().map(one -> one.noNormal(x.length)).toArray(double[][]::new),
        new TreeMap<>());
  }

  /** Returns what a warm start holds. Multipliers that it lacks are zero. */
  public static PrimalDual from(Subproblem problem, Start start) {
    PrimalDual read = at(problem, start.x().clone());
    start.recall(Start.ROWS, read.rows);
    Map<String, double[]> parts = problem.shape().byCoupling(read.couplings);
    parts.forEach((name, part) -> start.recallCommon(Start.COUPLING + name, part));
    Vectors.copy(Vectors.joined(parts.values().toArray(double[][]::new)), read.couplings);
    IntStream.range(0, read.sets.length).forEach(c -> start.recall("set" + c, read.sets[c]));
    for (int t = 0; t < problem.terms().size(); t++) {
      for (Subgradient.Form form : Subgradient.Form.values()) {
        double[] values = start.own().get(key(t, form));
        if (values != null) {
          read.terms.put(t, new Subgradient(form, values));
        }
      }
    }
    return read;
  }

  /** Returns it as a warm start. */
  public Start toStart(Shape shape) {
    Start start = Start.at(x.clone());
    start.keep(Start.ROWS, rows);
    start.keepCommon(Start.HAS_DUALS);
    shape
        .byCoupling(couplings)
        .forEach((name, part) -> start.keepCommon(Start.COUPLING + name, part));
    IntStream.range(0, sets.length).forEach(c -> start.keep("set" + c, sets[c]));
    terms.forEach((t, one) -> start.keep(key(t, one.form()), one.values()));
    return start;
  }

  private static String key(int term, Subgradient.Form form) {
    return "term" + term + ":" + form.name().toLowerCase(Locale.ROOT);
  }
}
