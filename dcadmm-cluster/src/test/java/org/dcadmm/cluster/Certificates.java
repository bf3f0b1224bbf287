package org.dcadmm.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Keys that keytool makes for a test, and stores put together from them. */
public final class Certificates {
  private static final char[] PASSWORD = HostMain.PASSWORD.toCharArray();

  private final Path folder;
  private final KeyStore all;

  /** Makes a key for each line: its alias, and then keytool's options. */
  public Certificates(Path folder, String... lines) throws Exception {
    this.folder = folder;
    Path store = folder.resolve("all.jks");
    Path log = folder.resolve("keytool.log");
    for (String line : lines) {
      List<String> command = new ArrayList<>();
      command.add(Path.of(System.getProperty("java.home"), "bin", "keytool").toString());
      command.addAll(List.of("-J-XX:TieredStopAtLevel=1", "-keystore", store.toString()));
      command.addAll(List.of("-storepass", HostMain.PASSWORD, "-keypass", HostMain.PASSWORD));
      command.addAll(
          List.of(
              ("-storetype JKS -genkeypair -keyalg EC -groupname secp256r1 -alias " + line)
                  .split(" ")));
      Process keytool =
          new ProcessBuilder(command)
              .redirectErrorStream(true)
              .redirectOutput(log.toFile())
              .start();
      assertThat(keytool.waitFor()).as("%s", Files.readString(log)).isZero();
    }
    all = KeyStore.getInstance(store.toFile(), PASSWORD);
  }

  public List<X509Certificate> chain(String key) throws GeneralSecurityException {
    return Arrays.stream(all.getCertificateChain(key)).map(X509Certificate.class::cast).toList();
  }

  /** Writes a store of these keys, named after them. */
  public Path keyStore(String... keys) throws IOException, GeneralSecurityException {
    KeyStore store = empty();
    for (String key : keys) {
      store.setKeyEntry(key, all.getKey(key, PASSWORD), PASSWORD, all.getCertificateChain(key));
    }
    return write(store, String.join("+", keys) + ".jks");
  }

  /** Writes a store that trusts each entry: a key, or ALIAS=KEY. */
  public Path trustStore(String file, String... entries)
      throws IOException, GeneralSecurityException {
    KeyStore store = empty();
    for (String entry : entries) {
      String[] parts = entry.split("=", -1);
      store.setCertificateEntry(parts[0], all.getCertificate(parts[parts.length - 1]));
    }
    return write(store, file);
  }

  private static KeyStore empty() throws IOException, GeneralSecurityException {
    KeyStore store = KeyStore.getInstance("JKS");
    store.load(null, PASSWORD);
    return store;
  }

  private Path write(KeyStore store, String name) throws IOException, GeneralSecurityException {
    try (OutputStream out = Files.newOutputStream(folder.resolve(name))) {
      store.store(out, PASSWORD);
    }
    return folder.resolve(name);
  }
}
