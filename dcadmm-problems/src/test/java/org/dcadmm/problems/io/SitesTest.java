package org.dcadmm.problems.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.dcadmm.problems.io.LinearModel.Prediction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SitesTest extends WithFiles {
  private static final DataSet.Options PLAIN = DataSet.Options.defaults();
  private static final String NORTH = "age,ward,ill/50,day,no/61,long,yes/47,day,yes";
  private static final DataSet.Fit LOGISTIC = DataSet.Fit.of(Loss.LOGISTIC).withIntercept(true);

  private List<Site> sites(DataSet.Options options, String... tables) {
    List<String> names = List.of("north.csv", "south.csv");
    return Site.readAll(
        IntStream.range(0, tables.length)
            .mapToObj(i -> file(names.get(i), tables[i].replace('/', '\n')))
            .toList(),
        options);
  }

  private static LinearModel model(List<Site> sites) {
    return LinearModel.of(
        sites, DataSet.Fit.of(LinearModel.defaultLoss(sites)).withIntercept(true));
  }

  @Test
  void columnsCategoriesAndClassesAreSettledOverAllSites() {
    List<Site> sites =
        sites(
            PLAIN.withDrop(List.of("id")),
            NORTH,
            "ill,id,ward,age/YES,7,long,30/yes,8,acute,40/yes,9,long,0");
    LinearModel model =
        LinearModel.fromDescriptions(
            sites.stream().map(site -> site.description(Loss.LOGISTIC)).toList(), LOGISTIC);
    assertThat(model.problem(sites.subList(1, 2)).names())
        .containsExactly("age", "ward=day", "ward=long", "intercept");
    assertThat(model.classes()).containsExactly("no", "yes");
    assertThat(cells(model.encode(sites.get(0)).features()))
        .containsExactly(50, 1, 0, 61, 0, 1, 47, 1, 0);
    assertThat(cells(model.encode(sites.get(1)).features()))
        .containsExactly(30, 0, 1, 40, 0, 0, 0, 0, 1);
    assertThat(model.encode(sites.get(0)).labels()).containsExactly(-1, 1, 1);
    assertThat(model.encode(sites.get(1)).labels()).containsExactly(1, 1, 1);
  }

  @Test
  void theLossFollowsTheLabelsOfAllSites() {
    List<Site> oneEach = sites(PLAIN, "a,y/1,2/2,2", "a,y/3,1/4,1");
    assertThat(model(oneEach).fit().loss()).isEqualTo(Loss.LOGISTIC);
    assertThat(model(oneEach).encode(oneEach.get(1)).labels()).containsExactly(-1, -1);
    List<Site> three = sites(PLAIN, "a,y/1,0/2,1", "a,y/3,1/4,2");
    assertThat(model(three).fit().loss()).isEqualTo(Loss.SQUARES);
    assertRefused(() -> LinearModel.of(three, LOGISTIC), "'south'", "0, 1, 2");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "years,ward,ill/5,day,no/6,day,no | has the column 'years'",
        "ward,ill,z/day,no,1/day,no,2 | lacks the column 'age'",
        "age,ward,ill/5,1,no/6,2,no | 'ward' holds plain numbers",
        "age,ward,ill/5%,day,no/6%,day,no | amounts in '%'",
        "age,ward,ill/2020-01-01,day,no/2020-01-02,day,no | dates",
        "age,ward,ill/5,day,0/6,day,1 | 'ill' holds numbers",
        "age,ward,ill/5,day,ja/6,day,no | third class",
        "age,ward,sick/5,day,no/6,day,no | 'sick' for the label",
        "5,day,no/6,day,no | without a header"
      })
  void aMismatchNamesTheSiteAndTheColumn(String south, String words) {
    assertRefused(() -> model(sites(PLAIN, NORTH, south)), "ite 'south'", words);
  }

  @Test
  void optionsAndColumnsThatCannotBeMeantAreRefused() {
    assertRefused(() -> model(sites(PLAIN.withDrop(List.of("aeg")), NORTH, NORTH)), "'aeg'");
    assertRefused(() -> sites(PLAIN.withWeights("ward"), NORTH), "--weights needs numbers");
    assertRefused(() -> sites(PLAIN.withWeights("age").withOffset("age"), NORTH), "is both");
    assertRefused(() -> sites(PLAIN.withWeights("w"), "a,y,w/1,2,1/2,3,-1"), "line 3", "negative");
    List<Site> counts = sites(PLAIN, "a,y/1,2/2,3", "a,y/1,2/2,-3");
    assertRefused(
        () -> LinearModel.of(counts, DataSet.Fit.of(Loss.POISSON)).problem(counts),
        "'south'",
        "row 2");
    Path twice = file("a.csv", NORTH);
    assertRefused(() -> Site.readAll(List.of(twice, twice), PLAIN), "twice");
    assertThat(Site.names(List.of(Path.of("n/p.csv.gz"), Path.of("s/p.csv"))))
        .containsExactly("n/p", "s/p");
  }

  @Test
  void aMessageSaysWhatItsOptionsAreInJava() {
    assertRefused(
        () -> sites(PLAIN, "a,y/1,2/,3/4,5"),
        "--drop 1. In Java, --skip-incomplete is DataSet.Options.withSkipIncomplete; --drop is DataSet.Options.withDrop.");
    assertRefused(() -> sites(PLAIN.withSheet("2024"), NORTH), "no sheets");
  }

  @Test
  void textThatCouldIdentifyRowsIsNeverSent() {
    String tiny = "age,ward,ill/30,acute,no/40,long,yes";
    assertThat(model(sites(PLAIN, NORTH, tiny)).columns().get(1).levels())
        .containsExactly("acute", "day", "long");
    assertRefused(() -> model(sites(PLAIN, tiny, tiny)), "identifier");
    assertRefused(() -> sites(PLAIN, tiny).get(0).description(Loss.LOGISTIC), "--categorical ward");
  }

  /** The values are numbered from 1001, or are so many letters. */
  @ParameterizedTest
  @CsvSource({
    "code, P%d, 30, 2, true",
    "code, %s, 6, 2, true",
    "code, P%d, 15, 12, true",
    "code, 77%d, 15, 4, true",
    "code, %s@example.org, 15, 4, true",
    "case_no, %s, 15, 4, true",
    "Patient, %s, 12, 50, true",
    "surname, %s, 6, 10, true",
    "patient, %d, 2, 50, true",
    "patient, %s, 2, 10, false",
    "subject, %s, 6, 50, false",
    "ward_id, %d, 3, 10, false",
    "region, R%d, 15, 40, false",
    "year, %d, 20, 5, false",
    "diagnosis, %s, 15, 3, false"
  })
  void anIdentifierIsNotDescribedEvenAsADeclaredCategory(
      String name, String form, int levels, int rowsEach, boolean identifier) {
    var table = new StringBuilder(name + ",y");
    for (int row = 0; row < levels * rowsEach; row++) {
      int level = row % levels + 1;
      Object value = form.contains("%d") ? (Object) (1000 + level) : "w".repeat(level);
      table.append('/').append(form.formatted(value)).append(',').append(row % 2);
    }
    List<Site> sites = sites(PLAIN.withCategorical(List.of(name)), table.toString());
    assertThat(model(sites).columns().get(0).levels()).hasSize(levels);
    if (identifier) {
      assertRefused(() -> sites.get(0).description(Loss.LOGISTIC), "identifier", name);
    } else {
      assertThat(sites.get(0).description(Loss.LOGISTIC)).isNotEmpty();
    }
  }

  @Test
  void aDescriptionDependsOnNoRowCountOrSum() {
    byte[] bytes = sites(PLAIN, "a,g,y/1,u,2.5/2,v,3.5/3,u,1.5").get(0).description(Loss.LOGISTIC);
    assertThat(sites(PLAIN, "a,g,y/9,v,7.1/8,v,0.2/7,u,4/6,v,5").get(0).description(Loss.LOGISTIC))
        .isEqualTo(bytes);
    assertThat(sites(PLAIN, "a,g,y/9,v,7/8,v,0/7,u,4").get(0).description(Loss.SQUARES))
        .isEqualTo(bytes);
    for (int length = 0; length < bytes.length; length++) {
      byte[] cut = Arrays.copyOf(bytes, length);
      assertRefused(() -> LinearModel.fromDescriptions(List.of(cut), LOGISTIC), "damaged");
    }
  }

  @Test
  void libsvmSitesAreMatchedByIndex() {
    List<Site> sites =
        Site.readAll(
            List.of(file("a.libsvm", "1 1:2 3:4\n"), file("b.libsvm", "0 0:5 1:6\n")), PLAIN);
    LinearModel model = model(sites);
    assertThat(cells(model.encode(sites.get(0)).features())).containsExactly(0, 2, 0, 4);
    assertThat(cells(model.encode(sites.get(1)).features())).containsExactly(5, 6, 0, 0);
    assertThat(
            model.predict(
                new double[] {1, 10, 100, 1000, 0.5},
                file("c.libsvm", "0 2:3 9:1\n"),
                Format.LIBSVM,
                PLAIN,
                List.of()))
        .extracting(Prediction::linearPredictor)
        .containsExactly(300.5);
  }

  private static List<Prediction> predict(
      LinearModel model, double[] x, String table, DataSet.Options options) {
    return model.predict(
        x, "new", table.replace('/', '\n').getBytes(StandardCharsets.UTF_8), options, List.of());
  }

  @Test
  void predictionsMatchColumnsAndCategoriesByName() {
    LinearModel model = model(sites(PLAIN, NORTH));
    double[] x = {0.5, 3, -6};
    List<Prediction> rows =
        predict(
            model, x, "note,ward,age/a,long,10/b,day,/c,day,10", PLAIN.withSkipIncomplete(true));
    assertThat(rows.stream().mapToDouble(Prediction::linearPredictor).toArray())
        .containsExactly(2, Double.NaN, -1);
    assertThat(rows.get(0).mean()).isCloseTo(0.8807970779778823, within(1e-15));
    assertThat(rows)
        .extracting(Prediction::label)
        .containsExactly(Optional.of("yes"), Optional.empty(), Optional.of("no"));
    assertRefused(() -> predict(model, x, "ward,age/day,/day,1", PLAIN), "line 2", "'age'");
    assertRefused(() -> predict(model, x, "ward,years/day,1", PLAIN), "no column 'age'");
    assertRefused(() -> predict(model, x, "ward,age/night,1", PLAIN), "'night'", "'day', 'long'");
    assertRefused(() -> predict(model, x, "ward,age/day,old", PLAIN), "'old'");
    assertRefused(() -> predict(model, x, "ward,age/day,5%", PLAIN), "'%'");
    assertRefused(() -> predict(model, x, "1,day/2,long", PLAIN), "no column 'age'");
  }

  @Test
  void aPoissonMeanHasItsOffsetWithOrWithoutAHeader() {
    DataSet.Fit poisson = DataSet.Fit.of(Loss.POISSON);
    LinearModel named =
        DataSet.read(file("n.csv", "t,a,y\n0,1,2\n"), Format.CSV, PLAIN.withOffset("1"))
            .model(poisson);
    assertThat(predict(named, new double[] {2}, "a,t/1,0.5", PLAIN))
        .extracting(Prediction::mean)
        .containsExactly(Math.exp(2.5));
    assertRefused(() -> predict(named, new double[] {2}, "a,y/1,0.5", PLAIN), "no column 't'");
    LinearModel numbered =
        DataSet.read(file("p.csv", "0,1,2\n"), Format.CSV, PLAIN.withOffset("1")).model(poisson);
    assertThat(predict(numbered, new double[] {2}, "0.5,1,7", PLAIN))
        .extracting(Prediction::mean)
        .containsExactly(Math.exp(2.5));
  }
}
