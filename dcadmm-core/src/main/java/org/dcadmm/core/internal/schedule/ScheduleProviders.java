package org.dcadmm.core.internal.schedule;

import java.util.List;
import java.util.function.DoubleFunction;
import org.dcadmm.api.Arguments;
import org.dcadmm.api.Parameter;
import org.dcadmm.api.ToleranceSchedule;
import org.dcadmm.api.ToleranceScheduleProvider;
import org.dcadmm.core.Schedules;

/** The built-in schedules by name. Each has one parameter. */
public abstract class ScheduleProviders implements ToleranceScheduleProvider {
  private final String name;
  private final String summary;
  private final String parameter;
  private final double usual;
  private final DoubleFunction<ToleranceSchedule> factory;

  private ScheduleProviders(
      String name,
      String summary,
      String parameter,
      double usual,
      DoubleFunction<ToleranceSchedule> factory) {
    this.name = name;
    this.summary = summary;
    this.parameter = parameter;
    this.usual = usual;
    this.factory = factory;
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public String summary() {
    return summary;
  }

  @Override
  public List<Parameter> parameters() {
    return List.of(Parameter.optional(parameter, Parameter.Kind.NUMBER, "default " + usual));
  }

  @Override
  public ToleranceSchedule create(Arguments arguments) {
    return factory.apply(arguments.number(parameter, usual));
  }

  /** Provides {@code constant}. */
  public static final class Constant extends ScheduleProviders {
    public Constant() {
      super("constant", "eta(k) = value", "value", 0.01, Schedules::constant);
    }
  }

  /** Provides {@code polynomial}. */
  public static final class Polynomial extends ScheduleProviders {
    public Polynomial() {
      super("polynomial", "eta(k) = 1 / k^exponent", "exponent", 2.1, Schedules::polynomial);
    }
  }

  /** Provides {@code geometric}. */
  public static final class Geometric extends ScheduleProviders {
    public Geometric() {
      super("geometric", "eta(k) = ratio^k", "ratio", 0.75, Schedules::geometric);
    }
  }

  /** Provides {@code factorial}. */
  public static final class Factorial extends ScheduleProviders {
    public Factorial() {
      super("factorial", "eta(k) = ratio^k / k!", "ratio", 0.9, Schedules::factorial);
    }
  }
}
