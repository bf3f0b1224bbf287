package org.dcadmm.cli.output;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.lang.reflect.Proxy;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.dcadmm.core.Agent;
import org.dcadmm.core.Problem;
import org.dcadmm.core.Progress;
import org.dcadmm.core.WarmStart;
import org.dcadmm.io.internal.input.WarmStartFile;
import org.dcadmm.io.internal.output.AtomicFile;
import org.dcadmm.io.internal.output.Json;
import org.dcadmm.io.internal.output.Text;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OutputTest {
  @Test
  void aWarmStartComesBackBitForBit(@TempDir Path folder) throws IOException {
    double[] any =
        DoubleStream.concat(
                DoubleStream.of(-0.0, Double.MIN_VALUE, Double.MAX_VALUE, 0.1 + 0.2),
                new SplittableRandom(1)
                    .longs(5000)
                    .mapToDouble(Double::longBitsToDouble)
                    .filter(Double::isFinite))
            .toArray();
    Json state =
        new Json()
            .put("x", any)
            .put("common", Map.of("metric", any))
            .put("agents", Map.of("Köln \"1\"", Map.of("dual", any)));
    Path file = folder.resolve("result.json");
    try (AtomicFile saved = AtomicFile.open(file)) {
      new Json().put("warmStart", state).writeTo(saved.writer());
      assertThat(file).doesNotExist();
      saved.commit();
    }
    WarmStart read = WarmStartFile.read(file, Problem.of(any.length, Agent.named("a")));
    for (double[] back :
        List.of(
            read.x(), read.common().get("metric"), read.agents().get("Köln \"1\"").get("dual"))) {
      assertThat(Arrays.equals(back, any)).isTrue();
    }
  }

  @Test
  void jsonHasNullForWhatIsNotFinite() throws IOException {
    StringWriter out = new StringWriter();
    new Json()
        .put("a", Double.NaN)
        .put("b", new double[] {1, Double.NEGATIVE_INFINITY})
        .writeTo(out);
    assertThat(out.toString().replaceAll("\\s", "")).isEqualTo("{\"a\":null,\"b\":[1.0,null]}");
  }

  @ParameterizedTest
  @CsvSource({
    "0,0",
    "-0.0,0",
    "2249.99999,2250",
    "0.000123456789,0.000123457",
    "1.5e-7,1.5e-7",
    "-3e12,-3e12",
    "NaN,-"
  })
  void numbersAreShortForPeople(double value, String shown) {
    assertThat(Text.number(value, 6)).isEqualTo(shown);
  }

  @Test
  void theLiveLineSeldomAsksForTheObjectiveAndIsWipedAtTheEnd() {
    StringWriter terminal = new StringWriter();
    AtomicInteger passes = new AtomicInteger();
    try (ProgressLine line = new ProgressLine(new PrintWriter(terminal), cost -> -cost)) {
      IntStream.rangeClosed(1, 1024).forEach(k -> line.accept(progress(k, k / 1024.0, passes)));
    }
    assertThat(passes).hasValue(4);
    assertThat(terminal.toString())
        .contains("iter 512  obj -7")
        .doesNotContain("\n")
        .matches("(?s).*\r +\r");
  }

  private static Progress progress(int iteration, double seconds, AtomicInteger passes) {
    return (Progress)
        Proxy.newProxyInstance(
            Progress.class.getClassLoader(),
            new Class<?>[] {Progress.class},
            (proxy, method, arguments) ->
                switch (method.getName()) {
                  case "iteration" -> iteration;
                  case "rounds" -> 3L * iteration;
                  case "objective" -> {
                    passes.incrementAndGet();
                    yield 7.0;
                  }
                  default -> seconds;
                });
  }
}
