package org.dcadmm.problems.model;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.dcadmm.api.ConicConstraint;
import org.dcadmm.api.ConicForm;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.api.Matrix;
import org.dcadmm.api.Objective;
import org.dcadmm.api.QuadraticForm;
import org.dcadmm.problems.Sets;

/** Any objective as a function in an expression. In a constraint it is taken by its form. */
record Term(Objective objective) implements Atom {
  /** Returns its value for an argument of its own length. */
  Affine call(Affine argument, Evaluation evaluation) {
    if (Algebra.vector(argument).length() != objective.dimension()) {
      throw new InvalidInputException(
          "The function takes "
              + Refusal.entries(objective.dimension())
              + " but its argument has "
              + argument.length()
              + ". Give them the same length.");
    }
    return evaluation.call(this, argument);
  }

  @Override
  public boolean isElementwise() {
    return false;
  }

  @Override
  public double value(double[] u) {
    return objective.value(u);
  }

  @Override
  public boolean addCost(Affine u, double[] weights, Draft draft) {
    draft.cost.add(weights[0] == 1 ? objective : new Weighted(objective, weights[0]), u);
    return true;
  }

  @Override
  public void bound(Affine u, Affine t, double size, Draft draft) {
    Optional<ConicForm> conic = objective.conicForm();
    Optional<double[]> weights = objective.l1Weights();
    if (weights.isPresent()) {
      Affine sizes = draft.auxiliary(u.length());
      draft.rows.absoluteAtMost(u, sizes, 0);
      draft.rows.atMost(sizes.scaled(u.length(), r -> weights.get()[r]).sum(), t, 0);
    } else if (conic.isPresent()) {
      ConicForm form = conic.get();
      Affine v = Affine.stack(List.of(u, draft.auxiliary(form.columns() - u.length())));
      for (ConicForm.Linear block : form.rows()) {
        Affine image = Affine.of(block.matrix()).product(v);
        for (int r = 0; r < image.length(); r++) {
          draft.rows.between(image, r, block.lower()[r], block.upper()[r], 0, 0);
        }
      }
      form.conicConstraints().forEach(cone -> require(cone, v, draft));
      form.cost()
          .ifPresentOrElse(
              cost -> atMost(cost, v, t, size, draft),
              () -> draft.rows.atMost(Affine.constant(0), t, 0));
    } else {
      atMost(objective.quadratic().orElseThrow(Term::lacksForm), u, t, size, draft);
    }
  }

  private static InvalidInputException lacksForm() {
    return new InvalidInputException(
        "This function has no conic form, so it can stand only in a cost. Move it there, write it with the built-in functions, or give it a conicForm().");
  }

  /** Requires ½vᵀPv + qᵀv + r ≤ t. */
  private static void atMost(QuadraticForm cost, Affine v, Affine t, double size, Draft draft) {
    Affine linear = Affine.of(Matrix.of(cost.linear())).product(v).plus(cost.constant(), Draft.ONE);
    Affine root = QuadForm.root(cost.matrix());
    if (root.length() == 0) {
      draft.rows.atMost(linear, t, 0);
    } else {
      draft.squaresAtMost(root.product(v), t.plus(-1, linear).times(2), size);
    }
  }

  private static void require(ConicConstraint cone, Affine v, Draft draft) {
    Affine image = Affine.of(cone.matrix()).product(v).plus(1, Affine.constant(cone.offset()));
    int length = image.length();
    switch (cone.kind()) {
      case SECOND_ORDER ->
          draft.within(
              Sets.secondOrderCone(length),
              image.rows(IntStream.rangeClosed(1, length).map(r -> r % length).toArray()));
      case EXPONENTIAL -> draft.within(Sets.exponentialCone(), image);
      case POWER -> draft.within(Sets.powerCone(length, cone.alpha(), 1 - cone.alpha()), image);
      case SEMIDEFINITE -> {
        int n = (int) Math.sqrt(2.0 * length);
        int[] whole = IntStream.range(0, n * n).map(k -> inLowerTriangle(k / n, k % n)).toArray();
        draft.within(Sets.psdCone(n * n), image.rows(whole));
      }
    }
  }

  private static int inLowerTriangle(int i, int j) {
    return Math.max(i, j) * (Math.max(i, j) + 1) / 2 + Math.min(i, j);
  }
}
