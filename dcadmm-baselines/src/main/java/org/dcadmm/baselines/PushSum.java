package org.dcadmm.baselines;

import org.dcadmm.api.Inbox;
import org.dcadmm.api.Message;
import org.dcadmm.core.method.PeerContext;

/** A numerator and the denominator v that undoes the imbalance of a directed network. */
final class PushSum {
  final double[] numerator;
  private final double[] denominator = {1};
  private final Mixer mixer;

  PushSum(PeerContext context) {
    numerator = context.start();
    mixer = new Mixer(context);
  }

  /** Sends shares of the numerator and v, followed by {@code more}. */
  void send(Message message, double... more) {
    mixer.split(numerator);
    mixer.split(denominator);
    Mixer.write(message, numerator, denominator, more);
  }

  /** Completes the product with C. */
  void receive(Inbox inbox) {
    Mixer.gather(inbox, 0, numerator);
    Mixer.gather(inbox, numerator.length, denominator);
  }

  double denominator() {
    return denominator[0];
  }

  /** Writes the numerator over v. */
  void ratio(double[] x) {
    for (int j = 0; j < x.length; j++) {
      x[j] = numerator[j] / denominator[0];
    }
  }
}
