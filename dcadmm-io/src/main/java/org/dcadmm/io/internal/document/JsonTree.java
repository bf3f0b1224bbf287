package org.dcadmm.io.internal.document;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;

/** Builds the tree from JSON, allowing what has one reading: comments, last commas, Infinity. */
final class JsonTree {
  private final JsonParser parser;
  private final Budget budget;

  private JsonTree(JsonParser parser, Budget budget) {
    this.parser = parser;
    this.budget = budget;
  }

  static Node read(String text, Budget budget) {
    JsonFactory factory =
        JsonFactory.builder()
            .enable(JsonReadFeature.ALLOW_JAVA_COMMENTS, JsonReadFeature.ALLOW_YAML_COMMENTS)
            .enable(JsonReadFeature.ALLOW_TRAILING_COMMA, JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
            .enable(
                JsonReadFeature.ALLOW_LEADING_PLUS_SIGN_FOR_NUMBERS,
                JsonReadFeature.ALLOW_LEADING_DECIMAL_POINT_FOR_NUMBERS)
            .build();
    try (JsonParser parser = factory.createParser(text)) {
      return new JsonTree(parser, budget).document();
    } catch (JsonProcessingException e) {
      throw budget.error(
          e.getLocation() == null ? 1 : e.getLocation().getLineNr(),
          "This is not valid JSON: "
              + Documents.reason(e)
              + ". Check the commas, quotes and brackets.");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private Node document() throws IOException {
    Node root = parser.nextToken() == null ? new Node.Empty(1) : node(0);
    if (parser.nextToken() != null) {
      throw budget.error(
          line(), "More text follows the end of the JSON. Keep one object to a file.");
    }
    return root;
  }

  private Node node(int depth) throws IOException {
    int line = line();
    budget.requireDepth(depth, line);
    budget.spend(1, line);
    return switch (parser.currentToken()) {
      case START_ARRAY -> new Node.Sequence(line, items(depth));
      case START_OBJECT -> new Node.Mapping(line, entries(depth));
      case VALUE_NULL -> new Node.Empty(line);
      default -> new Node.Scalar(line, parser.getText());
    };
  }

  private List<Node> items(int depth) throws IOException {
    List<Node> items = new ArrayList<>();
    while (parser.nextToken() != JsonToken.END_ARRAY) {
      items.add(node(depth + 1));
    }
    return items;
  }

  private List<Node.Entry> entries(int depth) throws IOException {
    List<Node.Entry> entries = new ArrayList<>();
    while (parser.nextToken() != JsonToken.END_OBJECT) {
      Node.Scalar key = new Node.Scalar(line(), parser.currentName());
      budget.spend(1, key.line());
      parser.nextToken();
      entries.add(new Node.Entry(key, node(depth + 1)));
    }
    return entries;
  }

  private int line() {
    return parser.currentTokenLocation().getLineNr();
  }
}
