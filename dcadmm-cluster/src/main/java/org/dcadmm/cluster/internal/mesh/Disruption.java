package org.dcadmm.cluster.internal.mesh;

/** Why a wait for other hosts ended without what it waited for. */
public final class Disruption extends RuntimeException {
  private static final long serialVersionUID = 1L;

  /** The names are part of the wire format. */
  public enum Kind {
    /** A host has started afresh, so all must meet again. */
    RESTART,
    /** This host was told to stop while another was away. */
    CANCELLED,
    /** A host stayed away. */
    ABSENT,
    /** The hosts' input does not fit together. */
    REFUSED,
    /** A host could not go on. */
    FAILED
  }

  private final Kind kind;

  public Disruption(Kind kind, String reason) {
    super(reason, null, false, false);
    this.kind = kind;
  }

  public Kind kind() {
    return kind;
  }

  public String reason() {
    return String.valueOf(getMessage());
  }
}
