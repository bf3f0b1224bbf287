package org.dcadmm.io.internal.document;

import com.fasterxml.jackson.core.JsonProcessingException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.problems.io.TextFiles;

/** Reads YAML and JSON files. */
public final class Documents {
  private Documents() {}

  /** Reads a whole file. One that is named .json, or starts as JSON does, is held to be JSON. */
  public static Field read(Path file) {
    String text = TextFiles.read(file);
    String name = String.valueOf(file.getFileName()).toLowerCase(Locale.ROOT);
    boolean json = name.endsWith(".json") || name.endsWith(".json.gz");
    if (json || startsAsJson(text)) {
      try {
        return new Field(file, List.of(), JsonTree.read(text, new Budget(file)));
      } catch (InvalidInputException notJson) {
        // YAML in flow style can start in the same way.
        if (json) {
          throw notJson;
        }
      }
    }
    return new Field(file, List.of(), YamlTree.read(withPlainSpaces(text), new Budget(file)));
  }

  /** Returns why JSON was refused, without the parser's advice on its own settings. */
  public static String reason(JsonProcessingException refusal) {
    return refusal
        .getOriginalMessage()
        .replaceFirst("(?s)( \\((start marker|for \\w+ starting) at|: enable `).*", "");
  }

  /** Returns why a file of some version cannot be read by a program that knows {@code known}. */
  public static String tooNew(String what, String version, int known) {
    return "This "
        + what
        + " has version "
        + version
        + ", but this dcadmm reads "
        + (known == 1 ? "only version " : "versions up to ")
        + known
        + ". Use a newer dcadmm.";
  }

  /** Text copied from a web page has no-break spaces, which look like YAML's but are not. */
  private static String withPlainSpaces(String text) {
    return text.replace('\u00a0', ' ');
  }

  private static boolean startsAsJson(String text) {
    return Pattern.compile("\\s*+\\{\\s*+\"").matcher(text).lookingAt();
  }
}
