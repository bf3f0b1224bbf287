package org.dcadmm.problems.model;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Draws expressions as text, and works out their values at a point by plain loops. */
final class RandomExpressions {
  /** An expression and its value. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Drawn(String text, double[] value) {}

  private final SplittableRandom random;
  private final List<Drawn> variables;

  RandomExpressions(SplittableRandom random, List<Drawn> variables) {
    this.random = random;
    this.variables = variables;
  }

  /** Returns a sum of convex functions of so many entries, and of affine ones. */
  Drawn convex(int length) {
    Drawn sum = affine(length, 2);
    for (int k = random.nextInt(1, 4); k > 0; k--) {
      Drawn term = function(length);
      double weight = random.nextInt(1, 9) / 4.0;
      sum = combined("%s + %s * " + weight, sum, term, (a, b) -> a + b * weight);
    }
    return sum;
  }

  private Drawn function(int length) {
    int n = random.nextInt(1, 5);
    Drawn u = affine(n, 2);
    double[] v = u.value();
    double most = Arrays.stream(v).max().orElseThrow();
    double squares = Arrays.stream(v).map(x -> x * x).sum();
    return switch (random.nextInt(22)) {
      case 0 -> number("norm1(%s)", u, Arrays.stream(v).map(Math::abs).sum());
      case 1 -> number("norm2(%s)", u, Math.sqrt(squares));
      case 2 -> number("norm_inf(%s)", u, Arrays.stream(v).map(Math::abs).max().orElseThrow());
      case 3 -> number("sum_squares(%s)", u, squares);
      case 4 -> number("max(%s)", u, most);
      case 5 -> number("-min(%s)", u, -Arrays.stream(v).min().orElseThrow());
      case 6 -> number("log_sum_exp(%s)", u, Math.log(Arrays.stream(v).map(Math::exp).sum()));
      case 7 -> {
        double[] w = affineOf(2, u).value();
        yield number(
            "quad_form(%s, [[2, -1], [-1, 3]])",
            affineOf(2, u), 2 * w[0] * w[0] - 2 * w[0] * w[1] + 3 * w[1] * w[1]);
      }
      case 8 -> number("l2_norm(%s, weight=3)", u, 3 * Math.sqrt(squares));
      case 9 -> number("l2_squared(%s, 4)", u, 2 * squares);
      case 10 -> number("l1(%s)", u, Arrays.stream(v).map(Math::abs).sum());
      case 11 -> {
        Drawn each = elementwise(n);
        yield number("sum(%s)", each, Arrays.stream(each.value()).sum());
      }
      default -> elementwise(length);
    };
  }

  /** Repeats or cuts a vector to a length. */
  private static Drawn affineOf(int length, Drawn u) {
    int[] picked = IntStream.range(0, length).map(k -> k % u.value().length).toArray();
    return new Drawn(
        "(" + u.text() + ")[" + list(Arrays.stream(picked).mapToDouble(k -> k + 1).toArray()) + "]",
        Arrays.stream(picked).mapToDouble(k -> u.value()[k]).toArray());
  }

  private Drawn elementwise(int length) {
    Drawn u = affine(length, 2);
    double shift = 0.5 - Math.floor(Arrays.stream(u.value()).min().orElseThrow());
    Drawn positive = mapped("%s + " + shift, u, x -> x + shift);
    double scale = 1 + Math.ceil(Arrays.stream(u.value()).map(Math::abs).max().orElseThrow());
    Drawn small = mapped("(%s) / " + scale, u, x -> x / scale);
    return switch (random.nextInt(14)) {
      case 0 -> mapped("abs(%s)", u, Math::abs);
      case 1 -> mapped("pos(%s)", u, x -> x > 0 ? x : 0);
      case 2 -> mapped("square(%s)", u, x -> x * x);
      case 3 -> mapped("exp(%s)", small, Math::exp);
      case 4 -> mapped("logistic(%s)", u, x -> Math.log(1 + Math.exp(x)));
      case 5 -> mapped("huber(%s)", u, x -> Math.abs(x) < 1 ? x * x / 2 : Math.abs(x) - 0.5);
      case 6 ->
          mapped("huber(%s, delta=2)", u, x -> Math.abs(x) < 2 ? x * x / 2 : 2 * Math.abs(x) - 2);
      case 7 -> mapped("-log(%s)", positive, x -> -Math.log(x));
      case 8 -> mapped("-sqrt(%s)", positive, x -> -Math.sqrt(x));
      case 9 -> mapped("-entr(%s)", positive, x -> x * Math.log(x));
      case 10 -> mapped("-power(%s, 0.3)", positive, x -> -Math.pow(x, 0.3));
      case 11 -> mapped("power(%s, 1.5)", positive, x -> x * Math.sqrt(x));
      case 12 -> mapped("power(%s, -2)", positive, x -> 1 / (x * x));
      default -> mapped("power(%s, 4)", small, x -> x * x * x * x);
    };
  }

  Drawn affine(int length, int depth) {
    if (depth == 0) {
      Drawn whole = variables.get(random.nextInt(variables.size()));
      int spare = whole.value().length - length;
      if (spare <= 0) {
        return spare == 0 ? whole : affineOf(length, whole);
      }
      int from = random.nextInt(spare + 1);
      return new Drawn(
          whole.text() + "[" + (from + 1) + (length == 1 ? "" : ".." + (from + length)) + "]",
          Arrays.copyOfRange(whole.value(), from, from + length));
    }
    Drawn u = affine(length, depth - 1);
    int other = random.nextBoolean() ? 1 : length;
    return switch (random.nextInt(11)) {
      case 0 -> combined("%s + %s", u, affine(other, depth - 1), Double::sum);
      case 1 -> combined("%s - (%s)", constant(other), u, (a, b) -> a - b);
      case 2 -> combined("%s * (%s)", constant(other), u, (a, b) -> a * b);
      case 3 -> mapped("-(%s) / 4", u, x -> -x / 4);
      case 4 -> {
        Drawn longer = affine(length + 1, depth - 1);
        yield made(
            "diff(" + longer.text() + ")", length, r -> longer.value()[r + 1] - longer.value()[r]);
      }
      case 5 ->
          made("cumsum(" + u.text() + ")", length, r -> Arrays.stream(u.value(), 0, r + 1).sum());
      case 6 ->
          combined(
              "sum(%s) + %s",
              number("%s", u, Arrays.stream(u.value()).sum()), constant(length), Double::sum);
      case 7, 8 -> product(length, affine(random.nextInt(1, 4), depth - 1));
      case 9 -> {
        Drawn last = affine(1, depth - 1);
        yield made(
            "stack(" + u.text() + ", " + last.text() + ")[2.." + (length + 1) + "]",
            length,
            r -> r + 1 < length ? u.value()[r + 1] : last.value()[0]);
      }
      default -> u;
    };
  }

  /** Returns Au, written with A on the left or with its transpose on the right. */
  private Drawn product(int length, Drawn u) {
    int n = u.value().length;
    double[][] a =
        IntStream.range(0, length).mapToObj(r -> constant(n).value()).toArray(double[][]::new);
    boolean left = random.nextBoolean();
    String matrix =
        IntStream.range(0, left ? length : n)
            .mapToObj(
                i ->
                    list(
                        left
                            ? a[i]
                            : IntStream.range(0, length).mapToDouble(r -> a[r][i]).toArray()))
            .collect(Collectors.joining(", ", "[", "]"));
    return made(
        left ? matrix + " @ (" + u.text() + ")" : "(" + u.text() + ") @ " + matrix,
        length,
        r -> IntStream.range(0, n).mapToDouble(j -> a[r][j] * u.value()[j]).sum());
  }

  private Drawn constant(int length) {
    double[] values = random.ints(length, -6, 7).mapToDouble(k -> k / 4.0).toArray();
    return new Drawn(list(values), values);
  }

  private static String list(double[] values) {
    return Arrays.toString(values);
  }

  private static Drawn number(String pattern, Drawn u, double value) {
    return new Drawn(pattern.replace("%s", u.text()), new double[] {value});
  }

  private static Drawn mapped(String pattern, Drawn u, DoubleUnaryOperator f) {
    return new Drawn(pattern.replace("%s", u.text()), Arrays.stream(u.value()).map(f).toArray());
  }

  private static Drawn combined(String pattern, Drawn a, Drawn b, DoubleBinaryOperator f) {
    double[] x = a.value();
    double[] y = b.value();
    return made(
        pattern.replaceFirst("%s", a.text()).replace("%s", b.text()),
        Math.max(x.length, y.length),
        r -> f.applyAsDouble(x[r % x.length], y[r % y.length]));
  }

  private static Drawn made(String text, int length, IntToDoubleFunction entry) {
    return new Drawn(text, IntStream.range(0, length).mapToDouble(entry).toArray());
  }
}
