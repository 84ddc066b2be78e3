package io.dicut.topology.formats;

import io.dicut.avro.PassCompleted;
import io.dicut.avro.RunStarted;
import io.dicut.sketch.internal.pass.CellRanks;
import io.dicut.sketch.internal.pass.NamedEdge;
import io.dicut.sketch.internal.pass.Pass;
import io.dicut.sketch.internal.pass.PassCapacity;
import io.dicut.sketch.internal.pass.Selector;
import io.dicut.sketch.internal.sequence.SketchAccumulator;
import io.dicut.topology.internal.config.Settings;
import io.dicut.topology.internal.passes.control.ControlState;
import io.dicut.topology.internal.passes.phase.PassSpec;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.function.BiConsumer;

/** A folder with all that one run stored, and the size of the graph that it ran on. */
record StoredRun(Path folder, int vertices, int edges) {
  static StoredRun open(Path folder) throws IOException {
    String[] size = Files.readString(folder.resolve("size.txt")).strip().split(" ");
    return new StoredRun(folder, Integer.parseInt(size[0]), Integer.parseInt(size[1]));
  }

  static Optional<PassSpec> passBegunBy(Object message, ControlState state) {
    return state
        .active()
        .filter(run -> message instanceof RunStarted || message instanceof PassCompleted)
        .map(
            run ->
                PassSpec.of(
                    Settings.DEFAULTS, null, run.started(), run.pass(), run.plan(), null, null));
  }

  /** Java specifies {@link Random}'s numbers, so this graph is the same for ever. */
  void graph(BiConsumer<String, String> sink) {
    Random random = new Random(1);
    for (int edge = 0; edge < edges; edge++) {
      sink.accept("v" + random.nextInt(vertices), "v" + random.nextInt(vertices));
    }
  }

  Pass scan(PassSpec spec) {
    Pass pass = new Pass(selector(spec), PassCapacity.appendOnly());
    NamedEdge edge = new NamedEdge();
    CellRanks places = new CellRanks();
    graph(
        (source, target) -> {
          edge.set(source, target, selector(spec).weighted() ? weight(source) : 1);
          if (pass.wants(edge.pairId(), edge.source(), edge.target(), edge.weight(), places)) {
            pass.keep(edge.pairId(), edge.source(), edge.target(), edge.weight());
            pass.name(edge);
          }
        });
    pass.trim();
    return pass;
  }

  /** Returns the records of a file that has one to a line, in Base64. */
  List<byte[]> records(String file) throws IOException {
    return Files.readAllLines(folder.resolve(file)).stream()
        .map(Base64.getDecoder()::decode)
        .toList();
  }

  void save(List<byte[]> control, List<byte[]> pages, byte[] result, String json)
      throws IOException {
    Files.writeString(folder.resolve("size.txt"), vertices + " " + edges + "\n");
    Files.write(
        folder.resolve("control.b64"),
        control.stream().map(Base64.getEncoder()::encodeToString).toList());
    Files.write(
        folder.resolve("pages.b64"),
        pages.stream().map(Base64.getEncoder()::encodeToString).toList());
    Files.write(folder.resolve("result.avro"), result);
    Files.writeString(folder.resolve("result.json"), json + "\n");
  }

  static Selector selector(PassSpec spec) {
    return ((SketchAccumulator.Work) spec.work()).selector();
  }

  static double weight(String source) {
    return 0.25 + source.hashCode() % 7 * 100;
  }
}
