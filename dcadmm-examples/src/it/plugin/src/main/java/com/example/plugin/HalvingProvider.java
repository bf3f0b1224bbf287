package com.example.plugin;

import java.util.List;
import org.dcadmm.api.Arguments;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.api.Parameter;
import org.dcadmm.api.ToleranceSchedule;
import org.dcadmm.api.ToleranceScheduleProvider;

/** Makes {@link Halving} available as {@code halving}, or with a period as {@code halving:5}. */
public final class HalvingProvider implements ToleranceScheduleProvider {
  @Override
  public String name() {
    return "halving";
  }

  @Override
  public String summary() {
    return "Starts at 1 and halves after each period";
  }

  @Override
  public List<Parameter> parameters() {
    return List.of(
        Parameter.optional("period", Parameter.Kind.NUMBER, "iterations between halvings; 2"));
  }

  @Override
  public ToleranceSchedule create(Arguments arguments) {
    double period = arguments.number("period", 2);
    if (period != (int) period) {
      throw new InvalidInputException("'period' is " + period + ". Give a whole number.");
    }
    return new Halving((int) period);
  }
}
