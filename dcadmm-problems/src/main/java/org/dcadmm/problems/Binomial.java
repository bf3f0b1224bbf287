package org.dcadmm.problems;

/** f(x) = Σ w_r·(p_r·log(1 + exp(−η_r)) + (1 − p_r)·log(1 + exp(η_r))), with η = Ax + offset. */
final class Binomial extends RowLoss {
  private final double[] shares;

  Binomial(Samples samples, double[] shares) {
    super(samples, 0.25);
    this.shares = Require.oneForEachRow("shares", shares, a);
    for (int r = 0; r < shares.length; r++) {
      if (shares[r] < 0 || shares[r] > 1) {
        throw Require.badEntry("shares", shares, r, "Give a share between 0 and 1.");
      }
    }
  }

  /** Uses t = exp(−|η|), which cannot overflow. */
  @Override
  public double evaluate(double[] z, double[] slopes, double[] curvatures) {
    var sum = new CompensatedSum();
    for (int r = 0; r < shares.length; r++) {
      double weight = samples.weight(r);
      double eta = weight == 0 ? 0 : z[r] + samples.offset(r);
      double t = Math.exp(-Math.abs(eta));
      double rarer = t / (1 + t);
      slopes[r] = weight * (eta < 0 ? rarer - shares[r] : (1 - shares[r]) - rarer);
      curvatures[r] = weight * rarer / (1 + t);
      sum.add(weight * (asymptote(r, eta) + Math.log1p(t)));
    }
    return sum.value();
  }

  @Override
  public double centre(int row) {
    return samples.weight(row) == 0 ? 0 : -samples.offset(row);
  }

  @Override
  public double slopeAtInfinity(double[] direction) {
    double[] z = products(direction);
    double sum = 0;
    for (int r : samples.counted()) {
      sum += samples.weight(r) * asymptote(r, z[r]);
    }
    return sum;
  }

  private double asymptote(int row, double eta) {
    double against = eta < 0 ? shares[row] : 1 - shares[row];
    return against == 0 ? 0 : against * Math.abs(eta);
  }
}
