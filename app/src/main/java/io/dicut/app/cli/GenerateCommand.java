package io.dicut.app.cli;

import io.dicut.app.report.ProgressLine;
import io.dicut.sketch.DicutException;
import io.dicut.sketch.InvalidInputException;
import io.dicut.sketch.internal.generate.Family;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(description = "Write a synthetic graph, one 'source target' line for each edge.")
final class GenerateCommand extends Subcommand {
  private static final int DEFAULT_DEGREE = 5;

  private static final int BATCH_CHARS = 1 << 16;

  @Parameters(paramLabel = "FAMILY", description = "One of the families below.")
  Family family = Family.RANDOM;

  @Option(names = "--vertices", paramLabel = "N", description = "Default: 10000.")
  long vertices = 10_000;

  @Option(
      names = "--edges",
      paramLabel = "M",
      description =
          "The number of edges, if the family lets you choose. Default: up to 5 for each vertex.")
  @Nullable Long edges;

  @Option(names = "--seed", paramLabel = "N", description = "Default: 1.")
  long seed = 1;

  @Option(
      names = {"-o", "--output"},
      paramLabel = "FILE",
      description = "Default: standard output.")
  @Nullable Path output;

  @Option(
      names = "--amounts",
      description =
          "Write payments: a header, named accounts, and a log-normal amount on each line.")
  boolean amounts;

  @Option(
      names = "--history",
      description =
          "Write a week of payments with ids, times, statuses, two currencies and one burst of activity.")
  boolean history;

  private long written;

  GenerateCommand(Console console) {
    super(console);
  }

  @Override
  CommandSpec describe() {
    CommandSpec spec = super.describe();
    String families =
        Arrays.stream(Family.values())
            .map(known -> String.format("  %-10s %s", known.label(), known.description()))
            .collect(Collectors.joining("\n"));
    spec.usageMessage().footer("%nFamilies:%n" + families.replace("%", "%%"));
    return spec;
  }

  @Override
  public void run() {
    if (edges != null && !family.usesEdgeCount()) {
      throw new InvalidInputException("--vertices alone settles the edges of " + family.label());
    }
    if (history && !family.usesEdgeCount()) {
      throw new InvalidInputException(
          "--history needs a family that takes --edges, such as powerlaw");
    }
    long count =
        edges == null ? Math.max(1, Math.min(DEFAULT_DEGREE, vertices / 8)) * vertices : edges;
    family.check(vertices, count);
    if (output == null) {
      write(console.out(), "standard output", count);
      return;
    }
    try (PrintWriter file = new PrintWriter(Files.newBufferedWriter(output))) {
      write(file, output.toString(), count);
    } catch (IOException e) {
      throw new InvalidInputException("cannot write to " + output + " (" + e + ")", e);
    }
  }

  private void write(PrintWriter out, String place, long count) {
    PaymentHistory payments = amounts || history ? new PaymentHistory(seed, history, count) : null;
    StringBuilder batch = new StringBuilder(payments == null ? "" : payments.header());
    try (ProgressLine progress = progress()) {
      Runnable flush =
          () -> {
            out.append(batch);
            batch.setLength(0);
            if (out.checkError() || Thread.currentThread().isInterrupted()) {
              throw new DicutException("cannot write to " + place);
            }
            if (family.usesEdgeCount()) {
              progress.update("Generating", (double) written / Math.max(1, count));
            }
          };
      family.generate(
          vertices,
          count,
          seed,
          (source, target) -> {
            written++;
            if (payments != null) {
              payments.append(batch, source, target);
            } else {
              batch.append(source).append(' ').append(target).append('\n');
            }
            if (batch.length() > BATCH_CHARS) {
              flush.run();
            }
          });
      flush.run();
    }
  }
}
