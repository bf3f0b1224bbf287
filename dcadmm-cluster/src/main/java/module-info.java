/** The agents of DC-DistADMM across hosts, on Apache Pekko. */
@SuppressWarnings("requires-automatic")
module org.dcadmm.cluster {
  requires transitive org.dcadmm.core;
  requires java.naming;
  requires jdk.unsupported;
  requires org.slf4j;
  requires pekko.actor;
  requires pekko.stream;
  requires scala.library;
  requires typesafe.config;
  requires static org.jspecify;

  exports org.dcadmm.cluster;
}
