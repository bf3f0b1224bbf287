package org.dcadmm.problems.io;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import org.dcadmm.api.InvalidInputException;
import org.junit.jupiter.api.Test;

/** A damaged file is read or refused with its name; it never raises anything else. */
class DamagedFilesTest extends WithFiles {
  private static final byte[] LIKELY =
      "\n\r\t ,;:\"'#%$*-.e019[]{}=".getBytes(StandardCharsets.US_ASCII);

  @Test
  void tables() {
    String text = "Title\n\"a\",b,y\n1.5,2,p\n# c\n3,4e1,q\n";
    damage(
        text,
        file ->
            DataSet.read(file, Format.CSV, DataSet.Options.defaults())
                .deal(2, DataSet.Fit.of(Loss.SQUARES).withIntercept(true)));
    damage("a;b\n1,5;2\n3;4\n", Matrices::read);
  }

  @Test
  void libsvm() {
    damage(
        "1 qid:1 1:2 3:4 # c\n-1 2:.5\n",
        file -> DataSet.read(file, Format.LIBSVM, DataSet.Options.defaults()));
  }

  @Test
  void matrixMarket() {
    damage(
        "%%MatrixMarket matrix coordinate real symmetric\n2 2 2\n1 1 3\n2 1 4\n", Matrices::read);
  }

  @Test
  void programs() {
    damage(
        "ROWS\n N  c\n L  r 1\nCOLUMNS\n    x         r 1       2\nRHS\n              r 1       1\nBOUNDS\n UP B         x         4\nQUADOBJ\n    x         x         1\nENDATA\n",
        file -> QuadraticProgram.read(file).deal(2));
  }

  @Test
  void grids() {
    damage(
        "baseMVA=1;n={'a'};bus=[1 3 0 0 0 0 1 1 0\n2 1 5 0 0 0 1 1 0];gen=[1 0 0 0 0 1 1 1 9 0];\nbranch=[1 2 0 1 0 9 0 0 0 0 1];gencost=[1 0 0 2 0 0 9 9];",
        file -> PowerGrid.read(file).deal(2));
  }

  private void damage(String text, Consumer<Path> reader) {
    var random = new SplittableRandom(text.length());
    byte[] sound = text.getBytes(StandardCharsets.UTF_8);
    reader.accept(file("sound", sound));
    for (int trial = 0; trial < 400; trial++) {
      byte[] bytes =
          Arrays.copyOf(sound, trial % 8 == 0 ? random.nextInt(1, sound.length) : sound.length);
      for (int k = random.nextInt(1, 5); k > 0; k--) {
        bytes[random.nextInt(bytes.length)] =
            random.nextInt(8) == 0
                ? (byte) random.nextInt()
                : LIKELY[random.nextInt(LIKELY.length)];
      }
      try {
        reader.accept(file("damaged", bytes));
      } catch (RuntimeException e) {
        assertThat(e)
            .as(new String(bytes, StandardCharsets.ISO_8859_1))
            .isInstanceOf(InvalidInputException.class)
            .hasMessageContaining("damaged");
      }
    }
  }
}
