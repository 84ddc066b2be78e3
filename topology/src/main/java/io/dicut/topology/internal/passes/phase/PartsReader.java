package io.dicut.topology.internal.passes.phase;

import io.dicut.avro.RunStarted;
import io.dicut.avro.SketchPage;
import io.dicut.sketch.DicutException;
import io.dicut.topology.internal.cluster.CatchUp;
import io.dicut.topology.internal.cluster.ClientProperties;
import io.dicut.topology.internal.config.Catalog;
import io.dicut.topology.internal.config.Names;
import io.dicut.topology.internal.config.Settings;
import io.dicut.topology.internal.process.Shutdown;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.OffsetOutOfRangeException;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.TopicPartition;

/** Reads the pages of a run's partial sketches from the parts topic, as they arrive. */
public record PartsReader(Settings own, InstantSource clock) implements PartsSource {
  @Override
  public long readParts(
      RunStarted run, long from, Predicate<SketchPage> reader, BooleanSupplier scanning) {
    TopicPartition parts = new TopicPartition(Names.of(own).partsTopic(run), 0);
    Duration patience = own.get(Catalog.STALL_TIMEOUT);
    Consumer<byte[], byte[]> consumer =
        new ClientProperties(own).newReader("parts", "none", IsolationLevel.READ_COMMITTED);
    try {
      consumer.assign(List.of(parts));
      consumer.seek(parts, from);
      Instant deadline = clock.instant().plus(patience);
      while (clock.instant().isBefore(deadline)) {
        ConsumerRecords<byte[], byte[]> records = consumer.poll(CatchUp.POLL);
        for (ConsumerRecord<byte[], byte[]> record : records) {
          SketchPage page = Pages.CODEC.decode(record.value());
          if (page.getRunId().equals(run.getRunId()) && reader.test(page)) {
            return record.offset() + 1;
          }
        }
        deadline =
            records.isEmpty() && !scanning.getAsBoolean()
                ? deadline
                : clock.instant().plus(patience);
      }
      throw new DicutException("some sketch parts never arrived on " + parts.topic());
    } catch (OffsetOutOfRangeException e) {
      throw new DicutException(
          "the parts of run "
              + run.getRunId()
              + " are no longer on "
              + parts.topic()
              + "; run again",
          e);
    } finally {
      Shutdown.uninterrupted(() -> consumer.close(CloseOptions.timeout(Duration.ZERO)));
    }
  }
}
