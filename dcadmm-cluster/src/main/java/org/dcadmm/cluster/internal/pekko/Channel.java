package org.dcadmm.cluster.internal.pekko;

import java.util.function.IntConsumer;
import org.apache.pekko.NotUsed;
import org.apache.pekko.stream.javadsl.Flow;
import org.apache.pekko.util.ByteString;

/**
 * Bytes to and from another process: a socket, with any TLS and relay on top.
 *
 * @param requirePeer throws if the other end's certificate is not that of the given host
 */
record Channel(Flow<ByteString, ByteString, NotUsed> bytes, IntConsumer requirePeer) {
  static Channel plain(Flow<ByteString, ByteString, NotUsed> bytes) {
    return new Channel(bytes, host -> {});
  }
}
