package org.dcadmm.problems.io;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.SplittableRandom;
import org.dcadmm.core.Problem;
import org.dcadmm.problems.io.DataSet.Fit;
import org.dcadmm.problems.io.DataSet.Options;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.RepetitionInfo;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DataSetTest extends WithFiles {
  private static final Options ALL = Options.defaults();

  @ParameterizedTest
  @ValueSource(
      strings = {
        "a,b,y\n1.5,-2000,1\n3,4,0\n",
        "1.5,-2000,1\n3,4,0",
        "a;b;y\r\n1,5;-2000;1\r\n3;4;0\r\n",
        "sep=;\na;b;y\n1,5;-2.000,0;1\n3;4;0\n",
        "a\tb\ty\n1,5\t−2 000\t1\n3\t4\t0\n",
        "a|b|y\n15D-1|-2e3|1\n3|4|0\n",
        "  a   b  y\n1.5  -2000\t1\n 3 4 0 \n",
        "1,5 -2000 1\n3,0 4 0\n",
        "\"a, in m\",\"b\r\n\"\"net\"\"\",y\n\"1,5\" , \"-2000\",1\n3,4,0\n",
        "a,b,y\n1.5,\"-2,000.0\",1\n3,4,0\n",
        "Survey,,\nExported,2024\n,,\na,b,y,\n\n1.5,-2000,1,\n,,,\n3,4,0,\n",
        "\"Spring\" survey\n1.5,-2000,1\n3,4,0\n",
        "a,b,y\n(m),(kg),-\n1.5,-2000,1\n3,4,0\n",
        "# a,b,y\n1.5, -2000, 1\n# it's \"odd, this, row\n#9,9,9\n3, 4, 0\n",
        "0,1,target\n1.5,-2000,1\n3,4,0\n"
      })
  void aTableMeansTheSameHoweverItIsSaved(String text) {
    DataSet data = csv(text, ALL);
    assertThat(cells(data.features())).containsExactly(1.5, -2000, 3, 4);
    assertThat(data.labels()).containsExactly(1, 0);
  }

  @Test
  void doubtfulTablesAreRefused() {
    assertRefused(
        () -> csv("a,b,y\n1,,1\n3,4,0\n", ALL),
        "line 2",
        "column 2 ('b')",
        "--skip-incomplete",
        "--drop 2");
    assertRefused(() -> csv("a,b,y\n1,red,1\n3,blue,0\n", ALL), "identifier", "'red'", "--drop 2");
    assertRefused(() -> csv("1,2x,1\n3,4,0\n5,6,0\n", ALL), "line 1", "'2x'");
    assertRefused(() -> csv("-,-,1\n3,4,0\n5,6,0\n", ALL), "line 1", "missing");
    assertRefused(() -> csv("a,y\n1,1\n#DIV/0!,0\n2,0\n", ALL), "line 3", "#DIV/0!");
    assertRefused(() -> csv("a,y\n1,1\n2,0\n3,4,0\n", ALL), "line 4", "3 fields");
    assertRefused(() -> csv("a,b,y\n1,1,1\n2,0,1\n3,4\n", ALL), "line 4", "2 of 3");
    assertRefused(() -> csv("a,y\n\"1,234\",1\n5,0\n", ALL), "line 2", "thousands");
    assertRefused(() -> csv("a;y\n1,5;1\n1.23;0\n", ALL), "line 3", "decimal mark");
    assertRefused(() -> csv(",a,y\n0,5,1\n0,6,0\n", ALL), "--drop 1");
    assertRefused(() -> csv("a,y\n1,5,1\n2,6,0\n", ALL), "2 names", "3 fields");
    assertRefused(() -> csv("a,y\n\"1,2\n3,4\n", ALL), "line 2", "quotation mark");
    assertRefused(() -> csv("a,y\n1,p\n2,q\n3,r\n", ALL), "line 4", "third class");
    assertRefused(() -> csv("a,y\n1,1\n2,O\n3,0\n", ALL), "line 3", "'O'");
    assertRefused(() -> csv("a,y\n1e999,1\n", ALL), "line 2", "finite");
    assertRefused(() -> csv("a,y\n", ALL), "no rows");
    assertRefused(() -> csv("a,y\n1,2\n", ALL.withLabel("z")), "'z'", "'a', 'y'");
  }

  @Test
  void columnsAndRowsCanBeLeftOut() {
    String text = "id,Class,note,a,b\n#1,Yes,two words,1,2\n#2,no,,3,NA\n#3,NO,x,5,6\n#4,,x,7,8\n";
    DataSet data =
        csv(text, ALL.withLabel("class").withDrop(List.of("1-1", "note")).withSkipIncomplete(true));
    assertThat(cells(data.features())).containsExactly(1, 2, 5, 6);
    assertThat(data.labels()).containsExactly(1, -1);
    assertThat(data.classes()).containsExactly("NO", "Yes");
    assertThat(data.names()).containsExactly("a", "b");
    assertThat(data.skippedRows()).isEqualTo(2);
  }

  @Test
  void anEmptyFieldBetweenTabsKeepsItsPlace() {
    DataSet data = csv("1\t\t2\t3\n4\t\t5\t6\n", ALL.withDrop(List.of("2")));
    assertThat(cells(data.features())).containsExactly(1, 2, 4, 5);
  }

  @Test
  void libsvmTakesCommentsQueriesAndAnyOrder() {
    DataSet data = libsvm("# note\n+1 qid:4 3:1D1 1:−2 # why\n\n-1\n2\t4:0\n");
    assertThat(cells(data.features())).containsExactly(-2, 0, 10, 0, 0, 0, 0, 0, 0, 0, 0, 0);
    assertThat(data.labels()).containsExactly(1, -1, 2);
    assertThat(libsvm("1 1:5\n2 0:7\n").names()).containsExactly("x0", "x1");
    assertThat(cells(libsvm("1 1:5\n2 0:7\n").features())).containsExactly(0, 5, 7, 0);
  }

  @Test
  void doubtfulLibsvmIsRefused() {
    assertRefused(() -> libsvm("1 1:1\n1 2000000000:1\n"), "line 2", "2000000000", "limit");
    assertRefused(() -> libsvm("1 99999999999999999999999:1\n"), "limit");
    assertRefused(() -> libsvm("1 2:1 1:1 2:3\n"), "feature 2", "twice");
    assertRefused(() -> libsvm("1,2 1:1\n"), "one label");
    assertRefused(() -> libsvm("1:1 2:1\n"), "no label");
    assertRefused(() -> libsvm("1 1:nan\n"), "--skip-incomplete");
    assertRefused(() -> libsvm("1 -1:2\n"), "index:value");
  }

  @RepeatedTest(40)
  void writtenDataIsReadBackToTheBit(RepetitionInfo run) {
    var random = new SplittableRandom(run.getCurrentRepetition());
    int p = random.nextInt(1, 30);
    double zeros = random.nextDouble();
    double[] labels = random.doubles(random.nextInt(1, 200), -9, 9).toArray();
    double[] values =
        random.doubles((long) labels.length * p).map(u -> anyValue(random, zeros)).toArray();
    String delimiter = List.of(",", ";", "\t", " ", "|").get(random.nextInt(5));
    var table =
        new StringBuilder(random.nextBoolean() ? ("name" + delimiter).repeat(p) + "y\n" : "");
    var pairs = new StringBuilder();
    for (int r = 0; r < labels.length; r++) {
      pairs.append(labels[r]);
      for (int j = 0; j < p; j++) {
        table.append(values[r * p + j]).append(delimiter);
        pairs.append(
            values[r * p + j] != 0 || j == p - 1 ? " " + (j + 1) + ":" + values[r * p + j] : "");
      }
      table.append(labels[r]).append("\r\n");
      pairs.append('\n');
    }
    String written =
        delimiter.equals(",") || random.nextBoolean()
            ? table.toString()
            : table.toString().replace('.', ',');
    for (DataSet data : List.of(csv(written, ALL), libsvm(pairs.toString()))) {
      assertThat(cells(data.features())).isEqualTo(values);
      assertThat(data.labels()).isEqualTo(labels);
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 5})
  void theCostDoesNotDependOnTheDeal(int agents) {
    for (String widening : List.of("", " 40:0")) {
      DataSet data = libsvm("7 1:1" + widening + "\n3 2:2\n7 1:1 2:1\n");
      Problem problem =
          data.deal(agents, Fit.of(Loss.HINGE).withL1(2).withL2(4).withIntercept(true));
      double[] x = new double[problem.dimension()];
      x[0] = -1;
      x[1] = 3;
      x[x.length - 1] = 0.5;
      assertThat(data.features().isSparse()).isEqualTo(!widening.isEmpty());
      assertThat(problem.agents()).hasSize(agents);
      assertThat(problem.names()).startsWith("x1").endsWith("intercept");
      assertThat(problem.objective(x)).isEqualTo((1.5 + 7.5 + 0) + 2 * 4 + 2 * 10);
    }
  }

  @Test
  void theLabelsChooseTheLoss() {
    DataSet two = libsvm("2 1:1\n4 1:1\n");
    DataSet three = libsvm("2 1:1\n4 1:1\n5 1:1\n");
    assertThat(two.defaultLoss()).isEqualTo(Loss.LOGISTIC);
    assertThat(two.deal(1, Fit.of(Loss.SQUARES)).objective(new double[1])).isEqualTo(10);
    assertThat(three.defaultLoss()).isEqualTo(Loss.SQUARES);
    assertRefused(() -> three.deal(1, Fit.of(Loss.LOGISTIC)), "two classes", "2, 4, 5");
  }

  private DataSet csv(String text, Options options) {
    return DataSet.read(file("data.csv", text), Format.CSV, options);
  }

  private DataSet libsvm(String text) {
    return DataSet.read(file("data.libsvm", text));
  }
}
