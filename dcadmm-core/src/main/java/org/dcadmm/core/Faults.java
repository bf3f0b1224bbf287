package org.dcadmm.core;

import org.dcadmm.core.internal.graph.FaultModel;

/**
 * Imperfect links, simulated from the run's seed. Immutable.
 *
 * <p>A specification is a list such as {@code loss=0.3,delay=3}:
 *
 * <ul>
 *   <li>{@code delay=T}: each message is 0 to T rounds late.
 *   <li>{@code reorder=P}: with probability P a message is held back for 2 more rounds, so that
 *       later ones overtake it.
 *   <li>{@code loss=P}: each message is lost with probability P.
 *   <li>{@code burst=B}: those losses come in runs of B rounds on average.
 *   <li>{@code duplicate=P}: with probability P a message arrives twice.
 *   <li>{@code churn=T}: links come and go. Each is up in one of every three periods of T rounds.
 *   <li>{@code cut=FROM>TO@R}: the link between two named agents fails for good in round R.
 * </ul>
 */
public final class Faults {
  private static final Faults NONE = new Faults("none", FaultModel.NONE);

  private final String specification;
  private final FaultModel model;

  private Faults(String specification, FaultModel model) {
    this.specification = specification;
    this.model = model;
  }

  /** Returns perfect links. */
  public static Faults none() {
    return NONE;
  }

  /** Reads a specification, or {@code none}. */
  public static Faults parse(String specification) {
    String text = specification.strip();
    return text.isEmpty() || text.equalsIgnoreCase("none")
        ? NONE
        : new Faults(text, FaultModel.parse(text));
  }

  /** Returns whether every message arrives once, in the round it is sent. */
  public boolean isPerfect() {
    return model.isPerfect();
  }

  /** Returns the specification. */
  @Override
  public String toString() {
    return specification;
  }
}
