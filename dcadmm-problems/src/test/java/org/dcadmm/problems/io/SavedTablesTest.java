package org.dcadmm.problems.io;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.problems.internal.formula.Design;
import org.dcadmm.problems.internal.formula.ModelColumn;
import org.dcadmm.problems.internal.table.DataFrame;
import org.dcadmm.problems.io.DataSet.Fit;
import org.dcadmm.problems.io.DataSet.Options;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Tables as spreadsheets, R and people save them. In the samples a tilde ends a line. */
class SavedTablesTest extends WithFiles {
  private static final Options ALL = Options.defaults();
  private static final Options NO_ID = ALL.withDrop(List.of("id"));

  @ParameterizedTest
  @ValueSource(
      strings = {
        "a;b;y~1.200;2,5;7~950;-30;8~3.000;1;9",
        "a;b;y~1.200;-0,0e0;~1.200;2,5;7~950;-30;8~3.000;1;9",
        "a,b,y~\"1,200\",2.5,7~950,-30,8~\"3,000\",1,9",
        "a,b,y~\"$1,200\",€2.5,7 USD~$950,-€30,8 USD~\"$3,000.00\",€1,9 USD",
        "a;b;y~1.200 €;R$ 2,5;7 kr~950 €;R$ -30;8 kr~3.000 €;R$ 1;9 kr",
        "a,b,y~1200,$2.50,7~950,($30.00),8~3000,1,9",
        "a,b,y~1200,250%,7~950,-3000 %,8~3000,100%,9",
        "\"a\" \"b\" \"y\"~\"1\" 1200 2.5 7~\"5\" 950 -30 8~\"3\" 3000 1 9",
        "a,b,y~Fiat,1200,2.5,7~Ford,950,-30,8~Kia,3000,1,9",
        ",a,b,y~0,1200,2.5,7~1,950,-30,8~2,3000,1,9",
        "2015,2016,2017~1200,2.5,7~950,-30,8~3000,1,9",
        ",,a,,b,y~,,1200,,2.5,7~,,950,,-30,8~,,3000,,1,9~Total,,5150,,-26.5,24",
        "a,b,y~2015,2016,2017~1200,2.5,7~950,-30,8~3000,1,9",
        "25%,50%,y~1200,2.5,7~950,-30,8~3000,1,9",
        "a,b,y~1200,2.5,7~950,-30,8~3000,1,9~Total,-26.5,24"
      })
  void aTableEqualsItsCleanTwin(String text) {
    DataSet data = read(text, ALL.withSkipIncomplete(true));
    assertThat(cells(data.features())).containsExactly(1200, 2.5, 950, -30, 3000, 1);
    assertThat(data.labels()).containsExactly(7, 8, 9);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "id,a,y~A,1,7~B,2,8~C,4,9~Total,7,24",
        "id,a,y~Total,7,24~A,1,7~B,2,8~C,4,9",
        "id,a,y~A,1,7~B,2,8~North total,3,15~C,4,9~South total,4,9~Grand Total,7,24",
        "id,a,y~A,1,7~B,2,8~Subtotal,3,15~C,4,9~Subtotal,4,9~Average,2.333,8",
        "id,a,y~A,1,7~B,2,8~C,4,9~Summe:,,24",
        "id,a,y~A,1,7~Total,2,8~C,4,9",
        "id,a,y~Total recall,1,7~Average,2,8~C,4,9",
        "id,a,y~\"#1, x\",1,7~#2,2,8~# a remark, with, commas~#3,4,9"
      })
  void totalsArePassedOverAndTheirNamesakesKept(String text) {
    DataSet data = read(text, NO_ID);
    assertThat(cells(data.features())).containsExactly(1, 2, 4);
    assertThat(data.labels()).containsExactly(7, 8, 9);
  }

  @Test
  void aSubtotalThatRecursAmongLikeRowsIsALevel() {
    String rows =
        "cut,a,y~Part,11,70~Part,23,81~Subtotal,%s~Part,40,95~Part,17,64~Subtotal,%s~Part,31,77~Part,8,90~Subtotal,%s";
    assertThat(read(rows.formatted("29,66", "12,88", "35,71"), ALL).labels()).hasSize(9);
    // Sums that are out of date, and means, are no observations.
    assertRefused(() -> read(rows.formatted("39,160", "51,150", "44,171"), ALL), "--totals");
    assertRefused(() -> read(rows.formatted("17,75.5", "28.5,79.5", "19.5,83.5"), ALL), "--totals");
  }

  @Test
  void hashedIdsKeepTheirQuotesAndEmptyNotes() {
    String text = "id,a,y,note~#1,1,7,\"Roy, A.\"~#2,2,8,~#3,4,9,\"two~lines\"~#4,5,1";
    assertThat(read(text, ALL.withDrop(List.of("id", "note"))).labels())
        .containsExactly(7, 8, 9, 1);
  }

  @Test
  void whatIsAmbiguousNamesTheOptionThatSettlesIt() {
    String dots = "a;y~1.200;1~950;2";
    assertRefused(() -> read(dots, ALL), "line 2", "thousands", "--decimal");
    assertRefused(() -> read(dots.replace(';', '\t'), ALL), "--decimal");
    assertRefused(() -> read("a|y~1.234|1~950|2", ALL), "--decimal");
    assertThat(first("a,y~\"$1,234\",1~$950,2", ALL)).isEqualTo(1234);
    assertThat(first(dots, ALL.withDecimalComma(true))).isEqualTo(1200);
    assertThat(first(dots, ALL.withDecimalComma(false))).isEqualTo(1.2);

    String years = "2019,2023~5,1~6,2";
    assertRefused(() -> read(years, ALL), "line 1", "--header");
    assertThat(first(years, ALL.withHeader(true))).isEqualTo(5);
    assertThat(first(years, ALL.withHeader(false))).isEqualTo(2019);
    assertRefused(() -> read("0,1,2" + "~1.5,2,3".repeat(6), ALL), "--header");
    assertRefused(() -> read("ward,1~day,5~night,6~day,7~night,8", ALL), "'ward'", "--header");

    String dates = "sold,y~01/02/1970,1~03/04/1970,2";
    assertRefused(() -> read(dates, ALL), "'sold'", "--dates");
    assertThat(first(dates, ALL.withDayFirst(true))).isEqualTo(31);
    assertThat(first(dates, ALL.withDayFirst(false))).isEqualTo(1);
    assertThat(first(dates + "~01/13/1970,3", ALL)).isEqualTo(1);

    String total = "id,a,y~A,1,7~B,2,8~Total,50,60";
    assertRefused(() -> read(total, NO_ID), "line 4", "--totals");
    assertThat(read(total, NO_ID.withSkipTotals(true)).labels()).hasSize(2);
    assertThat(read(total, NO_ID.withSkipTotals(false)).labels()).hasSize(3);
    assertRefused(() -> read("a,y" + "~1,2".repeat(6) + "~6,12", ALL), "line 8", "--totals");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          2000-03-01                | 11017
          2000/3/1 12:00            | 11017.5
          2000-03-01T08:00:00+02:00 | 11017.25
          1 March 2000 6:00 PM      | 11017.75
          01-Mar-2000               | 11017
          Mar 1, 2000               | 11017
          13.03.2000                | 11029
          12,34,567.5               | 1234567.5
          $ -                       | 0
          $.50                      | 0.5
          CHF 1'234.50              | 1234.5
          £ (1,234.50)              | -1234.5
          1.1%                      | 0.011
          TRUE                      | 1
          falsch                    | 0
          """)
  void aCellHasItsValue(String cell, double value) {
    assertThat(first("a,b,y" + ("~\"" + cell + "\",1,2").repeat(2), ALL)).isEqualTo(value);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          a,y~€1,1~$2,2                       | mixes
          a,y~5%,1~0.2,2                      | percent
          a,y~3/1/22,1~3/1/22,2               | date
          a,y~2022-02-30,1~2022-02-01,2       | date
          a,y~10:30,1~10:30,2                 | time
          a,y~1,1~two,2~3,3                   | --categorical 1
          a,y~p,1~p,2~#REF!,3                 | #REF!
          a,y~P1,1~P2,2~P3,3                  | identifier
          site_id,y~p,1~p,2~q,3               | identifier
          a;b;y~1,5;2.5;1                     | decimal mark
          a,y~1,5,1~2,6,0                     | 2 names
          ,a,y~0.5,5,1~1.5,6,0                | --drop 1
          """)
  void doubtfulColumnsAreRefused(String text, String word) {
    assertRefused(() -> read(text, ALL), word);
  }

  @Test
  void aCategoryBecomesIndicatorsInItsPlace() {
    DataSet data =
        read("a;drug;w;b;y~5;none;u;u;1,5~6;Beta;u;u;2,5~7;alpha;v;u;3,5~8;none;v;u;4,5", ALL);
    assertThat(data.names()).containsExactly("a", "drug=Beta", "drug=none", "w=v");
    assertThat(cells(data.features()))
        .containsExactly(5, 0, 1, 0, 6, 1, 0, 0, 7, 0, 0, 1, 8, 0, 1, 1);
    assertThat(read("p;q;r;y~a;b;c;1,5~a;b;c;2,5~d;e;f;3,5", ALL).labels())
        .containsExactly(1.5, 2.5, 3.5);
    assertThat(read("ward,ill~day,yes~night,no~day,no", ALL).names()).containsExactly("ward=night");
    assertThat(read("w,y~\u00e0 b,1~a\u0300  b,2~c,3~c,4", ALL).names())
        .containsExactly("w=\u00e0 b");
    assertThat(read("grade,y~Good,1~Average,1~Poor,2~Average,5", ALL).labels()).hasSize(4);
    assertThat(read("dose,y~10,1~2,2~5,3", ALL.withCategorical(List.of("dose"))).names())
        .containsExactly("dose=5", "dose=10");
    assertThat(read("w,y~a,~b,1~c,2~b,3", ALL.withSkipIncomplete(true)).names())
        .containsExactly("w=c");
  }

  @Test
  void aDesignEncodesAnotherTableByName() {
    var frame =
        new DataFrame(
            List.of(
                new DataFrame.Column("ward", 1, List.of("night", "day"), false, ""),
                new DataFrame.Column("age", 2, List.of(), false, "")),
            new double[] {0, 30, 1, 40});
    var age = ModelColumn.numeric("age");
    var design =
        new Design(List.of(age, Design.category("ward", List.of("night", "acute", "day"))));
    assertThat(cells(design.encode(frame, InvalidInputException::new)))
        .containsExactly(30, 0, 1, 40, 1, 0);
    var narrow = new Design(List.of(Design.category("ward", List.of("acute", "day"))));
    assertRefused(() -> narrow.encode(frame, InvalidInputException::new), "'night'");
    var other = new Design(List.of(ModelColumn.numeric("dose")));
    assertRefused(() -> other.encode(frame, InvalidInputException::new), "'dose'");
  }

  @Test
  void tooManyCategoriesAreRefusedAtOnce() {
    String rows =
        IntStream.range(0, 20_000).mapToObj(k -> "~p" + k + ",1").collect(Collectors.joining());
    assertRefused(() -> read("a,y" + rows, ALL), "line 10002", "limit of 10000");
  }

  @ParameterizedTest
  @ValueSource(strings = {"y~1~0~0", "ill~yes~no~no"})
  void theInterceptMayStandAlone(String text) {
    DataSet data = read(text, ALL);
    assertThat(data.deal(2, Fit.of(Loss.HINGE).withIntercept(true)).objective(new double[] {0.5}))
        .isEqualTo(0.5 + 1.5 + 1.5);
    assertRefused(() -> data.deal(2, Fit.of(Loss.HINGE)), "--intercept");
  }

  @Test
  void libsvmLabelsMayCarryWeights() {
    DataSet data = DataSet.read(file("a.libsvm", "2:3 1:1\n4:0.5 2:1\n"));
    assertThat(data.deal(2, Fit.of(Loss.SQUARES)).objective(new double[2]))
        .isEqualTo(3 * 2 + 0.5 * 8);
    assertRefused(() -> DataSet.read(file("a.libsvm", "1 1:1\n2:3 4:1\n")), "line 2", "weight");
    assertRefused(() -> DataSet.read(file("a.libsvm", "-1:-2 1:1\n")), "weight");
  }

  private static double first(String text, DataSet.Options options) {
    return read(text, options).features().get(0, 0);
  }

  private static DataSet read(String text, Options options) {
    return DataSet.parse(
        "table", text.replace('~', '\n').getBytes(StandardCharsets.UTF_8), options);
  }
}
