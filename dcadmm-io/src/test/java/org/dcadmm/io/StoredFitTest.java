package org.dcadmm.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.dcadmm.core.Result;
import org.dcadmm.core.Solver;
import org.dcadmm.problems.io.DataSet;
import org.dcadmm.problems.io.LinearModel.Prediction;
import org.dcadmm.problems.io.Loss;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StoredFitTest {
  private static final DataSet.Options PLAIN = DataSet.Options.defaults();

  @TempDir Path folder;

  private Path file(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text);
  }

  private StoredFit stored(ProblemInstance instance, Result result) throws IOException {
    instance.writeResult(result, folder.resolve("fit.json"));
    return StoredFit.read(folder.resolve("fit.json"));
  }

  private static Result solve(ProblemInstance instance) {
    return Solver.create().solve(instance.problem(), instance.network());
  }

  /** The references are from R's glm on the pooled files. */
  @Test
  void aFitAcrossSitesIsStoredAndPredicts() throws IOException {
    ProblemInstance sites =
        ProblemInstance.readSites(
            Stream.of("north", "south", "east")
                .map(name -> Path.of("../samples/sites", name + ".csv"))
                .toList(),
            PLAIN,
            DataSet.Fit.of(Loss.LOGISTIC).withIntercept(true));
    Result result = solve(sites);
    assertThat(sites.estimates(result).orElseThrow().coefficients().get(2).standardError())
        .isCloseTo(0.4538192159, within(1e-6));

    StoredFit fit = stored(sites, result);
    assertThat(fit.names()).containsExactly("age", "dose", "ward=day", "ward=long", "intercept");
    assertThat(fit.x()).containsExactly(result.x());
    List<Prediction> rows =
        fit.predict(
            file("new.csv", "id;ward;dose;age\np;day;4,500;71\nq;acute;12;44\n"),
            PLAIN.withDecimalComma(true),
            List.of("id"));
    assertThat(rows.stream().mapToDouble(Prediction::mean).toArray())
        .containsExactly(new double[] {0.784866848, 0.232732107}, within(1e-6));
    assertThat(rows.get(1).kept()).containsExactly("q");
    assertThat(rows.get(1).label()).contains("no");
  }

  /** The label, in column 1, is twice column 4. */
  @Test
  void aTableWithoutAHeaderKeepsTheRolesOfItsColumns() throws IOException {
    ProblemInstance table =
        ProblemInstance.read(
            file("t.csv", "2,9,1,1\n6,4,2,3\n8,7,1,4\n"),
            2,
            PLAIN.withLabel("1").withDrop(List.of("2")).withWeights("3"),
            DataSet.Fit.of(Loss.SQUARES).withL2(1e-9));
    StoredFit fit = stored(table, solve(table));
    assertThat(fit.model().fit().l2()).isEqualTo(1e-9);
    assertThat(fit.predict(file("new.csv", "0,5,1,10\n")).get(0).mean())
        .isCloseTo(20, within(1e-4));
  }

  @Test
  void aFitWithoutAnInterceptPredictsWhicheverWayItWasCoded() throws IOException {
    Path rows = file("t.csv", "a,w,y\n1,p,3\n2,p,4\n1,q,6\n2,q,7\n");
    ProblemInstance table = ProblemInstance.read(rows, 2, PLAIN, DataSet.Fit.of(Loss.SQUARES));
    assertThat(
            stored(table, solve(table)).predict(rows).stream()
                .mapToDouble(Prediction::mean)
                .toArray())
        .containsExactly(new double[] {3, 4, 6, 7}, within(1e-5));

    // As 0.2.0 stored it, with a full stop for its first level.
    Path earlier =
        file(
            "earlier.json",
            """
            {"version": 1, "status": "solved", "x": [1, 5], "names": ["a", "w=q"],
             "settings": {"loss": "squares", "intercept": false, "categories": {"w": [".", "q"]}}}
            """);
    assertThat(StoredFit.read(earlier).predict(file("new.csv", "a,w\n1,.\n2,q\n")))
        .extracting(Prediction::mean)
        .containsExactly(1.0, 7.0);
  }

  @Test
  void aResultOfAnotherProblemIsRefusedInJavasTerms() {
    ProblemInstance program = ProblemInstance.read(Path.of("../samples/workshop.mps"));
    assertThat(program.model()).isEmpty();
    assertThatThrownBy(() -> stored(program, solve(program)))
        .hasMessageContainingAll("not the result of a fit", "ProblemInstance.writeResult");
  }
}
