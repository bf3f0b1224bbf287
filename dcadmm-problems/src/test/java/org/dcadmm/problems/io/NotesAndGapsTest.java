package org.dcadmm.problems.io;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.charset.StandardCharsets;
import java.util.List;
import org.dcadmm.problems.io.DataSet.Options;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What surrounds a table, and what is missing from it. In the samples a tilde ends a line. */
class NotesAndGapsTest extends WithFiles {
  private static final Options ALL = Options.defaults();
  private static final Options SKIP = ALL.withSkipIncomplete(true);
  private static final String ROWS = "1.5,2,p,7~3,4,q,8~5,6,p,9~7,8,q,1";

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Site,Hill~Place,52.1,5.3~Crops,oats,rye,barley,wheat,spelt~~a,b,w,y~ROWS",
        "Crops,oats,rye,barley,wheat,spelt~Site,Hill~Season,2021~a,b,w,y~ROWS",
        "Crops,oats,rye,barley,wheat,spelt~a,b,w,y~ROWS",
        "Place,52.1,5.3,120~Site,Hill~a,b,w,y~ROWS",
        "Range,1,2,3,4,5,6~~a,b,w,y~ROWS",
        "Site,Hill,Season,spring~~a,b,w,y~ROWS",
        "Site,Hill,,~Place,52.1,5.3,~,,,~a,b,w,y~ROWS",
        "g,1~h,2~i,3~j,4~k,5~l,6~m,7~n,8~o,9~r,1~~a,b,w,y~ROWS",
        "[Header]~Gain,2~[Data]~a,b,w,y~ROWS",
        "a,b,w,y~mm,kg,,t~ROWS",
        "a,b,w,y~mm,kg,,~ROWS",
        "a,b,w,y~~mm,kg,-,t/ha~ROWS",
        "a,b,w,y~How much rain?,How much feed?,Which soil?,What yield?~ROWS",
        "a,b,w,y~Rain?,Feed?,Soil?,Yield?~{\"i\":\"a\"},{\"i\":\"b\"},{\"i\":\"c\"},{\"i\":\"d\"}~ROWS",
        "Inputs,,w,y~a,b,,~ROWS",
        "Inputs,,Outputs,~a,b,w,y~ROWS",
        "a,Plot,,y~,b,w,~ROWS",
        "a,b,w,y~ROWS~~Source: our records",
        "a,b,w,y~ROWS~Source: our records",
        "a,b,w,y~ROWS~,,,~Notes,,,~\"1) Provisional, for now\",,,~Exported,2024,,",
        "a,b,w,y~ROWS~~Source: farm, lab, office, barn, and others, 2021~~End",
        "a,b,w,y~ROWS~~Source: farm, lab, office, barn",
        "a,b,w,y~ROWS~(4 rows)",
        "a,b,w,y~1.5,2,p,7~3,4,q,8~a,b,w,y~5,6,p,9~\"A\",b,w,y~7,8,q,1",
        "Export of May~a,b,w,y~1.5,2,p,7~3,4,q,8~~Export of June~\ufeffa,b,w,y~5,6,p,9~7,8,q,1",
        "a,b,w,y~mm,kg,-,t/ha~1.5,2,p,7~3,4,q,8~a,b,w,y~mm,kg,-,t/ha~5,6,p,9~7,8,q,1",
        "a,b,w,y~1.5,2,p,7,check this~3,4,q,8~5,6,p,9,,12~7,8,q,1",
        "a,b,w,y,,~1.5,2,p,7,,~3,4,q,8,12,~5,6,p,9,mean,4~7,8,q,1,,",
        "a,b,w,y,~1.5,2,p,7,wet~3,4,q,8,dry~5,6,p,9,wet~7,8,q,1,",
        "a,b,w,y,,Read me~1.5,2,p,7,,First~3,4,q,8,,~5,6,p,9,,~7,8,q,1,,"
      })
  void whatSurroundsATableIsNoData(String text) {
    DataSet data = read(text, ALL);
    assertThat(data.names()).containsExactly("a", "b", "w=q");
    assertThat(cells(data.features())).containsExactly(1.5, 2, 0, 3, 4, 1, 5, 6, 0, 7, 8, 1);
    assertThat(data.labels()).containsExactly(7, 8, 9, 1);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          a,b,w,y~ROWS~~North site~ROWS     | 'North site'
          a,b,w,y~ROWS~b,a,w,y~ROWS         | another order
          a,b,w,y~ROWS~~c,d,v,z~ROWS        | 'c'
          a,b,w,y~ROWS~~1O,2,p,3            | '1O'
          a,b,w,y~ROWS~~9,2                 | 2 of 4
          a,b,w,y~ROWS~1,2,p,3,5            | 5 fields
          a,b,w,y~ROWS~1,2,Roy, A.,3        | 5 fields
          a,y,w~1,2,p~3,4,p~5,6,Roy, A.     | 4 fields
          a,b,w,y~#NV,2,p,3~ROWS            | '#NV'
          a,b,w,y~ROWS~#WERT!,2,p,3         | '#WERT!'
          a,b,w,y~ROWS~1,none,p,3           | write 0
          a,b,w,y~ROWS~1,2,.,3              | missing
          """)
  void whatCouldBeDataIsRefused(String text, String word) {
    assertRefused(() -> read(text, ALL), word);
  }

  @Test
  void theNamesThatAreAskedForChooseTheHeader() {
    String text = "Q1,Q2,Q3,Q4~Rain,Feed,Soil,Yield~ROWS";
    assertThat(read(text, ALL.withLabel("q4")).names()).startsWith("Q1");
    assertThat(read(text, ALL.withLabel("Yield")).names()).startsWith("Rain");
    assertThat(read("Before,,After,,y~lo,hi,lo,hi,~1,2,3,4,5~6,7,8,9,1", ALL).names())
        .containsExactly("Before lo", "Before hi", "After lo", "After hi");
    assertThat(read("2015,2016,2017~1,2,3~2015,2016,2017~4,5,6~7,8,9~1,1,2", ALL).labels())
        .containsExactly(3, 6, 9, 2);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "#NV", "#N/A", "#N/D", "#N/B", "#Н/Д", "#WERT!", "#ЗНАЧ!", "#¡DIV/0!", "#¿NOMBRE?",
        "#NOM?", "#PUUTTUU!", "#HIÁNYZIK", "#YOK", "Err:502", ".", ".a", ".Z", "._"
      })
  void aWordForNoValueIsMissingInEveryColumn(String word) {
    String gaps = "X,2,p,3~1,X,p,3~1,2,X,3~1,2,p,X".replace("X", word);
    for (String text : List.of(gaps + "~ROWS", "ROWS~" + gaps)) {
      DataSet data = read("a,b,w,y~" + text, SKIP);
      assertThat(data.skippedRows()).isEqualTo(4);
      assertThat(data.names()).containsExactly("a", "b", "w=q");
      assertThat(data.labels()).containsExactly(7, 8, 9, 1);
    }
  }

  @Test
  void naIsACategoryOnlyWhereQuotationMarksSaySo() {
    String fromR = "\"w\",\"y\"~\"NA\",1~NA,2~\"EU\",3~\"NA\",4~\"EU\",NA~\"EU\",6";
    assertThat(read(fromR, SKIP).names()).containsExactly("w=NA");
    assertThat(read(fromR, SKIP).labels()).containsExactly(1, 3, 4, 6);
    String allQuoted = "w,y~\"NA\",\"1\"~\"EU\",\"3\"~\"EU\",\"4\"~\"AP\",\"5\"";
    assertThat(read(allQuoted, SKIP).labels()).containsExactly(3, 4, 5);
    String naQuoted = "w,y~\"NA\",1~\"EU\",3~\"EU\",4~\"AP\",5~\"AP\",\"NA\"";
    assertThat(read(naQuoted, SKIP).labels()).containsExactly(3, 4, 5);
  }

  @Test
  void everyWordThatCostsARowIsNamed() {
    assertRefused(
        () -> read("a,b,y~NA,none,1~NA,2,3~1,,4~1,2,?", SKIP),
        "'NA' in 2",
        "'none' in 1",
        "an empty cell in 1",
        "'?' in 1");
  }

  @Test
  void durationsCountInDays() {
    String text = "t,y~6:00:00,1~132:00:00,2~1 days 12:00:00,3~-0:45:00,4";
    assertThat(cells(read(text, ALL).features())).containsExactly(0.25, 5.5, 1.5, -0.03125);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          m.nl       | g3 1 1 0~ 2 1 1 0 0              | AMPL
          m.txt      | g3 1 1 0 # problem m~ 2 1 1 0 0  | AMPL
          m.gms      | Set i /a,b/;                     | GAMS
          m.txt      | Variables x;~Equations e;        | GAMS
          m.mod      | set I;                           | AMPL
          m.lp       | max: 3x + 2y;~c1: x + y <= 4;    | lp_solve
          m.mat      | MATLAB 5.0 MAT-file              | MATLAB
          m.csv      | <stata_dta><header>              | Stata
          m.data     | @relation iris                   | ARFF
          m.xls      | <html><table>                    | web page
          """)
  void aForeignFormatIsNamed(String name, String text, String word) {
    var file = file(name, text.replace('~', '\n'));
    assertRefused(
        () -> {
          if (Format.detect(file) == Format.MPS) {
            QuadraticProgram.read(file);
          }
          DataSet.read(file);
        },
        word);
  }

  @Test
  void aTableIsNotTakenForAForeignFormat() {
    for (String name : List.of("t.mat", "t.xls", "t.txt")) {
      assertThat(DataSet.read(file(name, "max var\n1 2\n3 4\n")).labels()).containsExactly(2, 4);
    }
    assertRefused(() -> Format.detect(file("old.mat", new byte[] {0, 0, 0, 0, 2, 0})), "MATLAB");
  }

  private static DataSet read(String text, Options options) {
    byte[] bytes = text.replace("ROWS", ROWS).replace('~', '\n').getBytes(StandardCharsets.UTF_8);
    return DataSet.parse("table", bytes, options);
  }
}
