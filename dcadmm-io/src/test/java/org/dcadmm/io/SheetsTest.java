package org.dcadmm.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.dcadmm.io.internal.input.Tables;
import org.dcadmm.io.internal.workbook.Workbook;
import org.dcadmm.problems.io.DataSet;
import org.dcadmm.problems.io.Format;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The workbooks here keep their parts under unusual names, with backslashes. */
class SheetsTest {
  private static final String STALE = "<calcPr fullCalcOnLoad='1'/>";

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          <c s='1'><v>1.25</v></c>                              | 1.25
          <c s='2'><v>0.5</v></c>                               | 0.5
          <c s='3'><v>0.75</v></c>                              | 0.75
          <c s='4'><v>25570.5</v></c>                           | 1970-01-02T12:00
          <c s='5'><v>3</v></c>                                 | 3
          <c t='d'><v>2021-03-29</v></c>                        | "2021-03-29"
          <c t='d'><v>2021-03-29T02:00:00.0000000000+02:00</v></c> | "2021-03-29"
          <c t='d'><v>18:00:00</v></c>                          | 0.75
          <c t='d' s='1'><v>PT36H</v></c>                       | 1.5
          <c t='d' s='1'><v>1900-01-01T12:00:00</v></c>         | 1.5
          <c t='e'><f>1/0</f><v>#DIV/0!</v></c>                 | "#DIV/0!"
          <c t='s'><v>0</v></c>                                 | "a b"
          <c t='inlineStr'><is><t>NA</t></is></c>               | NA
          <c t='str'><f>A</f><v/></c><c><v>1</v></c>            | ,1
          <c><f>A</f><v/></c>                                   | #UNCALCULATED!
          <c><f t='shared' si='0'/><v>0</v></c>                 | 0
          """)
  void aCellHasItsValue(String cells, String text) throws IOException {
    assertThat(text(workbook("<row>" + cells + "</row>", "", ""))).isEqualTo(text + "\n");
  }

  @Test
  void aMergedCellHoldsForEachOfItsRows() throws IOException {
    Path file =
        workbook(
            row("Inputs", "", "y")
                + row("w", "a")
                + row("p", "1", "2")
                + row("", "3", "4")
                + row("q", "5", "")
                + row("", "7", "8")
                + row("q", "9", "1"),
            "A1:B1 C1:C2 A3:A4 A5:A6 B5:C5",
            "");
    DataSet data =
        Tables.read(file, Format.CSV, DataSet.Options.defaults().withSkipIncomplete(true));
    assertThat(data.names()).containsExactly("w=q", "a");
    assertThat(data.features().values()).containsExactly(0, 1, 0, 3, 1, 7, 1, 9);
    assertThatThrownBy(() -> read(file)).hasMessageContainingAll("line 5", "MERGED");
  }

  @Test
  void placeholdersAreNoData() throws IOException {
    String rows = row("a", "b", "y") + row("1", "=0", "=2") + row("3", "=0", "=0");
    assertThat(read(workbook(rows, "", "")).labels()).containsExactly(2, 0);
    Path stale = workbook(rows, "", STALE);
    DataSet.Options skip = DataSet.Options.defaults().withSkipIncomplete(true);
    assertThatThrownBy(() -> Tables.read(stale, Format.CSV, skip))
        .hasMessageContainingAll("line 2", "'b'", "never calculated");
    assertThat(Tables.read(stale, Format.CSV, skip.withDrop(List.of("b"))).labels())
        .containsExactly(2, 0);
    String total = row("a", "y") + row("1", "2") + row("3", "4") + row("Total", "=0");
    assertThat(read(workbook(total, "", STALE)).labels()).containsExactly(2, 4);
  }

  private static DataSet read(Path file) {
    return Tables.read(file, Workbook.formatOf(file), DataSet.Options.defaults());
  }

  private static String text(Path file) {
    return Workbook.read(
        file, Optional.empty(), (name, bytes) -> new String(bytes, StandardCharsets.UTF_8));
  }

  /** A cell such as =2 is a formula with that saved value. */
  private static String row(String... cells) {
    var row = new StringBuilder("<row>");
    for (String cell : cells) {
      row.append(
          cell.matches("=?\\d+")
              ? "<c>"
                  + (cell.startsWith("=") ? "<f>A</f>" : "")
                  + "<v>"
                  + cell.replace("=", "")
                  + "</v></c>"
              : "<c t='inlineStr'><is><t>" + cell + "</t></is></c>");
    }
    return row + "</row>";
  }

  private Path workbook(String rows, String merged, String settings) throws IOException {
    String link = "<Relationship Id='%s' Type='http://purl.oclc.org/ooxml/%s' Target='%s'/>";
    Map<String, String> parts =
        Map.of(
            "[Content_Types].xml",
            "<Types/>",
            "_rels\\.rels",
            "<Relationships>"
                + link.formatted("a", "officeDocument", "/book/main.xml")
                + "</Relationships>",
            "Book\\Main.xml",
            "\ufeff<x:workbook xmlns:x='x' xmlns:r='r'><x:sheet name='s' r:id='a'/>"
                + settings
                + "</x:workbook>",
            "Book\\_rels\\Main.xml.rels",
            "<Relationships>"
                + link.formatted("a", "worksheet", "../my%20data.xml")
                + link.formatted("b", "styles", "looks.xml")
                + link.formatted("c", "sharedStrings", "/words.xml")
                + "</Relationships>",
            "Book\\looks.xml",
            "<styleSheet><numFmt numFmtId='164' formatCode='[HH]:MM'/><numFmt numFmtId='165' formatCode='[Red]0 \"days\"'/>"
                + "<cellXfs><xf/><xf numFmtId='164'/><xf numFmtId='46'/><xf numFmtId='20'/><xf numFmtId='22'/><xf numFmtId='165'/></cellXfs></styleSheet>",
            "words.xml",
            "<sst><si><r><t>a_x000D_</t></r><r><t>b</t></r><rPh><t>c</t></rPh></si></sst>",
            "my data.xml",
            "<worksheet><sheetData>"
                + rows
                + "</sheetData>"
                + merged.replaceAll("\\S+", "<mergeCell ref='$0'/>")
                + "</worksheet>");
    Path file = Files.createTempFile(folder, "book", ".xlsx");
    try (var zip = new ZipOutputStream(Files.newOutputStream(file))) {
      for (Map.Entry<String, String> part : parts.entrySet()) {
        zip.putNextEntry(new ZipEntry(part.getKey()));
        zip.write(part.getValue().getBytes(StandardCharsets.UTF_8));
      }
    }
    return file;
  }
}
