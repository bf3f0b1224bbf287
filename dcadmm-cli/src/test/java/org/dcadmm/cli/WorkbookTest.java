package org.dcadmm.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class WorkbookTest {
  private static final String HEADER =
      "<row r='3'><c r='A3' t='s'><v>0</v></c><c r='B3' t='s'><v>1</v></c><c r='C3' t='s'><v>2</v></c></row>";

  /** y = 2·day + 0.125·flag, where serial 25570 is the day after 1970-01-01. */
  private static final String ROWS =
      """
      <row r='4'><c r='A4' s='1'><v>25570</v></c><c r='B4' t='b'><v>1</v></c><c r='C4'><v>2.125</v></c></row>
      <row r='5'><c r='A5' s='1'><v>25571</v></c><c r='B5' t='b'><v>0</v></c><c r='C5'><f>2*2</f><v>4</v></c></row>
      <row r='7'><c r='A7' s='1'><v>25572.5</v></c><c r='B7' t='b'><v>0</v></c><c r='C7'><v>7</v></c></row>
      """;

  @TempDir Path folder;

  @Test
  void datesFlagsAndFormulasHaveTheirValues() throws IOException {
    Run run = Run.of("solve", workbook(HEADER + ROWS, 0), "--json").exits(0);
    assertThat(run.at("names")).isEqualTo(List.of("day", "a, \"flag\""));
    assertThat(run.numbers("x")).containsExactly(new double[] {2, 0.125}, within(1e-3));
  }

  @Test
  void faultsAreRefusedWithTheirSheetAndRow() throws IOException {
    Run.of("solve", workbook(HEADER + ROWS.replace("<v>4</v>", ""), 0))
        .isRefused("sheet 'Data'", "line 5");
    Run.of("solve", workbook(HEADER + ROWS, 0), "--sheet", "other").isRefused("'other'", "'Data'");
    Run.of("solve", workbook(HEADER + "<row", 0)).isRefused("cannot be read as an .xlsx workbook");
  }

  @Test
  void whatWouldFillTheMemoryIsRefused() throws IOException {
    Run.of("solve", workbook(HEADER + ROWS, 513)).isRefused("unpacks to more than the limit");
    Run.of("solve", workbook(HEADER + ROWS.replace("C7", "FXSHRXW7"), 0)).isRefused("column");
  }

  private Path workbook(String rows, int megabytesOfPadding) throws IOException {
    String types = "application/vnd.openxmlformats-officedocument.spreadsheetml.";
    Map<String, String> parts =
        Map.of(
            "[Content_Types].xml",
            "<Types><Override PartName='/xl/workbook.xml' ContentType='"
                + types
                + "sheet.main+xml'/>"
                + "<Override PartName='/xl/styles.xml' ContentType='"
                + types
                + "styles+xml'/>"
                + "<Override PartName='/xl/sharedStrings.xml' ContentType='"
                + types
                + "sharedStrings+xml'/></Types>",
            "xl/workbook.xml",
            "<workbook xmlns:r='http://schemas.openxmlformats.org/officeDocument/2006/relationships'><sheets><sheet name='Data' sheetId='1' r:id='s'/></sheets></workbook>",
            "xl/_rels/workbook.xml.rels",
            "<Relationships><Relationship Id='s' Target='worksheets/sheet1.xml'/></Relationships>",
            "xl/styles.xml",
            "<styleSheet><cellXfs><xf numFmtId='0'/><xf numFmtId='22'/></cellXfs></styleSheet>",
            "xl/sharedStrings.xml",
            "<sst><si><t>day</t></si><si><t>a, \"flag\"</t></si><si><t>y</t></si></sst>",
            "xl/worksheets/sheet1.xml",
            "<worksheet><sheetData>" + rows + "</sheetData></worksheet>");
    Path file = Files.createTempFile(folder, "book", ".xlsx");
    try (var zip = new ZipOutputStream(Files.newOutputStream(file))) {
      zip.setLevel(Deflater.BEST_SPEED);
      for (Map.Entry<String, String> part : parts.entrySet()) {
        zip.putNextEntry(new ZipEntry(part.getKey()));
        zip.write(part.getValue().getBytes(StandardCharsets.UTF_8));
      }
      zip.putNextEntry(new ZipEntry("padding"));
      byte[] megabyte = new byte[1 << 20];
      for (int k = 0; k < megabytesOfPadding; k++) {
        zip.write(megabyte);
      }
    }
    return file;
  }
}
