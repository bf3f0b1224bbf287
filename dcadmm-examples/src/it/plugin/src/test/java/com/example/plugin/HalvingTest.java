package com.example.plugin;

import org.dcadmm.api.ToleranceSchedule;
import org.dcadmm.testkit.ToleranceScheduleContract;

class HalvingTest extends ToleranceScheduleContract {
  @Override
  protected ToleranceSchedule schedule() {
    return new Halving(3);
  }
}
