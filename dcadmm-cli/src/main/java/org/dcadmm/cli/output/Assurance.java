package org.dcadmm.cli.output;

import java.util.ArrayList;
import java.util.List;
import org.dcadmm.core.Guarantee;
import org.dcadmm.core.Profile;
import org.dcadmm.core.Result;
import org.dcadmm.core.Status;

/** What a run's guarantees mean for its result, in words. */
public final class Assurance {
  private static final String CONVEXITY = "assumption-3";
  private static final List<String> SHOWN_BY_THE_STATUS = List.of("optimality", "assumption-4");
  private static final String THEOREM = "theorem";
  private static final String BOUNDED_SETS = "assumption-2";

  private Assurance() {}

  /**
   * Returns the sentences that a reader needs; often none. A verdict is checked on the answer or
   * the certificate itself, so of the theorems' conditions only convexity bears on it. The others
   * say whether a run must converge, which matters if it has not.
   */
  public static List<String> of(Result result) {
    boolean conclusive = result.status() == Status.SOLVED || result.certificate().isPresent();
    List<String> sentences = new ArrayList<>();
    for (Guarantee one : result.guarantees()) {
      if (one.name().equals(CONVEXITY) && one.verdict() != Guarantee.Verdict.HOLDS) {
        sentences.add("The result rests on the costs being convex. " + one.detail());
      } else if (one.name().startsWith(THEOREM) && one.verdict() == Guarantee.Verdict.HOLDS) {
        sentences.add(
            "The paper's "
                + one.name().replace('-', ' ')
                + " covers this run: "
                + one.subject()
                + ".");
      } else if (!conclusive && hindersConvergence(one, result.method())) {
        sentences.add(
            "The theory of this method asks for more (" + one.subject() + "). " + one.detail());
      }
    }
    return sentences;
  }

  private static boolean hindersConvergence(Guarantee one, Profile method) {
    return one.verdict() == Guarantee.Verdict.VIOLATED
        && !one.name().startsWith(THEOREM)
        && !SHOWN_BY_THE_STATUS.contains(one.name())
        && (method == Profile.PAPER || !one.name().equals(BOUNDED_SETS));
  }
}
