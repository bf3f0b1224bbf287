package org.dcadmm.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadFeature;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** One run of the command in this process. */
record Run(int exit, String out, String err) {
  static final Path SAMPLES = Path.of("..", "samples");

  static Run of(Object... arguments) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    int exit =
        Main.run(
            new PrintWriter(out),
            new PrintWriter(err),
            Arrays.stream(arguments).map(String::valueOf).toArray(String[]::new));
    return new Run(exit, out.toString(), err.toString());
  }

  static Path write(Path folder, String name, String text) {
    try {
      return Files.writeString(folder.resolve(name), text);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  Run exits(int code) {
    assertThat(exit).as("%s%s", err, out).isEqualTo(code);
    return this;
  }

  /** Asserts exit 2 with one line that has all these words, and nothing on standard output. */
  void isRefused(String... words) {
    exits(2);
    assertThat(out).isEmpty();
    assertThat(err).hasLineCount(1).contains(words).doesNotContainPattern("(p\\.yaml, line ).*\\1");
  }

  /** Follows keys and positions into standard output, which must be strict JSON. */
  Object at(Object... path) {
    JsonFactory factory =
        JsonFactory.builder().enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION).build();
    try (JsonParser parser = factory.createParser(out)) {
      parser.nextToken();
      Object value = value(parser);
      assertThat(parser.nextToken()).isNull();
      for (Object step : path) {
        if (step instanceof Integer position) {
          value = ((List<?>) value).get(position);
        } else {
          assertThat(((Map<?, ?>) value).containsKey(step)).as("%s in %s", step, value).isTrue();
          value = ((Map<?, ?>) value).get(step);
        }
      }
      return value;
    } catch (IOException e) {
      throw new UncheckedIOException(out + err, e);
    }
  }

  double number(Object... path) {
    return (Double) at(path);
  }

  double[] numbers(Object... path) {
    return ((List<?>) at(path)).stream().mapToDouble(Double.class::cast).toArray();
  }

  private static Object value(JsonParser parser) throws IOException {
    if (parser.currentToken() == JsonToken.START_OBJECT) {
      Map<String, Object> members = new LinkedHashMap<>();
      while (parser.nextToken() != JsonToken.END_OBJECT) {
        parser.nextToken();
        members.put(parser.currentName(), value(parser));
      }
      return members;
    }
    if (parser.currentToken() == JsonToken.START_ARRAY) {
      List<Object> items = new ArrayList<>();
      while (parser.nextToken() != JsonToken.END_ARRAY) {
        items.add(value(parser));
      }
      return items;
    }
    return switch (parser.currentToken()) {
      case VALUE_NULL -> null;
      case VALUE_TRUE, VALUE_FALSE -> parser.getBooleanValue();
      case VALUE_STRING -> parser.getText();
      default -> parser.getDoubleValue();
    };
  }
}
