package io.dicut.topology.internal.passes.coordinator;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.dicut.avro.Chunk;
import io.dicut.avro.FailureReported;
import io.dicut.avro.PassCompleted;
import io.dicut.avro.RunCompleted;
import io.dicut.avro.RunFailed;
import io.dicut.avro.RunResult;
import io.dicut.avro.RunStarted;
import io.dicut.serdes.internal.avro.AvroCodec;
import io.dicut.serdes.internal.records.RecordFormat;
import io.dicut.serdes.internal.registry.RegistryException;
import io.dicut.sketch.Cut;
import io.dicut.sketch.DicutException;
import io.dicut.sketch.Estimate;
import io.dicut.sketch.internal.run.DescribedCut;
import io.dicut.sketch.internal.run.Interval;
import io.dicut.sketch.internal.sweep.SpilledCut;
import io.dicut.topology.internal.config.Catalog;
import io.dicut.topology.internal.config.EdgeTopics;
import io.dicut.topology.internal.config.Names;
import io.dicut.topology.internal.config.RunSettings;
import io.dicut.topology.internal.config.Settings;
import io.dicut.topology.internal.config.SourceTopic;
import io.dicut.topology.internal.config.Window;
import io.dicut.topology.internal.config.WireFormats;
import io.dicut.topology.internal.passes.control.CoordinatorAction;
import io.dicut.topology.internal.passes.control.CutFormat;
import io.dicut.topology.internal.passes.control.EndedRun;
import io.dicut.topology.internal.process.Faults;
import io.dicut.topology.internal.result.Results;
import io.dicut.topology.internal.result.RunAlerts;
import io.dicut.topology.internal.result.ThresholdAlerts;
import io.dicut.topology.internal.sample.TopicReviews;
import io.dicut.topology.internal.wire.Messages;
import io.dicut.topology.internal.wire.Pieces;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.streams.processor.api.Record;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Carries out the coordinator's actions. Any error in one fails its run, with a reason. */
final class Decider {
  private static final Logger LOG = LoggerFactory.getLogger(Decider.class);

  private final Settings own;
  private final CoordinatorIo io;
  private final RecordFormat<RunResult> resultFormat;
  private final BooleanSupplier scanning;
  private @Nullable Merger merger;

  Decider(
      Settings own,
      CoordinatorIo io,
      RecordFormat<RunResult> resultFormat,
      BooleanSupplier scanning) {
    this.own = own;
    this.scanning = scanning;
    this.io = io;
    this.resultFormat = resultFormat;
  }

  Decision decide(CoordinatorAction action, List<EndedRun> history) {
    if (action instanceof CoordinatorAction.Start start) {
      return start(start);
    }
    if (action instanceof CoordinatorAction.Merge merge) {
      try {
        return merge(merge, history);
      } catch (RuntimeException | OutOfMemoryError e) {
        return fail(merge.run(), merge.boundaries(), failure(merge.run().getRunId(), e));
      }
    }
    CoordinatorAction.Fail fail = (CoordinatorAction.Fail) action;
    forget();
    return fail(fail.run(), fail.boundaries(), fail.failure());
  }

  private Decision start(CoordinatorAction.Start action) {
    String runId = Names.newRunId(action.number());
    String requestId = action.request().getRequestId();
    RunStarted run =
        new RunStarted(
            runId,
            action.number(),
            requestId,
            Map.of(),
            List.of(),
            now(),
            List.of(),
            null,
            null,
            null,
            null,
            List.of(),
            null);
    try {
      Map<String, String> asked = action.request().getSettings();
      Settings settings = RunSettings.drawSeed(asked == null ? own : own.forRun(asked));
      run.setSettings(settings.sentWithRun());
      RunSettings.check(settings);
      Window.settle(run, settings);
      io.open(run, settings);
      TopicReviews review =
          new TopicReviews(
              settings,
              EdgeTopics.byTopic(run).stream()
                  .map(
                      part ->
                          io.sample(
                              part, settings.with(Catalog.TOPIC, SourceTopic.of(part).name())))
                  .toList());
      Results.warn(run, review.warningsOrRefusal(), settings);
      run.setNotes(review.notes());
      run.setTimeFormat(review.timeFormats());

      return new Decision(List.of(run));
    } catch (RuntimeException e) {
      return fail(run, List.of(), failure(runId, e));
    }
  }

  private synchronized Decision merge(CoordinatorAction.Merge action, List<EndedRun> history) {
    RunStarted run = action.run();
    Settings settings = own.forRun(run.getSettings());
    if (merger == null || !merger.canReach(run, action.pass())) {
      forget();
      merger = new Merger(run, settings, io, scanning);
    }
    Merger current = merger;
    // A merger that fails halfway must not be used again.
    boolean goesOn = false;
    try {
      Estimate estimate = current.mergeThrough(action.pass(), action.plan()).orElse(null);
      if (estimate != null) {
        return complete(action, settings, current, estimate, history);
      }
      List<SpecificRecord> messages = chunks(action, current.plan());
      Optional<Interval> bounds = current.interval();
      messages.add(
          new PassCompleted(
              run.getRunId(),
              action.pass(),
              messages.size(),
              now(),
              bounds.map(Interval::lower).orElse(null),
              bounds.map(Interval::upper).orElse(null)));
      goesOn = true;
      return new Decision(messages);
    } finally {
      if (!goesOn) {
        forget();
      }
    }
  }

  private synchronized void forget() {
    if (merger != null) {
      merger.close();
      merger = null;
    }
  }

  private Decision complete(
      CoordinatorAction.Merge action,
      Settings settings,
      Merger current,
      Estimate estimate,
      List<EndedRun> history) {
    RunStarted run = action.run();
    io.replacement(run)
        .ifPresent(
            reason -> {
              throw new DicutException(reason);
            });
    List<Instant> passEnds = new ArrayList<>(action.boundaries());
    passEnds.add(now());
    RunResult result = resultOf(run, passEnds);
    Results.complete(result, estimate);
    Results.warn(result, current.counts.reportIn(result, settings.get(Catalog.IDENTITY)), settings);
    Results.warn(result, io.review(run, settings), settings);
    List<RunResult> earlier = history.stream().map(EndedRun::result).toList();
    RunAlerts.flag(result, earlier, settings.find(Catalog.THRESHOLD));
    ThresholdAlerts.update(result, earlier, settings);
    Cut cut = estimate.cut().orElse(null);
    if (cut instanceof DescribedCut described && settings.isGiven(Catalog.CUT_TOPIC)) {
      new CutPublisher(io, settings, described, result, earlier).publish(run);
      result.setFinishedAt(now());
    }
    byte[] handedBack =
        cut == null || !settings.get(Catalog.KEEP_CUT)
            ? new byte[0]
            : cut instanceof SpilledCut
                ? CutFormat.pointingTo(current.publish(out -> SpilledCut.write(cut, out)))
                : CutFormat.encode(cut);
    List<SpecificRecord> messages = chunks(action, handedBack);
    messages.add(
        new RunCompleted(
            run.getNumber(), run.getRequestId(), messages.size(), result, current.partsEnd()));
    return ending(messages, result, resultFormat.encode(result));
  }

  private Decision fail(RunStarted run, List<Instant> boundaries, FailureReported failure) {
    RunResult result = resultOf(run, boundaries);
    // Whatever else went wrong on a topic that was replaced is only a symptom.
    Optional<String> replaced = replacement(run);
    Results.fail(
        result, replaced.orElse(failure.getReason()), replaced.isEmpty() && failure.getBadInput());
    byte[] value;
    try {
      value = resultFormat.encode(result);
    } catch (RegistryException e) {
      // The failure may be the registry's own, and must be published all the same.
      value = AvroCodec.of(RunResult.class).encode(result);
    }
    return ending(
        List.of(new RunFailed(run.getNumber(), run.getRequestId(), result)), result, value);
  }

  private Optional<String> replacement(RunStarted run) {
    try {
      return run.getTopicId() == null ? Optional.empty() : io.replacement(run);
    } catch (RuntimeException e) {
      return Optional.empty();
    }
  }

  private FailureReported failure(String runId, Throwable cause) {
    LOG.debug("Run {} cannot go on", runId, cause);
    return Messages.failure(runId, Faults.explain(cause, own));
  }

  private Instant now() {
    return io.clock().instant();
  }

  private RunResult resultOf(RunStarted run, List<Instant> passEnds) {
    RunResult result =
        Results.of(run.getRunId(), run.getSettings(), run.getStartedAt(), passEnds, now());
    result.setTopic(run.getSettings().get(Catalog.TOPIC.name()));
    result.setOffsets(run.getOffsets());
    result.setSince(run.getSince());
    result.setUntil(run.getUntil());
    result.getWarnings().addAll(run.getWarnings());
    return result;
  }

  /** Keys a result by its edge topic, so that one graph's history stays in order. */
  private Decision ending(List<SpecificRecord> messages, RunResult result, byte[] value) {
    byte[] key = Objects.requireNonNullElse(result.getTopic(), "").getBytes(UTF_8);
    Record<byte[], byte[]> record = new Record<>(key, value, result.getFinishedAt().toEpochMilli());
    record.headers().add(Names.RESULT_HEADER, result.getStatus().getBytes(UTF_8));
    List<Record<byte[], byte[]>> alerts =
        result.getAlerts().isEmpty()
            ? List.of()
            : WireFormats.alerts(own, io.registry()).stream()
                .flatMap(
                    format ->
                        result.getAlerts().stream()
                            .map(
                                alert ->
                                    new Record<>(
                                        alert.getId().getBytes(UTF_8),
                                        format.encode(alert),
                                        record.timestamp())))
                .toList();
    return new Decision(messages, Optional.of(record), alerts);
  }

  private static List<SpecificRecord> chunks(CoordinatorAction.Merge action, byte[] bytes) {
    List<SpecificRecord> chunks = new ArrayList<>();
    for (byte[] piece : bytes.length == 0 ? List.<byte[]>of() : Pieces.split(bytes)) {
      chunks.add(
          new Chunk(action.run().getRunId(), action.pass(), chunks.size(), ByteBuffer.wrap(piece)));
    }
    return chunks;
  }
}
