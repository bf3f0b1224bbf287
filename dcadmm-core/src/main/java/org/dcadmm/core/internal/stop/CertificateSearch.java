package org.dcadmm.core.internal.stop;

import java.util.List;
import org.dcadmm.core.Certificate;
import org.dcadmm.core.internal.exchange.Conversation;
import org.dcadmm.core.internal.model.LocalModel;
import org.dcadmm.core.internal.model.Vectors;
import org.dcadmm.core.internal.state.Archive;

/**
 * Looks for a proof that there is no answer. When there is none, the change in the multipliers or
 * in x tends to one (Banjac, Goulart, Stellato and Boyd, 2019), so each search tries the change
 * since the last.
 */
public final class CertificateSearch {
  /** What counts as noise in a change is unknown, so searches take these levels in turn. */
  private static final double[] NOISE = {1e-5, 1e-9, 1e-7, 1e-12};

  private final LocalModel model;
  private final Conversation talk;
  private final double[] earlierX;
  private final double[][] earlierMultipliers;
  private double earlierPrimal = Double.POSITIVE_INFINITY;
  private int searches;

  /** What to do with each outcome of a search. */
  public interface Outcome {
    void infeasible(List<Certificate.Conflict> ownConflicts);

    void ray(double[] direction);

    void nothing();
  }

  public CertificateSearch(LocalModel model, Conversation talk) {
    this.model = model;
    this.talk = talk;
    earlierX = new double[model.dimension];
    earlierMultipliers =
        model.blocks.stream().map(block -> new double[block.size()]).toArray(double[][]::new);
  }

  /** Searches at a point that has just failed its audit. */
  public void run(Yardstick at, Residuals residuals, double tolerance, Outcome outcome) {
    double noise = NOISE[searches++ % NOISE.length];
    double[] moved = Vectors.difference(at.x, earlierX);
    Vectors.copy(at.x, earlierX);
    double[][] pushed = new double[earlierMultipliers.length][];
    for (int b = 0; b < pushed.length; b++) {
      pushed[b] = Vectors.difference(model.blocks.get(b).multiplier, earlierMultipliers[b]);
      Vectors.copy(model.blocks.get(b).multiplier, earlierMultipliers[b]);
    }
    boolean stuck = residuals.primal() > Math.max(tolerance, earlierPrimal / 4);
    earlierPrimal = residuals.primal();
    Runnable tryRay =
        () ->
            new RayCheck(model, talk, at, moved)
                .run(noise, ray -> ray.ifPresentOrElse(outcome::ray, outcome::nothing));
    if (stuck) {
      new InfeasibilityCheck(model, talk, at, pushed)
          .run(noise, conflicts -> conflicts.ifPresentOrElse(outcome::infeasible, tryRay));
    } else {
      tryRay.run();
    }
  }

  public void archive(Archive archive) {
    archive.numbers(earlierX);
    archive.numbers(earlierMultipliers);
    earlierPrimal = archive.number(earlierPrimal);
    searches = archive.count(searches);
  }
}
