package org.dcadmm.core.internal.kkt;

import java.util.List;
import org.dcadmm.core.internal.linalg.Vectors;

/** The constants of the interior-point method's steps, each with its source or its reason. */
public final class IpmTuning {
  /**
   * A step stops short of the boundary by 1 − the predictor's length, kept between these shares:
   * Mehrotra's 0.01 (1992), falling as steps near 1 so that the end is superlinear (Wright, 1997).
   */
  public static final double MOST_MARGIN = 1e-2;

  public static final double LEAST_MARGIN = 1e-4;

  /**
   * A predictor shorter than this is no guide, so its second-order term is scaled by its length.
   */
  static final double SHORT_PREDICTOR = 0.1;

  /** A step shorter than this gets at most so many centrality correctors, at two exchanges each. */
  static final double SHORT_STEP = 0.6;

  static final int MOST_CORRECTORS = 2;

  /** They move products to within this factor of the target (Gondzio, 1996). */
  static final double CENTRAL_BAND = 10;

  /**
   * They aim at 1.5α + 0.25, and are tried with these weights (after Colombo and Gondzio, 2008).
   */
  static final double AIM_FACTOR = 1.5;

  static final double AIM_INCREMENT = 0.25;
  static final List<Double> CORRECTOR_WEIGHTS = List.of(1.0, 0.6, 0.3);

  /** A corrector is kept if it lengthens the step by this factor. */
  static final double WORTHWHILE = 1.05;

  /**
   * A step's error may be this share of the residuals, or less after a long predictor: the forcing
   * term of an inexact Newton method (Dembo, Eisenstat and Steihaug, 1982).
   */
  static final double MOST_FORCING = 1e-2;

  static final double LEAST_FORCING = 1e-3;

  /** The regularisation at first, relative to the typical sizes: about the root of the roundoff. */
  static final double REGULARISATION = 1e-9;

  /** It stays between ten roundoffs and the default tolerance. */
  static final double LEAST_REGULARISATION = 1e-15;

  static final double MOST_REGULARISATION = 1e-6;

  /** Pivoting needs regularisation only against singularity, and this share of it will do. */
  static final double WITH_PIVOTING = 1e-13;

  /** The rounding error of a short sum, as a share of its terms. */
  public static final double ROUNDING = 9 * Vectors.ROUNDOFF;

  private IpmTuning() {}
}
