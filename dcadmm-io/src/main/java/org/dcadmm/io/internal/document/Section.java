package org.dcadmm.io.internal.document;

import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.problems.internal.readers.Suggestions;

/** A mapping whose keys have been checked against the known ones. */
public final class Section {
  private final Field whole;
  private final Map<String, Field> blanks = new LinkedHashMap<>();
  private final Map<String, Field> fields = new HashMap<>();

  Section(Field whole, List<Node.Entry> entries, List<String> known) {
    this.whole = whole;
    Map<String, Integer> lines = new HashMap<>();
    for (Node.Entry entry : entries) {
      String written = entry.key().text().strip();
      Field place = whole.child("", entry.key());
      String key =
          match(written, known)
              .orElseThrow(
                  () ->
                      place.error(
                          "The key "
                              + Field.quoted(written)
                              + " is unknown. "
                              + (written.contains(")")
                                  ? "Put the expression in quotes: within { }, YAML ends it at a comma."
                                  : Suggestions.insteadOf(written, known))));
      Integer earlier = lines.put(key, entry.key().line());
      if (earlier != null) {
        throw place.error(
            "The key '"
                + key
                + "' was already given on line "
                + earlier
                + ". Give it once, with all its values.");
      }
      Field value = whole.child(key, entry.value());
      if (entry.value() instanceof Node.Empty) {
        blanks.put(key, value);
      } else {
        fields.put(key, value);
      }
    }
  }

  /** Returns the mapping itself. */
  public Field whole() {
    return whole;
  }

  /** Refuses a key that has no value, where a default in its place would change the answer. */
  public Section withoutBlanks() {
    return withoutBlanks(blanks.keySet());
  }

  /** Refuses one of these keys that has no value. */
  public Section withoutBlanks(Collection<String> keys) {
    for (String key : keys) {
      Field blank = blanks.get(key);
      if (blank != null) {
        throw blank.unexpected("a value, or remove the key");
      }
    }
    return this;
  }

  /** Returns the value of a key, unless it is absent or empty. */
  public Optional<Field> optional(String key) {
    return Optional.ofNullable(fields.get(key));
  }

  /** Returns the value of a key, or refuses the file, asking for {@code wanted}. */
  public Field required(String key, String wanted) {
    return optional(key).orElseThrow(() -> missing(key, wanted));
  }

  /** Returns a refusal that asks for {@code wanted} under a key. */
  public InvalidInputException missing(String key, String wanted) {
    return whole.error("'" + key + "' is missing. Give " + wanted + ".");
  }

  /** Letter case is free, unless it is all that tells two known keys apart. */
  private static Optional<String> match(String written, List<String> known) {
    if (known.contains(written)) {
      return Optional.of(written);
    }
    List<String> alike = known.stream().filter(written::equalsIgnoreCase).toList();
    return alike.size() == 1 ? Optional.of(alike.get(0)) : Optional.empty();
  }
}
