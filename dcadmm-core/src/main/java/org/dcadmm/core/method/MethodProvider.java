package org.dcadmm.core.method;

import java.util.List;
import java.util.Optional;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.api.Parameter;
import org.dcadmm.api.Provider;

/** Makes a {@link Method} known by name. */
public interface MethodProvider extends Provider<Method> {
  /** Returns how a comparison should tune the method; by default, a parameter named "step". */
  default Optional<Tuning> tuning() {
    return parameters().stream()
        .filter(one -> one.name().equals("step") && one.kind() == Parameter.Kind.NUMBER)
        .findFirst()
        .map(step -> new Tuning(step.name(), 0.01, List.of()));
  }

  /**
   * What to search so that a method is seen at its best.
   *
   * @param parameter the step or penalty, which takes any positive number
   * @param start the value that the search begins near
   * @param variants settings of other parameters, such as {@code decay=0.5}, that each get a search
   *     of their own; none means the defaults alone
   */
  record Tuning(String parameter, double start, List<String> variants) {
    /** Checks the start, and copies the variants. */
    public Tuning {
      if (!(start > 0 && Double.isFinite(start))) {
        throw new InvalidInputException(
            "The search for '" + parameter + "' starts at " + start + ". Give a positive number.");
      }
      variants = List.copyOf(variants);
    }
  }
}
