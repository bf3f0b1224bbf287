package org.dcadmm.cluster.internal.wire;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntFunction;

/**
 * Reads what an {@link Encoder} wrote. No length is believed beyond the bytes that are there, and
 * every fault is a {@link Malformed}.
 */
public final class Decoder {
  private final ByteBuffer bytes;

  public Decoder(byte[] bytes) {
    this.bytes = ByteBuffer.wrap(bytes);
  }

  public int int32() {
    return holding(Integer.BYTES).getInt();
  }

  public long int64() {
    return holding(Long.BYTES).getLong();
  }

  public String text() {
    return new String(bytes(), StandardCharsets.UTF_8);
  }

  public byte[] bytes() {
    byte[] values = new byte[length(1)];
    bytes.get(values);
    return values;
  }

  public <E extends Enum<E>> E constant(Class<E> type) {
    try {
      return Enum.valueOf(type, text());
    } catch (IllegalArgumentException unknown) {
      throw new Malformed("a " + type.getSimpleName() + " is unknown");
    }
  }

  public double[] numbers() {
    return numbers(double[]::new);
  }

  /** Reads an array into the start of the buffer that is given for its length. */
  public double[] numbers(IntFunction<double[]> buffer) {
    int length = length(Double.BYTES);
    double[] values = buffer.apply(length);
    bytes.asDoubleBuffer().get(values, 0, length);
    bytes.position(bytes.position() + length * Double.BYTES);
    return values;
  }

  public <T> List<T> list(Function<Decoder, T> item) {
    List<T> items = new ArrayList<>();
    for (int left = length(1); left > 0; left--) {
      items.add(item.apply(this));
    }
    return items;
  }

  public <T> Map<String, T> map(Function<Decoder, T> value) {
    Map<String, T> entries = new LinkedHashMap<>();
    for (int left = length(1); left > 0; left--) {
      entries.put(text(), value.apply(this));
    }
    return entries;
  }

  /** Refuses any bytes that are left. */
  public void end() {
    if (bytes.hasRemaining()) {
      throw new Malformed("a message goes on after its end");
    }
  }

  private int length(int itemSize) {
    int length = int32();
    holding((long) length * itemSize);
    return length;
  }

  private ByteBuffer holding(long size) {
    if (size < 0 || size > bytes.remaining()) {
      throw new Malformed("a message ends too soon");
    }
    return bytes;
  }
}
