package org.dcadmm.cluster.internal.pekko;

import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.cluster.Host;
import org.jspecify.annotations.Nullable;

/**
 * Where the hosts are, which of them this is, and how it may talk to the rest.
 *
 * @param bind where to listen, which behind NAT is not the address that the others call
 * @param insecure whether the user accepts plain TCP beyond loopback
 */
public record Site(
    Host.Address self,
    List<Host.Address> hosts,
    Host.Address bind,
    @Nullable Tls tls,
    boolean insecure) {
  private static final Pattern LOOPBACK =
      Pattern.compile(
          "localhost|127(\\.(25[0-5]|2[0-4][0-9]|1[0-9][0-9]|[1-9]?[0-9])){3}",
          Pattern.CASE_INSENSITIVE);

  /**
   * Refuses any address beyond loopback unless there is TLS or consent, and another host's
   * certificate. No name is looked up.
   */
  public void requireSafe() {
    if (tls != null) {
      new Identities(tls, this).requireOwn();
    }
    Optional<Host.Address> exposed =
        Stream.concat(hosts.stream(), Stream.of(bind))
            .filter(host -> host.listens() && !isLoopback(host.hostname()))
            .findFirst();
    if (exposed.isPresent() && tls == null && !insecure) {
      throw new InvalidInputException(
          "The address "
              + exposed.get().hostname()
              + " of host '"
              + exposed.get().name()
              + "' is not loopback, and without TLS anyone who reaches it could read or steer the run."
              + " Set up TLS as docs/cluster.md shows, or accept that with --insecure (in Java, withInsecureNetwork).");
    }
  }

  private static boolean isLoopback(String hostname) {
    return LOOPBACK.matcher(hostname).matches()
        || ipv6(hostname).filter(InetAddress::isLoopbackAddress).isPresent();
  }

  /** Parses an IPv6 literal. In brackets, Java never takes it for a name to look up. */
  static Optional<InetAddress> ipv6(String hostname) {
    try {
      return hostname.contains(":")
          ? Optional.of(InetAddress.getByName(bracketed(hostname)))
          : Optional.empty();
    } catch (UnknownHostException notAnAddress) {
      return Optional.empty();
    }
  }

  /** Returns a host as a URI has it. */
  static String bracketed(String hostname) {
    return hostname.contains(":") ? "[" + hostname + "]" : hostname;
  }
}
