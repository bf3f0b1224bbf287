package com.example.plugin;

import org.dcadmm.api.Arguments;
import org.dcadmm.api.ConstraintSet;
import org.dcadmm.api.ConstraintSetProvider;

/** Makes {@link Ascending} available as {@code ascending}. */
public final class AscendingProvider implements ConstraintSetProvider {
  @Override
  public String name() {
    return "ascending";
  }

  @Override
  public String summary() {
    return "Each variable is at least the one before it";
  }

  @Override
  public ConstraintSet create(Arguments arguments) {
    return new Ascending(arguments.dimension());
  }
}
