/** Problem files, network files and results. */
module org.dcadmm.io {
  requires transitive org.dcadmm.core;
  requires transitive org.dcadmm.problems;
  requires com.fasterxml.jackson.core;
  requires java.xml;
  requires org.slf4j;
  requires org.snakeyaml.engine.v2;
  requires static org.jspecify;

  exports org.dcadmm.io;
}
