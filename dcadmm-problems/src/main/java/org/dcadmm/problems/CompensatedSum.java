package org.dcadmm.problems;

/** A sum that carries its rounding along, as line searches compare the last digits of losses. */
final class CompensatedSum {
  private double total;
  private double lost;

  void add(double term) {
    double next = total + term;
    double taken = next - total;
    lost += (total - (next - taken)) + (term - taken);
    total = next;
  }

  /** Returns the sum, or +∞ if it or any term has overflowed. */
  double value() {
    return Double.isFinite(total) ? total + lost : Double.POSITIVE_INFINITY;
  }
}
