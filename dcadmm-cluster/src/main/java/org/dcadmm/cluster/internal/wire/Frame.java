package org.dcadmm.cluster.internal.wire;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Set;
import java.util.zip.CRC32C;

/**
 * One message on a connection. Its first six bytes keep their meaning in every version.
 *
 * @param epoch counts the times that the hosts have had to meet again
 * @param host the place in the list of the host that wrote it, which may not be the one that relays
 * @param number as its type says
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record Frame(Type type, int epoch, int host, long number, byte[] payload) {
  public static final int VERSION = 2;
  public static final int LARGEST_PAYLOAD = 1 << 30;

  /** Where the length stands. It counts the bytes that follow it. */
  public static final int LENGTH_OFFSET = Integer.BYTES + Short.BYTES;

  /** The bytes that tell a frame's size. */
  public static final int PREFIX = LENGTH_OFFSET + Integer.BYTES;

  private static final int HEADER = PREFIX + 1 + 2 * Integer.BYTES + Long.BYTES;
  private static final int MAGIC = 0x44434144;

  /** Version 1 ran over Pekko's remoting, whose connections begin with AKKA or PEKK. */
  private static final Set<Integer> VERSION_1_MAGIC = Set.of(0x414b4b41, 0x50454b4b);

  private static final int TLS_HANDSHAKE = 0x1603;

  /** In the order of their codes. */
  public enum Type {
    /** Fills a connection's silence. */
    HEARTBEAT,
    /** Opens a connection, in both directions. Its number is the sender's incarnation. */
    HELLO,
    /** A host is in this epoch. Its number is the host's incarnation. Flooded. */
    PRESENT,
    /** A host's part in an all-gather. Its number counts the epoch's all-gathers. Flooded. */
    GATHER,
    /** For one out-neighbour. Its number counts those that it has been sent in the epoch. */
    DATA,
    /** A host gives up, and says why. Flooded. */
    ABORT,
    /** The sender has nothing more to send. */
    CLOSE,
    /** The sender has read all up to a CLOSE. */
    CLOSE_ACK,
    /**
     * In place of a caller's HELLO, asks that all further bytes be passed to and from another host.
     * Its number is that host's place in the list.
     */
    RELAY
  }

  /** Returns a frame that says nothing beyond its type. */
  public static Frame of(Type type) {
    return new Frame(type, 0, 0, 0, new byte[0]);
  }

  @SuppressWarnings("EnumOrdinal") // The stored sample holds the order fixed.
  public byte[] encode() {
    ByteBuffer bytes = ByteBuffer.allocate(HEADER + payload.length + Integer.BYTES);
    bytes.putInt(MAGIC).putShort((short) VERSION).putInt(bytes.capacity() - PREFIX);
    bytes.put((byte) type.ordinal()).putInt(epoch).putInt(host).putLong(number).put(payload);
    return bytes.putInt(checksum(bytes.array())).array();
  }

  /**
   * Returns the size of a whole frame, given the bytes before its length, and the length.
   *
   * @throws OtherVersion if it is dcadmm's, but not of this version
   * @throws Malformed if it is anything else
   */
  public static int size(byte[] start, int length) {
    ByteBuffer bytes = ByteBuffer.wrap(start);
    int magic = bytes.getInt();
    if (VERSION_1_MAGIC.contains(magic)) {
      throw new OtherVersion(1);
    }
    require(magic >>> 16 != TLS_HANDSHAKE, "it uses TLS, and this host does not");
    require(magic == MAGIC, "it is not from dcadmm");
    int version = Short.toUnsignedInt(bytes.getShort());
    if (version != VERSION) {
      throw new OtherVersion(version);
    }
    long payload = (long) PREFIX + length - HEADER - Integer.BYTES;
    require(payload >= 0 && payload <= LARGEST_PAYLOAD, "a frame's length is out of range");
    return PREFIX + length;
  }

  /** Reads a frame, or throws as {@link #size} does. */
  public static Frame decode(byte[] frame) {
    require(frame.length >= PREFIX, "a frame is too short");
    ByteBuffer bytes = ByteBuffer.wrap(frame).position(LENGTH_OFFSET);
    require(size(frame, bytes.getInt()) == frame.length, "a frame's length is wrong");
    int end = frame.length - Integer.BYTES;
    require(bytes.getInt(end) == checksum(frame), "a frame's checksum is wrong");
    int code = bytes.get();
    require(code >= 0 && code < Type.values().length, "a frame's type is unknown");
    return new Frame(
        Type.values()[code],
        bytes.getInt(),
        bytes.getInt(),
        bytes.getLong(),
        Arrays.copyOfRange(frame, HEADER, end));
  }

  private static int checksum(byte[] frame) {
    CRC32C crc = new CRC32C();
    crc.update(frame, 0, frame.length - Integer.BYTES);
    return (int) crc.getValue();
  }

  private static void require(boolean holds, String otherwise) {
    if (!holds) {
      throw new Malformed(otherwise);
    }
  }
}
