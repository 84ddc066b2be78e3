package io.dicut.topology.internal.passes.coordinator;

import static org.assertj.core.api.Assertions.assertThat;

import io.dicut.avro.RunStarted;
import io.dicut.avro.SketchPage;
import io.dicut.sketch.Cut;
import io.dicut.sketch.Estimate;
import io.dicut.sketch.internal.sweep.SpilledCut;
import io.dicut.topology.internal.config.Settings;
import io.dicut.topology.internal.passes.control.ControlState;
import io.dicut.topology.internal.passes.control.CoordinatorAction;
import io.dicut.topology.internal.passes.control.CutFormat;
import io.dicut.topology.internal.passes.control.EndedRun;
import io.dicut.topology.internal.passes.phase.PageInput;
import io.dicut.topology.internal.passes.phase.Pages;
import io.dicut.topology.internal.passes.phase.PartsSource;
import io.dicut.topology.internal.passes.phase.PassSpec;
import io.dicut.topology.internal.wire.Messages;
import java.io.IOException;
import java.lang.reflect.Proxy;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** A sweep that a release stored can be taken over at any pass. */
class StoredSweepTest {
  static Stream<Path> sweeps() throws IOException {
    return Files.walk(Path.of("src/test/resources/formats"))
        .filter(file -> file.endsWith("parts.b64"))
        .map(Path::getParent);
  }

  @ParameterizedTest
  @MethodSource("sweeps")
  void itsPlansOpenAndItsPartsMergeToItsResult(Path folder) throws IOException {
    List<SketchPage> pages = records(folder.resolve("parts.b64")).map(Pages.CODEC::decode).toList();
    PartsSource parts =
        (run, from, reader, scanning) ->
            IntStream.range((int) from, pages.size())
                    .filter(at -> reader.test(pages.get(at)))
                    .findFirst()
                    .orElseThrow()
                + 1;
    ControlState state = new ControlState();
    CoordinatorAction.Merge last = null;
    long offset = 0;
    for (byte[] record : records(folder.resolve("control.b64")).toList()) {
      state.accept(offset, Messages.decode(record, offset++).orElseThrow());
      if (state.action().orElse(null) instanceof CoordinatorAction.Merge merge) {
        last = merge;
        assertThat(
                PassSpec.of(
                        Settings.DEFAULTS,
                        null,
                        merge.run(),
                        merge.pass(),
                        merge.plan(),
                        parts,
                        null)
                    .work()
                    .getClass()
                    .getEnclosingClass()
                    .getSimpleName())
            .isEqualTo(merge.pass() == 1 ? "CensusAccumulator" : "SumAccumulator");
      }
    }
    RunStarted run = last.run();
    EndedRun ended = state.ended().get(0);
    CoordinatorIo io =
        (CoordinatorIo)
            Proxy.newProxyInstance(
                getClass().getClassLoader(),
                new Class<?>[] {CoordinatorIo.class},
                (proxy, method, arguments) -> method.invoke(parts, arguments));
    try (Merger merger =
        new Merger(run, Settings.DEFAULTS.forRun(run.getSettings()), io, () -> false)) {
      Estimate merged = merger.mergeThrough(last.pass(), last.plan()).orElseThrow();
      assertThat(List.of(merged.estimate(), merged.upper().orElseThrow()))
          .containsExactly(ended.result().getEstimate(), ended.result().getUpper());
      assertThat(
              rows(
                  CutFormat.decode(
                      ended.cut(), at -> PageInput.read(parts, run, at, SpilledCut::read))))
          .hasSize(20)
          .isEqualTo(rows(merged.cut().orElseThrow()));
    }
  }

  private static List<String> rows(Cut cut) {
    return IntStream.range(0, cut.size())
        .mapToObj(vertex -> cut.name(vertex) + cut.isSource(vertex))
        .toList();
  }

  private static Stream<byte[]> records(Path file) throws IOException {
    return Files.readAllLines(file).stream().map(Base64.getDecoder()::decode);
  }
}
