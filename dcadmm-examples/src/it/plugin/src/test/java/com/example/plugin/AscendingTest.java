package com.example.plugin;

import java.util.stream.IntStream;
import org.dcadmm.api.ConstraintSet;
import org.dcadmm.testkit.ConstraintSetContract;

class AscendingTest extends ConstraintSetContract {
  @Override
  protected ConstraintSet set() {
    return new Ascending(5);
  }

  @Override
  protected double violation(double[] x) {
    return IntStream.range(1, x.length).mapToDouble(j -> x[j - 1] - x[j]).max().orElse(0);
  }
}
