package org.dcadmm.baselines;

import org.dcadmm.api.Inbox;
import org.dcadmm.api.Message;
import org.dcadmm.core.Rows;
import org.dcadmm.core.method.LocalProblem;
import org.dcadmm.core.method.Peer;
import org.dcadmm.core.method.PeerContext;

/**
 * CDA2: from Wx, a projected subgradient step on f + Σ λ_r·|violation of row r|, after which each
 * λ_r grows by the step times that violation. The λ are mixed only if all agents have the same
 * rows.
 */
final class Cda2Peer implements Peer {
  private final LocalProblem problem;
  private final Rows rows;
  private final Mixer mixer;
  private final double step;
  private final double decay;
  private final double[] x;
  private final double[] penalties;
  private final double[] mixedPenalties;
  private final double[] direction;
  private int k;

  Cda2Peer(PeerContext context, double step, double decay) {
    problem = context.problem();
    rows = problem.rows();
    mixer = new Mixer(context);
    this.step = step;
    this.decay = decay;
    x = context.start();
    penalties = new double[rows.size()];
    mixedPenalties = context.rowsAreShared() ? penalties : new double[0];
    direction = new double[x.length];
  }

  @Override
  public void send(Message message) {
    Mixer.write(message, x, mixedPenalties);
  }

  @Override
  public boolean receive(Inbox inbox) {
    k++;
    double alpha = step / StrictMath.pow(k, decay);
    mixer.average(inbox, 0, x);
    mixer.average(inbox, x.length, mixedPenalties);
    problem.subgradient(x, direction);
    for (int r = 0; r < penalties.length; r++) {
      double value = rows.matrix().rowTimes(r, x);
      double violation = value - Math.max(rows.lower(r), Math.min(value, rows.upper(r)));
      rows.matrix().addRow(r, penalties[r] * Math.signum(violation), direction);
      penalties[r] += alpha * Math.abs(violation);
    }
    Mixer.add(-alpha, direction, x);
    problem.project(x);
    return true;
  }

  @Override
  public double[] estimate() {
    return x;
  }
}
