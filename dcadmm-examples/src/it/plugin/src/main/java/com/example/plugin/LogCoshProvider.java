package com.example.plugin;

import java.util.List;
import org.dcadmm.api.Arguments;
import org.dcadmm.api.Objective;
import org.dcadmm.api.ObjectiveProvider;
import org.dcadmm.api.Parameter;

/** Makes {@link LogCosh} available as {@code log-cosh}. */
public final class LogCoshProvider implements ObjectiveProvider {
  @Override
  public String name() {
    return "log-cosh";
  }

  @Override
  public String summary() {
    return "The sum of log cosh(x - target), a robust distance";
  }

  @Override
  public List<Parameter> parameters() {
    return List.of(Parameter.optional("target", Parameter.Kind.VECTOR, "the minimiser; 0"));
  }

  @Override
  public Objective create(Arguments arguments) {
    return new LogCosh(arguments.vector("target", arguments.dimension(), 0));
  }
}
