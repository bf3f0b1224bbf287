package org.dcadmm.core.internal.stop;

import java.util.Arrays;
import java.util.function.Consumer;
import org.dcadmm.core.internal.exchange.Conversation;
import org.dcadmm.core.internal.model.LocalModel;
import org.dcadmm.core.internal.model.Vectors;

/**
 * The stopping rule: the agents check the optimality conditions of the whole problem at one common
 * point. Maxima are flooded and sums are averaged, with the error of the average counted against
 * the point, so all agents reach the same verdict and none can be falsely reassured.
 */
public final class Audit {
  /** The share of the tolerance that the error of the sums may use up. */
  private static final double ERROR_SHARE = 0.05;

  private static final double FINEST = 1e-15;

  private final LocalModel model;
  private final Conversation talk;
  private final Yardstick at;
  private final double tolerance;
  private final Evidence own;
  private final Evidence largest;

  /** Prepares to check the yardstick's point, which must be the same at all agents. */
  public Audit(
      LocalModel model, Conversation talk, Yardstick at, double[] estimate, double tolerance) {
    this.model = model;
    this.talk = talk;
    this.at = at;
    this.tolerance = tolerance > 0 ? tolerance : 1e-9;
    own = Evidence.of(model, at, estimate);
    largest = new Evidence(model.dimension);
  }

  /** Runs the check. Unless it is to be thorough, it ends early at an infeasible point. */
  public void run(boolean thorough, Consumer<Residuals> then) {
    double[] maxima =
        Vectors.joined(own.primalAndDisagreement, own.costForce, own.costAndSlackness, own.size);
    Arrays.setAll(maxima, k -> Math.abs(maxima[k]));
    talk.maxima(
        maxima,
        () -> {
          Vectors.split(
              maxima,
              largest.primalAndDisagreement,
              largest.costForce,
              largest.costAndSlackness,
              largest.size);
          double[] worst = largest.primalAndDisagreement;
          if (!Vectors.isFinite(maxima) || (!thorough && Vectors.maxAbs(worst) > tolerance)) {
            then.accept(Residuals.partial(worst[0], worst[1]));
          } else {
            sum(Math.max(FINEST, ERROR_SHARE * tolerance / model.agents), then);
          }
        });
  }

  /** Sums the evidence, each entry to the given accuracy relative to its largest contribution. */
  private void sum(double accuracy, Consumer<Residuals> then) {
    double[] scale = Vectors.joined(largest.size, largest.size, largest.costAndSlackness);
    double[] terms = Vectors.joined(own.gradient, own.size, own.costAndSlackness);
    Arrays.setAll(terms, k -> scale[k] > 0 ? terms[k] / scale[k] : 0);
    talk.agreeOnAverage(
        terms,
        accuracy,
        () -> {
          Arrays.setAll(terms, k -> terms[k] * scale[k] * model.agents);
          Vectors.scale(accuracy * model.agents, scale);
          Evidence total = unpacked(terms);
          Evidence error = unpacked(scale);
          Residuals residuals = total.judge(error, 1, model.common, at);
          Residuals atBest = total.judge(error, -1, model.common, at);
          double doubt = residuals.worst() - atBest.worst();
          if (!residuals.meet(tolerance)
              && atBest.meet(tolerance)
              && doubt > tolerance / 4
              && accuracy > FINEST) {
            // Where large terms cancel, the error of the sums may be all that stands in the way.
            sum(Math.max(FINEST, accuracy * ERROR_SHARE * tolerance / doubt), then);
          } else {
            then.accept(residuals);
          }
        });
  }

  private Evidence unpacked(double[] sums) {
    Evidence evidence = new Evidence(model.dimension);
    Vectors.split(sums, evidence.gradient, evidence.size, evidence.costAndSlackness);
    Vectors.copy(largest.primalAndDisagreement, evidence.primalAndDisagreement);
    Vectors.copy(largest.costForce, evidence.costForce);
    return evidence;
  }
}
