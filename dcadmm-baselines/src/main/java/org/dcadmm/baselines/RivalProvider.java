package org.dcadmm.baselines;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.dcadmm.api.Arguments;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.api.Parameter;
import org.dcadmm.core.method.Method;
import org.dcadmm.core.method.MethodProvider;
import org.dcadmm.core.method.Peer;
import org.dcadmm.core.method.PeerContext;

/** What the built-in providers share. Their first parameter is the one to tune. */
abstract class RivalProvider implements MethodProvider {
  private final String name;
  private final String summary;
  private final List<Need> needs;
  private final List<Parameter> parameters;

  RivalProvider(String name, String summary, List<Need> needs, Parameter... parameters) {
    this.name = name;
    this.summary = summary;
    this.needs = needs;
    this.parameters = List.of(parameters);
  }

  @Override
  public final String name() {
    return name;
  }

  @Override
  public final String summary() {
    return summary;
  }

  @Override
  public final List<Parameter> parameters() {
    return parameters;
  }

  /** Returns the method, named by its parameters' values in the order declared. */
  final Method method(Function<PeerContext, Peer> peers, Object... values) {
    List<String> settings = new ArrayList<>();
    for (Object value : values) {
      String text = value instanceof Double number ? text(number) : value.toString();
      settings.add(parameters.get(settings.size()).name() + "=" + text);
    }
    return new Rival(name + ":" + String.join(",", settings), needs, peers);
  }

  /** Declares a step whose default is that of the paper's Table I. */
  static Parameter step(double usual) {
    return Parameter.optional(
        "step", Parameter.Kind.NUMBER, "the step α; by default the paper's, " + text(usual));
  }

  static Parameter decay(double usual) {
    return Parameter.optional(
        "decay",
        Parameter.Kind.NUMBER,
        "iteration k takes the step α/k^decay; by default the paper's, " + text(usual));
  }

  static double positive(String key, double value) {
    if (!(value > 0 && Double.isFinite(value))) {
      throw new InvalidInputException("'" + key + "' is " + value + ". Give a positive number.");
    }
    return value;
  }

  static double step(Arguments arguments, double usual) {
    return positive("step", arguments.number("step", usual));
  }

  static double decay(Arguments arguments, double usual) {
    double value = arguments.number("decay", usual);
    if (!(value >= 0 && Double.isFinite(value))) {
      throw new InvalidInputException("'decay' is " + value + ". Give 0 or a positive number.");
    }
    return value;
  }

  private static String text(double value) {
    return BigDecimal.valueOf(value).stripTrailingZeros().toPlainString();
  }
}
