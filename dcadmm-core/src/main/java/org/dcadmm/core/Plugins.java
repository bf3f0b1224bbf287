package org.dcadmm.core;

import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.dcadmm.api.Arguments;
import org.dcadmm.api.ConsensusStrategyProvider;
import org.dcadmm.api.ConstraintSetProvider;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.api.ObjectiveProvider;
import org.dcadmm.api.Parameter;
import org.dcadmm.api.Provider;

/**
 * Finds plug-ins by name, on the class path and on the module path.
 *
 * <pre>{@code
 * Plugins plugins = Plugins.discover();
 * ToleranceSchedule schedule = plugins.create(ToleranceScheduleProvider.class, "geometric:0.9");
 * }</pre>
 */
public final class Plugins {
  private final ClassLoader loader;

  private Plugins(ClassLoader loader) {
    this.loader = loader;
  }

  /** Looks where this thread's context class loader does, or else where dcadmm was loaded from. */
  public static Plugins discover() {
    ClassLoader context = Thread.currentThread().getContextClassLoader();
    return discover(context != null ? context : Plugins.class.getClassLoader());
  }

  /** Looks where the given class loader does. */
  public static Plugins discover(ClassLoader loader) {
    return new Plugins(loader);
  }

  /**
   * Returns every provider of one kind, in order of name.
   *
   * @throws InvalidInputException if one cannot be loaded, or two have the same name
   */
  public <P extends Provider<?>> List<P> all(Class<P> kind) {
    Map<String, P> byName = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    try {
      for (P provider : ServiceLoader.load(kind, loader)) {
        P other = byName.put(provider.name(), provider);
        if (other != null) {
          throw new InvalidInputException(
              "The "
                  + noun(kind)
                  + " '"
                  + provider.name()
                  + "' is provided by both "
                  + other.getClass().getName()
                  + " and "
                  + provider.getClass().getName()
                  + ". Rename or remove one of them.");
        }
      }
    } catch (ServiceConfigurationError | LinkageError e) {
      throw new InvalidInputException(
          "A plug-in cannot be loaded: " + e.getMessage() + ". Rebuild or remove its jar.", e);
    }
    return List.copyOf(byName.values());
  }

  /**
   * Returns the provider of one kind with the given name, whatever its letter case.
   *
   * @throws InvalidInputException if there is none, listing those that there are
   */
  public <P extends Provider<?>> P find(Class<P> kind, String name) {
    List<P> known = all(kind);
    for (P provider : known) {
      if (provider.name().equalsIgnoreCase(name)) {
        return provider;
      }
    }
    String wayOut =
        known.isEmpty()
            ? "None is installed: add the dependency org.dcadmm:" + artifact(kind) + "."
            : "Known: " + known.stream().map(P::name).collect(Collectors.joining(", ")) + ".";
    throw new InvalidInputException(
        "There is no " + noun(kind) + " named '" + name + "'. " + wayOut);
  }

  /**
   * Creates a strategy, schedule or method from {@code name}, {@code name:value} or {@code
   * name:key=value,key=value}. A value without a key goes to the next parameter in order.
   */
  public <T> T create(Class<? extends Provider<T>> kind, String specification) {
    String[] parts = specification.split(":", 2);
    Provider<T> provider = find(kind, parts[0].strip());
    Map<String, Object> values = new HashMap<>();
    String[] items = parts.length < 2 ? new String[0] : parts[1].split(",", -1);
    for (int i = 0; i < items.length; i++) {
      String[] pair = items[i].split("=", 2);
      boolean byPosition = pair.length < 2 && i < provider.parameters().size();
      String key = byPosition ? provider.parameters().get(i).name() : pair[0].strip();
      values.put(key, parse(provider, parameter(provider, key), pair[pair.length - 1].strip()));
    }
    return create(provider, 0, values);
  }

  /** Creates an objective or a set in {@code dimension} variables from its arguments. */
  public <T> T create(
      Class<? extends Provider<T>> kind, String name, int dimension, Map<String, ?> values) {
    return create(find(kind, name), dimension, values);
  }

  private static <T> T create(Provider<T> provider, int dimension, Map<String, ?> values) {
    values.keySet().forEach(key -> parameter(provider, key));
    for (Parameter parameter : provider.parameters()) {
      if (parameter.required() && !values.containsKey(parameter.name())) {
        throw new InvalidInputException(
            "'"
                + provider.name()
                + "' needs '"
                + parameter.name()
                + "': "
                + parameter.description()
                + ".");
      }
    }
    try {
      return provider.create(Arguments.of(dimension, values));
    } catch (IllegalArgumentException e) {
      throw new InvalidInputException("'" + provider.name() + "': " + e.getMessage(), e);
    }
  }

  private static Parameter parameter(Provider<?> provider, String key) {
    for (Parameter parameter : provider.parameters()) {
      if (parameter.name().equals(key)) {
        return parameter;
      }
    }
    List<String> known = provider.parameters().stream().map(Parameter::name).toList();
    throw new InvalidInputException(
        "'"
            + provider.name()
            + "' has no parameter '"
            + key
            + "'. It takes "
            + (known.isEmpty() ? "none" : String.join(", ", known))
            + ".");
  }

  private static Object parse(Provider<?> provider, Parameter parameter, String text) {
    try {
      return parameter.kind() == Parameter.Kind.TEXT ? text : Double.valueOf(text);
    } catch (NumberFormatException e) {
      throw new InvalidInputException(
          "'"
              + provider.name()
              + "' was given '"
              + text
              + "' for '"
              + parameter.name()
              + "'. Give a number.",
          e);
    }
  }

  /** Turns ConsensusStrategyProvider into "consensus strategy". */
  private static String noun(Class<?> kind) {
    String words = kind.getSimpleName().replace("Provider", "").replaceAll("(?<=.)([A-Z])", " $1");
    return words.toLowerCase(Locale.ROOT);
  }

  private static String artifact(Class<?> kind) {
    if (kind == ConsensusStrategyProvider.class) {
      return "dcadmm-consensus";
    }
    boolean part = kind == ObjectiveProvider.class || kind == ConstraintSetProvider.class;
    return part ? "dcadmm-problems" : "dcadmm-baselines";
  }
}
