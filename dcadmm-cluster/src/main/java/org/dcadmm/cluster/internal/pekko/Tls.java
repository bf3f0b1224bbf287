package org.dcadmm.cluster.internal.pekko;

import java.io.IOException;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.KeyStoreException;
import java.security.cert.Certificate;
import java.security.cert.CertificateExpiredException;
import java.security.cert.CertificateNotYetValidException;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;
import org.dcadmm.api.InvalidInputException;

/**
 * This host's key and the certificates that it trusts. The password is not kept.
 *
 * @param own the chain of certificates of each key that is within its dates
 * @param trusted by their aliases
 */
public record Tls(
    SSLContext context, List<List<X509Certificate>> own, Map<String, X509Certificate> trusted) {
  static final String PROTOCOL = "TLSv1.3";
  private static final String ANY_USAGE = "2.5.29.37.0";

  /** Reads two PKCS #12 or JKS stores. */
  public static Tls load(Path keyStore, Path trustStore, char[] password) {
    try {
      KeyStore keys = read(keyStore, password);
      KeyStore trusted = read(trustStore, password);
      require(
          keys,
          KeyStore.PrivateKeyEntry.class,
          keyStore + " holds no private key. Make one with keytool -genkeypair.");
      require(
          trusted,
          KeyStore.TrustedCertificateEntry.class,
          trustStore
              + " holds no trusted certificate. Add the other hosts' with keytool -importcert.");
      List<List<X509Certificate>> own = keepCurrentKeys(keys, keyStore);
      requireUsage(keys, keyStore, "serverAuth", "1.3.6.1.5.5.7.3.1");
      requireUsage(keys, keyStore, "clientAuth", "1.3.6.1.5.5.7.3.2");
      KeyManagerFactory identity =
          KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
      identity.init(keys, password);
      TrustManagerFactory trust =
          TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
      trust.init(trusted);
      SSLContext context = SSLContext.getInstance(PROTOCOL);
      context.init(identity.getKeyManagers(), trust.getTrustManagers(), null);
      return new Tls(context, own, certificates(trusted));
    } catch (GeneralSecurityException e) {
      throw new InvalidInputException(
          "The key in "
              + keyStore
              + " cannot be used ("
              + e.getMessage()
              + "). Give it the password of its store.",
          e);
    }
  }

  /** Returns why a certificate cannot be used today, if it cannot. */
  static Optional<String> outOfDate(X509Certificate certificate) {
    try {
      certificate.checkValidity();
      return Optional.empty();
    } catch (CertificateExpiredException e) {
      return Optional.of("expired at " + certificate.getNotAfter().toInstant());
    } catch (CertificateNotYetValidException e) {
      return Optional.of("is not valid before " + certificate.getNotBefore().toInstant());
    }
  }

  /**
   * Drops, from the store in memory, the keys that are out of date, and returns the others' chains.
   */
  private static List<List<X509Certificate>> keepCurrentKeys(KeyStore keys, Path file)
      throws KeyStoreException {
    List<List<X509Certificate>> chains = new ArrayList<>();
    String fault = "";
    for (String alias : Collections.list(keys.aliases())) {
      if (keys.entryInstanceOf(alias, KeyStore.PrivateKeyEntry.class)) {
        List<X509Certificate> chain = chain(keys.getCertificateChain(alias));
        fault = outOfDate(chain.get(0)).orElse("");
        if (fault.isEmpty()) {
          chains.add(chain);
        } else {
          keys.deleteEntry(alias);
        }
      }
    }
    if (chains.isEmpty()) {
      throw new InvalidInputException(
          "The certificate in "
              + file
              + " "
              + fault
              + ". Check this machine's clock, or make a new certificate and have the other hosts trust it.");
    }
    return chains;
  }

  static List<X509Certificate> chain(Certificate[] certificates) {
    return Arrays.stream(certificates).map(X509Certificate.class::cast).toList();
  }

  private static Map<String, X509Certificate> certificates(KeyStore store)
      throws KeyStoreException {
    Map<String, X509Certificate> byAlias = new TreeMap<>();
    for (String alias : Collections.list(store.aliases())) {
      if (store.getCertificate(alias) instanceof X509Certificate certificate) {
        byAlias.put(alias, certificate);
      }
    }
    return byAlias;
  }

  /**
   * A host both dials and is dialled, but authorities often issue certificates for servers only.
   */
  private static void requireUsage(KeyStore keys, Path file, String usage, String identifier)
      throws GeneralSecurityException {
    for (String alias : Collections.list(keys.aliases())) {
      if (keys.isKeyEntry(alias) && keys.getCertificate(alias) instanceof X509Certificate own) {
        List<String> usages = own.getExtendedKeyUsage();
        if (usages == null || usages.contains(identifier) || usages.contains(ANY_USAGE)) {
          return;
        }
      }
    }
    throw new InvalidInputException(
        "The certificate in "
            + file
            + " lacks the extended key usage "
            + usage
            + ", and a host both dials and is dialled. Have one issued for serverAuth and clientAuth"
            + " (with keytool, -ext EKU=serverAuth,clientAuth).");
  }

  private static KeyStore read(Path file, char[] password) {
    try {
      return KeyStore.getInstance(file.toFile(), password);
    } catch (IOException | GeneralSecurityException | IllegalArgumentException e) {
      throw new InvalidInputException(
          "The store "
              + file
              + " cannot be read ("
              + e.getMessage()
              + "). Check its path and its password.",
          e);
    }
  }

  private static void require(
      KeyStore store, Class<? extends KeyStore.Entry> kind, String otherwise)
      throws KeyStoreException {
    for (String alias : Collections.list(store.aliases())) {
      if (store.entryInstanceOf(alias, kind)) {
        return;
      }
    }
    throw new InvalidInputException(otherwise);
  }
}
