package org.dcadmm.baselines;

import org.dcadmm.api.Inbox;
import org.dcadmm.api.Message;
import org.dcadmm.core.method.LocalProblem;
import org.dcadmm.core.method.Peer;
import org.dcadmm.core.method.PeerContext;

/**
 * Decentralised ADMM. With degree d and m = x − Λx/(2d), it minimises f(x) + aᵀx + c·d·‖x − m‖²
 * within the agent's constraints, and then sets a ← a + cΛx.
 */
final class AdmmPeer implements Peer {
  private final LocalProblem problem;
  private final double penalty;
  private final double[] x;
  private final double[] dual;
  private final double[] disagreement;
  private final double[] centre;

  AdmmPeer(PeerContext context, double penalty) {
    problem = context.problem();
    this.penalty = penalty;
    x = context.start();
    dual = new double[x.length];
    disagreement = new double[x.length];
    centre = new double[x.length];
  }

  @Override
  public void send(Message message) {
    Mixer.write(message, x);
  }

  @Override
  public boolean receive(Inbox inbox) {
    // This ends the last iteration. All agents start at one point, so at first it adds nothing.
    Mixer.laplacian(inbox, x, disagreement);
    Mixer.add(penalty, disagreement, dual);
    double weight = 2 * penalty * inbox.size();
    for (int j = 0; j < x.length; j++) {
      centre[j] = x[j] - (penalty * disagreement[j] + dual[j]) / weight;
    }
    problem.minimiseNear(centre, weight, x);
    return true;
  }

  @Override
  public double[] estimate() {
    return x;
  }
}
