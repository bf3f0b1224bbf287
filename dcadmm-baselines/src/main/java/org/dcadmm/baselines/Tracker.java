package org.dcadmm.baselines;

import org.dcadmm.api.Inbox;
import org.dcadmm.core.method.LocalProblem;
import org.dcadmm.core.method.PeerContext;

/** Gradient tracking: y ← Cy + g(new x) − g(old x), which keeps Σ y_i = Σ g_i. */
final class Tracker {
  final double[] y;
  private final double[] gradient;
  private final LocalProblem problem;
  private final Mixer mixer;

  Tracker(PeerContext context) {
    problem = context.problem();
    mixer = new Mixer(context);
    gradient = new double[problem.dimension()];
    problem.subgradient(context.start(), gradient);
    y = gradient.clone();
  }

  /** Cuts y to the share to send, and returns it. */
  double[] share() {
    mixer.split(y);
    return y;
  }

  /** Gathers the shares, which lie at an offset in the messages, and moves the gradient to x. */
  void receive(Inbox inbox, int offset, double[] x) {
    Mixer.gather(inbox, offset, y);
    Mixer.add(-1, gradient, y);
    problem.subgradient(x, gradient);
    Mixer.add(1, gradient, y);
  }
}
