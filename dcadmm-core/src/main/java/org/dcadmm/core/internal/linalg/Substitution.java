package org.dcadmm.core.internal.linalg;

import java.util.Arrays;

/**
 * Solves with L and with Lᵀ.
 *
 * <p>Most narrow columns have a few entries, and a loop for each would cost more than its
 * arithmetic. So the narrow columns between two wide panels form one run of steps, x[target] −=
 * coefficient × x[source], ordered by source so that neighbouring steps seldom wait for each other.
 */
final class Substitution {
  private final Panels panels;
  private final double[] values;
  private final int[] wide;

  /** Run r comes before wide panel r, and the last run after them all. */
  private final int[] runStart;

  private final Steps forward;
  private final Steps backward;

  Substitution(Panels panels, double[] values) {
    this.panels = panels;
    this.values = values;
    int[] widePanels = new int[panels.count];
    int[] runOf = new int[panels.count];
    int[] starts = new int[panels.count + 2];
    int run = 0;
    int steps = 0;
    for (int panel = 0; panel < panels.count; panel++) {
      runOf[panel] = run;
      if (panels.width(panel) == 1) {
        steps += panels.rowStart[panel + 1] - panels.rowStart[panel] - 1;
      } else {
        widePanels[run++] = panel;
        starts[run] = steps;
      }
    }
    starts[run + 1] = steps;
    wide = Arrays.copyOf(widePanels, run);
    runStart = Arrays.copyOf(starts, run + 2);
    forward = new Steps(steps);
    backward = new Steps(steps);
    listForwardSteps();
    listBackwardSteps(runOf);
  }

  private void listForwardSteps() {
    int step = 0;
    for (int panel = 0; panel < panels.count; panel++) {
      int start = panels.rowStart[panel];
      for (int k = start + 1; panels.width(panel) == 1 && k < panels.rowStart[panel + 1]; k++) {
        forward.set(
            step++,
            panels.rows[k],
            panels.firstColumn[panel],
            panels.valueStart[panel] + k - start);
      }
    }
  }

  /** Transposes the forward steps, and sorts each run by descending row of L. */
  private void listBackwardSteps(int[] runOf) {
    int[] next = new int[panels.ofColumn.length + 1];
    for (int row : forward.target) {
      next[row + 1]++;
    }
    for (int row = 1; row < next.length; row++) {
      next[row] += next[row - 1];
    }
    int[] byRow = new int[forward.target.length];
    for (int step = 0; step < byRow.length; step++) {
      byRow[next[forward.target[step]]++] = step;
    }
    int[] nextInRun = runStart.clone();
    for (int k = byRow.length - 1; k >= 0; k--) {
      int step = byRow[k];
      int column = forward.source[step];
      backward.set(
          nextInRun[runOf[panels.ofColumn[column]]]++,
          column,
          forward.target[step],
          forward.origin[step]);
    }
  }

  /** Takes up the values of a new factorisation. */
  void refresh() {
    forward.load(values);
    backward.load(values);
  }

  /** Overwrites x with L⁻¹x. */
  void solveLower(double[] x) {
    for (int run = 0; run < wide.length; run++) {
      forward.apply(x, runStart[run], runStart[run + 1]);
      forwardWide(x, wide[run]);
    }
    forward.apply(x, runStart[wide.length], runStart[wide.length + 1]);
  }

  /** Overwrites x with L⁻ᵀx. */
  void solveUpper(double[] x) {
    backward.apply(x, runStart[wide.length], runStart[wide.length + 1]);
    for (int run = wide.length - 1; run >= 0; run--) {
      backwardWide(x, wide[run]);
      backward.apply(x, runStart[run], runStart[run + 1]);
    }
  }

  private void forwardWide(double[] x, int panel) {
    double[] l = values;
    int[] rows = panels.rows;
    int column = panels.firstColumn[panel];
    int at = panels.valueStart[panel];
    double x0 = x[column];
    double x1 = x[column + 1] - l[at + 4] * x0;
    double x2 = x[column + 2] - l[at + 8] * x0 - l[at + 9] * x1;
    double x3 = x[column + 3] - l[at + 12] * x0 - l[at + 13] * x1 - l[at + 14] * x2;
    x[column + 1] = x1;
    x[column + 2] = x2;
    x[column + 3] = x3;
    int start = panels.rowStart[panel];
    int height = panels.rowStart[panel + 1] - start;
    for (int r = Panels.WIDE; r < height; r++) {
      int k = at + Panels.WIDE * r;
      x[rows[start + r]] -= (l[k] * x0 + l[k + 1] * x1) + (l[k + 2] * x2 + l[k + 3] * x3);
    }
  }

  private void backwardWide(double[] x, int panel) {
    double[] l = values;
    int[] rows = panels.rows;
    int column = panels.firstColumn[panel];
    int at = panels.valueStart[panel];
    double x0 = x[column];
    double x1 = x[column + 1];
    double x2 = x[column + 2];
    double x3 = x[column + 3];
    int start = panels.rowStart[panel];
    for (int r = panels.rowStart[panel + 1] - start - 1; r >= Panels.WIDE; r--) {
      int k = at + Panels.WIDE * r;
      double known = x[rows[start + r]];
      x0 -= l[k] * known;
      x1 -= l[k + 1] * known;
      x2 -= l[k + 2] * known;
      x3 -= l[k + 3] * known;
    }
    x2 -= l[at + 14] * x3;
    x1 = x1 - l[at + 13] * x3 - l[at + 9] * x2;
    x[column] = x0 - l[at + 12] * x3 - l[at + 8] * x2 - l[at + 4] * x1;
    x[column + 1] = x1;
    x[column + 2] = x2;
    x[column + 3] = x3;
  }

  private static final class Steps {
    final int[] target;
    final int[] source;
    final int[] origin;
    private final double[] coefficient;

    Steps(int count) {
      target = new int[count];
      source = new int[count];
      origin = new int[count];
      coefficient = new double[count];
    }

    void set(int step, int target, int source, int origin) {
      this.target[step] = target;
      this.source[step] = source;
      this.origin[step] = origin;
    }

    void load(double[] values) {
      for (int step = 0; step < coefficient.length; step++) {
        coefficient[step] = values[origin[step]];
      }
    }

    void apply(double[] x, int from, int to) {
      for (int step = from; step < to; step++) {
        x[target[step]] -= coefficient[step] * x[source[step]];
      }
    }
  }
}
