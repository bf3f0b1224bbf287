module com.example.app {
  requires org.dcadmm.io;
}
