package com.example.plugin;

import org.dcadmm.api.Objective;
import org.dcadmm.testkit.ObjectiveContract;

class LogCoshTest extends ObjectiveContract {
  @Override
  protected Objective objective() {
    return new LogCosh(new double[] {1, -2, 3});
  }
}
