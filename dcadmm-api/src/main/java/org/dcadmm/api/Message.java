package org.dcadmm.api;

import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The numbers that an agent sends in one round: doubles, which cost 64 bits each, and then any that
 * it {@link #pack packs} into fewer. Its buffers are reused from round to round.
 */
public final class Message {
  private double[] numbers = new double[0];
  private int length;
  private long[] words = new long[0];
  private long packedBits;
  private int packed;
  private int @Nullable [] recipients;

  /** Creates an empty message. */
  public Message() {}

  /**
   * Sets the length and returns the buffer to fill from index 0. The buffer may be longer than
   * that, and its contents are arbitrary.
   */
  public double[] reserve(int length) {
    if (numbers.length < length) {
      numbers = new double[length];
    }
    this.length = length;
    return numbers;
  }

  /** Returns the buffer, of which the first {@link #length} numbers count. Do not change it. */
  public double[] numbers() {
    return numbers;
  }

  /** Returns how many doubles the message has. */
  public int length() {
    return length;
  }

  /**
   * Appends a whole number of so many bits, which is all that it costs and all that is sent.
   *
   * @param value from 0 to 2^width − 1; any long if the width is 64
   * @param width from 1 to 64
   * @throws IllegalArgumentException if the value does not fit
   */
  public void pack(long value, int width) {
    if ((value & mask(width)) != value) {
      throw new IllegalArgumentException(
          "The value " + value + " does not fit in " + width + " bits without a sign.");
    }
    int word = (int) (packedBits / Long.SIZE);
    int used = (int) (packedBits % Long.SIZE);
    if (word + 1 >= words.length) {
      words = Arrays.copyOf(words, 2 * word + 2);
    }
    if (used == 0) {
      words[word] = value;
    } else {
      words[word] |= value << used;
      words[word + 1] = value >>> (Long.SIZE - used);
    }
    packedBits += width;
    packed++;
  }

  /**
   * Returns a packed number.
   *
   * @param offset the sum of the widths of those that were packed before it
   * @throws IndexOutOfBoundsException if these bits were not packed
   */
  public long unpack(long offset, int width) {
    long mask = mask(width);
    Objects.checkFromIndexSize(offset, width, packedBits);
    int word = (int) (offset / Long.SIZE);
    int skipped = (int) (offset % Long.SIZE);
    long value = words[word] >>> skipped;
    if (skipped + width > Long.SIZE) {
      value |= words[word + 1] << (Long.SIZE - skipped);
    }
    return value & mask;
  }

  /** Returns how many numbers were packed. */
  public int packed() {
    return packed;
  }

  /** Returns the size: 64 bits for each double, and the widths of the packed numbers. */
  public long bits() {
    return (long) Double.SIZE * length + packedBits;
  }

  /** Empties the message and addresses it to all, which is how each round's begins. */
  public void clear() {
    length = 0;
    packedBits = 0;
    packed = 0;
    recipients = null;
  }

  /** Makes this a copy of another message, without whatever lies in its buffer past its length. */
  public void copyFrom(Message other) {
    System.arraycopy(other.numbers, 0, reserve(other.length), 0, other.length);
    if (other.packed > 0) {
      words = words.length < other.words.length ? new long[other.words.length] : words;
      System.arraycopy(
          other.words, 0, words, 0, (int) ((other.packedBits + Long.SIZE - 1) / Long.SIZE));
    }
    packedBits = other.packedBits;
    packed = other.packed;
    recipients = other.recipients == null ? null : other.recipients.clone();
  }

  /**
   * Addresses a consensus node's message to some out-neighbours only, or to none. Only those links
   * carry it, and only they are counted. Each round's message begins addressed to all.
   *
   * @param outNeighbours their positions, from 0 to the out-degree, exclusive, without repeats. The
   *     array is kept, and must not change during the round
   */
  public void sendTo(int... outNeighbours) {
    recipients = outNeighbours;
  }

  /** Addresses the message to every out-neighbour. */
  public void sendToAll() {
    recipients = null;
  }

  /** Returns what {@link #sendTo} was given, or null if the message is for every out-neighbour. */
  public int @Nullable [] recipients() {
    return recipients;
  }

  private static long mask(int width) {
    if (width < 1 || width > Long.SIZE) {
      throw new IllegalArgumentException("The width is " + width + ". Give 1 to 64 bits.");
    }
    return -1L >>> (Long.SIZE - width);
  }
}
