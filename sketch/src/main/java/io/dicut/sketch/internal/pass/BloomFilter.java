package io.dicut.sketch.internal.pass;

/**
 * A Bloom filter of fingerprints. It is small enough to stay in the processor's cache, and a lookup
 * reads one word, so it saves most lookups in a large table that would find nothing.
 */
public final class BloomFilter {
  private static final int LEAST_WORDS = 64;

  private final long[] words;
  private long added;

  /** Makes an empty filter of so many 64-bit words. */
  public BloomFilter(int words) {
    this.words = new long[Math.max(LEAST_WORDS, words)];
  }

  public void add(long fingerprint) {
    words[word(fingerprint)] |= bits(fingerprint);
    added++;
  }

  public boolean mayContain(long fingerprint) {
    long bits = bits(fingerprint);
    return (words[word(fingerprint)] & bits) == bits;
  }

  /** Tells whether more than so many fingerprints have been added for each word. */
  public boolean isFullerThan(int perWord) {
    return added > (long) perWord * words.length;
  }

  private int word(long fingerprint) {
    return (int) (((fingerprint >>> 32) * words.length) >>> 32);
  }

  private static long bits(long fingerprint) {
    return (1L << fingerprint) | (1L << (fingerprint >>> 6)) | (1L << (fingerprint >>> 12));
  }
}
