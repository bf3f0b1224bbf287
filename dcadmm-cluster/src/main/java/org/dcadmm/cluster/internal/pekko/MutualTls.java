package org.dcadmm.cluster.internal.pekko;

import java.security.cert.X509Certificate;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Pattern;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLException;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.SSLPeerUnverifiedException;
import javax.net.ssl.SSLSession;
import org.apache.pekko.NotUsed;
import org.apache.pekko.stream.TLSClosing;
import org.apache.pekko.stream.TLSProtocol;
import org.apache.pekko.stream.javadsl.Flow;
import org.apache.pekko.stream.javadsl.TLS;
import org.apache.pekko.util.ByteString;
import org.dcadmm.cluster.Host;
import org.dcadmm.cluster.internal.mesh.Transport;
import org.dcadmm.cluster.internal.mesh.Warnings;
import org.dcadmm.cluster.internal.wire.Malformed;

/** Both ends show a trusted certificate, which must be their own. Every refusal is logged. */
final class MutualTls {
  private static final Pattern NAME_MISMATCH =
      Pattern.compile("^No (subject alternative|name matching)");

  private final Tls tls;
  private final Site site;
  private final Identities identities;
  private final Warnings warnings = new Warnings();

  MutualTls(Tls tls, Site site) {
    this.tls = tls;
    this.site = site;
    identities = new Identities(tls, site);
  }

  /** Secures a caller's connection. Which host it is must wait for its hello. */
  Channel answering(Channel plain) {
    return secure(plain, engine(tls.context().createSSLEngine(), false), identities::fault);
  }

  /** The handshake also checks that the host's certificate names the address that was dialled. */
  Channel dialling(Channel plain, Host.Address host) {
    SSLEngine engine = engine(tls.context().createSSLEngine(host.hostname(), host.port()), true);
    SSLParameters parameters = engine.getSSLParameters();
    parameters.setEndpointIdentificationAlgorithm("HTTPS");
    engine.setSSLParameters(parameters);
    return secure(plain, engine, chain -> identities.fault(chain, host));
  }

  /** Secures a relayed connection from end to end. The earlier host in the list is the client. */
  Channel throughRelay(Channel relayed, Host.Address host) {
    boolean client = site.hosts().indexOf(site.self()) < site.hosts().indexOf(host);
    return secure(
        relayed,
        engine(tls.context().createSSLEngine(), client),
        chain -> identities.fault(chain, host));
  }

  private static SSLEngine engine(SSLEngine engine, boolean client) {
    engine.setEnabledProtocols(new String[] {Tls.PROTOCOL});
    engine.setUseClientMode(client);
    engine.setNeedClientAuth(!client);
    return engine;
  }

  private Channel secure(
      Channel below, SSLEngine engine, Function<List<X509Certificate>, Optional<String>> fault) {
    Flow<TLSProtocol.SslTlsOutbound, TLSProtocol.SslTlsInbound, NotUsed> records =
        TLS.create(() -> engine, session -> verify(session, fault), TLSClosing.eagerClose())
            .join(below.bytes());
    return new Channel(
        Flow.of(ByteString.class)
            .<TLSProtocol.SslTlsOutbound>map(TLSProtocol.SendBytes::new)
            .via(records)
            .collectType(TLSProtocol.SessionBytes.class)
            .map(TLSProtocol.SessionBytes::bytes),
        host ->
            verify(engine.getSession(), chain -> identities.fault(chain, site.hosts().get(host))));
  }

  private static void verify(
      SSLSession session, Function<List<X509Certificate>, Optional<String>> test) {
    Optional<String> fault;
    try {
      fault = test.apply(Tls.chain(session.getPeerCertificates()));
    } catch (SSLPeerUnverifiedException e) {
      fault = Optional.of("it has shown no certificate");
    }
    if (fault.isPresent()) {
      throw new Malformed(fault.get().replaceFirst("\\.$", ""));
    }
  }

  /** Logs and returns a connection's failure if it was the handshake that refused. */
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
                        + (NAME_MISMATCH.matcher(reason).find() ? Identities.SPELLING : "")));
    return refusal;
  }
}
