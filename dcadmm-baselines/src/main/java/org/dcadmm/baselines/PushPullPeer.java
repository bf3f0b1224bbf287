package org.dcadmm.baselines;

import org.dcadmm.api.Inbox;
import org.dcadmm.api.Message;
import org.dcadmm.core.method.Peer;
import org.dcadmm.core.method.PeerContext;

/** Push-Pull: x ← R(x − αy), where y tracks the gradient. It sends 2p numbers a round. */
final class PushPullPeer implements Peer {
  private final double step;
  private final double[] x;
  private final Tracker tracker;

  PushPullPeer(PeerContext context, double step) {
    this.step = step;
    x = context.start();
    tracker = new Tracker(context);
  }

  @Override
  public void send(Message message) {
    Mixer.add(-step, tracker.y, x);
    Mixer.write(message, x, tracker.share());
  }

  @Override
  public boolean receive(Inbox inbox) {
    Mixer.pull(inbox, 0, x);
    tracker.receive(inbox, x.length, x);
    return true;
  }

  @Override
  public double[] estimate() {
    return x;
  }
}
