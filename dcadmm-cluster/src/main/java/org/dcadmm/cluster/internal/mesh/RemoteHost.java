package org.dcadmm.cluster.internal.mesh;

import java.util.ArrayDeque;
import java.util.List;
import java.util.Queue;
import org.dcadmm.cluster.Host;
import org.dcadmm.cluster.internal.mesh.Transport.Connection;
import org.dcadmm.cluster.internal.wire.Frame;
import org.dcadmm.cluster.internal.wire.Malformed;
import org.jspecify.annotations.Nullable;

/** What this host has with one other: up to two connections, and an epoch's data each way. */
final class RemoteHost {
  final int index;
  final String name;
  private final boolean listens;
  private final boolean selfListens;

  /** Drawn afresh at each of its starts; 0 until it has been connected. */
  long incarnation;

  @Nullable Connection outgoing;
  @Nullable Connection incoming;

  /** For how long this host has waited since bytes last came on either connection. */
  long silentNanos;

  /** The same for the connection that carries its data. */
  long incomingSilentNanos;

  /** Why it could last not be dialled, or empty. */
  String dialFailure = "";

  /** Whether it needs nothing more from this host. */
  boolean finished;

  final Queue<byte[]> received = new ArrayDeque<>();
  private final Queue<Frame> latestSent = new ArrayDeque<>();
  private final int window;
  private long sentCount;
  private long receivedCount;

  /**
   * Rounds are synchronous and the links strongly connected, so a host is fewer rounds ahead of
   * another than there are hosts. With its last message, that bounds what a broken connection can
   * lose, and nothing needs acknowledging.
   */
  RemoteHost(List<Host.Address> hosts, int index, int self) {
    this.index = index;
    name = hosts.get(index).name();
    listens = hosts.get(index).listens();
    selfListens = hosts.get(self).listens();
    window = hosts.size() + 1;
  }

  boolean isRelayed() {
    return !listens && !selfListens;
  }

  /** Data goes on the connection that its sender dialled, unless the receiver cannot be dialled. */
  @Nullable Connection dataOut() {
    return listens || !selfListens ? outgoing : incoming;
  }

  @Nullable Connection dataIn() {
    return selfListens ? incoming : outgoing;
  }

  /** Says what it takes for its data to arrive. */
  String whoMustDial() {
    return selfListens
        ? "It must be able to dial this host"
        : listens ? "This host must be able to dial it" : "Both must be able to dial their relay";
  }

  /** Sends on both connections, since either may be about to break. */
  void send(Frame frame) {
    if (outgoing != null) {
      outgoing.send(frame);
    }
    if (incoming != null) {
      incoming.send(frame);
    }
  }

  void sendData(int epoch, int sender, byte[] payload) {
    Frame frame = new Frame(Frame.Type.DATA, epoch, sender, sentCount++, payload);
    latestSent.add(frame);
    if (latestSent.size() > window) {
      latestSent.remove();
    }
    Connection carrier = dataOut();
    if (carrier != null) {
      carrier.send(frame);
    }
  }

  /** Sends on a new connection what the one before may have lost. */
  void resendData(Connection connection) {
    latestSent.forEach(connection::send);
  }

  void receiveData(Frame frame) {
    if (frame.number() > receivedCount) {
      throw new Malformed("a round's message is missing");
    } else if (frame.number() == receivedCount) {
      receivedCount++;
      received.add(frame.payload());
    }
  }

  void beginEpoch() {
    received.clear();
    latestSent.clear();
    sentCount = 0;
    receivedCount = 0;
  }
}
