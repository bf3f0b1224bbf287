package org.dcadmm.core.internal.model;

/**
 * What a method offers as a subgradient of one term at its point. The verifier trusts none of it.
 */
@SuppressWarnings("ArrayRecordComponent") // A carrier, never compared.
public record Subgradient(Form form, double[] values) {
  /** What the values are. Results store them under these names. */
  public enum Form {
    /** The subgradient itself, for a term with a prox. */
    VECTOR,
    /** A slope for each row of a row sum. */
    ROWS,
    /** A normal to the box that is the term's domain, which adds to its gradient. */
    DOMAIN,
    /**
     * The auxiliary variables of its conic form, and the multipliers of that form's rows and of its
     * cones. A shared term then counts whole at one agent, and the others have no values.
     */
    CONIC
  }
}
