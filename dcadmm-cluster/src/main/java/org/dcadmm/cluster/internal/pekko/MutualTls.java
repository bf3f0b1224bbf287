package org.dcadmm.cluster.internal.pekko;

import java.security.cert.CertificateParsingException;
import java.security.cert.X509Certificate;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLException;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.SSLPeerUnverifiedException;
import javax.net.ssl.SSLSession;
import org.dcadmm.cluster.Host;
import org.dcadmm.cluster.internal.mesh.Transport;
import org.dcadmm.cluster.internal.mesh.Warnings;

/**
 * Both ends show a trusted certificate. A host that is called must be named in its own, and a
 * caller's must name some host of the run. Every refusal is logged.
 */
final class MutualTls {
  private static final int DNS_NAME = 2;
  private static final int IP_ADDRESS = 7;
  private static final Pattern NAME_MISMATCH =
      Pattern.compile("^No (subject alternative|name matching)");
  private static final String SPELLING =
      " Spell each address in the list of hosts as its certificate does: a name does not stand for its IP address, nor that for the name.";

  private final Tls tls;
  private final Site site;
  private final Warnings warnings = new Warnings();

  MutualTls(Tls tls, Site site) {
    this.tls = tls;
    this.site = site;
  }

  SSLEngine serverEngine() {
    SSLEngine engine = tls.context().createSSLEngine();
    engine.setEnabledProtocols(new String[] {Tls.PROTOCOL});
    engine.setUseClientMode(false);
    engine.setNeedClientAuth(true);
    return engine;
  }

  /** The handshake checks that the host's certificate names the address that was dialled. */
  SSLEngine clientEngine(Host.Address host) {
    SSLEngine engine = tls.context().createSSLEngine(host.hostname(), host.port());
    engine.setEnabledProtocols(new String[] {Tls.PROTOCOL});
    engine.setUseClientMode(true);
    SSLParameters parameters = engine.getSSLParameters();
    parameters.setEndpointIdentificationAlgorithm("HTTPS");
    engine.setSSLParameters(parameters);
    return engine;
  }

  Optional<Throwable> verifyCaller(SSLSession session) {
    try {
      List<String> names = names((X509Certificate) session.getPeerCertificates()[0]);
      if (site.hosts().stream()
          .map(Host.Address::hostname)
          .noneMatch(host -> names.stream().anyMatch(name -> covers(name, host)))) {
        throw new SSLPeerUnverifiedException(
            "its certificate is for " + names + ", which is no host of this run." + SPELLING);
      }
      return Optional.empty();
    } catch (SSLPeerUnverifiedException | CertificateParsingException e) {
      return Optional.of(e);
    }
  }

  /** Returns whether a name in a certificate stands for a host. A star stands for one label. */
  static boolean covers(String name, String host) {
    if (name.startsWith("*.")) {
      return host.indexOf('.') > 0
          && host.substring(host.indexOf('.')).equalsIgnoreCase(name.substring(1));
    }
    return name.equalsIgnoreCase(host)
        || (Site.ipv6(name).isPresent() && Site.ipv6(name).equals(Site.ipv6(host)));
  }

  private static List<String> names(X509Certificate certificate)
      throws CertificateParsingException {
    Collection<List<?>> all = certificate.getSubjectAlternativeNames();
    return all == null
        ? List.of()
        : all.stream()
            .filter(entry -> entry.get(0).equals(DNS_NAME) || entry.get(0).equals(IP_ADDRESS))
            .map(entry -> String.valueOf(entry.get(1)))
            .toList();
  }

  /** Logs and returns a connection's failure if it was TLS that refused. */
  Optional<Throwable> refusal(Transport.Connection connection, List<Throwable> causes) {
    Optional<Throwable> refusal =
        causes.stream().filter(SSLException.class::isInstance).findFirst();
    refusal
        .map(failure -> String.valueOf(failure.getMessage()))
        .ifPresent(
            reason ->
                warnings.warn(
                    "At host '"
                        + site.self().name()
                        + "', TLS refused a connection "
                        + (connection.dialled().isPresent() ? "to " : "from a caller at ")
                        + connection.address()
                        + ": "
                        + reason
                        + (NAME_MISMATCH.matcher(reason).find() ? SPELLING : "")));
    return refusal;
  }
}
