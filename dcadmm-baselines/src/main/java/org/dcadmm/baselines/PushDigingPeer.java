package org.dcadmm.baselines;

import org.dcadmm.api.Inbox;
import org.dcadmm.api.Message;
import org.dcadmm.core.method.Peer;
import org.dcadmm.core.method.PeerContext;

/** Push-DIGing: u ← C(u − αy) and x = u/v, where y tracks the gradient. It sends 2p + 1. */
final class PushDigingPeer implements Peer {
  private final double step;
  private final double[] x;
  private final PushSum u;
  private final Tracker tracker;

  PushDigingPeer(PeerContext context, double step) {
    this.step = step;
    x = context.start();
    u = new PushSum(context);
    tracker = new Tracker(context);
  }

  @Override
  public void send(Message message) {
    Mixer.add(-step, tracker.y, u.numerator);
    u.send(message, tracker.share());
  }

  @Override
  public boolean receive(Inbox inbox) {
    u.receive(inbox);
    u.ratio(x);
    tracker.receive(inbox, x.length + 1, x);
    return true;
  }

  @Override
  public double[] estimate() {
    return x;
  }
}
