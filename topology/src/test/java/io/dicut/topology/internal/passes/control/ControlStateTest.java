package io.dicut.topology.internal.passes.control;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.dicut.avro.Chunk;
import io.dicut.avro.FailureReported;
import io.dicut.avro.OffsetRange;
import io.dicut.avro.PartitionEnded;
import io.dicut.avro.PassCompleted;
import io.dicut.avro.RequestWithdrawn;
import io.dicut.avro.RunCompleted;
import io.dicut.avro.RunRequested;
import io.dicut.avro.RunResult;
import io.dicut.avro.RunStarted;
import io.dicut.topology.StartedRuns;
import io.dicut.topology.internal.wire.Messages;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.apache.avro.specific.SpecificRecord;
import org.junit.jupiter.api.Test;

class ControlStateTest {
  private static final List<OffsetRange> RANGES =
      List.of(new OffsetRange(0, 0L, 10L, null), new OffsetRange(1, 0L, 30L, null));

  private final List<SpecificRecord> log = new ArrayList<>();
  private final ControlState state = new ControlState();

  @Test
  void theSecondPassStartsAtTheBoundaryMessageAndNotBefore() {
    append(new RunRequested("a", null));
    decide();
    ActiveRun run = state.active().orElseThrow();
    append(new PartitionEnded(run.started().getRunId(), 1, 1));
    assertThat(state.action()).isEmpty();
    assertThat(run.progress()).isEqualTo(0.75);

    append(new PartitionEnded(run.started().getRunId(), 1, 0));
    assertThat(run.pass()).isEqualTo(1);
    assertThat(run.isScanning()).isFalse();

    decide();
    assertThat(run.pass()).isEqualTo(2);
    assertThat(run.isScanning()).isTrue();
    assertThat(run.plan()).isEqualTo(ByteBuffer.wrap(new byte[] {1, 2}));
  }

  @Test
  void aReportedFailureComesBeforeAnyOtherAction() {
    append(new RunRequested("a", null));
    decide();
    String runId = state.active().orElseThrow().started().getRunId();
    append(new FailureReported("9-000000", "of another run", false));
    assertThat(state.action()).isEmpty();

    append(new FailureReported(runId, "first", true));
    append(new FailureReported(runId, "second", false));
    append(new PartitionEnded(runId, 1, 0));
    append(new PartitionEnded(runId, 1, 1));

    assertThat(((CoordinatorAction.Fail) state.action().orElseThrow()).failure().getReason())
        .isEqualTo("first");
  }

  @Test
  void aWithdrawnRequestNeverRunsAndAWithdrawnRunFails() {
    append(new RunRequested("a", null));
    append(new RunRequested("b", null));
    decide();

    append(new RequestWithdrawn("b"));
    assertThat(state.pending()).isEmpty();
    assertThat(state.action()).isEmpty();

    append(new RequestWithdrawn("a"));
    assertThat(state.action()).containsInstanceOf(CoordinatorAction.Fail.class);
  }

  @Test
  void aStartThatNoCoordinatorCouldHaveWrittenIsIgnored() {
    append(new RunRequested("a", null));

    assertThat(append(started("999-000000", 999, "a"))).isFalse();
    assertThat(append(started("../elsewhere", 0, "a"))).isFalse();
    assertThat(state.active()).isEmpty();
  }

  @Test
  void theWordRunIsARequestAndOtherBytesAreNothing() {
    assertThat(Messages.decode("run\n".getBytes(UTF_8), 7))
        .contains(new RunRequested("offset-7", null));
    assertThat(Messages.decode("runs".getBytes(UTF_8), 7)).isEmpty();
    assertThat(Messages.decode(new byte[] {(byte) 0xC3, 1, 2}, 7)).isEmpty();
    assertThat(Messages.decode(null, 7)).isEmpty();
  }

  @Property(seed = "21", tries = 50)
  void everyRequestEndsOnceInOrderWhateverIsRepeated(@ForAll long seed) {
    ControlStateTest fresh = new ControlStateTest();
    List<String> asked = fresh.play(new Random(seed), true);

    assertThat(fresh.state.ended().stream().map(EndedRun::requestId)).isEqualTo(asked);
  }

  @Property(seed = "22", tries = 50)
  void aFoldFromTheTrimmedLogAgreesOnWhatIsDue(@ForAll long seed) {
    ControlStateTest fresh = new ControlStateTest();
    fresh.play(new Random(seed), false);
    ControlState whole = new ControlState();
    for (int end = 0; end < fresh.log.size(); end++) {
      whole.accept(end, fresh.log.get(end));
      ControlState trimmed = new ControlState();
      for (int offset = (int) whole.keepFrom(); offset <= end; offset++) {
        trimmed.accept(offset, fresh.log.get(offset));
      }
      assertThat(trimmed.action()).isEqualTo(whole.action());
      assertThat(trimmed.pending()).isEqualTo(whole.pending());
    }
    assertThat(whole.keepFrom()).isPositive();
  }

  private List<String> play(Random random, boolean repeats) {
    List<String> asked = new ArrayList<>();
    while (asked.size() < 8 || state.active().isPresent() || state.action().isPresent()) {
      int move = random.nextInt(10);
      if (move == 0 && asked.size() < 8) {
        asked.add("request-" + asked.size());
        append(new RunRequested(asked.get(asked.size() - 1), null));
      } else if (move < 4 && repeats && !log.isEmpty()) {
        assertThat(append(log.get(random.nextInt(log.size())))).isFalse();
      } else if (state.action().isPresent()) {
        decide();
      } else if (state.active().isPresent()) {
        ActiveRun run = state.active().get();
        append(new PartitionEnded(run.started().getRunId(), run.pass(), random.nextInt(2)));
      }
    }
    return asked;
  }

  private void decide() {
    CoordinatorAction action = state.action().orElseThrow();
    if (action instanceof CoordinatorAction.Start start) {
      append(started(start.number() + "-000000", start.number(), start.request().getRequestId()));
    } else if (action instanceof CoordinatorAction.Merge merge && merge.pass() == 1) {
      String runId = merge.run().getRunId();
      append(new Chunk(runId, 1, 0, ByteBuffer.wrap(new byte[] {1})));
      append(new Chunk(runId, 1, 1, ByteBuffer.wrap(new byte[] {2})));
      append(new PassCompleted(runId, 1, 2, Instant.EPOCH, null, null));
    } else if (action instanceof CoordinatorAction.Merge merge) {
      append(
          new RunCompleted(
              merge.run().getNumber(), merge.run().getRequestId(), 0, new RunResult(), 0L));
    }
  }

  private static RunStarted started(String runId, long number, String requestId) {
    return StartedRuns.of(runId, number, requestId, Map.of(), RANGES);
  }

  private boolean append(SpecificRecord message) {
    log.add(message);
    return state.accept(log.size() - 1, message);
  }
}
