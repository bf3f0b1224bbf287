package org.dcadmm.problems.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.dcadmm.api.Matrix;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.RepetitionInfo;
import org.junit.jupiter.api.Test;

class MatricesTest extends WithFiles {
  @RepeatedTest(30)
  void writtenMatricesAreReadBackToTheBit(RepetitionInfo run) {
    var random = new SplittableRandom(run.getCurrentRepetition());
    int mirror = run.getCurrentRepetition() % 3 - 1;
    int m = random.nextInt(1, 9);
    int n = mirror == 0 ? random.nextInt(1, 9) : m;
    double[] values = new double[m * n];
    List<String> entries = new ArrayList<>();
    var array = new StringBuilder();
    for (int j = 0; j < n; j++) {
      for (int i = mirror == 0 ? 0 : j + (1 - mirror) / 2; i < m; i++) {
        values[i * n + j] = anyValue(random, 0.5);
        if (mirror != 0) {
          values[j * n + i] = mirror * values[i * n + j];
        }
        array.append(values[i * n + j]).append('\n');
        entries.add(
            random.nextInt(entries.size() + 1),
            (i + 1) + " " + (j + 1) + " " + values[i * n + j] + "\n");
      }
    }
    String rest =
        " real "
            + List.of("skew-symmetric", "General", "symmetric").get(mirror + 1)
            + "\n% note\n"
            + m
            + " "
            + n;
    for (String form :
        List.of(
            "array" + rest + "\n" + array,
            "coordinate" + rest + " " + entries.size() + "\n" + String.join("", entries))) {
      assertThat(cells(market(form))).containsExactly(values, within(0.0));
    }
  }

  @Test
  void patternsAreOnesWhateverTheFileIsCalled() {
    assertThat(
            cells(
                Matrices.read(
                    file(
                        "a.csv",
                        "%%MatrixMarket matrix coordinate pattern symmetric\n2 2 1\n2 1\n"))))
        .containsExactly(0, 1, 1, 0);
  }

  @Test
  void aVectorIsARowOrAColumn() {
    assertThat(Matrices.readVector(file("a.csv", "upper\n1\ninf\n")))
        .containsExactly(1, Double.POSITIVE_INFINITY);
    assertThat(Matrices.readVector(file("a.csv", "1,2,3"))).containsExactly(1, 2, 3);
    assertThat(Matrices.readVector(file("a.csv", "7"))).containsExactly(7);
    assertThat(
            Matrices.readVector(
                file("a.mtx", "%%MatrixMarket matrix coordinate real general\n2 1 1\n2 1 5\n")))
        .containsExactly(0, 5);
    assertRefused(
        () -> Matrices.readVector(file("a.csv", "1,5\n2,5\n")), "2 columns", "decimal points");
  }

  @Test
  void doubtfulMatricesAreRefused() {
    assertRefused(() -> Matrices.read(file("a.csv", "1,,3\n4,5,6\n")), "line 1", "column 2");
    assertRefused(() -> market("coordinate real general\n2 2 2\n1 1 1\n"), "only 1");
    assertRefused(() -> market("coordinate real general\n2 2 1\n1 1 1\n2 2 1\n"), "more");
    assertRefused(() -> market("coordinate real general\n2 2 1\n0 1 1\n"), "line 3", "from 1");
    assertRefused(() -> market("coordinate real symmetric\n2 2 2\n1 2 1\n2 1 1\n"), "both sides");
    assertRefused(() -> market("coordinate complex general\n"), "complex");
    assertRefused(() -> market("coordinate real general\n2000000000 2 0\n"), "limit");
    assertRefused(() -> market("array real general\n100000 100000\n1\n"), "only 1");
  }

  private Matrix market(String text) {
    return Matrices.read(file("a.mtx", "%%MatrixMarket matrix " + text));
  }
}
