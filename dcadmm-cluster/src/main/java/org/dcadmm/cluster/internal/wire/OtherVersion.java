package org.dcadmm.cluster.internal.wire;

/** Bytes from a dcadmm whose wire format is not this one's. */
public final class OtherVersion extends Malformed {
  private static final long serialVersionUID = 1L;

  OtherVersion(int version) {
    super(
        "the wire format is version "
            + version
            + (version == 1 ? " (dcadmm 0.1.0)" : "")
            + " there and version "
            + Frame.VERSION
            + " here");
  }
}
