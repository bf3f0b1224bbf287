package org.dcadmm.io.internal.document;

import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.problems.io.TextFiles;

/** A value in a document that knows where it is, and so can be read or refused by name and line. */
public final class Field {
  private static final int LONGEST_QUOTE = 60;

  final Path file;
  private final List<String> path;
  final Node node;

  /** The values of the whole document that have been read as paths, and their files. */
  final Map<Node, Path> files;

  Field(Path file, List<String> path, Node node) {
    this(file, path, node, new IdentityHashMap<>());
  }

  private Field(Path file, List<String> path, Node node, Map<Node, Path> files) {
    this.files = files;
    this.file = file;
    this.path = path;
    this.node = node;
  }

  /** Returns text in quotation marks, cut short if it is long. */
  public static String quoted(String text) {
    return "'"
        + (text.length() > LONGEST_QUOTE ? text.substring(0, LONGEST_QUOTE) + "..." : text)
        + "'";
  }

  /** Returns the same value under another name in messages, such as "agent 'east'". */
  public Field called(String name) {
    return new Field(file, List.of(name), node, files);
  }

  /** Returns whether this is a list. */
  public boolean isList() {
    return node instanceof Node.Sequence;
  }

  /** Returns whether this has keys. */
  public boolean isMapping() {
    return node instanceof Node.Mapping;
  }

  /** Returns whether this is a single number, which may be infinite. */
  public boolean isNumber() {
    return node instanceof Node.Scalar scalar && !Double.isNaN(parse(scalar.text()));
  }

  /** Returns whether this is the given word, in any letter case. */
  public boolean isWord(String word) {
    return node instanceof Node.Scalar scalar && scalar.text().strip().equalsIgnoreCase(word);
  }

  /** Reads one word or number as text. */
  public String text(String wanted) {
    if (node instanceof Node.Scalar scalar && !scalar.text().isBlank()) {
      return scalar.text().strip();
    }
    throw unexpected(wanted);
  }

  /** Reads a number, which may be infinite but is never NaN. */
  public double number() {
    String text = text("a number");
    double value = parse(text);
    if (Double.isNaN(value)) {
      throw error(
          quoted(text)
              + " is not a number. Write a finite one such as 1.5 or 2e-3, with a point for decimals, or .inf for no limit.");
    }
    return value;
  }

  /** Reads a whole number within limits. */
  public int integer(int least, int most) {
    double value = isNumber() ? number() : Double.NaN;
    if (value != Math.rint(value) || value < least || value > most) {
      throw unexpected("a whole number from " + least + " to " + most);
    }
    return (int) value;
  }

  /** Reads a list of numbers. */
  public double[] numbers() {
    return items("a list of numbers").stream().mapToDouble(Field::number).toArray();
  }

  /** Reads a list. */
  public List<Field> items(String wanted) {
    if (node instanceof Node.Sequence sequence) {
      return sequence.items().stream().map(item -> new Field(file, path, item, files)).toList();
    }
    throw unexpected(wanted);
  }

  /** Reads a list of mappings, for which a single mapping may stand. */
  public List<Field> oneOrMore(String wanted) {
    return isMapping() ? List.of(this) : items(wanted);
  }

  /** Reads a mapping, and refuses any key that is repeated or not among the known ones. */
  public Section section(List<String> known) {
    if (node instanceof Node.Mapping mapping) {
      return new Section(this, mapping.entries(), known);
    }
    throw unexpected("a mapping with the keys " + String.join(", ", known));
  }

  /** Reads a mapping whose keys are the user's own names, in order, and refuses a repeated one. */
  public Map<String, Field> entries(String wanted) {
    if (!(node instanceof Node.Mapping mapping)) {
      throw unexpected(wanted);
    }
    Map<String, Field> fields = new LinkedHashMap<>();
    for (Node.Entry entry : mapping.entries()) {
      String key = entry.key().text().strip();
      if (fields.put(key, child(key, entry.value())) != null) {
        throw child("", entry.key()).error(quoted(key) + " was already given. Give it once.");
      }
    }
    return fields;
  }

  /** Looks at one key of a mapping, for keys that decide how the others are read. */
  public Optional<Field> peek(String key) {
    List<Node.Entry> entries = node instanceof Node.Mapping mapping ? mapping.entries() : List.of();
    return entries.stream()
        .filter(entry -> entry.key().text().strip().equalsIgnoreCase(key))
        .filter(entry -> !(entry.value() instanceof Node.Empty))
        .map(entry -> child(key, entry.value()))
        .findFirst();
  }

  /** Reads a path, which is relative to the document. Either kind of slash divides it. */
  public Path path(String wanted) {
    String text = text(wanted);
    try {
      Path path = file.resolveSibling(text.replace('\\', '/'));
      if (!Files.exists(path)) {
        throw error(
            quoted(text)
                + " is not "
                + wanted
                + ": there is no file "
                + path
                + ". Paths start from the problem file's folder.");
      }
      files.put(node, path);
      return path;
    } catch (InvalidPathException e) {
      throw unexpected(wanted);
    }
  }

  /** Runs a step that knows nothing of documents, and lays its refusal at this place. */
  public <T> T blaming(Supplier<T> step) {
    try {
      return step.get();
    } catch (InvalidInputException e) {
      throw new InvalidInputException(place() + ": " + e.getMessage(), e);
    }
  }

  /** Runs a step whose refusal says what it concerns, and adds the file and the line. */
  public <T> T locating(Supplier<T> step) {
    return new Field(file, List.of(), node, files).blaming(step);
  }

  /** Returns a refusal that names the file, the line and the field. */
  public InvalidInputException error(String message) {
    return new InvalidInputException(place() + ": " + message);
  }

  /** Returns a refusal that says what stands here and what should. */
  public InvalidInputException unexpected(String wanted) {
    String found =
        node instanceof Node.Scalar scalar
            ? quoted(scalar.text())
            : isList() ? "a list" : isMapping() ? "a mapping" : "nothing";
    return error("Found " + found + ". Give " + wanted + ".");
  }

  Field child(String key, Node value) {
    return new Field(
        file,
        key.isEmpty() ? path : Stream.concat(path.stream(), Stream.of(key)).toList(),
        value,
        files);
  }

  private String place() {
    return file + ", line " + node.line() + (path.isEmpty() ? "" : ", " + String.join(", ", path));
  }

  private static double parse(String text) {
    return TextFiles.parseNumber(text.strip()).orElse(Double.NaN);
  }
}
