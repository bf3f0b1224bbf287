package org.dcadmm.cluster.internal.wire;

import java.nio.ByteBuffer;
import java.util.zip.CRC32C;

/**
 * What one Pekko message holds: a piece of a letter, or only an acknowledgement. The first three
 * fields and the closing checksum keep their places in every version, so that a host can tell who
 * speaks another.
 *
 * @param host the {@link Digest} of the sender's name
 * @param from the sender's incarnation, drawn afresh at each start
 * @param to the receiver's incarnation as the sender knows it, or 0
 * @param acknowledged how many of the receiver's pieces the sender has
 * @param number the piece's place among all that this sender has sent this receiver, from 0
 */
public record Frame(
    int version,
    long host,
    Kind kind,
    long from,
    long to,
    long acknowledged,
    long number,
    ByteBuffer piece) {
  public static final int VERSION = 1;

  /** Half of what Artery carries, which leaves room for its own envelope. */
  public static final int LARGEST_PIECE = 128 * 1024;

  private static final int MAGIC = 0x44434144;
  private static final int PREFIX = Integer.BYTES + Short.BYTES + Long.BYTES;
  private static final int HEADER = PREFIX + 1 + 4 * Long.BYTES;

  /** In the order of their codes. */
  public enum Kind {
    BEAT,
    PIECE,
    LAST_PIECE
  }

  public static Frame beat(long host, long from, long to, long acknowledged) {
    return new Frame(VERSION, host, Kind.BEAT, from, to, acknowledged, 0, ByteBuffer.allocate(0));
  }

  @SuppressWarnings("EnumOrdinal") // The stored sample holds the order fixed.
  public byte[] encode() {
    ByteBuffer bytes = ByteBuffer.allocate(HEADER + piece.remaining() + Integer.BYTES);
    bytes.putInt(MAGIC).putShort((short) version).putLong(host).put((byte) kind.ordinal());
    bytes.putLong(from).putLong(to).putLong(acknowledged).putLong(number).put(piece.duplicate());
    return bytes.putInt(checksum(bytes.array())).array();
  }

  /**
   * Reads a frame. One of another version comes back as a beat with only its version and host.
   *
   * @throws Malformed if it is anything else
   */
  public static Frame decode(byte[] frame) {
    require(frame.length >= PREFIX + Integer.BYTES, "it is too short");
    require(frame.length <= HEADER + LARGEST_PIECE + Integer.BYTES, "it is too long");
    ByteBuffer bytes = ByteBuffer.wrap(frame);
    int end = frame.length - Integer.BYTES;
    require(bytes.getInt() == MAGIC, "it is not from dcadmm");
    require(bytes.getInt(end) == checksum(frame), "its checksum is wrong");
    int version = Short.toUnsignedInt(bytes.getShort());
    long host = bytes.getLong();
    if (version != VERSION) {
      return new Frame(version, host, Kind.BEAT, 0, 0, 0, 0, ByteBuffer.allocate(0));
    }
    require(end >= HEADER, "it is too short");
    int code = bytes.get();
    require(code >= 0 && code < Kind.values().length, "its kind is unknown");
    Frame read =
        new Frame(
            version,
            host,
            Kind.values()[code],
            bytes.getLong(),
            bytes.getLong(),
            bytes.getLong(),
            bytes.getLong(),
            bytes.slice(HEADER, end - HEADER));
    require(
        read.from != 0 && read.acknowledged >= 0 && read.number >= 0, "a count is out of range");
    require((read.kind == Kind.BEAT) == (end == HEADER), "its length does not suit its kind");
    return read;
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
