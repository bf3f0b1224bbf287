package com.example.app;

import org.dcadmm.api.Matrix;
import org.dcadmm.api.Objective;

/** Prints a value and a product, with nothing but the API. */
public final class Main {
  public static void main(String[] args) {
    Objective size =
        Objective.proximal(
            1,
            x -> Math.abs(x[0]),
            (v, step, z) -> z[0] = v[0] - Math.max(-step, Math.min(step, v[0])));
    double product = Matrix.of(new double[] {1, 2}).rowTimes(0, new double[] {3, 4});
    System.out.println(size.value(new double[] {-2}) + " " + product);
  }
}
