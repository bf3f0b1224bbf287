package org.dcadmm.io.internal.input;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadFeature;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.io.internal.document.Documents;
import org.dcadmm.io.internal.output.ResultJson;
import org.dcadmm.io.internal.output.Text;
import org.dcadmm.problems.internal.readers.OptionNames;
import org.dcadmm.problems.internal.readers.ReaderAccess;
import org.dcadmm.problems.internal.readers.ReaderAccess.Column;
import org.dcadmm.problems.io.DataSet;
import org.dcadmm.problems.io.LinearModel;
import org.dcadmm.problems.io.Loss;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** The model and coefficients in the JSON result of a fit. */
public final class FitFile {
  private static final String WAY_OUT =
      OptionNames.explained(" Give a file that 'solve --out' wrote for a data set.");
  private static final Set<String> NEEDED =
      Set.of("version", "status", "x", "names", "settings", "warnings");

  private final Path file;
  private final Map<?, ?> settings;
  private final double[] x;
  private final List<String> names;
  private final LinearModel model;

  private FitFile(Path file, Map<?, ?> result) {
    this.file = file;
    double version = get(result, "version", Double.class).orElse(1.0);
    if (version > ResultJson.VERSION) {
      throw new InvalidInputException(
          file + ": " + Documents.tooNew("result", Text.number(version, 9), ResultJson.VERSION));
    }
    settings = map(result, "settings");
    String word = get(settings, "loss", String.class).orElse("");
    Loss loss =
        Arrays.stream(Loss.values())
            .filter(known -> Text.word(known).equals(word))
            .findFirst()
            .orElseThrow(() -> refusal("It is not the result of a fit: it names no known loss."));
    if (!get(result, "status", String.class).orElse("").equals("solved")) {
      throw new InvalidInputException(
          file + ": Its status is not 'solved', so its x is no fit. Solve the problem to the end.");
    }
    x = list(result, "x", Double.class).stream().mapToDouble(Double::doubleValue).toArray();
    names = list(result, "names", String.class);
    if (x.length == 0 || names.size() != x.length) {
      throw refusal("It does not have one name for each entry of 'x'.");
    }
    boolean intercept = get(settings, "intercept", Boolean.class).orElse(false);
    List<String> features = new ArrayList<>(names.subList(0, x.length - (intercept ? 1 : 0)));
    DataSet.Fit fit =
        DataSet.Fit.of(loss)
            .withIntercept(intercept)
            .withL1(get(settings, "l1", Double.class).orElse(0.0))
            .withL2(get(settings, "l2", Double.class).orElse(0.0))
            .withRobust(get(settings, "robust", Boolean.class).orElse(false));
    model =
        settings.containsKey("formula")
            ? withFormula(features, fit)
            : withoutFormula(features, fit);
    for (String warning : list(result, "warnings", String.class)) {
      LoggerFactory.getLogger(FitFile.class).warn("{}: {}", file, Text.printable(warning));
    }
  }

  private LinearModel withoutFormula(List<String> features, DataSet.Fit fit) {
    boolean keepsReference = !fit.intercept() && removeReference(features);
    return ReaderAccess.get()
        .model(
            columns(features),
            keepsReference,
            list(settings, "classes", String.class),
            fit,
            get(settings, "offset", String.class));
  }

  private LinearModel withFormula(List<String> features, DataSet.Fit fit) {
    String formula = get(settings, "formula", String.class).orElseThrow();
    LinearModel stored =
        ReaderAccess.get()
            .model(
                formula,
                name ->
                    new Column(
                        name,
                        list(map(settings, "categories"), name, String.class),
                        get(map(settings, "units"), name, String.class).orElse("")),
                list(settings, "classes", String.class),
                fit);
    if (!ReaderAccess.get().featureNames(stored).equals(features)) {
      throw refusal("Its 'formula' does not match its 'names'.");
    }
    return stored;
  }

  /** Reads a result, and passes over its state, which can be large. */
  public static FitFile read(Path file) {
    JsonFactory factory =
        JsonFactory.builder().enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION).build();
    try (JsonParser parser = factory.createParser(Pipes.read(file, WarmStartFile::text))) {
      return new FitFile(
          file, parser.nextToken() == JsonToken.START_OBJECT ? object(parser, true) : Map.of());
    } catch (JsonProcessingException e) {
      throw new InvalidInputException(
          file + ": This is not valid JSON: " + Documents.reason(e) + "." + WAY_OUT, e);
    } catch (IOException e) {
      throw new InvalidInputException(file + " cannot be read: " + e.getMessage() + ".", e);
    }
  }

  /** Returns the model. */
  public LinearModel model() {
    return model;
  }

  /** Returns the coefficients, which nobody may change. */
  public double[] x() {
    return x;
  }

  /** Adds how the fitted table's columns were used, which finds the features without a header. */
  public DataSet.Options withColumnRoles(DataSet.Options given) {
    DataSet.Options plain = given.withDrop(list(settings, "drop", String.class));
    DataSet.Options labelled =
        get(settings, "label", String.class).map(plain::withLabel).orElse(plain);
    return get(settings, "weights", String.class).map(labelled::withWeights).orElse(labelled);
  }

  /** Returns a name for each coefficient. */
  public List<String> names() {
    return names;
  }

  /**
   * Removes the indicator of the first category's first level, if there is one. Fits stored before
   * 0.3.0 lack it even without an intercept.
   */
  private boolean removeReference(List<String> features) {
    Map<?, ?> categories = map(settings, "categories");
    int first = features.size();
    String reference = "";
    for (Object name : categories.keySet()) {
      List<String> levels = list(categories, name.toString(), String.class);
      int place = levels.size() > 1 ? features.indexOf(name + "=" + levels.get(1)) : -1;
      if (place >= 0 && place < first) {
        first = place;
        reference = name + "=" + levels.get(0);
      }
    }
    boolean found =
        first > 0 && first < features.size() && features.get(first - 1).equals(reference);
    if (found) {
      features.remove(first - 1);
    }
    return found;
  }

  /** Takes each run of indicators among the names for the category that they come from. */
  private List<Column> columns(List<String> names) {
    Map<?, ?> categories = map(settings, "categories");
    Map<?, ?> units = map(settings, "units");
    List<Column> columns = new ArrayList<>();
    List<Column> withoutIndicator = new ArrayList<>();
    Map<String, Column> byFirstIndicator = new HashMap<>();
    for (Object name : categories.keySet()) {
      var category =
          new Column(name.toString(), list(categories, name.toString(), String.class), "");
      if (category.levels().size() > 1) {
        byFirstIndicator.put(indicators(category).get(0), category);
      } else if (!category.levels().isEmpty()) {
        withoutIndicator.add(category);
      }
    }
    for (int j = 0; j < names.size(); ) {
      String name = names.get(j);
      Column category = byFirstIndicator.remove(name);
      List<String> run = category == null ? List.of(name) : indicators(category);
      if (!run.equals(names.subList(j, Math.min(names.size(), j + run.size())))) {
        throw refusal("Its 'categories' do not match its 'names'.");
      }
      columns.add(
          category != null
              ? category
              : new Column(name, List.of(), get(units, name, String.class).orElse("")));
      j += run.size();
    }
    columns.addAll(withoutIndicator);
    return columns;
  }

  private static List<String> indicators(Column category) {
    return category.levels().stream().skip(1).map(level -> category.name() + "=" + level).toList();
  }

  private <T> Optional<T> get(Map<?, ?> object, String key, Class<T> type) {
    return Optional.ofNullable(object.get(key)).map(value -> cast(value, key, type));
  }

  private Map<?, ?> map(Map<?, ?> object, String key) {
    return object.containsKey(key) ? cast(object.get(key), key, Map.class) : Map.of();
  }

  private <T> List<T> list(Map<?, ?> object, String key, Class<T> type) {
    List<?> items = object.containsKey(key) ? cast(object.get(key), key, List.class) : List.of();
    return items.stream().map(item -> cast(item, key, type)).toList();
  }

  private <T> T cast(@Nullable Object value, String key, Class<T> type) {
    if (value == null || !type.isInstance(value)) {
      throw refusal("Its '" + Text.printable(key) + "' holds the wrong kind of value.");
    }
    return type.cast(value);
  }

  private InvalidInputException refusal(String fault) {
    return new InvalidInputException(file + ": " + fault + WAY_OUT);
  }

  private static Map<String, Object> object(JsonParser parser, boolean top) throws IOException {
    Map<String, Object> members = new LinkedHashMap<>();
    while (parser.nextToken() == JsonToken.FIELD_NAME) {
      String key = parser.currentName();
      if (parser.nextToken() == JsonToken.VALUE_NULL || (top && !NEEDED.contains(key))) {
        parser.skipChildren();
      } else {
        members.put(key, value(parser));
      }
    }
    return members;
  }

  /** The parser limits the depth. A null in a list is a number that JSON could not hold. */
  private static Object value(JsonParser parser) throws IOException {
    if (parser.currentToken() == JsonToken.START_ARRAY) {
      List<Object> items = new ArrayList<>();
      while (parser.nextToken() != JsonToken.END_ARRAY) {
        items.add(value(parser));
      }
      return items;
    }
    return switch (parser.currentToken()) {
      case START_OBJECT -> object(parser, false);
      case VALUE_STRING -> parser.getText();
      case VALUE_TRUE, VALUE_FALSE -> parser.getBooleanValue();
      case VALUE_NULL -> Double.NaN;
      default -> parser.getDoubleValue();
    };
  }
}
