package org.dcadmm.core;

import java.util.Optional;
import java.util.stream.IntStream;
import org.dcadmm.api.ConstraintSet;
import org.dcadmm.api.Matrix;
import org.dcadmm.api.Objective;
import org.dcadmm.core.internal.model.AffineMap;
import org.dcadmm.core.internal.model.ImageSet;
import org.dcadmm.core.internal.model.ImageTerm;

/** Makes the terms and sets on Ax + b that agents and problems hold. */
final class Images {
  private Images() {}

  static Objective of(Objective term, Matrix a, double[] b) {
    return new ImageTerm(term, AffineMap.into(term.dimension(), a, b));
  }

  static ConstraintSet of(Optional<String> name, ConstraintSet set, Matrix a, double[] b) {
    return new ImageSet(name, set, AffineMap.into(set.dimension(), a, b));
  }

  /** Returns the rows that stand for the set, if it is a box. */
  static Optional<Rows> asRows(Optional<String> name, ConstraintSet set, Matrix a, double[] b) {
    return set.bounds()
        .map(AffineMap.into(set.dimension(), a, b)::within)
        .map(
            rows ->
                name.map(
                        given ->
                            rows.named(
                                IntStream.rangeClosed(1, b.length)
                                    .mapToObj(r -> given + "[" + r + "]")
                                    .toList()))
                    .orElse(rows));
  }
}
