package org.dcadmm.cluster.internal.pekko;

import java.security.cert.CertificateParsingException;
import java.security.cert.X509Certificate;
import java.util.Collection;
import java.util.List;
import java.util.stream.Stream;
import javax.naming.InvalidNameException;
import javax.naming.ldap.LdapName;

/** The names that a certificate bears. Those that cannot be parsed stand for nothing. */
final class CertificateNames {
  private static final int DNS_NAME = 2;
  private static final int IP_ADDRESS = 7;

  private CertificateNames() {}

  /** Returns its common name, and its alternative DNS names and IP addresses. */
  static List<String> all(X509Certificate certificate) {
    return Stream.concat(common(certificate), alternative(certificate)).distinct().toList();
  }

  /** Returns whether a name in a certificate stands for an address. A star stands for one label. */
  static boolean covers(String name, String address) {
    if (name.startsWith("*.")) {
      return address.indexOf('.') > 0
          && address.substring(address.indexOf('.')).equalsIgnoreCase(name.substring(1));
    }
    return (!address.isEmpty() && name.equalsIgnoreCase(address))
        || (Site.ipv6(name).isPresent() && Site.ipv6(name).equals(Site.ipv6(address)));
  }

  static Stream<String> alternative(X509Certificate certificate) {
    try {
      Collection<List<?>> all = certificate.getSubjectAlternativeNames();
      return Stream.ofNullable(all)
          .flatMap(Collection::stream)
          .filter(entry -> entry.get(0).equals(DNS_NAME) || entry.get(0).equals(IP_ADDRESS))
          .map(entry -> String.valueOf(entry.get(1)));
    } catch (CertificateParsingException e) {
      return Stream.empty();
    }
  }

  private static Stream<String> common(X509Certificate certificate) {
    try {
      return new LdapName(certificate.getSubjectX500Principal().getName())
          .getRdns().stream()
              .filter(part -> part.getType().equalsIgnoreCase("CN"))
              .map(part -> String.valueOf(part.getValue()));
    } catch (InvalidNameException e) {
      return Stream.empty();
    }
  }
}
