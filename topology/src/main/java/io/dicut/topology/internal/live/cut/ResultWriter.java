package io.dicut.topology.internal.live.cut;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.dicut.avro.RunResult;
import io.dicut.avro.VertexSide;
import io.dicut.engine.internal.graphs.Engine;
import io.dicut.engine.internal.graphs.EngineOutput;
import io.dicut.engine.internal.graphs.GraphReport;
import io.dicut.engine.internal.graphs.Overflow;
import io.dicut.engine.internal.intake.RowClock;
import io.dicut.rows.internal.times.TimeRange;
import io.dicut.sketch.internal.live.SideSink;
import io.dicut.topology.internal.config.Catalog;
import io.dicut.topology.internal.config.LiveSettings;
import io.dicut.topology.internal.config.Names;
import io.dicut.topology.internal.config.Window;
import io.dicut.topology.internal.live.task.LiveSetup;
import io.dicut.topology.internal.live.task.TopicMetadata;
import io.dicut.topology.internal.result.LiveResults;
import io.dicut.topology.internal.result.RecordCounts;
import io.dicut.topology.internal.result.Results;
import io.dicut.warnings.internal.Warning;
import io.dicut.warnings.internal.WarningCode;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.jspecify.annotations.Nullable;

/** Writes what a task's engine publishes, as results and sides. */
final class ResultWriter implements EngineOutput {
  // Two instances' clocks may differ a little. More than this is worth a warning.
  private static final long CLOCK_TOLERANCE = 60_000;

  private final LiveSetup setup;
  private final ProcessorContext<String, @Nullable Object> context;
  private final Engine engine;
  private final InputProgress inputs;
  private final Published published;
  private final LiveResults results;
  private final String runIdSuffix;
  private long now;
  private boolean hasResult;
  private @Nullable RecordCounts counts;
  private List<Warning> warnings = List.of();
  private long revision = -1;

  ResultWriter(
      LiveSetup setup,
      ProcessorContext<String, @Nullable Object> context,
      Engine engine,
      InputProgress inputs,
      Published published) {
    this.setup = setup;
    this.context = context;
    this.engine = engine;
    this.inputs = inputs;
    this.published = published;
    results = new LiveResults(setup.settings());
    int generation = setup.settings().get(Catalog.GENERATION);
    runIdSuffix =
        "-live-" + context.taskId().partition() + (generation == 0 ? "" : "-g" + generation);
  }

  /** Tells whether every graph needs a result: for new warnings, or a lone graph's new offsets. */
  boolean hasNewsForAll(long wall) {
    return (!setup.rules().grouped() && inputs.revision() != revision)
        || !warnings(wall).equals(warnings);
  }

  /** Runs some publishing, all of which gets one number and one time. */
  boolean write(long wall, BooleanSupplier publishing) {
    // Readers order results by their times, so those rise even if the clock does not.
    now = Math.max(wall, published.time + 1);
    hasResult = false;
    counts = null;
    if (!engine.isInRound() && hasNewsForAll(wall)) {
      engine.touchAll();
      warnings = warnings(wall);
      revision = inputs.revision();
    }
    boolean isDone = publishing.getAsBoolean();
    if (hasResult) {
      published.number++;
      published.time = now;
    }
    return isDone;
  }

  @Override
  public void side(String graph, byte[] vertex, SideSink.Side side) {
    // A side that is written ahead of its result carries a number no higher than that will have.
    side(
        SideKeys.of(setup.rules().grouped(), graph, vertex),
        side == SideSink.Side.GONE
            ? null
            : new VertexSide(Results.side(side == SideSink.Side.SOURCE), runId()));
  }

  void side(String key, @Nullable VertexSide side) {
    context.forward(new Record<>(key, side, timestamp()));
  }

  @Override
  public void report(GraphReport report) {
    RunResult result = begin(report.graph());
    results.complete(result, report);
    result.setOffsets(inputs.offsets());
    inputs.lag().ifPresent(result::setLag);
    counts = counts == null ? inputs.counts() : counts;
    Results.warn(result, warnings(context.currentSystemTimeMs()), setup.settings());
    Results.warn(
        result, counts.reportIn(result, setup.settings().get(Catalog.IDENTITY)), setup.settings());
    forward(result);
  }

  @Override
  public void overflow(String graph, Overflow overflow) {
    RunResult result = begin(graph);
    Results.fail(result, LiveResults.explainStored(overflow), true);
    forward(result);
  }

  private List<Warning> warnings(long wall) {
    List<Warning> all = new ArrayList<>(inputs.doubts(engine.clock()));
    TopicMetadata metadata = setup.metadata();
    if (metadata == null) {
      return all;
    }
    all.addAll(metadata.warnings());
    long ahead = setup.rules().window().moves() ? engine.clock() - wall : 0;
    if (setup.followsRows() && ahead > RowClock.SKEW) {
      all.add(
          WarningCode.ROWS_AHEAD.warning(
              "the rows have moved the window into the future, where rows of the present may not count; mend the producer's clock, and "
                  + LiveSettings.startAfresh(setup.settings())));
    } else if (!setup.followsRows() && ahead > CLOCK_TOLERANCE) {
      all.add(
          WarningCode.CLOCK_BEHIND.warning(
              "this instance's clock is behind the stored one, so the window holds still until it catches up; set the clock right or, if the stored one was wrong, "
                  + LiveSettings.startAfresh(setup.settings())));
    }
    return all;
  }

  private RunResult begin(String graph) {
    RunResult result = results.begin(runId(), Instant.ofEpochMilli(now), graph);
    result.setTopic(setup.settings().find(Catalog.TOPIC).orElse(null));
    if (engine.clock() != RowClock.UNSET) {
      TimeRange window = Window.at(Instant.ofEpochMilli(engine.clock()), setup.settings());
      result.setSince(window.start().orElse(null));
      result.setUntil(window.end().orElse(null));
    }
    return result;
  }

  private void forward(RunResult result) {
    String key =
        Objects.requireNonNullElse(result.getTopic(), "")
            + (setup.rules().grouped() ? '\t' + result.getGraph() : "");
    Record<String, @Nullable Object> record = new Record<>(key, result, timestamp());
    record.headers().add(Names.RESULT_HEADER, result.getStatus().getBytes(UTF_8));
    context.forward(record);
    hasResult = true;
  }

  /** Brokers refuse a timestamp that is far ahead of their own clock. */
  private long timestamp() {
    return Math.min(now, context.currentSystemTimeMs() + RowClock.SKEW);
  }

  private String runId() {
    return (published.number + 1) + runIdSuffix;
  }
}
