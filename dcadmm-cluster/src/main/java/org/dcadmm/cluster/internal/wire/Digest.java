package org.dcadmm.cluster.internal.wire;

import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;

/** The first eight bytes of SHA-256, which stand for things that hosts only need to compare. */
public final class Digest {
  private Digest() {}

  public static long of(Encoder values) {
    try {
      return ByteBuffer.wrap(MessageDigest.getInstance("SHA-256").digest(values.toBytes()))
          .getLong();
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("Every Java has SHA-256.", e);
    }
  }
}
