package org.dcadmm.baselines;

import org.dcadmm.api.Inbox;
import org.dcadmm.api.Message;
import org.dcadmm.core.method.LocalProblem;
import org.dcadmm.core.method.Peer;
import org.dcadmm.core.method.PeerContext;

/** NEAR-DGD+: x ← W^k (x − α∇s(x)) in iteration k, so K iterations take K(K + 1)/2 rounds. */
final class NearDgdPeer implements Peer {
  private final LocalProblem problem;
  private final Mixer mixer;
  private final double step;
  private final double[] x;
  private final double[] mixing;
  private final double[] gradient;
  private int k;
  private int roundsLeft;

  NearDgdPeer(PeerContext context, double step) {
    problem = context.problem();
    mixer = new Mixer(context);
    this.step = step;
    x = context.start();
    mixing = context.start();
    gradient = new double[x.length];
  }

  @Override
  public void send(Message message) {
    if (roundsLeft == 0) {
      roundsLeft = ++k;
      problem.gradient(x, gradient);
      Mixer.add(-step, gradient, mixing);
    }
    Mixer.write(message, mixing);
  }

  @Override
  public boolean receive(Inbox inbox) {
    mixer.average(inbox, 0, mixing);
    if (--roundsLeft > 0) {
      return false;
    }
    System.arraycopy(mixing, 0, x, 0, x.length);
    return true;
  }

  @Override
  public double[] estimate() {
    return x;
  }
}
