package org.dcadmm.baselines;

import org.dcadmm.api.Inbox;
import org.dcadmm.api.Message;
import org.dcadmm.core.Rows;
import org.dcadmm.core.method.LocalProblem;
import org.dcadmm.core.method.Peer;
import org.dcadmm.core.method.PeerContext;

/**
 * CDA1, for Hx = h and sets: a projected step along g + Hᵀ(y + Hx − h) + w + Λx, after which y
 * gains Hx − h and w gains Λx. The w start at zero, since the limit is biased unless they sum to
 * it.
 */
final class Cda1Peer implements Peer {
  private final LocalProblem problem;
  private final Rows rows;
  private final double step;
  private final boolean proximal;
  private final double[] x;
  private final double[] y;
  private final double[] w;
  private final double[] disagreement;
  private final double[] direction;
  private boolean stepped;

  Cda1Peer(PeerContext context, double step, boolean proximal) {
    problem = context.problem();
    rows = problem.rows();
    this.step = step;
    this.proximal = proximal;
    x = context.start();
    y = new double[rows.size()];
    w = new double[x.length];
    disagreement = new double[x.length];
    direction = new double[x.length];
  }

  @Override
  public void send(Message message) {
    Mixer.write(message, x);
  }

  @Override
  public boolean receive(Inbox inbox) {
    if (proximal) {
      problem.gradient(x, direction);
    } else {
      problem.subgradient(x, direction);
    }
    addMultipliers(inbox);
    Mixer.add(-step, direction, x);
    if (proximal) {
      problem.prox(x, step);
    } else {
      problem.project(x);
    }
    stepped = true;
    return true;
  }

  @Override
  public double[] estimate() {
    return x;
  }

  /** The last iteration's update of y and w waits until now, when the neighbours' x are known. */
  private void addMultipliers(Inbox inbox) {
    Mixer.laplacian(inbox, x, disagreement);
    for (int j = 0; j < x.length; j++) {
      w[j] += disagreement[j];
      direction[j] += w[j] + disagreement[j];
    }
    for (int r = 0; r < y.length; r++) {
      double residual = rows.matrix().rowTimes(r, x) - rows.upper(r);
      y[r] += stepped ? residual : 0;
      rows.matrix().addRow(r, y[r] + residual, direction);
    }
  }
}
