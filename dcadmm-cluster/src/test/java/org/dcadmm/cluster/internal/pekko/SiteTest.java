package org.dcadmm.cluster.internal.pekko;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatNoException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Map;
import javax.net.ssl.SSLContext;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.cluster.Host;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Only the configuration is judged here: nothing is bound, dialled or looked up. */
class SiteTest {
  private static final Host.Address HOME = new Host.Address("home", "127.0.0.1", 1);

  @ParameterizedTest
  @ValueSource(strings = {"127.0.0.1", "127.8.0.255", "LocalHost", "::1", "0:0:0:0:0:0:0:1"})
  void loopbackNeedsNoTls(String hostname) {
    assertThatNoException().isThrownBy(withPeer(hostname, null, false)::requireSafe);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "192.0.2.1",
        "0.0.0.0",
        "::",
        "2001:db8::1",
        "north.example.org",
        "127.0.0.1.example.org",
        "127.0.0.999",
        "localhost.example.org"
      })
  void anyOtherAddressNeedsTlsOrConsent(String hostname) throws Exception {
    assertThatThrownBy(withPeer(hostname, null, false)::requireSafe)
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContainingAll(hostname, "TLS", "--insecure");
    assertThatThrownBy(
            new Site(HOME, List.of(HOME), new Host.Address("home", hostname, 1), null, false)
                ::requireSafe)
        .hasMessageContaining(hostname);
    withPeer(hostname, null, true).requireSafe();
    withPeer(hostname, new Tls(SSLContext.getDefault(), List.of(), Map.of()), false).requireSafe();
  }

  @ParameterizedTest
  @CsvSource({
    "north.example.org, NORTH.example.org, true",
    "*.example.org, north.example.org, true",
    "*.example.org, a.north.example.org, false",
    "*.example.org, example.org, false",
    "0:0:0:0:0:0:0:1, ::1, true",
    "south.example.org, north.example.org, false"
  })
  void aCertificateCoversOnlyWhatItNames(String name, String host, boolean covers) {
    assertThat(CertificateNames.covers(name, host)).isEqualTo(covers);
  }

  private static Site withPeer(String hostname, @Nullable Tls tls, boolean insecure) {
    return new Site(
        HOME, List.of(HOME, new Host.Address("peer", hostname, 2)), HOME, tls, insecure);
  }
}
