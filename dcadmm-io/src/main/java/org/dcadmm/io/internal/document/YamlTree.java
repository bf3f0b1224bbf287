package org.dcadmm.io.internal.document;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import org.dcadmm.api.InvalidInputException;
import org.snakeyaml.engine.v2.api.LoadSettings;
import org.snakeyaml.engine.v2.events.AliasEvent;
import org.snakeyaml.engine.v2.events.CollectionStartEvent;
import org.snakeyaml.engine.v2.events.Event;
import org.snakeyaml.engine.v2.events.NodeEvent;
import org.snakeyaml.engine.v2.events.ScalarEvent;
import org.snakeyaml.engine.v2.exceptions.Mark;
import org.snakeyaml.engine.v2.exceptions.MarkedYamlEngineException;
import org.snakeyaml.engine.v2.exceptions.ReaderException;
import org.snakeyaml.engine.v2.exceptions.YamlEngineException;
import org.snakeyaml.engine.v2.parser.Parser;
import org.snakeyaml.engine.v2.parser.ParserImpl;
import org.snakeyaml.engine.v2.scanner.StreamReader;

/** Builds the tree from YAML's events, so that no tag can ever construct an object. */
final class YamlTree {
  private static final Set<String> NULLS = Set.of("", "~", "null", "Null", "NULL");
  private static final Pattern PLAIN_TAG =
      Pattern.compile("tag:yaml\\.org,2002:(str|int|float|seq|map)");

  private final Parser parser;
  private final Budget budget;
  private final Map<String, Anchored> anchors = new HashMap<>();

  private record Anchored(Node node, long values) {}

  private YamlTree(Parser parser, Budget budget) {
    this.parser = parser;
    this.budget = budget;
  }

  static Node read(String text, Budget budget) {
    budget.foresee(text);
    // The scanner copies a token each time it refills, so a small buffer makes a long one
    // quadratic.
    int buffer = Math.min(text.length() + 2, 1 << 21);
    LoadSettings settings =
        LoadSettings.builder().setCodePointLimit(Integer.MAX_VALUE).setBufferSize(buffer).build();
    try {
      return new YamlTree(new ParserImpl(settings, new StreamReader(settings, text)), budget)
          .document();
    } catch (MarkedYamlEngineException e) {
      throw budget.error(
          line(e.getProblemMark()),
          "This is not valid YAML: "
              + e.getProblem()
              + ". Check the brackets, quotes and indentation (spaces, not tabs) here and just above.");
    } catch (ReaderException e) {
      int at = Math.max(0, text.indexOf(e.getCodePoint()));
      throw budget.error(
          1 + (int) text.chars().limit(at).filter(c -> c == '\n').count(),
          String.format(
              Locale.ROOT,
              "YAML does not allow the character U+%04X. Remove it.",
              e.getCodePoint()));
    } catch (InvalidInputException explained) {
      throw explained;
    } catch (YamlEngineException | IllegalArgumentException e) {
      throw budget.error(1, "This is not valid YAML: " + e.getMessage() + ". Correct the file.");
    }
  }

  private Node document() {
    parser.next();
    Node root = new Node.Empty(1);
    while (parser.next().getEventId() == Event.ID.DocumentStart) {
      Node next = node(0);
      parser.next();
      if (root instanceof Node.Empty) {
        root = next;
      } else if (!(next instanceof Node.Empty)) {
        throw budget.error(next.line(), "A second YAML document starts here. Keep one to a file.");
      }
    }
    return root;
  }

  private Node node(int depth) {
    NodeEvent event = (NodeEvent) parser.next();
    int line = line(event.getStartMark());
    if (event instanceof AliasEvent alias) {
      return aliased(alias.getAlias().getValue(), line);
    }
    budget.requireDepth(depth, line);
    long before = budget.values();
    budget.spend(1, line);
    Node node;
    if (event instanceof ScalarEvent scalar) {
      requirePlain(scalar.getTag(), line);
      boolean empty = scalar.isPlain() && NULLS.contains(scalar.getValue());
      node = empty ? new Node.Empty(line) : new Node.Scalar(line, scalar.getValue());
    } else {
      requirePlain(((CollectionStartEvent) event).getTag(), line);
      node =
          event.getEventId() == Event.ID.SequenceStart
              ? sequence(line, depth)
              : mapping(line, depth);
    }
    // An anchor is known only once its value is complete, so no value can contain itself.
    event
        .getAnchor()
        .ifPresent(
            name -> anchors.put(name.getValue(), new Anchored(node, budget.values() - before)));
    return node;
  }

  private Node aliased(String name, int line) {
    Anchored anchored = anchors.get(name);
    if (anchored == null) {
      throw budget.error(
          line,
          "The alias *" + name + " has no complete value above it. Mark one with &" + name + ".");
    }
    budget.spend(anchored.values(), line);
    return anchored.node();
  }

  private Node sequence(int line, int depth) {
    List<Node> items = new ArrayList<>();
    while (!parser.checkEvent(Event.ID.SequenceEnd)) {
      items.add(node(depth + 1));
    }
    parser.next();
    return new Node.Sequence(line, items);
  }

  private Node mapping(int line, int depth) {
    List<Node.Entry> entries = new ArrayList<>();
    List<Node> merged = new ArrayList<>();
    while (!parser.checkEvent(Event.ID.MappingEnd)) {
      Node key = node(depth + 1);
      Node value = node(depth + 1);
      if (!(key instanceof Node.Scalar word)) {
        throw budget.error(key.line(), "A key is missing or is not a word. Write 'key: value'.");
      }
      if (word.text().equals("<<")) {
        merged.addAll(value instanceof Node.Sequence several ? several.items() : List.of(value));
      } else {
        entries.add(new Node.Entry(word, value));
      }
    }
    parser.next();
    merged.forEach(source -> merge(source, entries));
    return new Node.Mapping(line, entries);
  }

  /** Adds the entries that {@code <<} brings in, unless their keys are there already. */
  private void merge(Node source, List<Node.Entry> entries) {
    if (!(source instanceof Node.Mapping mapping)) {
      throw budget.error(
          source.line(), "'<<' merges mappings only. Give it the alias of a mapping.");
    }
    Set<String> present = new HashSet<>();
    entries.forEach(entry -> present.add(entry.key().text()));
    mapping.entries().stream()
        .filter(entry -> !present.contains(entry.key().text()))
        .forEach(entries::add);
  }

  private void requirePlain(Optional<String> tag, int line) {
    if (tag.isPresent() && !PLAIN_TAG.matcher(tag.get()).matches()) {
      throw budget.error(
          line,
          "The YAML tag '"
              + tag.get()
              + "' has no meaning here. Write plain numbers, text and lists.");
    }
  }

  private static int line(Optional<Mark> mark) {
    return mark.isPresent() ? mark.get().getLine() + 1 : 1;
  }
}
