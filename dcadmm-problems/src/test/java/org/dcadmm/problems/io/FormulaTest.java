package org.dcadmm.problems.io;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.problems.internal.formula.FormulaParser;
import org.dcadmm.problems.io.DataSet.Fit;
import org.dcadmm.problems.io.DataSet.Options;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FormulaTest extends WithFiles {
  private static final byte[] TABLE =
      """
      id,y,a,b,g,blood group,ok,n
      P1,0,1,4,u,A,TRUE,1.0
      P2,1,2,0,v,B,FALSE,2
      P3,1,3,5,w,A,TRUE,10
      P4,0,4,6,u,B,FALSE,1
      P5,0,6,6,v,B,FALSE,2.0
      P6,1,5,7,w,A,FALSE,10
      """
          .getBytes(StandardCharsets.UTF_8);

  private static DataSet read(Options options) {
    return DataSet.parse("t.csv", TABLE, options);
  }

  private static Options formula(String text) {
    return Options.defaults().withFormula(text);
  }

  private static List<String> names(Options options) {
    DataSet data = read(options);
    return data.deal(2, Fit.of(data.defaultLoss())).names();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
          y ~ 1; intercept
          y~a*g; a, g=v, g=w, a:g=v, a:g=w, intercept
          y ~ g:a + b; b, g=u:a, g=v:a, g=w:a, intercept
          y ~ -1 + a + g + ok; a, g=u, g=v, g=w, ok
          y ~ 0 + ok + g; ok=FALSE, ok=TRUE, g=v, g=w
          y ~ a - 1 + 1; a, intercept
          y ~ (a + b + n)^2 - a:b; a, b, n, a:n, b:n, intercept
          y ~ b %in% ok + log( a ) + I(a ** 2+1); log(a), I(a^2 + 1), b:ok=FALSE, b:ok=TRUE, intercept
          y ~ `blood group` + factor(n); blood group=B, n=2, n=10, intercept
          y ~ relevel(factor(n), ref = "10") + I(n); n=1, n=2, I(n), intercept
          y ~ . - id - g - `Blood Group`; a, b, ok, n, intercept
          Surv(a, y) ~ 0 + g + strata(ok); g=v, g=w
          """)
  void coefficientsAreNamedAndOrdered(String text, String names) {
    assertThat(String.join(", ", names(formula(text)))).isEqualTo(names);
  }

  @Test
  void arithmeticHasThePrecedenceOfR() {
    DataSet data =
        read(
            formula(
                "y ~ I(-a^2) + I(2^a^2/4*2) + I(b - a - 1) + I(!a > 1 | b < 0) + log(8 * a, 2)"));
    assertThat(cells(data.features().slice(0, 1))).containsExactly(-1, 1, 2, 1, 3);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
          y; ~ between
          ~ a; no response
          y ~ a +; It ends
          y ~ blood group; backticks
          y ~ log(a; closing
          y ~ `a; never closed
          y ~ poly(a, 2); no function 'poly'
          y ~ a^2; I(age^2)
          y ~ a + (1 | g); random effects
          y ~ 2 * a; no model term
          y ~ aa; Did you mean 'a'?
          y ~ . - idd; 'idd'
          y ~ .; identifier
          y ~ log(b); in 1 of 6 rows, as where 'b' is 0, log(b) is not a finite number
          y ~ sqrt(g); 'g' is 'u'
          y ~ I(a == "u"); quotation marks
          y ~ I(g == "x"); no row has
          y ~ relevel(g, "x"); 'u', 'v', 'w'
          y ~ relevel(g, 2); quotation marks
          y ~ n + factor(n); both
          y ~ y + a; among its terms
          y ~ 0; no coefficient
          y ~ a - offset(b); minus
          y ~ a:offset(b); interaction
          y ~ a + strata(g); Surv
          cbind(a, a - 3) ~ b; not a count
          Surv(a, n) ~ b; n == 2
          Surv(a, b, y) ~ n; Surv(time, event)
          Surv(a, b > 9) ~ n; No row has an event
          """)
  void aFaultIsRefusedWithItsCause(String text, String words) {
    assertRefused(() -> names(formula(text)), words);
  }

  @Test
  void optionsMayAddToAFormulaButNotContradictIt() {
    assertThat(
            names(formula("y ~ .").withDrop(List.of("1", "5-7")).withWeights("n").withOffset("b")))
        .containsExactly("a", "intercept");
    assertThat(read(formula("y ~ a + offset(a)").withOffset("b")).offset().orElseThrow())
        .startsWith(5, 2);
    assertRefused(() -> read(formula("y ~ a").withLabel("b")), "--label");
    assertRefused(() -> read(formula("y ~ a").withDrop(List.of("a"))), "--drop");
    Fit squares = Fit.of(Loss.SQUARES);
    assertRefused(
        () -> read(formula("y ~ 0 + a")).deal(1, squares.withIntercept(true)), "--intercept");
    assertRefused(() -> read(formula("Surv(a, y) ~ b")).deal(1, squares), "--loss cox");
    assertRefused(() -> read(formula("y ~ b")).deal(1, Fit.of(Loss.COX)), "Surv");
    assertRefused(
        () -> read(formula("y ~ b")).deal(1, squares.withL2(1).withRobust(true)), "--robust");
  }

  @Test
  void aLogicalResponseIsOneOrZeroAndWordsAreOnlyClasses() {
    assertThat(read(formula("ok ~ a")).labels()).startsWith(1, 0);
    assertRefused(() -> read(formula("`blood group` ~ a")).deal(1, Fit.of(Loss.SQUARES)), "words");
  }

  @Test
  void sitesMustStateOneModelInOneUnit() {
    Fit fit = Fit.of(Loss.SQUARES);
    Site first = site("a", "y,p,q\n1,5%,1\n2,7%,2\n", "y ~ log(p) + q");
    assertThat(
            LinearModel.of(List.of(first, site("b", "q,p,y\n1,5%,3\n", "y ~ q + log(p)")), fit)
                .formula())
        .hasValue("y ~ log(p) + q");
    assertRefused(
        () -> LinearModel.of(List.of(first, site("b", "y,p,q\n1,5%,3\n", "y ~ p + q")), fit),
        "Site 'b'",
        "y ~ p + q");
    assertRefused(
        () -> LinearModel.of(List.of(first, site("b", "y,p,q\n1,5,3\n", "y ~ log(p) + q")), fit),
        "'p'",
        "plain numbers");
    assertRefused(
        () ->
            LinearModel.of(
                List.of(
                    site("a", "y,q\n1%,1\n", "log(y) ~ q"), site("b", "y,q\n1,3\n", "log(y) ~ q")),
                fit),
        "'y'",
        "plain numbers");
  }

  private static Site site(String name, String table, String text) {
    return Site.parse(name, name, table.getBytes(StandardCharsets.UTF_8), formula(text));
  }

  @Test
  void sizesAreLimited() {
    assertRefused(() -> formula("y ~ " + "(".repeat(100_000)), "nested");
    String sum = IntStream.range(0, 5000).mapToObj(j -> "x" + j).collect(Collectors.joining("+"));
    assertThat(FormulaParser.parse("y ~ " + sum).terms).hasSize(5000);
    assertRefused(() -> formula("y ~ (" + sum + ")^9"), "terms");
  }

  /** What is printed is what other sites and later predictions read. */
  @Test
  void randomFormulasAreRefusedOrReadBackAsTheyWerePrinted() {
    var random = new SplittableRandom(1);
    int accepted = 0;
    for (int k = 0; k < 3000; k++) {
      String text = (k % 3 == 0 ? "Surv(a, y) ~ " : "y ~ ") + drawn(random, 3);
      DataSet data;
      LinearModel model;
      try {
        data = read(formula(text).withDrop(List.of("id")));
        model = data.model(Fit.of(data.defaultLoss()));
      } catch (InvalidInputException refusal) {
        continue;
      }
      accepted++;
      DataSet again = read(formula(model.formula().orElseThrow()));
      assertThat(again.names()).as(text).isEqualTo(data.names());
      assertThat(cells(again.features())).as(text).isEqualTo(cells(data.features()));
    }
    assertThat(accepted).isGreaterThan(300);
  }

  private static String drawn(SplittableRandom random, int depth) {
    String[] atoms = {"a", "b", "g", "n", "ok", "`blood group`", ".", "1", "0", "2", "'u'"};
    String[] operators = {"+", "+", "+", "-", "*", ":", "/", "^", "==", "<", "&", "%in%"};
    String[] openings = {"(", "(", "I(", "-(", "!(", "exp(", "factor(", "offset(", "strata("};
    return switch (depth == 0 ? 0 : random.nextInt(4)) {
      case 0 -> atoms[random.nextInt(atoms.length)];
      case 1 -> openings[random.nextInt(openings.length)] + drawn(random, depth - 1) + ")";
      default ->
          drawn(random, depth - 1)
              + operators[random.nextInt(operators.length)]
              + drawn(random, depth - 1);
    };
  }
}
