package org.dcadmm.baselines;

import org.dcadmm.api.Inbox;
import org.dcadmm.api.Message;
import org.dcadmm.core.method.LocalProblem;
import org.dcadmm.core.method.Peer;
import org.dcadmm.core.method.PeerContext;

/**
 * The fast distributed gradient method D-NC: x ← W^a (y − α∇s(y)), then y ← W^b (x + β(x − x⁻)),
 * with enough rounds that σ^a ≤ 1/k² and σ^b ≤ 1/(3k²) in iteration k.
 */
final class FdgdPeer implements Peer {
  private final LocalProblem problem;
  private final Mixer mixer;
  private final double step;
  private final double sigma;
  private final double[] x;
  private final double[] mixing;
  private final double[] gradient;
  private int k;
  private long roundsLeft;
  private boolean mixingY = true;

  FdgdPeer(PeerContext context, double step) {
    problem = context.problem();
    mixer = new Mixer(context);
    this.step = step;
    sigma = Math.max(context.secondSingularValue(), Double.MIN_NORMAL);
    x = context.start();
    mixing = context.start();
    gradient = new double[x.length];
  }

  @Override
  public void send(Message message) {
    while (roundsLeft == 0) { // The first descent takes no round.
      if (mixingY) {
        descend();
      } else {
        extrapolate();
      }
      mixingY = !mixingY;
    }
    Mixer.write(message, mixing);
  }

  @Override
  public boolean receive(Inbox inbox) {
    mixer.average(inbox, 0, mixing);
    return --roundsLeft == 0 && mixingY;
  }

  @Override
  public double[] estimate() {
    return x;
  }

  private void descend() {
    k++;
    problem.gradient(mixing, gradient);
    Mixer.add(-step, gradient, mixing);
    roundsLeft = roundsToShrinkBy((double) k * k);
  }

  private void extrapolate() {
    double beta = (k - 1.0) / (k + 2.0);
    for (int j = 0; j < x.length; j++) {
      double earlier = x[j];
      x[j] = mixing[j];
      mixing[j] += beta * (x[j] - earlier);
    }
    roundsLeft = roundsToShrinkBy(3.0 * k * k);
  }

  private long roundsToShrinkBy(double factor) {
    return (long) Math.ceil(StrictMath.log(factor) / -StrictMath.log(sigma));
  }
}
