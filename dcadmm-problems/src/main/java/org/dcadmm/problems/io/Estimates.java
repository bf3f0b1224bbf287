package org.dcadmm.problems.io;

import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;

/**
 * The table of a fit, as R's {@code glm}, {@code lm} and {@code coxph} give it. A figure that does
 * not exist is NaN.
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

  /**
   * Returns the residual deviance; for least squares, the weighted sum of squared residuals, and
   * for Cox's model −2 times the log-likelihood.
   */
  double deviance();

  /** Returns 1, or for least squares the deviance over its degrees of freedom. */
  double dispersion();

  /** Returns Pearson's χ² over its degrees of freedom, for Poisson and binomial counts. */
  default double pearsonDispersion() {
    return Double.NaN;
  }

  /** Returns the deviance with no more than the intercept and the offset. */
  default double nullDeviance() {
    return Double.NaN;
  }

  /** Returns the log-likelihood; for Cox's model, the partial one. */
  default double logLikelihood() {
    return Double.NaN;
  }

  /** Returns Akaike's information criterion. */
  default double aic() {
    return Double.NaN;
  }

  /** Returns whether the errors and the covariance are the sandwich estimates (HC0). */
  default boolean robust() {
    return false;
  }

  /**
   * Returns a copy of the estimates' covariance matrix, in the order of x. A fit of over 1,000
   * coefficients has one only if its errors are robust or it is Cox's.
   */
  default Optional<double[][]> covariance() {
    return Optional.empty();
  }

  /** Returns how many rows of all sites were left out for a missing value. */
  default OptionalLong skippedRows() {
    return OptionalLong.empty();
  }

  /** Returns the events of all sites, for Cox's model. */
  default OptionalLong events() {
    return OptionalLong.empty();
  }

  /** Returns a sentence each on any separation, aliased columns and overdispersion. */
  default List<String> warnings() {
    return List.of();
  }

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

    /** Returns the odds, rate or hazard ratio: exp of the estimate. Least squares has none. */
    default double ratio() {
      return Double.NaN;
    }

    /** Returns the lower end of the ratio's interval. */
    default double ratioLower() {
      return Double.NaN;
    }

    /** Returns its upper end. */
    default double ratioUpper() {
      return Double.NaN;
    }

    /** Returns whether its column is a linear combination of others. */
    boolean aliased();

    /** Returns whether it has no finite best value. */
    boolean diverging();
  }
}
