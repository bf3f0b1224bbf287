package org.dcadmm.consensus.internal.tree;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FixedPointTest {
  @ParameterizedTest
  @ValueSource(
      doubles = {
        0x1.fffffffffffffp339,
        -0x1.fffffffffffffp339,
        -0x1p-388,
        Double.POSITIVE_INFINITY,
        Double.NEGATIVE_INFINITY,
        Double.NaN
      })
  void theMostTermsAddExactlyAsDoubles(double term) {
    long[] limbs = new long[FixedPoint.LIMBS];
    FixedPoint.add(term, limbs, 0);
    FixedPoint.normalise(limbs, 0);
    for (int k = 0; k < limbs.length; k++) {
      double sum = 0;
      for (int i = 0; i < FixedPoint.MAX_TERMS; i++) {
        sum += (double) limbs[k];
      }
      limbs[k] = (long) sum;
    }
    assertThat(FixedPoint.round(limbs)).isEqualTo(Double.valueOf(FixedPoint.MAX_TERMS * term));
  }
}
