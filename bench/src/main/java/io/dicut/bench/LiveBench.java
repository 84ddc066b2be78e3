package io.dicut.bench;

import static io.dicut.bench.held.Processes.print;

import io.dicut.bench.held.GraphArguments;
import io.dicut.bench.held.HeldGraph;
import io.dicut.bench.live.LiveQuality;
import io.dicut.bench.live.LiveSpeed;
import io.dicut.sketch.internal.generate.Family;
import java.io.IOException;
import java.nio.file.Path;
import java.util.EnumSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.function.Supplier;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Measures the live cut's quality, speed and memory. */
@Command(name = "bench/run live", mixinStandardHelpOptions = true, showDefaultValues = true)
public final class LiveBench implements Callable<Integer> {
  private static final List<Supplier<HeldGraph>> GENERATED =
      List.of(
          () -> HeldGraph.generate(Family.POWERLAW, 20_000, 600_000),
          () -> HeldGraph.generate(Family.PLANTED, 20_000, 600_000),
          () -> HeldGraph.generate(Family.MUTUAL, 10_000, 200_000));
  private static final int STEPS_AT_SCALE = 12;

  enum Section {
    QUALITY,
    SPEED,
    SCALE,
    MEMORY
  }

  @Mixin GraphArguments graphs = new GraphArguments();

  @Option(names = "--only", split = ",", description = "The parts to run.")
  Set<Section> sections = EnumSet.allOf(Section.class);

  @Option(names = "--shuffle", description = "Slide over the edges in a random order.")
  boolean shuffle;

  @Option(names = "--weights", description = "Give the edges log-normal weights.")
  boolean weights;

  @Option(names = "--window", description = "The edges of the timed window; scale adds ten times.")
  int window = 2_000_000;

  @Option(names = "--turns", description = "The turns of the window over which memory is watched.")
  int turns = 10;

  @Option(names = "--in-this-heap", hidden = true)
  boolean inThisHeap;

  public static void main(String[] args) {
    Benchmarks.execute(new LiveBench(), args);
  }

  @Override
  public Integer call() throws IOException, InterruptedException {
    if (sections.contains(Section.QUALITY)) {
      quality();
    }
    int status = 0;
    for (Section section : List.of(Section.SPEED, Section.SCALE, Section.MEMORY)) {
      if (sections.contains(section)) {
        status |= inThisHeap ? measure(section) : inHeapOfThreeGigabytes(section);
      }
    }
    return status;
  }

  private void quality() {
    System.out.println(LiveQuality.checkEveryChange() + "\n\n" + LiveQuality.HEADING);
    for (Supplier<HeldGraph> source : graphs.orElse(GENERATED)) {
      HeldGraph held = source.get();
      if (weights) {
        Random random = new Random(1);
        held.setWeights(edge -> Math.exp(2 * random.nextGaussian()));
      }
      System.out.println(LiveQuality.slide(held.name(), held.toGraph(), shuffle));
    }
  }

  private int measure(Section section) throws IOException, InterruptedException {
    System.out.println();
    if (section == Section.SPEED) {
      LiveSpeed.againstEstimate(window);
    } else if (section == Section.MEMORY) {
      LiveSpeed.memory(window, turns);
    } else {
      double small = LiveSpeed.atSize(window, 5 * STEPS_AT_SCALE);
      double large = LiveSpeed.atSize(10 * window, STEPS_AT_SCALE);
      print("A change takes %.2f times as long.", large / small);
    }
    return 0;
  }

  private int inHeapOfThreeGigabytes(Section section) throws IOException, InterruptedException {
    return new ProcessBuilder(
            Path.of(System.getProperty("java.home"), "bin", "java").toString(),
            "-Xmx3g",
            "-XX:+UseG1GC",
            "-XX:+IgnoreUnrecognizedVMOptions",
            "-XX:+UseTransparentHugePages",
            "-Ddicut.home=" + System.getProperty("dicut.home"),
            "-cp",
            System.getProperty("java.class.path"),
            LiveBench.class.getName(),
            "--in-this-heap",
            "--only=" + section,
            "--window=" + window,
            "--turns=" + turns)
        .inheritIO()
        .start()
        .waitFor();
  }
}
