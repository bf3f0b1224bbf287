package org.dcadmm.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class MessageTest {
  @Test
  void packedNumbersOfAnyWidthsComeBackFromACopyOfAReusedMessage() {
    SplittableRandom random = new SplittableRandom(1);
    Message message = new Message();
    Message copy = new Message();
    for (int run = 0; run < 200; run++) {
      int[] widths = random.ints(random.nextInt(40), 1, 65).toArray();
      long[] values =
          Arrays.stream(widths).mapToLong(w -> random.nextLong() >>> (64 - w)).toArray();
      message.clear();
      for (int k = 0; k < widths.length; k++) {
        message.pack(values[k], widths[k]);
      }
      message.reserve(2);
      copy.copyFrom(message);
      assertThat(copy.bits()).isEqualTo(128 + Arrays.stream(widths).sum());
      assertThat(copy.packed()).isEqualTo(widths.length);
      for (int k = 0, at = 0; k < widths.length; at += widths[k++]) {
        assertThat(copy.unpack(at, widths[k])).isEqualTo(values[k]);
      }
    }
  }

  @Test
  void nothingGoesInOrComesOutBeyondTheWidth() {
    Message message = new Message();
    message.pack(-1, 64);
    message.clear();
    message.pack(15, 4);
    assertThatThrownBy(() -> message.pack(16, 4)).hasMessageContaining("does not fit in 4 bits");
    assertThatThrownBy(() -> message.pack(-1, 63)).hasMessageContaining("without a sign");
    assertThatThrownBy(() -> message.pack(0, 0)).hasMessageContaining("1 to 64");
    assertThatThrownBy(() -> message.unpack(1, 4)).isInstanceOf(IndexOutOfBoundsException.class);
    assertThat(message.bits()).isEqualTo(4);
  }
}
