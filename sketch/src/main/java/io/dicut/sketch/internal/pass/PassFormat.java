package io.dicut.sketch.internal.pass;

import io.dicut.sketch.DicutException;
import it.unimi.dsi.fastutil.longs.Long2ObjectMap;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;

/**
 * The bytes of a pass, as checkpoints and sketch parts hold them. Big-endian: a version byte; the
 * number of cells, then of lowered limits, and each as (cell, limit); the edges as a count and (id,
 * source, target); the names as a count and (vertex, length, UTF-8). Version 2, which only a pass
 * with weights has, adds a double to each edge.
 */
public final class PassFormat {
  private static final byte VERSION = 1;
  private static final byte WEIGHTED = 2;

  private PassFormat() {}

  public static byte[] encode(Pass pass, Selector selector) {
    int lowered = 0;
    for (int cell = 0; cell < pass.limits.length; cell++) {
      lowered += pass.limits[cell] < selector.ceiling(cell) ? 1 : 0;
    }
    long length =
        1 + 4L * Integer.BYTES + 12L * lowered + (selector.weighted() ? 32L : 24L) * pass.size();
    for (byte[] name : pass.names.values()) {
      length += 12 + name.length;
    }
    if (length > Integer.MAX_VALUE - 8) {
      throw new DicutException("a partition's sketch is past 2 GiB; lower the budget");
    }
    ByteBuffer out = ByteBuffer.allocate((int) length);
    out.put(selector.weighted() ? WEIGHTED : VERSION).putInt(pass.limits.length).putInt(lowered);
    for (int cell = 0; cell < pass.limits.length; cell++) {
      if (pass.limits[cell] < selector.ceiling(cell)) {
        out.putInt(cell).putLong(pass.limits[cell]);
      }
    }
    EdgeRows table = pass.table.rows();
    out.putInt(table.size());
    for (int row = 0; row < table.size(); row++) {
      out.putLong(table.id(row)).putLong(table.source(row)).putLong(table.target(row));
      if (selector.weighted()) {
        out.putDouble(table.weight(row));
      }
    }
    out.putInt(pass.names.size());
    for (Long2ObjectMap.Entry<byte[]> name : pass.names.long2ObjectEntrySet()) {
      out.putLong(name.getLongKey()).putInt(name.getValue().length).put(name.getValue());
    }
    return out.array();
  }

  public static Pass decode(ByteBuffer in, Selector selector, PassCapacity capacity) {
    try {
      byte version = in.get();
      if (version != VERSION && version != WEIGHTED) {
        throw new DicutException("a stored sketch has format " + version + "; upgrade dicut");
      }
      Pass pass = new Pass(selector, capacity);
      if (in.getInt() != pass.limits.length || selector.weighted() != (version == WEIGHTED)) {
        throw new DicutException("a stored sketch belongs to another plan");
      }
      for (int left = in.getInt(); left > 0; left--) {
        pass.limits[in.getInt()] = in.getLong();
      }
      for (int left = in.getInt(); left > 0; left--) {
        pass.table.putNew(
            in.getLong(), in.getLong(), in.getLong(), version == WEIGHTED ? in.getDouble() : 1);
      }
      for (int left = in.getInt(); left > 0; left--) {
        long vertex = in.getLong();
        int length = in.getInt();
        if (length < 0 || length > in.remaining()) {
          throw new BufferUnderflowException();
        }
        byte[] name = new byte[length];
        in.get(name);
        pass.names.put(vertex, name);
      }
      return pass;
    } catch (BufferUnderflowException | IndexOutOfBoundsException e) {
      throw new DicutException("a stored sketch is damaged", e);
    }
  }
}
