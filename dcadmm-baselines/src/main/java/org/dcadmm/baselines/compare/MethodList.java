package org.dcadmm.baselines.compare;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.core.Plugins;
import org.dcadmm.core.method.MethodProvider;

/** Reads which methods are to be compared. */
final class MethodList {
  static final String AUTO = "auto";
  static final String PAPER = "paper";
  static final String ADMM = "admm";
  static final String NEWTON = "newton";
  private static final List<String> PROFILES = List.of(AUTO, NEWTON, ADMM, PAPER);

  private MethodList() {}

  /** Reads a list such as {@code auto,fdgd,cda2:step=1,decay=1}, and refuses unknown names. */
  static List<String> parse(String list, Plugins plugins) {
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
    return items.stream().flatMap(item -> expand(item, plugins)).distinct().toList();
  }

  private static Stream<String> expand(String item, Plugins plugins) {
    String word = item.toLowerCase(Locale.ROOT);
    if (word.equals("all")) {
      return Stream.concat(
          PROFILES.stream(), plugins.all(MethodProvider.class).stream().map(MethodProvider::name));
    } else if (PROFILES.contains(word)) {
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
          e.getMessage() + " It also takes auto, newton, admm, paper and all, by themselves.", e);
    }
  }
}
