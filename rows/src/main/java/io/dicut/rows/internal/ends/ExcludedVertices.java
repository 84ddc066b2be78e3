package io.dicut.rows.internal.ends;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.dynatrace.hash4j.hashing.Hasher64;
import com.dynatrace.hash4j.hashing.Hashing;
import io.dicut.rows.internal.fields.Field;
import java.util.Collection;

/**
 * The vertices whose edges do not count. It keeps a 64-bit hash of each name, as the graph does, so
 * a million names take 16 MB however long they are. Immutable.
 */
public final class ExcludedVertices {
  public static final ExcludedVertices NONE = new Builder().build();

  private static final Hasher64 HASHER = Hashing.komihash5_0();
  private static final long FREE = 0;

  // Open addressing, at most half full.
  private final long[] slots;
  private final int size;
  private final long fingerprint;

  private ExcludedVertices(long[] slots, int size, long fingerprint) {
    this.slots = slots;
    this.size = size;
    this.fingerprint = fingerprint;
  }

  /** Takes the names as they are. Fold them first if the rows' names are folded. */
  public static ExcludedVertices of(Collection<String> names) {
    Builder builder = new Builder();
    names.forEach(builder::add);
    return builder.build();
  }

  public boolean contains(byte[] utf8, int offset, int length) {
    return size > 0 && slots[slotOf(slots, hash(utf8, offset, length))] != FREE;
  }

  /** Tells whether either end is excluded. */
  public boolean touches(Ends ends) {
    return contains(ends.source()) || contains(ends.target());
  }

  private boolean contains(Field name) {
    return contains(name.bytes(), name.offset(), name.length());
  }

  /**
   * Identifies the set of names, whatever their order and repeats. It is 0 for no names. Results
   * and runs store it.
   */
  public long fingerprint() {
    return fingerprint;
  }

  public boolean isEmpty() {
    return size == 0;
  }

  private static long hash(byte[] utf8, int offset, int length) {
    long hash = HASHER.hashBytesToLong(utf8, offset, length);
    return hash == FREE ? 1 : hash;
  }

  /** Returns the slot that holds a hash, or the free one where it belongs. */
  private static int slotOf(long[] slots, long hash) {
    int mask = slots.length - 1;
    int slot = (int) hash & mask;
    while (slots[slot] != FREE && slots[slot] != hash) {
      slot = (slot + 1) & mask;
    }
    return slot;
  }

  /** Collects names. It must not be used after {@link #build}. */
  static final class Builder {
    private long[] slots = new long[16];
    private int size;
    private long sum;

    void add(String name) {
      // No vertex has a lone surrogate, and encoding one would exclude the name with a '?'.
      if (name.codePoints().anyMatch(point -> Character.getType(point) == Character.SURROGATE)) {
        return;
      }
      byte[] utf8 = name.getBytes(UTF_8);
      long hash = hash(utf8, 0, utf8.length);
      int slot = slotOf(slots, hash);
      if (slots[slot] == FREE) {
        slots[slot] = hash;
        sum += hash;
        if (2 * ++size > slots.length) {
          grow();
        }
      }
    }

    int size() {
      return size;
    }

    ExcludedVertices build() {
      return new ExcludedVertices(slots, size, sum);
    }

    private void grow() {
      long[] larger = new long[2 * slots.length];
      for (long hash : slots) {
        if (hash != FREE) {
          larger[slotOf(larger, hash)] = hash;
        }
      }
      slots = larger;
    }
  }
}
