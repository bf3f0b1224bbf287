package org.dcadmm.core.internal.stop;

import java.util.List;
import java.util.function.Consumer;
import org.dcadmm.core.Certificate;
import org.dcadmm.core.internal.exchange.Conversation;
import org.dcadmm.core.internal.model.LocalModel;
import org.dcadmm.core.internal.model.Vectors;
import org.dcadmm.core.internal.state.Archive;

/**
 * Looks for a proof that there is no answer. When there is none, the change in the multipliers or
 * in x tends to one (Banjac, Goulart, Stellato and Boyd, 2019).
 */
public final class CertificateSearch {
  /** What counts as noise in a candidate is unknown, so searches take these levels in turn. */
  private static final double[] NOISE = {1e-5, 1e-9, 1e-7, 1e-12};

  /** The first searches accept no faint part, so that a plain conflict names no bystander. */
  private static final int STRICT_SEARCHES = 5;

  private final LocalModel model;
  private final Conversation talk;
  private final double[] earlierX;
  private final double[][] earlierMultipliers;
  private double earlierViolation = Double.POSITIVE_INFINITY;
  private int searches;

  public CertificateSearch(LocalModel model, Conversation talk) {
    this.model = model;
    this.talk = talk;
    earlierX = new double[model.dimension];
    earlierMultipliers =
        model.blocks.stream().map(block -> new double[block.size()]).toArray(double[][]::new);
  }

  /**
   * Tries the changes since the last search, and goes on with one of three outcomes.
   *
   * @param violation the primal residual, or 0 if that is within the tolerance
   */
  public void tryChanges(
      Yardstick at,
      double violation,
      Consumer<List<Certificate.Conflict>> infeasible,
      Consumer<double[]> ray,
      Runnable neither) {
    double noise = nextNoise();
    double[] moved = Vectors.difference(at.x, earlierX);
    Vectors.copy(at.x, earlierX);
    double[][] pushed = new double[earlierMultipliers.length][];
    for (int b = 0; b < pushed.length; b++) {
      pushed[b] = Vectors.difference(model.blocks.get(b).multiplier, earlierMultipliers[b]);
      Vectors.copy(model.blocks.get(b).multiplier, earlierMultipliers[b]);
    }
    boolean stuck = violation > earlierViolation / 2;
    earlierViolation = violation;
    Runnable tryRay =
        () ->
            new RayCheck(model, talk, at, moved)
                .run(noise, found -> found.ifPresentOrElse(ray, neither));
    if (stuck) {
      new InfeasibilityCheck(model, talk, at, pushed)
          .run(noise, found -> found.ifPresentOrElse(infeasible, tryRay));
    } else {
      tryRay.run();
    }
  }

  /**
   * Tries the multipliers themselves, which in an elastic problem are the forces of its springs.
   */
  public void tryMultipliers(
      Yardstick at, Consumer<List<Certificate.Conflict>> infeasible, Runnable otherwise) {
    double[][] forces =
        model.blocks.stream().map(block -> block.multiplier.clone()).toArray(double[][]::new);
    new InfeasibilityCheck(model, talk, at, forces)
        .run(nextNoise(), found -> found.ifPresentOrElse(infeasible, otherwise));
  }

  /** Tries the yardstick's point as a ray. */
  public void tryRay(Yardstick at, Consumer<double[]> ray, Runnable otherwise) {
    new RayCheck(model, talk, at, at.x.clone())
        .run(nextNoise(), found -> found.ifPresentOrElse(ray, otherwise));
  }

  public void archive(Archive archive) {
    archive.numbers(earlierX);
    archive.numbers(earlierMultipliers);
    earlierViolation = archive.number(earlierViolation);
    searches = archive.count(searches);
  }

  private double nextNoise() {
    return searches++ < STRICT_SEARCHES ? InfeasibilityCheck.FAINT : NOISE[searches % NOISE.length];
  }
}
