package org.dcadmm.core.internal.comm;

import java.nio.ByteBuffer;
import java.nio.LongBuffer;
import java.security.GeneralSecurityException;
import java.security.SecureRandom;
import javax.crypto.Cipher;
import javax.crypto.spec.IvParameterSpec;
import javax.crypto.spec.SecretKeySpec;

/**
 * One agent's code for {@link Levels}, such that a sum of codes shows their highest level.
 *
 * <p>A code is a long number with a digit for each level: 1 at the agent's own, 0 above it and
 * noise below. The base is at least twice the number of agents, so the leading digit of a sum never
 * carries, and marks the highest level. The noise covers the lower ones, where plain counts would
 * show them all. The number is cut into words that add modulo 2^46, without carries.
 */
final class LevelCode {
  private static final int WORD_BITS = 46;
  private static final int AES_BLOCK = 16;

  /** The numbers that one code takes. */
  final int words;

  private final int digitBits;
  private final int digitsInWord;
  private final byte[] zeros;
  private final Cipher noise = keyStream();

  LevelCode(int agents) {
    digitBits = Long.SIZE - Long.numberOfLeadingZeros(2L * agents - 1);
    digitsInWord = WORD_BITS / digitBits;
    words = (Levels.COUNT + digitsInWord - 1) / digitsInWord;
    zeros = new byte[words * Long.BYTES];
  }

  /** Writes a level's code over words that are zero. */
  void write(int level, double[] into, int from) {
    int leading = level / digitsInWord;
    LongBuffer random =
        ByteBuffer.wrap(noise.update(zeros, 0, (leading + 1) * Long.BYTES)).asLongBuffer();
    for (int k = 0; k < leading; k++) {
      into[from + k] = (double) (random.get(k) >>> (Long.SIZE - WORD_BITS));
    }
    long one = 1L << (level % digitsInWord * digitBits);
    into[from + leading] = (double) (one | (random.get(leading) & (one - 1)));
  }

  /** Returns the highest level in a sum of codes. */
  int highest(double[] total, int from) {
    int leading = words - 1;
    while (leading > 0 && total[from + leading] == 0) {
      leading--;
    }
    int digit = Math.max(0, Math.getExponent(total[from + leading])) / digitBits;
    return Math.min(leading * digitsInWord + digit, Levels.COUNT - 1);
  }

  /** The noise never changes a result, so it need not come from the seed, and must not. */
  private static Cipher keyStream() {
    byte[] key = new byte[AES_BLOCK];
    new SecureRandom().nextBytes(key);
    try {
      Cipher cipher = Cipher.getInstance("AES/CTR/NoPadding");
      cipher.init(
          Cipher.ENCRYPT_MODE,
          new SecretKeySpec(key, "AES"),
          new IvParameterSpec(new byte[AES_BLOCK]));
      return cipher;
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("A masked strategy needs a Java with AES.", e);
    }
  }
}
