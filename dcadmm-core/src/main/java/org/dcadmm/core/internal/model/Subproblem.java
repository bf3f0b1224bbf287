package org.dcadmm.core.internal.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.dcadmm.api.ConstraintSet;
import org.dcadmm.api.Matrix;
import org.dcadmm.api.Objective;
import org.dcadmm.core.Rows;
import org.dcadmm.core.internal.comm.Keys;
import org.dcadmm.core.internal.graph.DiameterSearch.Bounds;
import org.dcadmm.core.internal.linalg.Vectors;

/**
 * All that one agent knows of the problem, over its own variables: the interface, and then those
 * that it alone uses.
 *
 * @param number its number among all agents
 * @param variables where each is in the x of this process
 * @param names those of that x
 * @param constraints the shared sets, and then the agent's own
 * @param contributions its part in every coupling row
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record Subproblem(
    String name,
    int number,
    Shape shape,
    int[] variables,
    List<String> names,
    List<Term> terms,
    List<Constraint> constraints,
    List<Rows> rows,
    Matrix contributions) {

  public int dimension() {
    return variables.length;
  }

  /** Returns whether this is the one agent that holds the shared terms and sets in Newton steps. */
  public boolean isHolder() {
    return shape.keys().map(Keys::isRoot).orElse(number == 0);
  }

  /** Returns how much it counts of a shared term on the interface. */
  public double shareOfInterface() {
    return shape.keys().isEmpty() ? 1.0 / shape.agents() : isHolder() ? 1 : 0;
  }

  public String variableName(int j) {
    return names.get(variables[j]);
  }

  public int rowCount() {
    return rows.stream().mapToInt(Rows::size).sum();
  }

  /** Returns this agent's part of the cost at x. */
  public double cost(double[] x) {
    double sum = 0;
    for (Term term : terms) {
      sum += term.value(x);
    }
    return sum;
  }

  /** Returns whether the terms that state a domain are finite at x. */
  public boolean isInDomain(double[] x) {
    return terms.stream().allMatch(term -> !term.hasDomain() || Double.isFinite(term.value(x)));
  }

  /** Returns the same variables under another cost and other constraints. */
  public Subproblem with(Shape ends, List<Term> cost, List<Constraint> sets, List<Rows> linear) {
    return new Subproblem(name, number, ends, variables, names, cost, sets, linear, contributions);
  }

  /** Returns the problem of finding a point that meets the constraints and the terms' domains. */
  public Subproblem feasibility() {
    List<Constraint> sets = new ArrayList<>(constraints);
    for (Term term : terms) {
      Objective f = term.objective();
      Optional<ConstraintSet> domain = f.domain().map(box -> new DomainBox(box, f.dimension()));
      if (domain.isEmpty() && f instanceof ImageTerm image) {
        domain =
            image
                .term
                .domain()
                .map(
                    box ->
                        new ImageSet(
                            Optional.of("domain of an objective"),
                            new DomainBox(box, image.term.dimension()),
                            image.map));
      }
      domain.ifPresent(
          set -> sets.add(new Constraint(set, term.selection(), term.shared(), sets.size())));
    }
    return with(shape, List.of(), sets, rows);
  }

  private record DomainBox(ConstraintSet.Bounds box, int dimension) implements ConstraintSet {
    @Override
    public void project(double[] v, double[] result) {
      Arrays.setAll(result, j -> Vectors.clamp(v[j], box.lower(j), box.upper(j)));
    }

    @Override
    public Optional<Bounds> bounds() {
      return Optional.of(box);
    }
  }

  /** Returns the bounds that the terms' domains put on each variable: the lower, then the upper. */
  public double[][] domain() {
    double[] lower = Vectors.filled(dimension(), Double.NEGATIVE_INFINITY);
    double[] upper = Vectors.filled(dimension(), Double.POSITIVE_INFINITY);
    for (Term term : terms) {
      term.objective()
          .domain()
          .ifPresent(
              box ->
                  term.selection()
                      .forEach(
                          (k, j) -> {
                            lower[j] = Math.max(lower[j], box.lower(k));
                            upper[j] = Math.min(upper[j], box.upper(k));
                          }));
    }
    return new double[][] {lower, upper};
  }

  /** Returns x, or a point like it that is strictly inside the domains that the terms state. */
  public double[] inside(double[] x) {
    if (terms.stream().noneMatch(Term::hasDomain)) {
      return x;
    }
    double[] point = x.clone();
    double[][] domain = domain();
    Arrays.setAll(point, j -> strictlyBetween(point[j], domain[0][j], domain[1][j]));
    for (Term term : terms) {
      if (term.hasDomain() && !Double.isFinite(term.value(point))) {
        term.objective()
            .interiorPoint()
            .ifPresent(own -> term.selection().forEach((k, j) -> point[j] = own[k]));
      }
    }
    return point;
  }

  /** Returns a value if it is strictly between two ends, and otherwise one well inside them. */
  public static double strictlyBetween(double value, double lower, double upper) {
    double end = value <= lower ? lower : upper;
    double margin = Math.min((upper - lower) / 2, Math.max(1, 1e-3 * Math.abs(end)));
    return value <= lower ? lower + margin : value >= upper ? upper - margin : value;
  }
}
