package org.dcadmm.problems.internal.text;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.dcadmm.problems.io.TextFiles;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class NumberScannerTest {
  private final NumberScanner scanner = new NumberScanner();

  @Test
  void agreesWithTheJdkOnRandomDigits() {
    var random = new SplittableRandom(1);
    List<String> texts = new ArrayList<>();
    for (int trial = 0; trial < 50_000; trial++) {
      var digits = new StringBuilder();
      random.ints(random.nextInt(1, 26), 0, 10).forEach(digits::append);
      digits.insert(random.nextInt(digits.length() + 1), '.');
      int reach = trial % 10 == 0 ? 340 : 70;
      texts.add((trial % 2 == 0 ? "-" : "") + digits + "e" + random.nextInt(-reach, reach));
    }
    assertThat(texts.stream().filter(this::isMisread)).isEmpty();
  }

  @Test
  void roundsCorrectlyBesideAndAtHalfway() {
    var random = new SplittableRandom(2);
    List<String> texts =
        new ArrayList<>(
            List.of(
                "9007199254740993",
                "9999999999999999999",
                "1e23",
                "4.9e-324",
                "-0",
                "1e99999999999"));
    for (int trial = 0; trial < 2000; trial++) {
      double value = Math.scalb(random.nextDouble(1, 2), random.nextInt(-150, 150));
      BigDecimal halfway = new BigDecimal(value).add(new BigDecimal(Math.ulp(value) / 2));
      texts.add(halfway.toString());
      for (int digits = 17; digits <= 21; digits++) {
        texts.add(halfway.round(new MathContext(digits, RoundingMode.UP)).toString());
        texts.add(halfway.round(new MathContext(digits, RoundingMode.DOWN)).toString());
      }
    }
    assertThat(texts.stream().filter(this::isMisread)).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "1D+03,1000",
    "−2.5,-2.5",
    "1e−2,0.01",
    "+.5,0.5",
    "5.,5",
    "-.inf,-Infinity",
    "INF,Infinity",
    "１２,12"
  })
  void readsWhatPeopleWrite(String text, double value) {
    assertThat(TextFiles.parseNumber(text)).hasValue(value);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "", "-", ".", "1e", "e5", "1d", "1f", "0x10", "NaN", "1,5", "1 234", "1.2.3", "10²", "5%",
        "--1"
      })
  void refusesTheRest(String text) {
    assertThat(TextFiles.parseNumber(text)).isEmpty();
  }

  private boolean isMisread(String text) {
    return Double.compare(scanner.lenient(text), Double.parseDouble(text)) != 0;
  }
}
