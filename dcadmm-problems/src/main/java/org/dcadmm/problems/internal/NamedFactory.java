package org.dcadmm.problems.internal;

import java.util.List;
import java.util.function.Function;
import org.dcadmm.api.Arguments;
import org.dcadmm.api.Parameter;
import org.dcadmm.api.Provider;

/** A provider put together from its name, its description and a function. */
abstract class NamedFactory<T> implements Provider<T> {
  private final String name;
  private final String summary;
  private final Function<Arguments, T> factory;
  private final List<Parameter> parameters;

  NamedFactory(
      String name, String summary, Function<Arguments, T> factory, Parameter... parameters) {
    this.name = name;
    this.summary = summary;
    this.factory = factory;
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

  @Override
  public final T create(Arguments arguments) {
    return factory.apply(arguments);
  }
}
