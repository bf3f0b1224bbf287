package org.dcadmm.cluster.internal.wire;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Collection;
import java.util.Map;
import java.util.function.BiConsumer;

/** Writes values big-endian. Text, arrays, lists and maps are led by their length. */
public final class Encoder {
  private ByteBuffer bytes;

  public Encoder(int capacity) {
    bytes = ByteBuffer.allocate(capacity);
  }

  public Encoder int32(int value) {
    room(Integer.BYTES).putInt(value);
    return this;
  }

  public Encoder int64(long value) {
    room(Long.BYTES).putLong(value);
    return this;
  }

  public Encoder text(String value) {
    return bytes(value.getBytes(StandardCharsets.UTF_8));
  }

  public Encoder bytes(byte[] values) {
    int32(values.length).room(values.length).put(values);
    return this;
  }

  public <T> Encoder one(T value, BiConsumer<Encoder, T> item) {
    item.accept(this, value);
    return this;
  }

  /** Writes a constant by name, so that a new one cannot shift the others. */
  public Encoder constant(Enum<?> value) {
    return text(value.name());
  }

  public Encoder numbers(double... values) {
    return numbers(values, values.length);
  }

  public Encoder numbers(double[] values, int length) {
    int size = Math.multiplyExact(length, Double.BYTES);
    int32(length).room(size).asDoubleBuffer().put(values, 0, length);
    bytes.position(bytes.position() + size);
    return this;
  }

  public <T> Encoder list(Collection<T> items, BiConsumer<Encoder, T> item) {
    int32(items.size());
    items.forEach(one -> item.accept(this, one));
    return this;
  }

  public <T> Encoder map(Map<String, T> entries, BiConsumer<Encoder, T> value) {
    return list(
        entries.entrySet(), (out, entry) -> value.accept(text(entry.getKey()), entry.getValue()));
  }

  @SuppressWarnings("ByteBufferBackingArray") // Allocated here, so it has no offset.
  public byte[] toBytes() {
    return bytes.hasRemaining() ? Arrays.copyOf(bytes.array(), bytes.position()) : bytes.array();
  }

  private ByteBuffer room(int more) {
    if (bytes.remaining() < more) {
      int needed = Math.addExact(bytes.position(), more);
      bytes = ByteBuffer.allocate(Math.max(needed, 2 * bytes.capacity())).put(bytes.flip());
    }
    return bytes;
  }
}
