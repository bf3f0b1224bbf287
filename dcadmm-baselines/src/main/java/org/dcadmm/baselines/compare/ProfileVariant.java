package org.dcadmm.baselines.compare;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.dcadmm.api.ConsensusStrategyProvider;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.api.ToleranceScheduleProvider;
import org.dcadmm.core.Metric;
import org.dcadmm.core.Plugins;
import org.dcadmm.core.Profile;
import org.dcadmm.core.Settings;

/** A profile with parameters, as in {@code admm:consensus=quantised:bits=2,gamma=3}. */
record ProfileVariant(Profile profile, Map<String, String> parameters) {
  static final List<String> NAMES = List.of("auto", "newton", "admm", "paper");

  private static final List<String> KEYS =
      List.of("consensus", "schedule", "gamma", "metric", "tol", "local-tolerance", "diameter");

  /** Reads one item of a list of methods; empty if it names no profile. */
  static Optional<ProfileVariant> parse(String item) {
    String[] parts = item.split(":", 2);
    String name = parts[0].strip().toLowerCase(Locale.ROOT);
    return NAMES.contains(name)
        ? Optional.of(
            new ProfileVariant(
                Profile.valueOf(name.toUpperCase(Locale.ROOT)),
                parts.length < 2 ? Map.of() : parameters(parts[1])))
        : Optional.empty();
  }

  /**
   * Reads {@code key=value,key=value}. Other keys belong to the strategy or schedule before them. A
   * schedule that comes first needs no key, since reports write it so.
   */
  static Map<String, String> parameters(String text) {
    Map<String, String> values = new LinkedHashMap<>();
    String last = "";
    for (String part : text.split(",", -1)) {
      String[] pair = part.strip().split("\\s*=\\s*", 2);
      if (pair.length == 2 && KEYS.contains(pair[0])) {
        last = pair[0];
        if (values.put(last, pair[1]) != null) {
          throw new InvalidInputException("'" + text + "' has '" + last + "' twice. Give it once.");
        }
      } else if (last.isEmpty() && pair[0].contains(":")) {
        last = "schedule";
        values.put(last, part.strip());
      } else if (last.equals("consensus") || last.equals("schedule")) {
        values.merge(
            last, part.strip(), (named, more) -> named + (named.contains(":") ? "," : ":") + more);
      } else {
        throw new InvalidInputException(
            "'"
                + part.strip()
                + "' is no parameter of a profile. Write key=value, with a key from "
                + String.join(", ", KEYS)
                + ".");
      }
    }
    return values;
  }

  String name() {
    return profile.name().toLowerCase(Locale.ROOT);
  }

  /** Returns the name with the parameters, in a form that can be read again. */
  String setting() {
    return parameters.isEmpty() ? name() : name() + ":" + written().substring(1);
  }

  /** Returns the parameters, each after a comma. */
  String written() {
    return parameters.entrySet().stream()
        .map(one -> "," + one.getKey() + "=" + one.getValue())
        .collect(Collectors.joining());
  }

  /** Adds those of some parameters that this profile takes and has not been given. */
  ProfileVariant or(Map<String, String> shared) {
    Map<String, String> all = new LinkedHashMap<>(parameters);
    shared.forEach(
        (key, value) -> {
          if (takes(key)) {
            all.putIfAbsent(key, value);
          }
        });
    return new ProfileVariant(profile, all);
  }

  /** Rivals have no stopping test, so ADMM runs without its own. Newton's costs no round. */
  Settings applyTo(Settings base, Plugins plugins) {
    Settings settings = base.withProfile(profile);
    if (profile == Profile.ADMM || profile == Profile.PAPER) {
      settings = settings.withTolerance(0);
    }
    for (Map.Entry<String, String> one : parameters.entrySet()) {
      if (!takes(one.getKey())) {
        throw new InvalidInputException(
            "'" + one.getKey() + "' has no effect in the " + name() + " profile. Leave it out.");
      }
      settings = with(settings, one.getKey(), one.getValue(), plugins);
    }
    return settings;
  }

  private boolean takes(String key) {
    return switch (key) {
      case "gamma", "schedule" -> profile != Profile.NEWTON;
      case "metric" -> profile == Profile.AUTO || profile == Profile.ADMM;
      case "local-tolerance" -> profile == Profile.PAPER;
      default -> true;
    };
  }

  static Settings with(Settings base, String key, String value, Plugins plugins) {
    try {
      return switch (key) {
        case "consensus" ->
            base.withConsensus(plugins.create(ConsensusStrategyProvider.class, value));
        case "schedule" ->
            base.withSchedule(plugins.create(ToleranceScheduleProvider.class, value));
        case "gamma" -> base.withGamma(Double.parseDouble(value));
        case "metric" -> base.withMetric(metric(value));
        case "tol" -> base.withTolerance(Double.parseDouble(value));
        case "local-tolerance" -> base.withLocalTolerance(Double.parseDouble(value));
        default -> base.withDiameter(Integer.parseInt(value));
      };
    } catch (NumberFormatException e) {
      throw new InvalidInputException(
          "'"
              + key
              + "' is '"
              + value
              + "'. Give a "
              + (key.equals("diameter") ? "whole " : "")
              + "number.",
          e);
    }
  }

  private static Metric metric(String word) {
    return Arrays.stream(Metric.values())
        .filter(metric -> metric.name().equalsIgnoreCase(word))
        .findFirst()
        .orElseThrow(
            () ->
                new InvalidInputException(
                    "'metric' is '" + word + "'. Give auto, full or diagonal."));
  }
}
