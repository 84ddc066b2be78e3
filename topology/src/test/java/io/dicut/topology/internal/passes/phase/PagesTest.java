package io.dicut.topology.internal.passes.phase;

import static org.assertj.core.api.Assertions.assertThat;

import io.dicut.avro.PartitionSketch;
import io.dicut.avro.RunStarted;
import io.dicut.avro.SketchPage;
import io.dicut.sketch.internal.spill.NumberInput;
import io.dicut.sketch.internal.spill.NumberOutput;
import io.dicut.topology.internal.wire.Pieces;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PagesTest {
  private static byte[] random(int length, long seed) {
    byte[] bytes = new byte[length];
    new Random(seed).nextBytes(bytes);
    return bytes;
  }

  private static List<SketchPage> stream(byte[] bytes) {
    List<SketchPage> pages = new ArrayList<>();
    try (NumberOutput out = Pages.stream("run", 1, 0, pages::add)) {
      out.bytes(bytes);
    }
    return pages;
  }

  // With its length of three bytes, the second array fills one page exactly.
  @ParameterizedTest
  @ValueSource(ints = {0, Pieces.MOST_BYTES - 3, Pieces.MOST_BYTES - 2, 3 * Pieces.MOST_BYTES})
  void aStreamIsReadBackFromAmongThePagesOfAnother(int length) {
    List<SketchPage> wanted = stream(random(length, 1));
    List<SketchPage> topic = new ArrayList<>(wanted);
    topic.addAll(1, stream(random(length, 2)));
    PartsSource parts =
        (run, from, reader, scanning) -> topic.stream().takeWhile(reader.negate()).count() + 1;

    assertThat(wanted).allMatch(page -> page.getBytes().remaining() <= Pieces.MOST_BYTES);
    assertThat(PageInput.read(parts, new RunStarted(), 0, NumberInput::bytes))
        .isEqualTo(random(length, 1));
  }

  @Test
  void aCheckpointIsJoinedDespiteRepeatedPagesButNotIfOneIsDamaged() {
    PartitionSketch checkpoint =
        PartitionSketch.newBuilder()
            .setNextOffset(7)
            .setRecords(7)
            .setTombstones(0)
            .setLoops(0)
            .setRejects(0)
            .setBlindDeletes(0)
            .setKeysChecked(0)
            .setVertexKeys(0)
            .setIdSample(List.of())
            .setSketch(ByteBuffer.wrap(random(2 * Pieces.MOST_BYTES, 1)))
            .build();
    List<SketchPage> pages = Pages.of("run", 1, 0, checkpoint);

    try (PageInput input = new PageInput()) {
      assertThat(Stream.of(0, 1, 0, 1, 2).flatMap(at -> input.add(pages.get(at)).stream()))
          .map(PageInput.Joined::checkpoint)
          .containsExactly(checkpoint);
      pages.get(1).getBytes().array()[0]++;
      assertThat(pages.stream().flatMap(page -> input.add(page).stream())).isEmpty();
    }
  }
}
