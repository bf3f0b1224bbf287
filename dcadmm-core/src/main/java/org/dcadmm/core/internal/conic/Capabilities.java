package org.dcadmm.core.internal.conic;

import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.dcadmm.api.ConicConstraint;
import org.dcadmm.api.ConicForm;
import org.dcadmm.api.ConstraintSet;
import org.dcadmm.api.Objective;
import org.dcadmm.core.internal.linalg.Matrices;
import org.dcadmm.core.internal.model.LocalModel;

/** Which Newton method a term or a set allows, by what it offers and never by its class. */
public final class Capabilities {
  /** The most variables of a dense block: a Hessian, or a cone. */
  public static final int WIDEST_BLOCK = 1024;

  /**
   * That of a semidefinite cone. A step holds about 50 matrices of its order: 100 MB at this one.
   */
  public static final int LARGEST_ORDER = 512;

  /** How the interior-point method takes a term. */
  public enum Form {
    QUADRATIC,
    L1,
    CONIC,
    SMOOTH,
    NONE
  }

  private Capabilities() {}

  public static Form formOf(Objective term) {
    if (term.quadratic().isPresent()) {
      return Form.QUADRATIC;
    } else if (term.l1Weights().isPresent()) {
      return Form.L1;
    } else if (!isSmoothRatherThanConic(term)
        && term.conicForm().filter(Capabilities::hasNarrowCones).isPresent()) {
      return Form.CONIC;
    }
    boolean narrow =
        term.dimension() <= (term.hessian().isPresent() ? WIDEST_BLOCK : LocalModel.SMALL);
    return term.gradient().isPresent() && (narrow || isSeparable(term)) ? Form.SMOOTH : Form.NONE;
  }

  /** Returns whether the interior-point method can take a term. */
  public static boolean suitsInteriorPoint(Objective term) {
    return formOf(term) != Form.NONE;
  }

  public static boolean suitsInteriorPoint(ConstraintSet set) {
    return set.bounds().isPresent()
        || set.conicForm().filter(Capabilities::hasNarrowCones).isPresent();
  }

  /** Returns whether proximal Newton can take a term as a part of its smooth cost. */
  public static boolean suitsFit(Objective term) {
    if (term.domain().isPresent() || term.interiorPoint().isPresent()) {
      return false;
    }
    return (term.sampleLoss().isPresent() && term.gradient().isPresent())
        || Set.of(Form.QUADRATIC, Form.L1, Form.SMOOTH).contains(formOf(term));
  }

  /** Returns whether some sets are boxes with a point in common. */
  public static boolean areCompatibleBoxes(List<ConstraintSet> sets) {
    List<ConstraintSet.Bounds> boxes = sets.stream().flatMap(set -> set.bounds().stream()).toList();
    return boxes.size() == sets.size()
        && (boxes.size() < 2
            || IntStream.range(0, sets.get(0).dimension())
                .allMatch(
                    j ->
                        boxes.stream()
                            .allMatch(
                                a -> boxes.stream().allMatch(b -> a.lower(j) <= b.upper(j)))));
  }

  /** Returns whether the interior-point method takes a term by a Hessian that varies. */
  public static boolean isCurved(Objective term) {
    return formOf(term) == Form.SMOOTH;
  }

  /** Returns whether a term is a loss, which makes an unconstrained problem a fit. */
  public static boolean isLoss(Objective term) {
    return term.sampleLoss().isPresent()
        || (term.quadratic().isEmpty() && term.l1Weights().isEmpty());
  }

  /** Returns whether a term's second derivatives would have to be differences of gradients. */
  public static boolean lacksHessian(Objective term) {
    return term.sampleLoss().isEmpty() && formOf(term) == Form.SMOOTH && term.hessian().isEmpty();
  }

  /** Returns whether each of a loss's samples has one variable, so that its Hessian is diagonal. */
  static boolean isSeparable(Objective term) {
    return term.hessian().isPresent()
        && term.sampleLoss()
            .map(Objective.SampleLoss::matrix)
            .filter(
                a ->
                    IntStream.range(0, a.rows())
                        .allMatch(r -> a.rowStart(r + 1) - a.rowStart(r) <= 1))
            .isPresent();
  }

  /** A Hessian needs no auxiliary variable, and its iterates stay inside the term's domain. */
  private static boolean isSmoothRatherThanConic(Objective term) {
    return term.domain().isPresent() && isSeparable(term);
  }

  private static boolean hasNarrowCones(ConicForm form) {
    return form.conicConstraints().stream()
        .allMatch(
            cone ->
                Matrices.columnsOf(cone.matrix()).length <= WIDEST_BLOCK
                    && (cone.kind() != ConicConstraint.Kind.SEMIDEFINITE
                        || SemidefiniteCone.order(cone.offset().length) <= LARGEST_ORDER));
  }
}
