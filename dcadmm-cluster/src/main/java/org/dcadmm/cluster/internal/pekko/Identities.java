package org.dcadmm.cluster.internal.pekko;

import java.security.GeneralSecurityException;
import java.security.PublicKey;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.cluster.Host;
import org.dcadmm.cluster.internal.mesh.Warnings;

/**
 * Tells whose a chain of certificates is, once the handshake has found it trusted.
 *
 * <p>Whoever holds a key can write any name into a certificate with it. So the word of the trust
 * store comes first: the alias of the entry that vouches for the chain, and then that entry's own
 * names. Only an authority that is no host's own leaves the naming to the certificate it issued.
 */
final class Identities {
  static final String SPELLING =
      " Spell each address in the list of hosts as its certificate does: a name does not stand for its IP address, nor that for the name.";

  private static final String IMPORTING =
      " Give each host a certificate of its own, with the host's name as its alias in the trust store or as its CN.";

  private record Owners(List<Host.Address> hosts, boolean byName) {}

  private record Holding(PublicKey key, String address) {}

  private final Tls tls;
  private final Site site;
  private final Warnings warnings = new Warnings();

  /** Who first showed a certificate that bears only an address, which others may share. */
  private final Map<Holding, String> holders = new HashMap<>();

  Identities(Tls tls, Site site) {
    this.tls = tls;
    this.site = site;
    tls.own().forEach(chain -> holder(chain, site.self()));
  }

  /** Refuses this host's own certificate if it evidently is another's. */
  void requireOwn() {
    List<Owners> all = tls.own().stream().map(this::owners).toList();
    if (!all.isEmpty()
        && all.stream().allMatch(one -> one.byName && !one.hosts.contains(site.self()))) {
      throw new InvalidInputException(
          "The key store of host '%s' holds the certificate of %s.%s"
              .formatted(site.self().name(), called(all.get(0).hosts), IMPORTING));
    }
  }

  /** Returns why a chain is that of no host of the run, if it is not. */
  Optional<String> fault(List<X509Certificate> chain) {
    Collection<X509Certificate> anchors = anchors(chain).values();
    // The handshake checks no date of what is in the trust store.
    List<String> lapses = anchors.stream().map(Tls::outOfDate).flatMap(Optional::stream).toList();
    Optional<String> lapse = Tls.outOfDate(chain.get(0));
    String subject = "its certificate, for " + CertificateNames.all(chain.get(0)) + ", ";
    if (lapse.isPresent()) {
      return Optional.of(subject + lapse.get() + ". It needs a new one");
    } else if (anchors.isEmpty()) {
      return Optional.of(subject + "does not lead to one in the trust store");
    } else if (lapses.size() == anchors.size()) {
      return Optional.of(
          subject + "rests on one in the trust store that " + lapses.get(0) + ". Import a new one");
    }
    return owners(chain).hosts.isEmpty()
        ? Optional.of(
            "its certificate is for %s, which is no host of this run.%s%s"
                .formatted(CertificateNames.all(chain.get(0)), IMPORTING, SPELLING))
        : Optional.empty();
  }

  /** Returns why a chain is not this host's, if it is not. */
  Optional<String> fault(List<X509Certificate> chain, Host.Address claimed) {
    return fault(chain).or(() -> misuse(chain, claimed));
  }

  private Optional<String> misuse(List<X509Certificate> chain, Host.Address claimed) {
    Owners owners = owners(chain);
    String claim = "it runs as host '" + claimed.name() + "', but ";
    if (!owners.hosts.contains(claimed)) {
      return Optional.of(
          claim + "its certificate is that of " + called(owners.hosts) + "." + IMPORTING);
    } else if (owners.byName) {
      return Optional.empty();
    }
    String holder = holder(chain, claimed);
    if (!holder.equals(claimed.name())) {
      return Optional.of(
          claim + "host '" + holder + "' has shown the same certificate." + IMPORTING);
    } else if (owners.hosts.size() > 1) {
      warnings.warn(
          "The certificate for %s would fit %s alike.%s"
              .formatted(CertificateNames.all(chain.get(0)), called(owners.hosts), IMPORTING));
    }
    return Optional.empty();
  }

  private synchronized String holder(List<X509Certificate> chain, Host.Address claimed) {
    return holders.computeIfAbsent(
        new Holding(chain.get(0).getPublicKey(), claimed.hostname()), first -> claimed.name());
  }

  private Owners owners(List<X509Certificate> chain) {
    Map<String, X509Certificate> anchors = anchors(chain);
    Collection<X509Certificate> vouching = anchors.values();
    List<X509Certificate> issued =
        vouching.stream().anyMatch(one -> haveOneKey(one, chain.get(0)))
            ? List.of()
            : chain.subList(0, 1);
    return Stream.of(
            new Owners(hosts(host -> isAmong(host, anchors.keySet())), true),
            new Owners(hosts(host -> isNamedIn(host, vouching)), true),
            addressedBy(vouching),
            new Owners(hosts(host -> isNamedIn(host, issued)), true))
        .filter(owners -> !owners.hosts.isEmpty())
        .findFirst()
        .orElseGet(() -> addressedBy(issued));
  }

  /** An address does not stand for a host that has a trusted certificate in its own name. */
  private Owners addressedBy(Collection<X509Certificate> certificates) {
    List<String> names = certificates.stream().flatMap(CertificateNames::alternative).toList();
    return new Owners(
        hosts(
            host ->
                names.stream().anyMatch(name -> CertificateNames.covers(name, host.hostname()))
                    && !isAmong(host, tls.trusted().keySet())
                    && !isNamedIn(host, tls.trusted().values())),
        false);
  }

  private List<Host.Address> hosts(Predicate<Host.Address> test) {
    return site.hosts().stream().filter(test).toList();
  }

  private static boolean isNamedIn(Host.Address host, Collection<X509Certificate> certificates) {
    return certificates.stream().anyMatch(one -> isAmong(host, CertificateNames.all(one)));
  }

  /** A store may change the case of an alias. */
  private static boolean isAmong(Host.Address host, Collection<String> names) {
    return names.stream().anyMatch(host.name()::equalsIgnoreCase);
  }

  /** Follows signatures, as a peer may add any certificate to its chain, to the nearest trusted. */
  private Map<String, X509Certificate> anchors(List<X509Certificate> chain) {
    List<X509Certificate> rest = new ArrayList<>(chain);
    Optional<X509Certificate> next = Optional.of(rest.remove(0));
    while (next.isPresent()) {
      X509Certificate link = next.get();
      Map<String, X509Certificate> found = trusted(one -> haveOneKey(one, link));
      found = found.isEmpty() ? trusted(one -> hasSigned(one, link)) : found;
      if (!found.isEmpty()) {
        return found;
      }
      next = rest.stream().filter(one -> hasSigned(one, link)).findFirst();
      next.ifPresent(rest::remove);
    }
    return Map.of();
  }

  private Map<String, X509Certificate> trusted(Predicate<X509Certificate> test) {
    Map<String, X509Certificate> found = new TreeMap<>(tls.trusted());
    found.values().removeIf(test.negate());
    return found;
  }

  private static boolean haveOneKey(X509Certificate a, X509Certificate b) {
    return a.getPublicKey().equals(b.getPublicKey());
  }

  private static boolean hasSigned(X509Certificate issuer, X509Certificate issued) {
    try {
      if (!issuer.getSubjectX500Principal().equals(issued.getIssuerX500Principal())) {
        return false;
      }
      issued.verify(issuer.getPublicKey());
      return true;
    } catch (GeneralSecurityException otherKey) {
      return false;
    }
  }

  private static String called(List<Host.Address> hosts) {
    return (hosts.size() == 1 ? "host '" : "hosts '")
        + String.join("', '", hosts.stream().map(Host.Address::name).toList())
        + "'";
  }
}
