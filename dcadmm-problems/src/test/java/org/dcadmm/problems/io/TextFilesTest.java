package org.dcadmm.problems.io;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TextFilesTest extends WithFiles {
  private static final String MARK = Character.toString(0xfeff);

  @ParameterizedTest
  @CsvSource({
    "UTF-8,false",
    "UTF-8,true",
    "UTF-16LE,false",
    "UTF-16LE,true",
    "UTF-16BE,false",
    "UTF-16BE,true",
    "UTF-32LE,true",
    "UTF-32BE,true",
    "windows-1252,false"
  })
  void everyEncodingAndLineEndGivesTheSameText(String encoding, boolean marked) throws IOException {
    // Lines of odd length put a CRLF across the end of some buffer.
    String text = "größe in €\n\n" + "1\n".repeat(70_000) + "x".repeat(150_000) + "\nlast";
    for (String end : List.of("\n", "\r\n", "\r")) {
      byte[] bytes =
          ((marked ? MARK : "") + text.replace("\n", end)).getBytes(Charset.forName(encoding));
      assertThat(TextFiles.read(file("a", bytes))).isEqualTo(text + "\n");
      assertThat(TextFiles.read(file("a", gzipped(bytes)))).isEqualTo(text + "\n");
    }
  }

  @Test
  void whatIsNotTextIsRefused() throws IOException {
    byte[] whole = gzipped("1,2\n".repeat(1000).getBytes(StandardCharsets.UTF_8));
    assertRefused(
        () -> DataSet.read(file("cut.csv.gz", Arrays.copyOf(whole, whole.length - 12))),
        "cut.csv.gz",
        "cut short");
    assertRefused(() -> TextFiles.read(file("a.xlsx", "PK\003\004")), "spreadsheet");
    assertRefused(
        () -> TextFiles.read(file("a", "some text\nand then \0 more")), "line 2", "zero byte");
    assertRefused(() -> TextFiles.read(folder), "folder");
    assertRefused(() -> TextFiles.read(folder.resolve("absent")), "does not exist");
  }

  @Test
  void aSmallFileCannotExpandWithoutLimit() throws IOException {
    Path endless = repeatedGzip("x".repeat(1 << 20), 70);
    assertRefused(() -> TextFiles.read(endless), "line 1", "limit of 64 MB");
    Path huge = repeatedGzip(" ".repeat((1 << 20) - 1) + "\n", 300);
    assertRefused(() -> DataSet.read(huge, Format.LIBSVM, DataSet.Options.defaults()), "500 times");
  }

  @Test
  void formatsAreKnownByNameOrContent() {
    assertThat(Format.detect(Path.of("A.QPS.GZ"))).isEqualTo(Format.MPS);
    assertThat(Format.named("Matrix-Market")).isEqualTo(Format.MATRIX_MARKET);
    assertRefused(() -> Format.named("xls"), "libsvm, csv");
    Map.of(
            "# made up\n+1 qid:3 1:0.5 7:1\n", Format.LIBSVM,
            "2020-01-01 10:30,1,2\n", Format.CSV,
            "* note\nNAME\nrows\n N c\n", Format.MPS,
            "% note\nfunction mpc = a\n", Format.MATPOWER,
            "%%MatrixMarket matrix array real general\n", Format.MATRIX_MARKET,
            "version: 1\nvariables: 2\n", Format.PROBLEM,
            "strict digraph g\n{ a -> b }", Format.DOT,
            "Creator \"x\"\ngraph\n[\n", Format.GML,
            "<?xml?>\n<graphml>", Format.GRAPHML)
        .forEach(
            (text, format) ->
                assertThat(Format.detect(file("a.txt", text))).as(text).isEqualTo(format));
  }

  private Path repeatedGzip(String part, int times) throws IOException {
    byte[] member = gzipped(part.getBytes(StandardCharsets.UTF_8));
    var all = new ByteArrayOutputStream();
    IntStream.range(0, times).forEach(k -> all.writeBytes(member));
    return file(times + ".gz", all.toByteArray());
  }

  private static byte[] gzipped(byte[] bytes) throws IOException {
    var packed = new ByteArrayOutputStream();
    try (var out = new GZIPOutputStream(packed)) {
      out.write(bytes);
    }
    return packed.toByteArray();
  }
}
