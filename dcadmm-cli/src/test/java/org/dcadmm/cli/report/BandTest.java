package org.dcadmm.cli.report;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;

class BandTest {
  @Test
  void eachCurveKeepsItsLastValueAndTheBandBeginsOnceAllHave() {
    List<List<double[]>> curves =
        List.of(
            List.of(new double[] {1, 9}, new double[] {4, 1}),
            List.of(new double[] {2, 8}, new double[] {3, 7}, new double[] {6, 0.5}),
            List.of(new double[] {2, 5}));
    assertThat(Band.of(curves, point -> point[0], point -> point[1]))
        .containsExactly(
            new Band(2, 5, 8, 9),
            new Band(3, 5, 7, 9),
            new Band(4, 1, 5, 7),
            new Band(6, 0.5, 1, 5));
  }

  @Test
  void aLevelThatHalfOfTheSeedsMissHasNoMedianCost() {
    double never = Double.POSITIVE_INFINITY;
    assertThat(Median.of(DoubleStream.of(never, 1, 3, 5))).isEqualTo(4);
    assertThat(Median.of(DoubleStream.of(never, 1, 3, never))).isInfinite();
  }
}
