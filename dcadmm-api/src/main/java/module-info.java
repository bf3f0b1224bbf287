/** The four plug-in interfaces of dcadmm and the value types they need. */
module org.dcadmm.api {
  requires static org.jspecify;

  exports org.dcadmm.api;
}
