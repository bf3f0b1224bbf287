package org.dcadmm.cluster.internal.pekko;

import java.security.cert.CertificateParsingException;
import java.security.cert.X509Certificate;
import java.util.Collection;
import java.util.List;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.SSLPeerUnverifiedException;
import javax.net.ssl.SSLSession;
import org.apache.pekko.remote.artery.tcp.SSLEngineProvider;
import org.dcadmm.cluster.Host;
import org.dcadmm.cluster.internal.mesh.Warnings;
import scala.Option;

/**
 * Both ends show a trusted certificate. A host that is called must be named in its own, and a
 * caller's must name some host of the run. Every refusal is logged.
 */
final class MutualTls implements SSLEngineProvider {
  private static final int DNS_NAME = 2;
  private static final int IP_ADDRESS = 7;

  private final Tls tls;
  private final Site site;
  private final Warnings warnings = new Warnings();

  MutualTls(Tls tls, Site site) {
    this.tls = tls;
    this.site = site;
  }

  @Override
  public SSLEngine createServerSSLEngine(String hostname, int port) {
    SSLEngine engine = engine(hostname, port);
    engine.setUseClientMode(false);
    engine.setNeedClientAuth(true);
    return new WatchedEngine(engine, failure -> refused("from a caller", failure));
  }

  @Override
  public SSLEngine createClientSSLEngine(String hostname, int port) {
    SSLEngine engine = engine(hostname, port);
    engine.setUseClientMode(true);
    SSLParameters parameters = engine.getSSLParameters();
    parameters.setEndpointIdentificationAlgorithm("HTTPS");
    engine.setSSLParameters(parameters);
    return new WatchedEngine(engine, failure -> refused("to " + hostname + ":" + port, failure));
  }

  @Override
  public Option<Throwable> verifyClientSession(String hostname, SSLSession session) {
    return Option.empty(); // The handshake has checked the name.
  }

  @Override
  public Option<Throwable> verifyServerSession(String hostname, SSLSession session) {
    try {
      List<String> names = names((X509Certificate) session.getPeerCertificates()[0]);
      if (site.hosts().stream()
          .map(Host.Address::hostname)
          .noneMatch(host -> names.stream().anyMatch(name -> covers(name, host)))) {
        throw new SSLPeerUnverifiedException(
            "its certificate is for " + names + ", which is no host of this run");
      }
      return Option.empty();
    } catch (SSLPeerUnverifiedException | CertificateParsingException e) {
      refused("from a caller", e);
      return Option.apply(e);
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

  private SSLEngine engine(String hostname, int port) {
    SSLEngine engine = tls.context().createSSLEngine(hostname, port);
    engine.setEnabledProtocols(new String[] {Tls.PROTOCOL});
    return engine;
  }

  private void refused(String direction, Exception failure) {
    warnings.warn(
        "At host '"
            + site.self().name()
            + "', TLS refused a connection "
            + direction
            + ": "
            + failure.getMessage());
  }
}
