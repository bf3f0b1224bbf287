package org.dcadmm.problems.io;

import java.util.List;

/**
 * The state of a {@link PowerGrid}: the items in service, in file order and under the file's
 * numbers. Immutable.
 */
public final class OperatingPoint {
  private final List<Bus> buses;
  private final List<Generator> generators;
  private final List<Branch> branches;
  private final List<DcLine> dcLines;

  OperatingPoint(
      List<Bus> buses, List<Generator> generators, List<Branch> branches, List<DcLine> dcLines) {
    this.dcLines = List.copyOf(dcLines);
    this.buses = List.copyOf(buses);
    this.generators = List.copyOf(generators);
    this.branches = List.copyOf(branches);
  }

  /** Returns the angles and prices. */
  public List<Bus> buses() {
    return buses;
  }

  /** Returns the dispatch. */
  public List<Generator> generators() {
    return generators;
  }

  /** Returns the flows. */
  public List<Branch> branches() {
    return branches;
  }

  /** Returns the flows on DC lines. */
  public List<DcLine> dcLines() {
    return dcLines;
  }

  /** A DC line. */
  public static final class DcLine {
    private final int number;
    private final long from;
    private final long to;
    private final double flow;
    private final double delivered;

    DcLine(int number, long from, long to, double flow, double delivered) {
      this.number = number;
      this.from = from;
      this.to = to;
      this.flow = flow;
      this.delivered = delivered;
    }

    /** Returns its row in the file, counted from 1. */
    public int number() {
      return number;
    }

    /** Returns the bus that a positive flow leaves. */
    public long from() {
      return from;
    }

    /** Returns the bus that a positive flow reaches. */
    public long to() {
      return to;
    }

    /** Returns the MW that leave {@link #from}. */
    public double flow() {
      return flow;
    }

    /** Returns the MW that reach {@link #to}, after losses. */
    public double delivered() {
      return delivered;
    }
  }

  /** A bus. */
  public static final class Bus {
    private final long number;
    private final String area;
    private final double angle;
    private final double price;

    Bus(long number, String area, double angle, double price) {
      this.number = number;
      this.area = area;
      this.angle = angle;
      this.price = price;
    }

    /** Returns its number in the file. */
    public long number() {
      return number;
    }

    /** Returns the agent that holds it. */
    public String area() {
      return area;
    }

    /** Returns its angle in degrees. */
    public double angle() {
      return angle;
    }

    /** Returns the cost of one more MW of demand here, in $/MWh. */
    public double price() {
      return price;
    }
  }

  /** A generator. */
  public static final class Generator {
    private final int number;
    private final long bus;
    private final double output;

    Generator(int number, long bus, double output) {
      this.number = number;
      this.bus = bus;
      this.output = output;
    }

    /** Returns its row in the file, counted from 1. */
    public int number() {
      return number;
    }

    /** Returns the bus where it is. */
    public long bus() {
      return bus;
    }

    /** Returns its output in MW. */
    public double output() {
      return output;
    }
  }

  /** A line or a transformer. */
  public static final class Branch {
    private final int number;
    private final long from;
    private final long to;
    private final double flow;
    private final double rating;

    Branch(int number, long from, long to, double flow, double rating) {
      this.number = number;
      this.from = from;
      this.to = to;
      this.flow = flow;
      this.rating = rating;
    }

    /** Returns its row in the file, counted from 1. */
    public int number() {
      return number;
    }

    /** Returns the bus that a positive flow leaves. */
    public long from() {
      return from;
    }

    /** Returns the bus that a positive flow reaches. */
    public long to() {
      return to;
    }

    /** Returns the flow in MW. */
    public double flow() {
      return flow;
    }

    /** Returns the limit on the flow in MW, which is infinite if there is none. */
    public double rating() {
      return rating;
    }
  }
}
