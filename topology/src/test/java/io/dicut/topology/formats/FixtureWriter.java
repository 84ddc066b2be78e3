package io.dicut.topology.formats;

import io.dicut.avro.ControlMessage;
import io.dicut.avro.Edge;
import io.dicut.avro.FailureReported;
import io.dicut.avro.PartitionProgress;
import io.dicut.avro.PartitionSketch;
import io.dicut.avro.RequestWithdrawn;
import io.dicut.avro.RunResult;
import io.dicut.avro.VertexSide;
import io.dicut.serdes.internal.avro.AvroCodec;
import io.dicut.serdes.internal.json.PlainJson;
import io.dicut.serdes.internal.records.EdgeFormat;
import io.dicut.sketch.internal.pass.PassFormat;
import io.dicut.topology.internal.live.StoredWatch;
import io.dicut.topology.internal.passes.control.ControlState;
import io.dicut.topology.internal.passes.phase.Pages;
import io.dicut.topology.internal.passes.phase.PassSpec;
import io.dicut.topology.internal.wire.Messages;
import io.dicut.topology.test.DicutTestKit;
import io.dicut.topology.test.KitInternals;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.avro.specific.SpecificRecord;

/** Writes today's formats into a new folder of fixtures, which is its one argument. */
public final class FixtureWriter {
  private FixtureWriter() {}

  public static void main(String[] args) throws IOException {
    Path root = Files.createDirectory(Path.of(args[0]));
    Files.write(root.resolve("edge.avro"), AvroCodec.of(Edge.class).encode(new Edge("Åland", "7")));
    write(root, "whole", 40, 200, Map.of("dicut.keep.cut", true));
    write(root, "sparse", 3000, 4000, Map.of("dicut.budget", 600));
    write(root, "dense", 200, 30_000, Map.of("dicut.budget", 2000));
    for (String paper : List.of("neighborhood", "neighborhood-3pass")) {
      write(root, paper, 300, 400, Map.of("dicut.algorithm", paper, "dicut.sample.rate", 0.8));
    }
    write(
        root,
        "neighborhood-dense",
        200,
        30_000,
        Map.of("dicut.algorithm", "neighborhood", "dicut.budget", 2000));
    write(root, "weighted-whole", 40, 200, Map.of("dicut.weight.field", "weight"));
    write(
        root,
        "weighted-sparse",
        3000,
        4000,
        Map.of("dicut.budget", 600, "dicut.weight.field", "weight"));
    Files.write(
        Files.createDirectory(root.resolve("weighted")).resolve("edge.avro"),
        EdgeFormat.prepared("edges", false, true, null).encode("Åland", "7", 2.5));
    Files.write(
        root.resolve("side.avro"),
        AvroCodec.of(VertexSide.class).encode(new VertexSide("sink", "0-abcdef")));
    writeSweep(
        root.resolve("sweep"),
        Map.of("dicut.budget", 10, "dicut.identity", "pair", "dicut.weight.field", "weight"));
    writeSweep(root.resolve("sweep-whole"), Map.of());
    writeSweep(
        root.resolve("sweep-long"),
        Map.of(
            "dicut.budget",
            40,
            "dicut.weight.field",
            "weight",
            "dicut.max.passes",
            8,
            "dicut.gap",
            0.0001));
    StoredWatch.write(root.resolve("watch"));
    write(root, "failed", 3000, 4000, Map.of("dicut.budget", 600, "dicut.keep.cut", true));
  }

  private static void write(
      Path root, String name, int vertices, int edges, Map<String, Object> settings)
      throws IOException {
    StoredRun run = new StoredRun(Files.createDirectory(root.resolve(name)), vertices, edges);
    DicutTestKit kit = DicutTestKit.create(settings);
    run.graph(
        settings.containsKey("dicut.weight.field")
            ? (source, target) -> kit.edge(source, target, StoredRun.weight(source))
            : kit::edge);
    RunResult result = kit.run();
    List<byte[]> control = new ArrayList<>();
    List<byte[]> pages = new ArrayList<>();
    ControlState state = new ControlState();
    for (ControlMessage message : kit.controlMessages()) {
      state.accept(control.size(), (SpecificRecord) message.getBody());
      control.add(Messages.encode((SpecificRecord) message.getBody()));
      StoredRun.passBegunBy(message.getBody(), state)
          .ifPresent(spec -> pages.addAll(pages(run, spec)));
    }
    // The test kit has no cause to send these.
    control.add(Messages.encode(new RequestWithdrawn("nobody")));
    control.add(Messages.encode(new PartitionProgress(result.getRunId(), 1, 0, 5L)));
    control.add(Messages.encode(new FailureReported(result.getRunId(), "too late", false)));
    run.save(control, pages, AvroCodec.of(RunResult.class).encode(result), PlainJson.write(result));
  }

  /** A sweep's checkpoints hold the same bytes as its parts. */
  private static void writeSweep(Path folder, Map<String, Object> more) throws IOException {
    Map<String, Object> settings = new HashMap<>(more);
    settings.putAll(Map.of("dicut.algorithm", "sweep", "dicut.keep.cut", true));
    DicutTestKit kit = DicutTestKit.create(settings, 2);
    new StoredRun(Files.createDirectory(folder), 20, 150)
        .graph((source, target) -> kit.edge(source, target, StoredRun.weight(source)));
    kit.run();
    Files.write(
        folder.resolve("control.b64"),
        kit.controlMessages().stream()
            .map(message -> Messages.encode((SpecificRecord) message.getBody()))
            .map(Base64.getEncoder()::encodeToString)
            .toList());
    Files.write(
        folder.resolve("parts.b64"),
        KitInternals.parts(kit).stream()
            .map(Pages.CODEC::encode)
            .map(Base64.getEncoder()::encodeToString)
            .toList());
  }

  private static List<byte[]> pages(StoredRun run, PassSpec spec) {
    ByteBuffer kept = ByteBuffer.wrap(PassFormat.encode(run.scan(spec), StoredRun.selector(spec)));
    PartitionSketch sketch =
        PartitionSketch.newBuilder()
            .setNextOffset(run.edges())
            .setRecords(run.edges())
            .setTombstones(0)
            .setLoops(0)
            .setRejects(0)
            .setBlindDeletes(0)
            .setKeysChecked(0)
            .setVertexKeys(0)
            .setSketch(kept)
            .setIdSample(List.of(2L, 5L))
            .build();
    return Pages.of(spec.run().getRunId(), spec.pass(), 0, sketch).stream()
        .map(Pages.CODEC::encode)
        .toList();
  }
}
