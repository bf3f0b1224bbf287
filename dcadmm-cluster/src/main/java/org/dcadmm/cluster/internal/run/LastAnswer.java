package org.dcadmm.cluster.internal.run;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.cluster.internal.wire.Decoder;
import org.dcadmm.cluster.internal.wire.Digest;
import org.dcadmm.cluster.internal.wire.Encoder;
import org.dcadmm.cluster.internal.wire.Malformed;
import org.dcadmm.core.internal.checkpoint.Disk;

/**
 * A session's last answer on one host, as it is kept for a restart.
 *
 * @param number that of its solve
 * @param question the digest of all that it answers
 * @param descriptions those from which its problem was posed
 * @param result a {@link StoredResult}
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record LastAnswer(long number, long question, List<byte[]> descriptions, byte[] result) {
  private static final int VERSION = 1;

  /** The answer is renamed from the first to the second once the user has it. */
  private static final String OWED = "session-owed.bin";

  private static final String DELIVERED = "session-delivered.bin";

  static Optional<LastAnswer> owed(Path folder) {
    return read(folder.resolve(OWED));
  }

  static Optional<LastAnswer> delivered(Path folder) {
    return read(folder.resolve(DELIVERED));
  }

  void owe(Path folder) {
    Encoder content = content();
    try {
      Disk.replace(folder.resolve(OWED), content.int64(Digest.of(content)).toBytes());
    } catch (IOException e) {
      throw unwritable(folder, e);
    }
  }

  static void markDelivered(Path folder) {
    try {
      if (Files.exists(folder.resolve(OWED))) {
        Disk.rename(folder.resolve(OWED), folder.resolve(DELIVERED));
      }
    } catch (IOException e) {
      throw unwritable(folder, e);
    }
  }

  /** Forgets a session that has ended, unless its last answer is still owed. */
  static void dropDelivered(Path folder) {
    try {
      Files.deleteIfExists(folder.resolve(DELIVERED));
    } catch (IOException e) {
      throw unwritable(folder, e);
    }
  }

  private Encoder content() {
    return new Encoder(result.length + 64)
        .int32(VERSION)
        .int64(number)
        .int64(question)
        .list(descriptions, Encoder::bytes)
        .bytes(result);
  }

  private static Optional<LastAnswer> read(Path file) {
    if (!Files.exists(file)) {
      return Optional.empty();
    }
    try {
      Decoder in = new Decoder(Files.readAllBytes(file));
      if (in.int32() != VERSION) {
        throw new Malformed("it has another version");
      }
      LastAnswer read = new LastAnswer(in.int64(), in.int64(), in.list(Decoder::bytes), in.bytes());
      if (in.int64() != Digest.of(read.content())) {
        throw new Malformed("it is damaged");
      }
      return Optional.of(read);
    } catch (IOException | Malformed e) {
      throw new InvalidInputException(
          file
              + " cannot be read: "
              + e.getMessage()
              + ". Move it away to go on without the last answer.",
          e);
    }
  }

  private static UncheckedIOException unwritable(Path folder, IOException cause) {
    return new UncheckedIOException(
        folder + " cannot be written: " + cause.getMessage() + ".", cause);
  }
}
