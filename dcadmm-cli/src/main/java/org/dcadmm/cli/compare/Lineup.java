package org.dcadmm.cli.compare;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.core.Plugins;
import org.dcadmm.core.method.MethodProvider;

/**
 * Who takes part in a comparison.
 *
 * @param names {@code auto}, {@code paper}, a method's name, or one with its parameters
 */
public record Lineup(List<String> names) {
  public static final String AUTO = "auto";
  public static final String PAPER = "paper";
  public static final String ALL = "all";

  /** Reads a list such as {@code auto,fdgd,cda2:step=1,decay=1}, and refuses unknown names. */
  public static Lineup parse(String list, Plugins plugins) {
    List<String> items = new ArrayList<>();
    for (String part : list.split(",", -1)) {
      String item = part.strip();
      int last = items.size() - 1;
      if (last >= 0 && items.get(last).contains(":") && item.matches("[^:]*=.*|[-+.\\d][^:]*")) {
        items.set(last, items.get(last) + "," + item);
      } else {
        items.add(item);
      }
    }
    return new Lineup(items.stream().flatMap(item -> expand(item, plugins)).distinct().toList());
  }

  private static Stream<String> expand(String item, Plugins plugins) {
    String word = item.toLowerCase(Locale.ROOT);
    if (word.equals(ALL)) {
      return Stream.concat(
          Stream.of(AUTO, PAPER),
          plugins.all(MethodProvider.class).stream().map(MethodProvider::name));
    } else if (word.equals(AUTO) || word.equals(PAPER)) {
      return Stream.of(word);
    }
    try {
      if (item.contains(":")) {
        plugins.create(MethodProvider.class, item);
        return Stream.of(item);
      }
      return Stream.of(plugins.find(MethodProvider.class, item).name());
    } catch (InvalidInputException e) {
      throw new InvalidInputException(
          "--methods: " + e.getMessage() + " It also takes auto, paper and all, by themselves.", e);
    }
  }
}
