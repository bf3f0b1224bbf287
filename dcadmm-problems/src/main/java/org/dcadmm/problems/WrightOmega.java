package org.dcadmm.problems;

/** The Wright omega function: ω(s) is the positive solution of ω + log ω = s. */
final class WrightOmega {
  private WrightOmega() {}

  /** Returns log ω(s), which stays accurate where ω underflows. */
  static double log(double s) {
    // t + exp(t) is convex, so from a start above the root Newton's method falls until rounding.
    double t = s > 1 ? Math.log(s) : s;
    while (true) {
      double omega = Math.exp(t);
      double next = t - (t + (omega - s)) / (1 + omega);
      if (!(next < t)) {
        return t;
      }
      t = next;
    }
  }
}
