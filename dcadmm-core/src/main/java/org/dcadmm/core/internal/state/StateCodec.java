package org.dcadmm.core.internal.state;

import java.util.Arrays;
import java.util.function.Consumer;
import org.dcadmm.api.InvalidInputException;

/**
 * A flat record of an agent's state. One method lists the fields for both directions, so saving and
 * restoring cannot drift apart: {@code age = codec.count(age)}.
 */
public final class StateCodec {
  private final boolean reading;
  private double[] numbers;
  private int position;

  private StateCodec(boolean reading, double[] numbers) {
    this.reading = reading;
    this.numbers = numbers;
  }

  /** Returns the state that {@code fields} lists. */
  public static double[] write(Consumer<StateCodec> fields) {
    StateCodec codec = new StateCodec(false, new double[64]);
    fields.accept(codec);
    return Arrays.copyOf(codec.numbers, codec.position);
  }

  /** Fills the fields that {@code fields} lists from a state. */
  public static void read(double[] state, Consumer<StateCodec> fields) {
    StateCodec codec = new StateCodec(true, state);
    fields.accept(codec);
    if (codec.position != state.length) {
      throw misfit();
    }
  }

  public boolean isReading() {
    return reading;
  }

  public double number(double value) {
    makeRoom(1);
    if (!reading) {
      numbers[position] = value;
    }
    return numbers[position++];
  }

  public int count(int value) {
    return (int) number(value);
  }

  public boolean flag(boolean value) {
    return number(value ? 1 : 0) != 0;
  }

  /** Saves, or refills in place, arrays whose lengths are known. */
  public void numbers(double[]... arrays) {
    for (double[] array : arrays) {
      makeRoom(array.length);
      if (reading) {
        System.arraycopy(numbers, position, array, 0, array.length);
      } else {
        System.arraycopy(array, 0, numbers, position, array.length);
      }
      position += array.length;
    }
  }

  /** Saves, or returns anew, an array of any length. */
  public double[] resized(double[] array) {
    int length = count(array.length);
    makeRoom(length);
    double[] result = reading ? new double[length] : array;
    numbers(result);
    return result;
  }

  private void makeRoom(int more) {
    if (more < 0 || more > numbers.length - position) {
      if (reading) {
        throw misfit();
      }
      numbers = Arrays.copyOf(numbers, Math.max(2 * numbers.length, position + more));
    }
  }

  public static InvalidInputException misfit() {
    return new InvalidInputException(
        "The checkpoint does not fit this problem. Use the folder of the same problem and settings, or an empty one.");
  }
}
