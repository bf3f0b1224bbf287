package org.dcadmm.core.internal.graph;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.dcadmm.api.InvalidInputException;

/**
 * The numbers in a {@link org.dcadmm.core.Faults} specification, which says what they mean.
 *
 * @param contacts the name of the table of contacts; empty if there is none
 * @param period the rounds after which that table repeats, once it has been read
 */
public record FaultModel(
    int delay,
    double reorder,
    double loss,
    double burst,
    double duplicate,
    int churn,
    List<Cut> cuts,
    String contacts,
    long period) {
  public static final FaultModel NONE = new FaultModel(0, 0, 0, 1, 0, 0, List.of(), "", 0);

  /** How many extra rounds a reordered message is held back. */
  public static final int HOLD = 2;

  private static final List<String> KEYS =
      List.of("delay", "reorder", "loss", "burst", "duplicate", "churn", "cut", "contacts");
  private static final int LONGEST = 1000;

  /** A link that fails for good. */
  public record Cut(String from, String to, long round) {}

  public static FaultModel parse(String text) {
    if (text.equals("none")) {
      return NONE;
    }
    Map<String, Double> numbers = new HashMap<>();
    List<Cut> cuts = new ArrayList<>();
    String contacts = "";
    for (String item : items(text)) {
      String[] pair = item.split("=", 2);
      String key = pair[0].strip().toLowerCase(Locale.ROOT);
      if (!KEYS.contains(key) || pair.length < 2) {
        throw refused(item, "is not a fault. Write key=value, with a key from " + KEYS);
      } else if (key.equals("cut")) {
        cuts.add(cut(item, pair[1]));
      } else if (key.equals("contacts")) {
        if (!contacts.isEmpty() || pair[1].isBlank()) {
          throw refused(item, "must name one file. Write contacts=FILE once");
        }
        contacts = pair[1].strip();
      } else if (numbers.put(key, checked(item, key, number(item, pair[1]))) != null) {
        throw refused(item, "repeats a key. Give each once");
      }
    }
    if (numbers.containsKey("burst") && !numbers.containsKey("loss")) {
      throw refused(text, "has bursts but no loss. Add a rate, as in loss=0.3");
    }
    return new FaultModel(
        numbers.getOrDefault("delay", 0.0).intValue(),
        numbers.getOrDefault("reorder", 0.0),
        numbers.getOrDefault("loss", 0.0),
        numbers.getOrDefault("burst", 1.0),
        numbers.getOrDefault("duplicate", 0.0),
        numbers.getOrDefault("churn", 0.0).intValue(),
        List.copyOf(cuts),
        contacts,
        0);
  }

  /** Returns the same with the length of its table of contacts. */
  public FaultModel repeatingAfter(long rounds) {
    return new FaultModel(delay, reorder, loss, burst, duplicate, churn, cuts, contacts, rounds);
  }

  /** Returns the most rounds by which a message can be late. */
  public int maxDelay() {
    return delay + (reorder > 0 ? HOLD : 0);
  }

  /** Returns whether a message may arrive other than exactly once. */
  public boolean isLossy() {
    return loss > 0 || duplicate > 0 || churn > 0 || !cuts.isEmpty() || !contacts.isEmpty();
  }

  public boolean isPerfect() {
    return !isLossy() && maxDelay() == 0;
  }

  /** Returns roughly how many rounds it takes to get one message across a link. */
  public double slowdown() {
    return (1 + maxDelay() + 3 * churn + burst - 1) / (1 - loss) * Math.max(1, period);
  }

  /** Splits at commas, but not at those within a file's name. */
  private static List<String> items(String text) {
    List<String> items = new ArrayList<>();
    for (String part : text.split(",", -1)) {
      int last = items.size() - 1;
      if (last >= 0 && !part.contains("=") && items.get(last).matches("(?is)\\s*contacts\\s*=.*")) {
        items.set(last, items.get(last) + "," + part);
      } else {
        items.add(part);
      }
    }
    return items;
  }

  private static double checked(String item, String key, double value) {
    switch (key) {
      case "loss", "reorder", "duplicate" -> {
        if (!(value >= 0 && value < 1)) {
          throw refused(item, "is out of range. Give a probability from 0 to less than 1");
        }
      }
      default -> {
        int least = key.equals("burst") ? 1 : 0;
        if (!(value >= least && value <= LONGEST) || value != Math.rint(value)) {
          throw refused(
              item, "is out of range. Give whole rounds from " + least + " to " + LONGEST);
        }
      }
    }
    return value;
  }

  private static Cut cut(String item, String value) {
    int arrow = value.indexOf('>');
    int at = value.lastIndexOf('@');
    if (arrow < 1 || (at >= 0 && at < arrow)) {
      throw refused(item, "does not name a link. Write cut=FROM>TO@ROUND");
    }
    return new Cut(
        value.substring(0, arrow).strip(),
        value.substring(arrow + 1, at < 0 ? value.length() : at).strip(),
        at < 0 ? 0 : (long) number(item, value.substring(at + 1)));
  }

  private static double number(String item, String value) {
    try {
      return Double.parseDouble(value);
    } catch (NumberFormatException e) {
      throw refused(item, "has no number. Write it as in loss=0.3");
    }
  }

  private static InvalidInputException refused(String item, String why) {
    return new InvalidInputException("In the faults, '" + item.strip() + "' " + why + ".");
  }
}
