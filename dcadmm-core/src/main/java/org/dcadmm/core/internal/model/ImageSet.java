package org.dcadmm.core.internal.model;

import java.util.Optional;
import java.util.stream.IntStream;
import org.dcadmm.api.ConicForm;
import org.dcadmm.api.ConstraintSet;
import org.dcadmm.core.internal.graph.DiameterSearch.Bounds;
import org.dcadmm.core.internal.linalg.Matrices;
import org.dcadmm.core.internal.linalg.Vectors;

/**
 * The x for which Ax + b is in a set. The solver projects in the image, where its multipliers are
 * too, so it needs no copy of the variables.
 */
public final class ImageSet implements ConstraintSet {
  private static final int MOST_STEPS = 100_000;

  public final ConstraintSet set;
  public final AffineMap map;
  public final Optional<String> name;
  private final Memo<Optional<ConicForm>> inImage;
  private final Memo<Optional<ConicForm>> form;

  public ImageSet(Optional<String> name, ConstraintSet set, AffineMap map) {
    this.name = name;
    this.set = set instanceof ImageSet inner ? inner.set : set;
    this.map =
        set instanceof ImageSet inner
            ? new AffineMap(
                Matrices.product(inner.map.matrix(), map.matrix()), inner.map.apply(map.offset()))
            : map;
    inImage = new Memo<>(() -> this.set.bounds().map(this::formOf).or(this.set::conicForm));
    form = new Memo<>(() -> inImage.get().map(this.map::compose));
  }

  @Override
  public int dimension() {
    return map.matrix().columns();
  }

  /** There is no closed form, so this takes accelerated proximal gradient steps on the dual. */
  @Override
  public void project(double[] v, double[] result) {
    double weight = AffineMap.squaredNormBound(map.matrix());
    double[] normal = new double[set.dimension()];
    double[] ahead = normal;
    double[] member = new double[normal.length];
    for (int k = 0; k < MOST_STEPS; k++) {
      double[] target =
          map.apply(Vectors.difference(v, Matrices.transposeTimes(map.matrix(), ahead)));
      Vectors.addScaled(weight, ahead, target);
      PlugInCalls.project(set, target, member);
      double[] next = Vectors.times(1 / weight, Vectors.difference(target, member));
      boolean settled =
          weight * Vectors.distance(next, ahead) <= 10 * Vectors.ROUNDOFF * Vectors.norm(target);
      ahead = next.clone();
      Vectors.addScaled(k / (k + 3.0), Vectors.difference(next, normal), ahead);
      normal = next;
      if (settled) {
        break;
      }
    }
    Vectors.copy(Vectors.difference(v, Matrices.transposeTimes(map.matrix(), normal)), result);
  }

  @Override
  public Optional<ConicForm> conicForm() {
    return form.get();
  }

  /** Returns the form in the image, whose rows and cones are those of {@link #conicForm}. */
  public ConicForm formInImage() {
    return inImage.get().orElseThrow();
  }

  private ConicForm formOf(Bounds box) {
    int m = set.dimension();
    return ConicForm.of(m)
        .subjectTo(
            Matrices.selection(m, IntStream.range(0, m).toArray()),
            Vectors.of(m, box::lower),
            Vectors.of(m, box::upper));
  }
}
