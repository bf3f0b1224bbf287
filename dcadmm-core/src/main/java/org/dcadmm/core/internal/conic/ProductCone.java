package org.dcadmm.core.internal.conic;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;

/** Cones side by side, each with its own slice of the vectors. */
public final class ProductCone implements Cone {
  private final List<Slice> slices = new ArrayList<>();
  private int size;

  /** A factor, and where its entries begin. */
  public record Slice(Cone cone, int from) {
    public double[] of(double[] all) {
      return Arrays.copyOfRange(all, from, from + cone.size());
    }

    public void put(double[] part, double[] all) {
      System.arraycopy(part, 0, all, from, part.length);
    }
  }

  /** Appends a factor. */
  Slice add(Cone cone) {
    Slice slice = new Slice(cone, size);
    slices.add(slice);
    size += cone.size();
    return slice;
  }

  @Override
  public int size() {
    return size;
  }

  @Override
  public int degree() {
    return slices.stream().mapToInt(slice -> slice.cone.degree()).sum();
  }

  @Override
  public double[] identity() {
    return joined(slice -> slice.cone.identity());
  }

  @Override
  public void updateScaling(double[] s, double[] z) {
    slices.forEach(slice -> slice.cone.updateScaling(slice.of(s), slice.of(z)));
  }

  @Override
  public double[] inverseScaling(double[] v) {
    return joined(slice -> slice.cone.inverseScaling(slice.of(v)));
  }

  @Override
  public double[] centralSlack() {
    return joined(slice -> slice.cone.centralSlack());
  }

  @Override
  public double[] secondOrder(double[] ds, double[] dz) {
    return joined(slice -> slice.cone.secondOrder(slice.of(ds), slice.of(dz)));
  }

  @Override
  public double inverseMaxStep(double[] s, double[] ds) {
    return greatest(slice -> slice.cone.inverseMaxStep(slice.of(s), slice.of(ds)));
  }

  @Override
  public double inverseMaxDualStep(double[] z, double[] dz) {
    return greatest(slice -> slice.cone.inverseMaxDualStep(slice.of(z), slice.of(dz)));
  }

  private double[] joined(Function<Slice, double[]> part) {
    double[] all = new double[size];
    slices.forEach(slice -> slice.put(part.apply(slice), all));
    return all;
  }

  private double greatest(ToDoubleFunction<Slice> value) {
    return slices.stream().mapToDouble(value).max().orElse(0);
  }
}
