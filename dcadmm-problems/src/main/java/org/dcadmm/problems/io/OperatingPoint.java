package org.dcadmm.problems.io;

import java.util.List;

/**
 * The state of a {@link PowerGrid}: the items in service, in file order and under the file's
 * numbers.
 *
 * @param buses angles and prices
 * @param generators the dispatch
 * @param branches the flows
 */
public record OperatingPoint(List<Bus> buses, List<Generator> generators, List<Branch> branches) {
  /** Copies the lists. */
  public OperatingPoint {
    buses = List.copyOf(buses);
    generators = List.copyOf(generators);
    branches = List.copyOf(branches);
  }

  /**
   * A bus.
   *
   * @param number as in the file
   * @param area the agent that holds it
   * @param angle in degrees
   * @param price the cost of one more MW of demand here, in $/MWh
   */
  public record Bus(long number, String area, double angle, double price) {}

  /**
   * A generator.
   *
   * @param number its row in the file, counted from 1
   * @param bus where it is
   * @param output in MW
   */
  public record Generator(int number, long bus, double output) {}

  /**
   * A line or a transformer.
   *
   * @param number its row in the file, counted from 1
   * @param from the bus that a positive flow leaves
   * @param to the bus that it reaches
   * @param flow in MW
   * @param rating the limit on the flow in MW; infinite if there is none
   */
  public record Branch(int number, long from, long to, double flow, double rating) {}
}
