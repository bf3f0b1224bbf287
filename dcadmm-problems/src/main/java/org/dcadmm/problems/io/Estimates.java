package org.dcadmm.problems.io;

import java.util.List;

/**
 * The table of a fit, as R's {@code glm} and {@code lm} give it. A figure that does not exist is
 * NaN.
 */
public sealed interface Estimates permits WaldEstimates {
  /** Returns one for each variable, in the order of x. */
  List<Coefficient> coefficients();

  /** Returns {@code z}, or {@code t} where the dispersion is estimated. */
  String statistic();

  /** Returns the rows of all sites, without those of weight 0. */
  long observations();

  /** Returns the observations less the variables that are not aliased. */
  long degreesOfFreedom();

  /** Returns the residual deviance; for least squares, the weighted sum of squared residuals. */
  double deviance();

  /** Returns 1, or for least squares the deviance over its degrees of freedom. */
  double dispersion();

  /**
   * A row of the table. An aliased variable has no figures, and a diverging one only the value at
   * which the run stopped.
   */
  sealed interface Coefficient permits WaldEstimates.Row {
    /** Returns the variable's name. */
    String name();

    /** Returns its value. */
    double estimate();

    /** Returns the estimate's standard error. */
    double standardError();

    /** Returns the estimate over its standard error. */
    double statistic();

    /** Returns the two-sided p-value for the hypothesis that the coefficient is 0. */
    double pValue();

    /** Returns the lower end of the 95% Wald interval. */
    double lower();

    /** Returns its upper end. */
    double upper();

    /** Returns whether its column is a linear combination of others. */
    boolean aliased();

    /** Returns whether it has no finite best value. */
    boolean diverging();
  }
}
