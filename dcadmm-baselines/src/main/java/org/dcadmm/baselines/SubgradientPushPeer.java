package org.dcadmm.baselines;

import org.dcadmm.api.Inbox;
import org.dcadmm.api.Message;
import org.dcadmm.core.method.LocalProblem;
import org.dcadmm.core.method.Peer;
import org.dcadmm.core.method.PeerContext;

/** Subgradient-push: x = Cu/v, then u ← Cu − α_k·g(x). It is exact only if α_k tends to zero. */
final class SubgradientPushPeer implements Peer {
  private final LocalProblem problem;
  private final double step;
  private final double decay;
  private final double[] x;
  private final double[] gradient;
  private final PushSum u;
  private int k;

  SubgradientPushPeer(PeerContext context, double step, double decay) {
    problem = context.problem();
    this.step = step;
    this.decay = decay;
    x = context.start();
    gradient = new double[x.length];
    u = new PushSum(context);
  }

  @Override
  public void send(Message message) {
    u.send(message);
  }

  @Override
  public boolean receive(Inbox inbox) {
    k++;
    u.receive(inbox);
    u.ratio(x);
    problem.subgradient(x, gradient);
    Mixer.add(-step / StrictMath.pow(k, decay), gradient, u.numerator);
    return true;
  }

  @Override
  public double[] estimate() {
    return x;
  }
}
