package io.dicut.engine.internal.store;

import io.dicut.sketch.internal.live.HeapBudget;
import io.dicut.sketch.internal.spill.ScratchFile;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * A store that ends with its process. Large values are in a temporary file, and not in the heap.
 */
public final class ScratchStore implements Store, AutoCloseable {
  private static final int LARGEST_IN_HEAP = 256;
  private static final long BYTES_OF_AN_ENTRY = 120;

  private final NavigableMap<byte[], Value> values = new TreeMap<>(Arrays::compareUnsigned);
  private final ScratchFile file = new ScratchFile();
  private final HeapBudget.Account account;

  @SuppressWarnings("ArrayRecordComponent") // It is never compared.
  private record Value(byte @Nullable [] bytes, long position, int length) {
    long heap() {
      return BYTES_OF_AN_ENTRY + (bytes == null ? 0 : length);
    }
  }

  public ScratchStore(HeapBudget budget) {
    account = budget.open();
  }

  @Override
  public byte @Nullable [] get(byte[] key) {
    Value value = values.get(key);
    return value == null ? null : read(value);
  }

  @Override
  public void put(byte[] key, byte @Nullable [] bytes) {
    Value value =
        bytes == null
            ? null
            : bytes.length > LARGEST_IN_HEAP
                ? new Value(null, file.append(ByteBuffer.wrap(bytes)), bytes.length)
                : new Value(bytes, 0, bytes.length);
    Value old = value == null ? values.remove(key) : values.put(key, value);
    account.add((value == null ? 0 : value.heap()) - (old == null ? 0 : old.heap()));
  }

  @Override
  public List<Map.Entry<byte[], byte[]>> range(byte[] from, byte[] to, int most) {
    List<Map.Entry<byte[], byte[]>> found = new ArrayList<>();
    var entries = values.subMap(from, true, to, true).entrySet().iterator();
    while (found.size() < most && entries.hasNext()) {
      Map.Entry<byte[], Value> entry = entries.next();
      found.add(Map.entry(entry.getKey(), read(entry.getValue())));
    }
    return found;
  }

  @Override
  public byte @Nullable [] lastKey(byte[] from, byte[] to) {
    return values.subMap(from, true, to, true).floorKey(to);
  }

  @Override
  public void close() {
    account.close();
    file.close();
  }

  private byte[] read(Value value) {
    if (value.bytes != null) {
      return value.bytes;
    }
    ByteBuffer bytes = ByteBuffer.allocate(value.length);
    file.read(value.position, bytes);
    return bytes.array();
  }
}
