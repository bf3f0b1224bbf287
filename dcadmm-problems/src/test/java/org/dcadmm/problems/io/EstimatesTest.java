package org.dcadmm.problems.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.dcadmm.core.Network;
import org.dcadmm.core.Result;
import org.dcadmm.core.Solver;
import org.dcadmm.problems.io.Estimates.Coefficient;
import org.junit.jupiter.api.Test;

/** The figures are those of R 4.2.2's glm and lm on the pooled rows, with the intercept last. */
class EstimatesTest extends WithFiles {
  private static final DataSet.Options WEIGHTED =
      DataSet.Options.defaults().withWeights("w").withOffset("o");

  /** Every fourth weight is 0, and the first ten rows lack a category. */
  private Path rows(int from, int to) {
    return file(
        "rows-" + from + "-" + to + ".csv",
        IntStream.range(from, to)
            .mapToObj(
                i ->
                    String.format(
                        Locale.ROOT,
                        "%d,%c,%d,%s,%d,%d\n",
                        i * 7 % 11 - 5,
                        "uvw".charAt(i / 8 % 3),
                        i % 4,
                        i % 5 / 4.0,
                        i * i % 7,
                        (i * i * i + i / 3) % 5 < 2 ? 1 : 0))
            .collect(Collectors.joining("", "a,g,w,o,y,b\n", "")));
  }

  private record Fitted(LinearModel model, Result result, List<Site> sites) {
    static Fitted of(List<Path> files, DataSet.Options options, DataSet.Fit fit) {
      List<Site> sites = Site.readAll(files, options);
      LinearModel model = LinearModel.of(sites, fit);
      return new Fitted(
          model, Solver.create().solve(model.problem(sites), Network.ring(sites.size())), sites);
    }

    Estimates table() {
      return model.estimates(result, sites).orElseThrow();
    }
  }

  /** Takes estimates, errors, p-values, and then the deviance, its freedom and one interval. */
  private void assertAsInR(Loss loss, String label, String dropped, double[]... expected) {
    DataSet.Options options = WEIGHTED.withLabel(label).withDrop(List.of(dropped));
    DataSet.Fit fit = DataSet.Fit.of(loss).withIntercept(true);
    DataSet pooled = DataSet.read(rows(0, 30), Format.CSV, options);
    Result dealt = Solver.create().solve(pooled.deal(4, fit), Network.ring(4));
    for (Estimates table :
        List.of(
            Fitted.of(List.of(rows(0, 10), rows(10, 20), rows(20, 30)), options, fit).table(),
            pooled.model(fit).estimates(dealt, pooled.saturatedLoss(loss)).orElseThrow())) {
      List<Coefficient> rows = table.coefficients();
      assertThat(rows)
          .extracting(Coefficient::name)
          .containsExactly("a", "g=v", "g=w", "intercept");
      for (int j = 0; j < rows.size(); j++) {
        assertThat(rows.get(j).estimate()).isCloseTo(expected[0][j], within(1e-5));
        assertThat(rows.get(j).standardError()).isCloseTo(expected[1][j], withinPercentage(1e-3));
        assertThat(rows.get(j).pValue()).isCloseTo(expected[2][j], withinPercentage(1e-2));
      }
      assertThat(
              new double[] {
                table.deviance(),
                (double) table.degreesOfFreedom(),
                rows.get(0).lower(),
                rows.get(0).upper()
              })
          .containsExactly(expected[3], within(1e-5));
      assertThat(table.observations()).isEqualTo(22);
    }
  }

  @Test
  void poisson() {
    assertAsInR(
        Loss.POISSON,
        "y",
        "b",
        new double[] {-0.0352837242522, -0.2036079086, 0.0403666471581, 0.158133220057},
        new double[] {0.0344884015562, 0.290391510707, 0.255624486133, 0.170260293033},
        new double[] {0.306279201611, 0.48320962257, 0.874524683052, 0.35300656652},
        new double[] {50.384341555, 18, -0.102879749187, 0.0323123006822});
  }

  @Test
  void logistic() {
    assertAsInR(
        Loss.LOGISTIC,
        "b",
        "y",
        new double[] {-0.251769568415, 0.196269620761, 0.0299971314427, -1.40732391939},
        new double[] {0.116518619869, 0.855732812899, 0.851806443485, 0.547832771244},
        new double[] {0.030713355868, 0.818590264663, 0.971907582877, 0.0102023874442},
        new double[] {50.6175269737, 18, -0.480141866886, -0.0233972699434});
  }

  @Test
  void leastSquares() {
    assertAsInR(
        Loss.SQUARES,
        "y",
        "b",
        new double[] {-0.0571934328482, -0.332198091137, 0.453474048156, 1.44289973292},
        new double[] {0.100363509025, 0.769599488185, 0.785883401484, 0.481418257755},
        new double[] {0.57581486743, 0.671121266798, 0.57106985049, 0.00773259288693},
        new double[] {76.8202029979, 18, -0.268049340995, 0.153662475298});
  }

  @Test
  void aColumnGivesWayToTheInterceptAsInR() {
    Fitted fitted =
        Fitted.of(
            List.of(
                file("p.csv", "k,male,female,y\n3,1,0,1\n3,1,0,3\n"),
                file("q.csv", "k,male,female,y\n3,0,1,5\n3,0,1,9\n")),
            DataSet.Options.defaults(),
            DataSet.Fit.of(Loss.SQUARES).withIntercept(true));

    // The groups' means are 2 and 7, and the pooled variance is 10 / 2.
    assertThat(fitted.result.x()).containsExactly(new double[] {0, -5, 0, 7}, within(1e-9));
    assertThat(fitted.table().coefficients())
        .filteredOn(row -> !Double.isNaN(row.estimate()))
        .extracting(row -> Math.round(1e6 * row.standardError() * row.standardError()))
        .containsExactlyInAnyOrder(5_000_000L, 2_500_000L);
    assertThat(fitted.model.warnings(fitted.result))
        .singleElement()
        .asString()
        .contains("Aliased", "'k'", "'female'");
  }

  @Test
  void anAliasedColumnIsNamedAndCostsNoDegreeOfFreedom() {
    Fitted fitted =
        Fitted.of(
            List.of(
                file("p.csv", "a,twice,y\n1,2,1\n2,4,3\n"),
                file("q.csv", "twice,y,a\n6,2,3\n8,6,4\n")),
            DataSet.Options.defaults(),
            DataSet.Fit.of(Loss.SQUARES).withIntercept(true));
    Estimates table = fitted.table();
    assertThat(table.coefficients().get(1).estimate()).isNaN();
    assertThat(table.coefficients().get(1).standardError()).isNaN();
    assertThat(table.degreesOfFreedom()).isEqualTo(2);
    assertThat(table.coefficients().get(0).standardError())
        .isCloseTo(Math.sqrt(4.2 / 2 / 5), within(1e-9));
    assertThat(fitted.model.warnings(fitted.result))
        .singleElement()
        .asString()
        .contains("Aliased", "'twice'");
  }

  @Test
  void separationIsNamedAndLeavesTheOtherErrors() {
    List<Path> files =
        List.of(file("p.csv", "e,y\n0,0\n0,1\n1,1\n"), file("q.csv", "e,y\n0,0\n0,1\n1,1\n"));
    DataSet.Fit fit = DataSet.Fit.of(Loss.LOGISTIC).withIntercept(true);
    Fitted fitted = Fitted.of(files, DataSet.Options.defaults(), fit);
    assertThat(fitted.model.warnings(fitted.result))
        .singleElement()
        .asString()
        .contains("Separation", "of 'e'.");
    assertThat(fitted.table().coefficients().get(0).standardError()).isNaN();
    assertThat(fitted.table().coefficients().get(1).standardError()).isCloseTo(1, within(1e-5));

    Fitted penalised = Fitted.of(files, DataSet.Options.defaults(), fit.withL2(1));
    assertThat(penalised.model.warnings(penalised.result)).isEmpty();
    assertThat(penalised.model.estimates(penalised.result, penalised.sites)).isEmpty();
  }

  @Test
  void theResultOfAnotherModelIsRefused() {
    DataSet.Fit fit = DataSet.Fit.of(Loss.LOGISTIC).withIntercept(true);
    List<Path> tables = List.of(rows(0, 15), rows(15, 30));
    Fitted fitted = Fitted.of(tables, WEIGHTED.withDrop(List.of("g")), fit);
    LinearModel wider = Fitted.of(tables, WEIGHTED, fit).model;
    assertRefused(() -> wider.estimates(fitted.result, fitted.sites), "3 variables");
    assertRefused(() -> wider.warnings(fitted.result), "the model has 5");
  }
}
