package org.dcadmm.baselines.compare;

/**
 * One line of a comparison.
 *
 * @param method a profile's name or a rival's
 * @param group what shares a colour: the method, and for {@code paper} its schedule too
 */
public record Entry(String method, String group, Choice choice, Curve curve) {
  /** Where the parameters came from. */
  public enum Choice {
    /** The method takes none. */
    AUTOMATIC,
    /** They are its defaults, which for the paper's methods are those of Table I. */
    DEFAULT,
    /** The step search found them. */
    TUNED,
    /** The user gave them. */
    GIVEN
  }
}
