package org.dcadmm.cluster.internal.pekko;

import java.nio.ByteBuffer;
import org.apache.pekko.util.ByteString;
import org.dcadmm.cluster.internal.wire.Frame;
import org.dcadmm.cluster.internal.wire.Malformed;
import org.jspecify.annotations.Nullable;

/**
 * Cuts a stream of bytes into frames. It holds only what has come, whatever length is announced.
 */
final class FrameReader {
  private ByteString unread = ByteString.emptyByteString();

  void add(ByteString bytes) {
    unread = unread.concat(bytes);
  }

  /**
   * Returns the next frame if all of it has come, and refuses at once one of more bytes than so.
   */
  @Nullable Frame next(int largest) {
    if (unread.size() < Frame.PREFIX) {
      return null;
    }
    byte[] prefix = unread.take(Frame.PREFIX).toArray();
    int size = Frame.size(prefix, ByteBuffer.wrap(prefix).getInt(Frame.LENGTH_OFFSET));
    if (size > largest) {
      throw new Malformed("its first frame is too long for a hello");
    } else if (unread.size() < size) {
      return null;
    }
    byte[] frame = unread.take(size).toArrayUnsafe();
    unread = unread.drop(size);
    return Frame.decode(frame);
  }

  /** Gives up the bytes that follow the last frame. */
  ByteString rest() {
    ByteString rest = unread;
    unread = ByteString.emptyByteString();
    return rest;
  }
}
