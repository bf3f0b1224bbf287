package org.dcadmm.fuzz;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/** Packs a sheet's rows into a workbook, since a mutated archive would only fail its checksums. */
final class Workbooks {
  private static final String TYPES =
      "application/vnd.openxmlformats-officedocument.spreadsheetml.";
  private static final Map<String, String> PARTS =
      Map.of(
          "[Content_Types].xml",
          "<Types><Override PartName='/xl/workbook.xml' ContentType='"
              + TYPES
              + "sheet.main+xml'/>"
              + "<Override PartName='/xl/styles.xml' ContentType='"
              + TYPES
              + "styles+xml'/></Types>",
          "xl/workbook.xml",
          "<workbook xmlns:r='http://schemas.openxmlformats.org/officeDocument/2006/relationships'><sheets><sheet name='s' sheetId='1' r:id='s'/></sheets></workbook>",
          "xl/_rels/workbook.xml.rels",
          "<Relationships><Relationship Id='s' Target='worksheets/sheet1.xml'/></Relationships>",
          "xl/styles.xml",
          "<styleSheet><cellXfs><xf numFmtId='0'/><xf numFmtId='22'/></cellXfs></styleSheet>");

  private Workbooks() {}

  static Path pack(byte[] sheet, Path file) {
    try {
      Files.deleteIfExists(file);
      try (var zip = new ZipOutputStream(Files.newOutputStream(file))) {
        for (Map.Entry<String, String> part : PARTS.entrySet()) {
          zip.putNextEntry(new ZipEntry(part.getKey()));
          zip.write(part.getValue().getBytes(StandardCharsets.UTF_8));
        }
        zip.putNextEntry(new ZipEntry("xl/worksheets/sheet1.xml"));
        zip.write(sheet);
      }
      return file;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
