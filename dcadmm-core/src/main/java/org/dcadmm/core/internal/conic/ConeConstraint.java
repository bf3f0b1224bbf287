package org.dcadmm.core.internal.conic;

import java.util.List;
import org.dcadmm.api.ConicForm;
import org.dcadmm.api.Matrix;

/** The constraint that Cv + d lies in a cone. */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record ConeConstraint(Cone cone, Matrix matrix, double[] offset) {
  /** Returns those of a form. The cones are new, since each holds its own scaling. */
  public static List<ConeConstraint> of(ConicForm form) {
    return form.cones().stream()
        .map(
            one ->
                new ConeConstraint(
                    new LorentzCone(one.offset().length), one.matrix(), one.offset()))
        .toList();
  }

  ConeConstraint with(Matrix otherMatrix, double[] otherOffset) {
    return new ConeConstraint(cone, otherMatrix, otherOffset);
  }
}
