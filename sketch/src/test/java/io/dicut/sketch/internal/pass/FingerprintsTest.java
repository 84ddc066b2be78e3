package io.dicut.sketch.internal.pass;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class FingerprintsTest {
  // Bytes next to a tab's, and with its bits but the highest, could fool a search by words.
  private static final byte[] BYTES = {
    '\t', 8, 10, (byte) 0x89, 0, -1, 'a', 'b', 'c', 'd', 'e', 'f'
  };

  @Property(tries = 500, seed = "1")
  void aKeyIsThePairAroundItsFirstTab(@ForAll long seed) {
    Random random = new Random(seed);
    byte[] key = new byte[random.nextInt(30)];
    for (int at = 0; at < key.length; at++) {
      key[at] = BYTES[random.nextInt(BYTES.length)];
    }
    int tab = new String(key, ISO_8859_1).indexOf('\t');

    assertThat(Fingerprints.ofKey(key))
        .isEqualTo(
            tab < 0
                ? Fingerprints.ofName(key, 0, key.length)
                : Fingerprints.ofPair(
                    Fingerprints.ofName(key, 0, tab),
                    Fingerprints.ofName(key, tab + 1, key.length - tab - 1)));
  }
}
