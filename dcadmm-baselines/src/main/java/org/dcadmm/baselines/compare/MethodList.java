package org.dcadmm.baselines.compare;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.dcadmm.api.ConsensusStrategyProvider;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.api.Provider;
import org.dcadmm.core.Plugins;
import org.dcadmm.core.Settings;
import org.dcadmm.core.method.MethodProvider;

/** Reads which methods or strategies are to be compared, and refuses unknown names. */
final class MethodList {
  private MethodList() {}

  /** Reads a list such as {@code auto,paper:gamma=3,fdgd,cda2:step=1,decay=1}. */
  static List<String> methods(String list, Plugins plugins) {
    return items(list).flatMap(item -> method(item, plugins)).distinct().toList();
  }

  /** Reads a list such as {@code box,quantised:bits=2}. */
  static List<String> strategies(String list, Plugins plugins) {
    return items(list)
        .flatMap(item -> expand(ConsensusStrategyProvider.class, item, plugins))
        .distinct()
        .toList();
  }

  /** Splits at the commas that are not between the parameters of one item. */
  private static Stream<String> items(String list) {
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
    return items.stream();
  }

  private static Stream<String> method(String item, Plugins plugins) {
    Optional<ProfileVariant> profile = ProfileVariant.parse(item);
    if (profile.isPresent()) {
      profile.get().applyTo(Settings.defaults(), plugins);
      return Stream.of(profile.get().setting());
    }
    try {
      return Stream.concat(
          item.equalsIgnoreCase("all") ? ProfileVariant.NAMES.stream() : Stream.empty(),
          expand(MethodProvider.class, item, plugins));
    } catch (InvalidInputException e) {
      throw item.contains(":")
          ? e
          : new InvalidInputException(
              e.getMessage() + " It also takes auto, newton, admm, paper and all.", e);
    }
  }

  private static <T> Stream<String> expand(
      Class<? extends Provider<T>> kind, String item, Plugins plugins) {
    if (item.equalsIgnoreCase("all")) {
      return plugins.all(kind).stream().map(Provider::name);
    } else if (item.contains(":")) {
      plugins.create(kind, item);
      return Stream.of(item);
    }
    return Stream.of(plugins.find(kind, item).name());
  }
}
