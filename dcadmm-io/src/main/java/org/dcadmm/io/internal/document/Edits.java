package org.dcadmm.io.internal.document;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Makes changed copies of a document's values, and writes a value as JSON. */
public final class Edits {
  private Edits() {}

  /** Reads JSON that is in no file. Its paths start from the folder of {@code place}. */
  public static Field parse(String json, Path place) {
    return new Field(place, List.of(), JsonTree.read(json, new Budget(place)));
  }

  /**
   * Returns a value as a document of its own, whose paths start from the folder of {@code place}.
   */
  public static Field placed(Field value, Path place) {
    return new Field(place, List.of(), value.node);
  }

  /** Returns a mapping with another value under a key, which is matched as a reader would. */
  public static Field with(Field mapping, String key, Field value) {
    return with(mapping, key, value.node);
  }

  public static Field with(Field mapping, String key, List<Field> items) {
    return with(mapping, key, new Node.Sequence(1, items.stream().map(item -> item.node).toList()));
  }

  public static Field with(Field mapping, String key, String text) {
    return with(mapping, key, new Node.Scalar(1, text));
  }

  /** Returns the same value as lists, maps and text. Numbers stay as they were written. */
  public static @Nullable Object plain(Field value) {
    return plain(value.node);
  }

  private static Field with(Field mapping, String key, Node value) {
    if (!(mapping.node instanceof Node.Mapping whole)) {
      throw mapping.unexpected("a mapping");
    }
    List<String> keys = whole.entries().stream().map(entry -> entry.key().text().strip()).toList();
    int at =
        keys.contains(key)
            ? keys.indexOf(key)
            : IntStream.range(0, keys.size())
                .filter(k -> keys.get(k).equalsIgnoreCase(key))
                .findFirst()
                .orElse(-1);
    List<Node.Entry> entries = new ArrayList<>(whole.entries());
    if (at < 0) {
      entries.add(new Node.Entry(new Node.Scalar(whole.line(), key), value));
    } else {
      entries.set(at, new Node.Entry(entries.get(at).key(), value));
    }
    return new Field(mapping.file, List.of(), new Node.Mapping(whole.line(), entries));
  }

  private static @Nullable Object plain(Node node) {
    if (node instanceof Node.Sequence sequence) {
      List<@Nullable Object> items = new ArrayList<>();
      sequence.items().forEach(item -> items.add(plain(item)));
      return items;
    } else if (node instanceof Node.Mapping mapping) {
      Map<String, @Nullable Object> members = new LinkedHashMap<>();
      mapping.entries().forEach(entry -> members.put(entry.key().text(), plain(entry.value())));
      return members;
    }
    return node instanceof Node.Scalar scalar ? scalar.text() : null;
  }
}
