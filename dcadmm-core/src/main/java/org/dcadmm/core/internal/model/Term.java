package org.dcadmm.core.internal.model;

import java.util.Optional;
import org.dcadmm.api.Objective;
import org.dcadmm.api.QuadraticForm;
import org.dcadmm.core.internal.linalg.Vectors;

/**
 * A term of the cost, as one agent counts it: share·(f(its variables) − constant).
 *
 * @param shared whether every agent counts the same term, on the interface alone
 */
public record Term(
    Objective objective, Selection selection, double share, double constant, boolean shared) {
  /** Returns the term of an objective, on no more variables than it uses. */
  public static Term of(
      Objective f, Selection variables, double share, double constant, boolean shared) {
    return f instanceof ImageTerm image
        ? new Term(
            image.narrow().term(),
            variables.part(image.narrow().columns()),
            share,
            constant,
            shared)
        : new Term(f, variables, share, constant, shared);
  }

  /** Returns the term as φ(Mx), with the prox of φ, if there is one. */
  public Optional<Proximable> proximable() {
    return objective instanceof ImageTerm image
        ? image
            .term
            .prox()
            .map(
                prox ->
                    new Proximable(
                        selection.columns(image.map.matrix()),
                        z -> image.term.value(image.map.shifted(z)),
                        image.map.unshifted(prox),
                        Vectors.times(-1, image.map.offset())))
        : objective
            .prox()
            .map(
                prox ->
                    new Proximable(
                        selection.matrix(),
                        objective::value,
                        (v, step, z) -> PlugInCalls.prox(prox, v, step, z),
                        new double[selection.size()]));
  }

  public double value(double[] x) {
    return share * (objective.value(selection.gather(x)) - constant);
  }

  /** Returns the term as a quadratic over the agent's variables, without its share. */
  public Optional<QuadraticForm> quadratic() {
    return objective.quadratic().map(selection::form);
  }

  /** Returns whether it states that it is finite only on a part of the space. */
  public boolean hasDomain() {
    Objective f = objective instanceof ImageTerm image ? image.term : objective;
    return f.domain().isPresent() || f.interiorPoint().isPresent();
  }

  /** Writes the gradient over the agent's variables, and returns the value: +∞ if there is none. */
  public double evaluate(double[] x, double[] gradient) {
    double[] own = selection.gather(x);
    double[] slope = selection.isIdentity() ? gradient : new double[own.length];
    double value = PlugInCalls.evaluate(objective, own, slope);
    if (!selection.isIdentity()) {
      Vectors.copy(selection.scatter(slope), gradient);
    }
    return value;
  }
}
