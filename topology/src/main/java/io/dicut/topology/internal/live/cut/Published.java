package io.dicut.topology.internal.live.cut;

import io.dicut.engine.internal.store.Encoded;
import io.dicut.engine.internal.store.Store;
import io.dicut.engine.internal.store.StoreKeys;
import io.dicut.topology.internal.live.task.TaskKeys;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** What a task stores of all that it has written and read, beside its graphs. */
final class Published {
  private static final byte VERSION = 1;
  private static final byte[] KEY = StoreKeys.of(TaskKeys.PUBLISHED);

  /** The number of the last result. */
  long number;

  /** The time of the last result. */
  long time;

  /** The offset after the last batch on the repartition topic, or -1 if that is not known. */
  long nextBatch = -1;

  /** The id and the format of the cut topic that holds this task's sides, if one does. */
  String cutTopic = "";

  private final Store store;
  private byte @Nullable [] stored;

  Published(Store store) {
    this.store = store;
    stored = store.get(KEY);
    byte[] old = store.get(StoreKeys.of(TaskKeys.RESULT_NUMBER));
    number = old == null ? 0 : ByteBuffer.wrap(old).getLong();
    if (stored != null) {
      var unused =
          Encoded.read(
              stored,
              VERSION,
              (in, version) -> {
                number = in.readLong();
                time = in.readLong();
                nextBatch = in.readLong();
                cutTopic = in.readUTF();
                return this;
              });
    }
  }

  void save() {
    byte[] bytes =
        Encoded.write(
            VERSION,
            out -> {
              out.writeLong(number);
              out.writeLong(time);
              out.writeLong(nextBatch);
              out.writeUTF(cutTopic);
            });
    if (!Arrays.equals(bytes, stored)) {
      stored = bytes;
      store.put(KEY, bytes);
    }
  }
}
