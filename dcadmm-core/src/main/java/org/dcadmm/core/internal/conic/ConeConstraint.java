package org.dcadmm.core.internal.conic;

import java.util.List;
import org.dcadmm.api.ConicConstraint;
import org.dcadmm.api.ConicForm;
import org.dcadmm.api.Matrix;
import org.dcadmm.core.internal.linalg.Matrices;
import org.dcadmm.core.internal.linalg.Vectors;

/** The constraint that Cv + d lies in a cone. */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record ConeConstraint(Cone cone, Matrix matrix, double[] offset) {
  /** Returns those of a form. The cones are new, since each holds its own scaling. */
  public static List<ConeConstraint> of(ConicForm form) {
    return form.conicConstraints().stream().map(ConeConstraint::of).toList();
  }

  private static ConeConstraint of(ConicConstraint given) {
    Matrix c = given.matrix();
    double[] d = given.offset();
    return switch (given.kind()) {
      case SECOND_ORDER -> new ConeConstraint(new LorentzCone(d.length), c, d);
      case EXPONENTIAL -> new ConeConstraint(new ExponentialCone(), c, d);
      case POWER -> new ConeConstraint(new PowerCone(given.alpha()), c, d);
      case SEMIDEFINITE -> {
        double[] weights = Vectors.of(d.length, SemidefiniteCone::weight);
        yield new ConeConstraint(
            new SemidefiniteCone(d.length),
            Matrices.scaled(c, weights, Vectors.filled(c.columns(), 1)),
            Vectors.of(d.length, k -> weights[k] * d[k]));
      }
    };
  }

  ConeConstraint with(Matrix otherMatrix, double[] otherOffset) {
    return new ConeConstraint(cone, otherMatrix, otherOffset);
  }
}
