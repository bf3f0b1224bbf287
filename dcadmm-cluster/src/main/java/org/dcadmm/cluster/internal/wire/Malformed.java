package org.dcadmm.cluster.internal.wire;

/** Bytes that are not what the format allows. */
public sealed class Malformed extends RuntimeException permits OtherVersion {
  private static final long serialVersionUID = 1L;

  public Malformed(String reason) {
    super(reason, null, false, false);
  }
}
