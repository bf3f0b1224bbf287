package org.dcadmm.problems.internal.data;

import java.util.Optional;
import org.dcadmm.api.Matrix;
import org.dcadmm.api.Objective;
import org.dcadmm.problems.internal.formula.Design;
import org.dcadmm.problems.internal.formula.Formula;
import org.dcadmm.problems.io.DataSet;
import org.dcadmm.problems.io.Loss;

/**
 * The rows of a data set, with their features encoded.
 *
 * @param design one without terms stands for the columns x1, x2 and so on
 */
public record LabelledRows(
    Matrix features,
    Design design,
    Responses responses,
    Optional<String> offsetColumn,
    Optional<String> labelColumn) {
  public Objective loss(DataSet.Fit fit) {
    return responses.loss(fit, features, targets(fit.loss()), 0);
  }

  /** Without a formula, two words pass for −1 and +1 under any loss. */
  public double[] targets(Loss loss) {
    if (design.formula().isPresent() && !loss.classifies() && !responses.classNames.isEmpty()) {
      throw Formula.refusal(
          "its response holds words, which only a loss of classes takes. Use --loss logistic, or compare it with one word in I().");
    }
    return responses.targets(loss);
  }
}
