package org.dcadmm.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.dcadmm.cli.Run.SAMPLES;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Fits across sites, predictions, and matrices that are matched by their headers. */
class FitsTest {
  /** R's glm on the pooled sample files. */
  static final double[] ESTIMATES = {
    0.0234654845, -0.0969527770, 1.1264910085, -0.4124716653, -1.0619959737
  };

  static final double[] ERRORS = {
    0.0116761647, 0.0481342842, 0.4538192159, 0.4561189263, 0.7751003341
  };
  static final Path SITES = SAMPLES.resolve("sites");

  @TempDir Path folder;

  private static Run onSites(String command, Object... options) {
    Stream<Object> files =
        Stream.of(
            command,
            SITES.resolve("north.csv"),
            SITES.resolve("south.csv"),
            SITES.resolve("east.csv"),
            "--intercept");
    return Run.of(Stream.concat(files, Stream.of(options)).toArray());
  }

  private Path write(String name, String text) {
    return Run.write(folder, name, text);
  }

  private static double[] column(Run run, int index) {
    return run.exits(0)
        .out()
        .lines()
        .skip(1)
        .mapToDouble(line -> Double.parseDouble(line.split(",", -1)[index]))
        .toArray();
  }

  @Test
  void threeSitesGiveTheTableOfThePooledRows() {
    Run run = onSites("solve", "--consensus", "masked", "--json").exits(0);
    assertThat(run.numbers("x")).containsExactly(ESTIMATES, within(1e-6));
    assertThat(run.numbers("standardErrors")).containsExactly(ERRORS, within(1e-6));
    assertThat(run.number("estimates", "coefficients", 2, "pValue"))
        .isCloseTo(0.0130557048, within(1e-7));
    assertThat(run.at("settings", "sites")).isEqualTo(List.of("north", "south", "east"));
    assertThat(onSites("solve").exits(0).out())
        .containsPattern("ward=day +1.12649 +0.4538 +2.48 +0.013 +0.237 +2.016")
        .contains("Deviance: 170.0387 on 135 degrees of freedom");
    assertThat(onSites("solve", "--l2", 1, "--json").exits(0).at("standardErrors")).isNull();
  }

  @Test
  void whatCannotGoWithSeveralFilesIsRefused() {
    onSites("solve", "--agents", 2).isRefused("--agents");
    onSites("solve", SAMPLES.resolve("workshop.mps")).isRefused("workshop.mps is no data set");
    Path own = write("own.csv", "a,y\n1,2\n");
    onSites("solve", own, "--out", own).isRefused("overwrite");
  }

  @Test
  void sitesAreSplitWithTheirWeightsAndOffsets() {
    Path a = write("a.csv", "x,w,t,n\n1,1,0.5,3\n2,2,0.1,4\n");
    Path b = write("b.csv", "n,t,w,x\n3,0.2,0,4\n9,0,1,3\n");
    Run.of(
            "split",
            a,
            b,
            "--loss=poisson",
            "--weights=w",
            "--offset=t",
            "--hosts=2",
            "--out",
            folder.resolve("hosts"))
        .exits(0);
    assertThat(folder.resolve("hosts/host-2/problem.yaml"))
        .content()
        .contains("poisson", "offset", "weights");
  }

  @Test
  void predictionsAreThoseOfTheFitAndKeepTextAsText() {
    Path fit = folder.resolve("fit.json");
    onSites("solve", "--out", fit).exits(0);
    Path rows = write("new.csv", "id,ward,dose,age\n=1+1,day,4.5,71\n007,acute,12,44\n");
    Run run = Run.of("predict", fit, rows, "--keep", "id");
    assertThat(column(run, 2))
        .containsExactly(new double[] {0.784866848, 0.232732107}, within(1e-6));
    assertThat(run.out())
        .matches(
            "row,\"id\",probability,class\n1,\"'=1\\+1\",[\\d.]+,\"yes\"\n2,\"007\",[\\d.]+,\"no\"\n");
    Run.of("predict", fit, write("p.csv", "ward,dose,age\nnight,1,2\n")).isRefused("'night'");
    Run.of("predict", fit, write("q.csv", "ward,dose\nday,1\n")).isRefused("no column 'age'");
    Run.of("predict", fit, rows, "--out", fit).isRefused("overwrite");
    Run.of("predict", rows, fit).isRefused("not valid JSON");
    onSites("solve", "--out", fit, "--max-iterations", 1).exits(4);
    Run.of("predict", fit, rows).isRefused("not 'solved'");
  }

  @Test
  void aResultOfTheFirstReleasePredicts() {
    Path stored = Path.of("src/test/resources");
    Path rows = write("new.csv", "distance,area,rooms\n2,50,3\n");
    assertThat(column(Run.of("predict", stored.resolve("fit-version-1.json"), rows), 1))
        .containsExactly(
            new double[] {50 * 11.0557 + 3 * 23.2061 - 2 * 47.47 + 355.618}, within(0.1));
    Run.of("predict", stored.resolve("result-version-1.json"), rows)
        .isRefused("not the result of a fit");
  }

  private Run twoMatrices(String variables, String second) {
    write("one.csv", "p,q,r\n1,0,0\n0,1,1\n");
    write("two.csv", second);
    String text =
        """
        variables: %s
        agents:
          - {name: one, objective: [{type: least-squares, A: one.csv, b: [1, 5]}]}
          - {name: two, objective: [{type: least-squares, A: two.csv, b: [2]}]}
        """;
    return Run.of("solve", write("p.yaml", text.formatted(variables)), "--json");
  }

  @Test
  void matricesAreMatchedByTheirHeaders() {
    for (String variables : List.of("3", "[p, q, r]", "[u, v, w]")) {
      assertThat(twoMatrices(variables, "q,r,p\n1,0,0\n").exits(0).numbers("x"))
          .containsExactly(new double[] {1, 2, 3}, within(1e-4));
      twoMatrices(variables, "q,s,p\n1,0,0\n").isRefused("two.csv", "'s'");
    }
    assertThat(twoMatrices("[r, p, q]", "q,r,p\n1,0,0\n").exits(0).numbers("x"))
        .containsExactly(new double[] {3, 1, 2}, within(1e-4));
  }

  @Test
  void aQuadraticsRowsAndAVectorFollowTheirHeaders() {
    write("P.csv", "b,a\n4,1\n1,2\n");
    write("q.csv", "b,a\n-9,-4\n");
    Path file =
        write(
            "p.yaml",
            "variables: [a, b]\nagents: [{name: one, objective: [{type: quadratic, P: P.csv, q: q.csv}]}]");
    assertThat(Run.of("solve", file, "--json").exits(0).numbers("x"))
        .containsExactly(new double[] {1, 2}, within(1e-4));
  }

  @Test
  void aStoredFormulaPredictsFromTheColumnsThatItNames() {
    Path rows = write("t.csv", "n,dose,ward,days\n1,1,a,1\n6,2,a,2\n2,1,<b>,1\n20,2,<b>,5\n");
    Path fit = folder.resolve("fit.json");
    Path page = folder.resolve("fit.html");
    Run run =
        Run.of(
                "solve",
                rows,
                "--loss=poisson",
                "--formula",
                "n ~ log2(dose) * relevel(ward, 'a') + offset(log(days))",
                "--out",
                fit,
                "--report",
                page)
            .exits(0);
    assertThat(run.out())
        .containsPattern("rate ratio.*\\n +log2\\(dose\\) +1.09861 .* 3 ")
        .contains("AIC");
    assertThat(page)
        .content()
        .contains("class=\"forest\"", ">ward=&lt;b&gt;</text>")
        .doesNotContain("<b>");
    Path fresh = write("new.csv", "days,ward,dose\n10,<b>,4\n1,a,4\n");
    assertThat(column(Run.of("predict", fit, fresh), 1))
        .containsExactly(new double[] {80, 9}, within(1e-4));
    Run.of("predict", fit, write("bad.csv", "days,ward,dose\n0,a,4\n")).isRefused("log(days)");
    Run.of("predict", fit, write("few.csv", "ward,dose\na,4\n")).isRefused("'days'");
  }

  @Test
  void survivalDataAreSplitInWholeStrataAndPredicted() {
    String formula = "--formula=Surv(age, dose > 4) ~ relapse + strata(ward)";
    Path fit = folder.resolve("fit.json");
    Run run = Run.of("solve", SITES.resolve("north.csv"), formula, "--json", "--out", fit).exits(0);
    Run.of(
            "split",
            SITES.resolve("north.csv"),
            formula,
            "--hosts=2",
            "--out",
            folder.resolve("hosts"))
        .exits(0);
    assertThat(column(Run.of("predict", fit, write("new.csv", "id,relapse\n1,yes\n2,no\n")), 1))
        .containsExactly(
            new double[] {run.number("estimates", "coefficients", 0, "ratio"), 1}, within(1e-12));
  }
}
