package org.dcadmm.consensus.internal.tree;

import java.math.BigInteger;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.MessageDigest;
import java.security.SecureRandom;
import java.security.interfaces.XECPublicKey;
import java.security.spec.NamedParameterSpec;
import java.security.spec.XECPublicKeySpec;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import javax.crypto.Cipher;
import javax.crypto.KeyAgreement;
import javax.crypto.spec.IvParameterSpec;
import javax.crypto.spec.SecretKeySpec;

/** One agent's part in agreeing a fresh X25519 secret with every other. */
final class KeyExchange {
  private static final String CURVE = "X25519";
  private static final int KEY_BITS = 255;
  private static final int AES_BLOCK = 16;

  private final KeyPair keys;

  KeyExchange() {
    try {
      var generator = KeyPairGenerator.getInstance(CURVE);
      generator.initialize(NamedParameterSpec.X25519, new SecureRandom());
      keys = generator.generateKeyPair();
    } catch (GeneralSecurityException e) {
      throw failure(e);
    }
  }

  /** Returns the public key as exact integers, lowest first. */
  double[] publicKey() {
    BigInteger u = ((XECPublicKey) keys.getPublic()).getU();
    double[] words = new double[KEY_BITS / Packed.BITS + 1];
    long mask = (1L << Packed.BITS) - 1;
    Arrays.setAll(words, k -> (double) (u.shiftRight(k * Packed.BITS).longValue() & mask));
    return words;
  }

  /** Returns the masks that agent {@code self} shares with the owners of the other keys. */
  Masks masks(int self, double[][] publicKeys) {
    try {
      List<Cipher> streams = new ArrayList<>();
      for (int other = 0; other < publicKeys.length; other++) {
        if (other != self) {
          streams.add(keyStream(publicKeys[other]));
        }
      }
      return new Masks(streams, self);
    } catch (GeneralSecurityException e) {
      throw failure(e);
    }
  }

  /** The counter may start at zero, since no other stream has this key. */
  private Cipher keyStream(double[] publicKey) throws GeneralSecurityException {
    BigInteger u = BigInteger.ZERO;
    for (int k = publicKey.length - 1; k >= 0; k--) {
      u = u.shiftLeft(Packed.BITS).or(BigInteger.valueOf((long) publicKey[k]));
    }
    var agreement = KeyAgreement.getInstance(CURVE);
    agreement.init(keys.getPrivate());
    var spec = new XECPublicKeySpec(NamedParameterSpec.X25519, u);
    agreement.doPhase(KeyFactory.getInstance(CURVE).generatePublic(spec), true);
    byte[] key = MessageDigest.getInstance("SHA-256").digest(agreement.generateSecret());
    var cipher = Cipher.getInstance("AES/CTR/NoPadding");
    cipher.init(
        Cipher.ENCRYPT_MODE,
        new SecretKeySpec(key, "AES"),
        new IvParameterSpec(new byte[AES_BLOCK]));
    return cipher;
  }

  private static IllegalStateException failure(GeneralSecurityException cause) {
    return new IllegalStateException(
        "The keys for 'masked' could not be agreed. It needs a Java with X25519 and AES.", cause);
  }
}
