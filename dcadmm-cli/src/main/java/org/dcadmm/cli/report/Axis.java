package org.dcadmm.cli.report;

import java.util.List;

/** A range of values laid over a span of pixels. */
interface Axis {
  record Tick(double place, String label) {}

  double place(double value);

  List<Tick> ticks();
}
