/** Contract tests that the author of a plug-in inherits. */
module org.dcadmm.testkit {
  requires transitive org.dcadmm.api;
  requires transitive org.junit.jupiter.api;
  requires org.dcadmm.core;
  requires org.dcadmm.problems;
  requires static org.jspecify;

  exports org.dcadmm.testkit;
}
