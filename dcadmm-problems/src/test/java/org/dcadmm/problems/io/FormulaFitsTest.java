package org.dcadmm.problems.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.dcadmm.core.Network;
import org.dcadmm.core.Problem;
import org.dcadmm.core.Result;
import org.dcadmm.core.Settings;
import org.dcadmm.core.Solver;
import org.dcadmm.core.Status;
import org.dcadmm.problems.internal.data.SiteDescription;
import org.dcadmm.problems.io.DataSet.Fit;
import org.dcadmm.problems.io.DataSet.Options;
import org.dcadmm.problems.io.Estimates.Coefficient;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Fits by formula, against R's glm, coxph and sandwich. {@code answers.R} wrote the files. */
class FormulaFitsTest extends WithFiles {
  private static final Path FOLDER = Path.of("src", "test", "resources", "study");
  private static final Path ROWS = FOLDER.resolve("rows.csv");

  static List<String> answers() throws IOException {
    return Files.readAllLines(FOLDER.resolve("answers.tsv"));
  }

  private List<Site> sites(Options options) throws IOException {
    List<String> lines = Files.readAllLines(ROWS);
    return Site.readAll(
        Stream.of("1", "2", "3")
            .map(
                site ->
                    file(
                        site + ".csv",
                        lines.stream()
                            .filter(line -> line.startsWith("site") || line.startsWith(site))
                            .collect(Collectors.joining("\n"))))
            .toList(),
        options);
  }

  private static Options formula(String text) {
    return Options.defaults().withFormula(text);
  }

  private static Result solve(Problem problem) {
    Result result =
        Solver.with(Settings.defaults().withTolerance(1e-8))
            .solve(problem, Network.complete(problem.agents().size()));
    assertThat(result.status()).isEqualTo(Status.SOLVED);
    return result;
  }

  private Estimates table(Options options, Fit fit) throws IOException {
    List<Site> sites = sites(options);
    LinearModel model = LinearModel.of(sites, fit);
    return model.estimates(solve(model.problem(sites)), sites).orElseThrow();
  }

  private static double[] column(Estimates table, ToDoubleFunction<Coefficient> figure) {
    return table.coefficients().stream().mapToDouble(figure).toArray();
  }

  private static double sumOfCovariance(Estimates table) {
    return Arrays.stream(table.covariance().orElseThrow())
        .flatMapToDouble(Arrays::stream)
        .filter(entry -> !Double.isNaN(entry))
        .sum();
  }

  private static void assertNear(String expected, double... found) {
    double[] wanted = Arrays.stream(expected.split(" ")).mapToDouble(Double::parseDouble).toArray();
    assertThat(found).hasSameSizeAs(wanted);
    for (int j = 0; j < wanted.length; j++) {
      if (Double.isNaN(wanted[j])) {
        assertThat(found[j]).isNaN();
      } else {
        assertThat(found[j]).isCloseTo(wanted[j], within(1e-7 + 2e-6 * Math.abs(wanted[j])));
      }
    }
  }

  @ParameterizedTest
  @MethodSource("answers")
  void sitesAndThePooledTableGiveTheAnswersOfR(String line) throws IOException {
    String[] answer = line.split("\t", -1);
    Fit fit = Fit.of(Loss.valueOf(answer[1]));
    Options plain =
        answer[2].isEmpty() ? Options.defaults() : Options.defaults().withWeights(answer[2]);
    List<Site> sites = sites(plain.withFormula(answer[0]));
    if (fit.loss() != Loss.POISSON) {
      assertThat(LinearModel.defaultLoss(sites)).isEqualTo(fit.loss());
    }
    LinearModel model =
        LinearModel.fromDescriptions(
            sites.stream().map(site -> site.description(fit.loss())).toList(), fit);
    Result result = solve(model.problem(sites));
    Estimates table = model.estimates(result, sites).orElseThrow();
    assertNear(answer[3], column(table, Coefficient::estimate));
    assertNear(answer[4], column(table, Coefficient::standardError));

    String pooled = answer[0] + (fit.loss() == Loss.COX ? " + strata(site)" : "");
    DataSet data = DataSet.read(ROWS, Format.CSV, plain.withFormula(pooled));
    Estimates robust =
        data.model(fit.withRobust(true)).estimates(solve(data.deal(4, fit)), data).orElseThrow();
    assertNear(answer[3], column(robust, Coefficient::estimate));
    assertNear(answer[5], column(robust, Coefficient::standardError));
    assertNear(
        answer[6],
        table.logLikelihood(),
        robust.aic(),
        table.nullDeviance(),
        sumOfCovariance(table),
        sumOfCovariance(robust));

    assertNear(
        answer[7],
        model
            .predict(result.x(), ROWS, Format.CSV, Options.defaults(), List.of())
            .get(6)
            .linearPredictor());
  }

  @Test
  void ratiosAreTheExponentialsExceptInLeastSquares() throws IOException {
    Coefficient odds =
        table(formula("relapse ~ smoker"), Fit.of(Loss.LOGISTIC)).coefficients().get(0);
    assertThat(new double[] {odds.ratio(), odds.ratioLower(), odds.ratioUpper()})
        .containsExactly(Math.exp(odds.estimate()), Math.exp(odds.lower()), Math.exp(odds.upper()));
    assertThat(table(formula("age ~ smoker"), Fit.of(Loss.SQUARES)).coefficients().get(0).ratio())
        .isNaN();
  }

  @Test
  void overdispersionIsNamedUnlessTheErrorsAllowForIt() throws IOException {
    Options visits = formula("visits ~ age + offset(log(days))");
    Fit poisson = Fit.of(Loss.POISSON);
    assertThat(table(visits, poisson).warnings())
        .singleElement()
        .asString()
        .contains("Overdispersion", "--robust");
    assertThat(table(visits, poisson.withRobust(true)).warnings()).isEmpty();
    Fit logistic = Fit.of(Loss.LOGISTIC);
    assertThat(table(formula("cbind(visits, failed) ~ 1"), logistic).warnings()).hasSize(1);
    assertThat(table(formula("cbind(cured, 10 - cured) ~ age + dose + ward"), logistic).warnings())
        .isEmpty();
    assertThat(table(formula("relapse ~ age").withWeights("days"), logistic).warnings()).isEmpty();
  }

  @Test
  void aColumnFarFromZeroLosesNoDigitsOfTheCovariance() throws IOException {
    for (Fit fit : List.of(Fit.of(Loss.LOGISTIC), Fit.of(Loss.COX))) {
      String response = fit.loss() == Loss.COX ? "Surv(months, died)" : "relapse";
      Estimates near = table(formula(response + " ~ age + dose"), fit.withRobust(true));
      Estimates far = table(formula(response + " ~ I(age + 1.7e9) + dose"), fit.withRobust(true));
      for (int j = 0; j < 2; j++) {
        double wanted = near.covariance().orElseThrow()[0][j];
        assertThat(far.covariance().orElseThrow()[0][j])
            .isCloseTo(wanted, within(1e-5 * Math.abs(wanted)));
      }
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"months, died & !smoker", "months, died & smoker", "months - 1000 * smoker, died"})
  void aGroupWithNoEventsOrAllTheFirstHasNoFiniteHazardRatio(String outcome) throws IOException {
    Estimates table = table(formula("Surv(" + outcome + ") ~ smoker + age"), Fit.of(Loss.COX));
    assertThat(table.coefficients()).map(Coefficient::diverging).containsExactly(true, false);
    assertThat(table.warnings()).singleElement().asString().contains("Separation", "'smoker'");
  }

  @Test
  void residualsThatVanishUnderSeparationGiveNoRobustError() throws IOException {
    Estimates table =
        table(formula("I(age > 60) ~ age + dose"), Fit.of(Loss.LOGISTIC).withRobust(true));
    assertThat(column(table, Coefficient::standardError)).containsOnly(Double.NaN);
  }

  @Test
  void noTimeAndNoStratumIsInADescription() {
    Site site =
        Site.read(
            "a",
            file("a.csv", "t,e,x,unit\n77,1,1,secret\n88,0,2,secret\n77,1,3,other\n88,1,1,other\n"),
            Format.CSV,
            formula("Surv(t, e) ~ x + strata(unit)"));
    byte[] sent = site.description(Loss.LOGISTIC);
    assertThat(new String(sent, StandardCharsets.UTF_8)).doesNotContain("secret", "0x");
    assertThat(SiteDescription.fromBytes(sent).classes.values()).isEmpty();
  }

  @Test
  void rowsAreLeftOutOnlyForTheFormulasColumns() {
    Path rows = file("t.csv", "y,x,z\n1,1,\n2,NA,1\n4,2,\n3,5,1\n,1,1\n");
    DataSet data = DataSet.read(rows, Format.CSV, formula("y ~ x").withSkipIncomplete(true));
    Fit fit = Fit.of(Loss.SQUARES);
    Estimates table = data.model(fit).estimates(solve(data.deal(2, fit)), data).orElseThrow();
    assertThat(table.observations()).isEqualTo(3);
    assertThat(table.skippedRows()).hasValue(2);
  }
}
