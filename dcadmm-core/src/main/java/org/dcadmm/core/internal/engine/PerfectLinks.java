package org.dcadmm.core.internal.engine;

import org.dcadmm.core.Network;

/** Links that deliver at once. Each inbox is a fixed view of its senders' packets. */
final class PerfectLinks implements Links {
  private final Mail[] mail;

  PerfectLinks(Network network, Packet[] sent) {
    mail = new Mail[network.size()];
    for (int agent = 0; agent < mail.length; agent++) {
      mail[agent] = new Mail();
      int[] senders = network.inNeighbours(agent);
      for (int k = 0; k < senders.length; k++) {
        mail[agent].add(k, sent[senders[k]]);
      }
    }
  }

  @Override
  public void carry(long round) {}

  @Override
  public Mail mail(int agent) {
    return mail[agent];
  }
}
