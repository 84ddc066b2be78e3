package io.dicut.topology.internal.cluster;

import java.util.Map;
import org.apache.kafka.streams.state.RocksDBConfigSetter;
import org.jspecify.annotations.Nullable;
import org.rocksdb.BlockBasedTableConfig;
import org.rocksdb.Cache;
import org.rocksdb.CompactionStyle;
import org.rocksdb.LRUCache;
import org.rocksdb.Options;
import org.rocksdb.WriteBufferManager;

/** Holds all the stores of a process to one amount of memory, fixed by the first that opens. */
public final class BoundedRocksDb implements RocksDBConfigSetter {
  static final String MEMORY_MB = "dicut.rocksdb.memory.mb";

  private record Shared(Cache cache, WriteBufferManager writeBuffers) {}

  private static @Nullable Shared shared;

  @Override
  public void setConfig(String storeName, Options options, Map<String, Object> configs) {
    Shared memory = shared(Long.parseLong(String.valueOf(configs.get(MEMORY_MB))) << 20);
    BlockBasedTableConfig table = (BlockBasedTableConfig) options.tableFormatConfig();
    table.setBlockCache(memory.cache());
    table.setCacheIndexAndFilterBlocks(true);
    options.setTableFormatConfig(table);
    options.setWriteBufferManager(memory.writeBuffers());
    // Each checkpoint makes the last one garbage, so there is no gain in letting files pile up.
    options.setLevel0FileNumCompactionTrigger(2);
    options.setCompactionStyle(CompactionStyle.LEVEL);
    // Otherwise every store reserves megabytes of disk, however little it holds.
    options.setAllowFAllocate(false);
  }

  @Override
  public void close(String storeName, Options options) {
    // The cache outlives each store.
  }

  private static synchronized Shared shared(long bytes) {
    if (shared == null) {
      Cache cache = new LRUCache(bytes);
      shared = new Shared(cache, new WriteBufferManager(bytes * 3 / 4, cache));
    }
    return shared;
  }
}
