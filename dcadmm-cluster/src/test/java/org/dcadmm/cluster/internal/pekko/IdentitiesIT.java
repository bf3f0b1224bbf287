package org.dcadmm.cluster.internal.pekko;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.security.KeyStore;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.cluster.Certificates;
import org.dcadmm.cluster.Host;
import org.dcadmm.cluster.HostMain;
import org.dcadmm.cluster.Jvms;
import org.dcadmm.cluster.internal.mesh.Transport;
import org.dcadmm.cluster.internal.wire.Frame;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Which certificate stands for which host, among hosts h0, h1 and h2 that share an address. */
class IdentitiesIT {
  private static final char[] PASSWORD = HostMain.PASSWORD.toCharArray();
  private static final String HERE = " -ext SAN=ip:127.0.0.1";
  private static final List<Host.Address> HOSTS = Jvms.addresses("1,2,3");

  @TempDir static Path folder;
  private static Certificates keys;

  @BeforeAll
  static void makeKeys() throws Exception {
    keys =
        new Certificates(
            folder,
            "h0 -dname CN=h0" + HERE,
            "h1 -dname CN=h1" + HERE,
            "h2 -dname CN=h2 -ext bc:c" + HERE,
            "by-h2 -dname CN=h1 -signer h2" + HERE,
            "nameless -dname CN=server" + HERE,
            "expired -dname CN=h1 -startdate -9d -validity 1" + HERE,
            "early -dname CN=h1 -startdate +9d" + HERE,
            "authority -dname CN=study -ext bc:c",
            "issued -dname O=clinic,CN=H1 -signer authority" + HERE,
            "lapsed -dname CN=past -ext bc:c -startdate -9d -validity 1",
            "orphan -dname CN=h1 -signer lapsed" + HERE);
  }

  @ParameterizedTest
  @CsvSource({
    "h1 h2, h1, 1, ''",
    "a=h1 b=h2, h1, 1, ''",
    "h1=nameless, nameless, 1, ''",
    "h1=h2 h2, h2, 1, ''",
    "authority, issued, 1, ''",
    "h2=authority, issued, 2, ''",
    "nameless, nameless, 1, ''",
    "h1=expired renewed=h1, h1, 1, ''",
    "h1 h2, h2, 1, is that of host 'h2'",
    "a=h1 b=h2, h2, 1, is that of host 'h2'",
    "h2=h1, h1, 1, is that of host 'h2'",
    "h2, by-h2, 1, is that of host 'h2'",
    "b=h2, by-h2, 1, is that of host 'h2'",
    "h1 h2, by-h2 h1, 1, is that of host 'h2'",
    "authority, issued, 2, is that of host 'h1'",
    "h0 h1 h2 nameless, nameless, 1, no host of this run",
    "h1, h2 h1, 1, does not lead to one in the trust store",
    "h1=expired, expired, 1, expired at",
    "h1=early, early, 1, is not valid before",
    "lapsed, orphan, 1, rests on one in the trust store that expired"
  })
  void aChainStandsOnlyForItsOwner(String trusted, String shown, int claimed, String fault)
      throws Exception {
    List<X509Certificate> chain = new ArrayList<>();
    for (String key : shown.split(" ", -1)) {
      chain.addAll(keys.chain(key));
    }
    String found = identities("h0", trusted).fault(chain, HOSTS.get(claimed)).orElse("");
    assertThat(found).contains(fault).matches(fault.isEmpty() ? "" : ".+");
  }

  @Test
  void aCertificateWithOnlyTheSharedAddressServesOneHost() throws Exception {
    List<X509Certificate> chain = keys.chain("nameless");
    Identities identities = identities("h0", "nameless");
    assertThat(identities.fault(chain, HOSTS.get(2))).isEmpty();
    assertThat(identities.fault(chain, HOSTS.get(1)).orElseThrow())
        .contains("host 'h2' has shown the same certificate");
    assertThat(identities("nameless", "nameless").fault(chain, HOSTS.get(1)).orElseThrow())
        .contains("host 'h0' has shown the same certificate");
  }

  @Test
  void aHostsOwnCertificateIsCheckedAtItsStart() throws Exception {
    assertThatThrownBy(() -> tls("expired", "h0"))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContainingAll("expired.jks", "expired at");
    assertThatThrownBy(() -> tls("early", "h0")).hasMessageContaining("not valid before");
    assertThatThrownBy(site(HOSTS, 1, tls("h2", "h0"))::requireSafe)
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining("of host 'h1' holds the certificate of host 'h2'");
    assertThat(tls("expired h1", "h0").own()).containsExactly(keys.chain("h1"));
  }

  /** Host h1 skips the checks of its own start. A dash is a host without a port. */
  @ParameterizedTest
  @CsvSource({
    "'P,-,-', 1, 0, h2, is that of host 'h2'",
    "'P,-,-', 1, 0, expired, expired at",
    "'P,P,P', 0, 1, h2, is that of host 'h2'",
    "'P,P,P', 0, 1, expired, expired at"
  })
  void theHandshakeRefusesInBothDirections(
      String ports, int caller, int called, String shown, String fault) throws Exception {
    List<Host.Address> hosts =
        Jvms.addresses(ports.equals("P,P,P") ? Jvms.ports(3) : Jvms.ports(1) + ",-,-");
    String trusted = "h0 h1=expired h2";
    Greeter honest = new Greeter(0);
    try (Transport h0 = open(site(hosts, 0, tls("h0", trusted)), honest);
        Transport h1 = open(site(hosts, 1, unchecked(shown, trusted)), new Greeter(1))) {
      List.of(h0, h1).get(caller).dial(Map.of(called, called));
      assertThat(honest.outcome.get(60, TimeUnit.SECONDS)).contains(fault);
    }
  }

  /** Host h1 has a relay that takes it for what it claims. */
  @ParameterizedTest
  @CsvSource({"h1, h1, admitted", "h1=nameless, nameless, is that of host 'h0'"})
  void relayedHostsCheckEachOtherAndNotJustTheRelay(String atRelay, String shown, String outcome)
      throws Exception {
    List<Host.Address> hosts = Jvms.addresses(Jvms.ports(1) + ",-,-");
    Greeter honest = new Greeter(2);
    try (Transport relay = open(site(hosts, 0, tls("h0", "h2 " + atRelay)), new Greeter(0));
        Transport h1 = open(site(hosts, 1, unchecked(shown, "h0 h2")), new Greeter(1));
        Transport h2 = open(site(hosts, 2, tls("h2", "h0=nameless relay=h0 h1")), honest)) {
      relay.dial(Map.of());
      h1.dial(Map.of(2, 0));
      h2.dial(Map.of(1, 0));
      assertThat(honest.outcome.get(60, TimeUnit.SECONDS)).contains(outcome);
    }
  }

  private static Transport open(Site site, Greeter listener) {
    return new PekkoTransport(site, Duration.ofMinutes(1), listener);
  }

  private static Site site(List<Host.Address> hosts, int self, Tls tls) {
    return new Site(hosts.get(self), hosts, hosts.get(self), tls, false);
  }

  private static Identities identities(String own, String trusted) throws Exception {
    Tls tls = tls(own, trusted);
    return new Identities(tls, site(HOSTS, 0, tls));
  }

  private static Tls tls(String own, String trusted) throws Exception {
    return Tls.load(
        keys.keyStore(own.split(" ")),
        keys.trustStore("trusted.jks", trusted.split(" ")),
        PASSWORD);
  }

  private static Tls unchecked(String own, String trusted) throws Exception {
    Tls checked = tls("h1", trusted);
    KeyManagerFactory identity = KeyManagerFactory.getInstance("SunX509");
    identity.init(KeyStore.getInstance(keys.keyStore(own).toFile(), PASSWORD), PASSWORD);
    TrustManagerFactory trust = TrustManagerFactory.getInstance("PKIX");
    trust.init(KeyStore.getInstance(folder.resolve("trusted.jks").toFile(), PASSWORD));
    SSLContext context = SSLContext.getInstance(Tls.PROTOCOL);
    context.init(identity.getKeyManagers(), trust.getTrustManagers(), null);
    return new Tls(context, List.of(), checked.trusted());
  }

  /** Says hello, admits whoever does too, and keeps how its first connection went. */
  private record Greeter(int self, CompletableFuture<String> outcome)
      implements Transport.Listener {
    Greeter(int self) {
      this(self, new CompletableFuture<>());
    }

    @Override
    public void opened(Transport.Connection connection) {
      connection.send(new Frame(Frame.Type.HELLO, 0, self, 1, new byte[0]));
    }

    @Override
    public void heard(Transport.Connection connection) {}

    @Override
    public void received(Transport.Connection connection, Frame frame) {
      if (frame.type() == Frame.Type.HELLO) {
        connection.admit(frame.host());
        outcome.complete("admitted");
      }
    }

    @Override
    public void closed(Transport.Connection connection, @Nullable Throwable failure) {
      outcome.complete(String.valueOf(failure));
    }
  }
}
