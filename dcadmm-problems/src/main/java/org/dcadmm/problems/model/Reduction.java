package org.dcadmm.problems.model;

import java.util.Arrays;
import org.dcadmm.problems.Objectives;

/** The convex functions that make one number of a vector. */
enum Reduction implements Atom {
  NORM2 {
    @Override
    public double value(double[] u) {
      return Arrays.stream(u).reduce(0, StrictMath::hypot);
    }

    @Override
    public boolean addCost(Affine u, double[] weights, Draft draft) {
      draft.cost.add(Objectives.l2Norm(u.length(), weights[0]), u);
      return true;
    }

    @Override
    public void bound(Affine u, Affine t, double size, Draft draft) {
      limit(u, t, 0, draft);
    }

    @Override
    public boolean limit(Affine u, Affine limit, double factor, Draft draft) {
      draft.normAtMost(u, limit, factor);
      return true;
    }
  },

  SUM_SQUARES {
    @Override
    public double value(double[] u) {
      return Arrays.stream(u).map(x -> x * x).sum();
    }

    @Override
    public boolean addCost(Affine u, double[] weights, Draft draft) {
      draft.cost.addSquares(u, Affine.filled(u.length(), weights[0]));
      return true;
    }

    @Override
    public void bound(Affine u, Affine t, double size, Draft draft) {
      draft.squaresAtMost(u, t, size);
    }

    @Override
    public boolean limit(Affine u, Affine limit, double factor, Draft draft) {
      if (!limit.isConstant() || limit.offset[0] <= 0) {
        return false;
      }
      double root = Math.sqrt(limit.offset[0]);
      return NORM2.limit(u, Affine.constant(root), factor / (2 * root), draft);
    }
  },

  NORM_INF {
    @Override
    public double value(double[] u) {
      return Arrays.stream(u).map(Math::abs).reduce(0, Math::max);
    }

    @Override
    public void bound(Affine u, Affine t, double size, Draft draft) {
      limit(u, t, 0, draft);
    }

    /** A long limit is not worth repeating in every row. */
    @Override
    public boolean limit(Affine u, Affine limit, double factor, Draft draft) {
      if (limit.size(0) > 1) {
        return false;
      }
      draft.rows.absoluteAtMost(u, limit, factor);
      return true;
    }
  },

  MAX {
    @Override
    public double value(double[] u) {
      return Arrays.stream(u).reduce(Double.NEGATIVE_INFINITY, Math::max);
    }

    @Override
    public void bound(Affine u, Affine t, double size, Draft draft) {
      limit(u, t, 0, draft);
    }

    @Override
    public boolean limit(Affine u, Affine limit, double factor, Draft draft) {
      if (limit.size(0) > 1) {
        return false;
      }
      draft.rows.atMost(u, limit, factor);
      return true;
    }
  },

  LOG_SUM_EXP {
    @Override
    public double value(double[] u) {
      double most = MAX.value(u);
      return most + StrictMath.log(Arrays.stream(u).map(x -> StrictMath.exp(x - most)).sum());
    }

    /** The shares exp(u_r − t) add up to at most 1. */
    @Override
    public void bound(Affine u, Affine t, double size, Draft draft) {
      Affine shares = draft.auxiliary(u.length());
      for (int r = 0; r < u.length(); r++) {
        Elementwise.EXP.bound(u.rows(r).plus(-1, t), shares.rows(r), 1, draft);
      }
      draft.rows.atMost(shares.sum(), Draft.ONE, 0);
    }
  };

  @Override
  public boolean isElementwise() {
    return false;
  }
}
