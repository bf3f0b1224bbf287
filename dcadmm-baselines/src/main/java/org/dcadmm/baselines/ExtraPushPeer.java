package org.dcadmm.baselines;

import java.util.Arrays;
import org.dcadmm.api.Inbox;
import org.dcadmm.api.Message;
import org.dcadmm.core.method.LocalProblem;
import org.dcadmm.core.method.Peer;
import org.dcadmm.core.method.PeerContext;

/**
 * ExtraPush and PG-ExtraPush.
 *
 * <p>Their two-step recursion h⁺ = h + Cz − ½(z⁻ + Cz⁻) − α(g − g⁻) telescopes to h⁺ = Cz − αg + ½Σ
 * (Cz − z), summed over earlier iterations. ExtraPush sets z = h with a subgradient for g.
 * PG-ExtraPush takes the smooth gradient, and sets z/v to the prox of h/v with step α/v.
 */
final class ExtraPushPeer implements Peer {
  private final LocalProblem problem;
  private final double step;
  private final boolean proximal;
  private final double[] x;
  private final double[] gradient;
  private final double[] unmixed;
  private final double[] correction;
  private final PushSum pushSum;

  ExtraPushPeer(PeerContext context, double step, boolean proximal) {
    problem = context.problem();
    this.step = step;
    this.proximal = proximal;
    x = context.start();
    gradient = new double[x.length];
    unmixed = new double[x.length];
    correction = new double[x.length];
    pushSum = new PushSum(context);
  }

  @Override
  public void send(Message message) {
    System.arraycopy(pushSum.numerator, 0, unmixed, 0, x.length);
    pushSum.send(message);
  }

  @Override
  public boolean receive(Inbox inbox) {
    pushSum.receive(inbox);
    if (proximal) {
      problem.gradient(x, gradient);
    } else {
      problem.subgradient(x, gradient);
    }
    double[] z = pushSum.numerator;
    for (int j = 0; j < x.length; j++) {
      double mixed = z[j];
      z[j] = mixed - step * gradient[j] + correction[j];
      correction[j] += (mixed - unmixed[j]) / 2;
    }
    pushSum.ratio(x);
    if (proximal) {
      double v = pushSum.denominator();
      problem.prox(x, step / v);
      Arrays.setAll(z, j -> v * x[j]);
    }
    return true;
  }

  @Override
  public double[] estimate() {
    return x;
  }
}
