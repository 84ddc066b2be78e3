package io.dicut.sketch.internal.paper;

import io.dicut.sketch.DicutException;
import io.dicut.sketch.InvalidInputException;
import io.dicut.sketch.Options;
import java.util.Locale;

/** The errors for the paper's "terminate the execution". The budget replaces its powers of n. */
final class Termination {
  // A copy of an edge takes a third of the memory of a stored edge, or less.
  private static final int EDGE_COPIES_PER_STORED_EDGE = 4;
  private static final long MOST_DRAWS = 4_000_000_000L;
  private static final long MOST_NEIGHBORHOOD_STEPS = 2_000_000_000L;
  private static final String TERMINATED = "the paper's algorithm terminated: ";

  private Termination() {}

  /** Returns how many copies of edges may join sampled copies of vertices. */
  static long mostEdgeCopies(int budget) {
    return (long) EDGE_COPIES_PER_STORED_EDGE * Math.max(budget, Options.DEFAULT_BUDGET);
  }

  /** Refuses an ε whose constants, which sample everything, do not fit this graph. */
  static void checkPublishedSize(double epsilon, double edges, boolean allHeld, int budget) {
    double copies = Constants.publishedCopies(epsilon);
    if (!allHeld || copies * edges > mostEdgeCopies(budget)) {
      double needed =
          copies * edges > mostEdgeCopies(budget)
              ? copies * edges / EDGE_COPIES_PER_STORED_EDGE
              : edges;
      throw new InvalidInputException(
          String.format(
              Locale.ROOT,
              "the paper's constants for epsilon %s keep all %s%.0f edges and make %.0f copies of"
                  + " each, which needs %s; leave out --epsilon for constants that fit",
              epsilon,
              allHeld ? "" : "of about ",
              edges,
              copies,
              budgetOf(needed)));
    }
  }

  /** Ends a run whose sample, V′ or est-deg, would outgrow the budget. */
  static DicutException tooLarge(String what, double edges, int budget, String flag) {
    return new DicutException(
        String.format(
            Locale.ROOT,
            TERMINATED + "%s would outgrow the budget of %d; it needs %s, or a lower %s",
            what,
            budget,
            budgetOf(edges),
            flag));
  }

  static DicutException storedTooMany(int budget) {
    return new DicutException(
        TERMINATED
            + "the edges stored around the sampled copies outgrew the budget of "
            + budget
            + "; raise --budget, or lower --sample-rate, --copies or --low-degree");
  }

  static DicutException starved() {
    return new DicutException(
        TERMINATED
            + "deleted edges or uneven partitions crowded out edges of the sampled copies;"
            + " compact the topic or raise --budget");
  }

  static void checkEdgeCopies(double edgeCopies, int budget) {
    if (edgeCopies > mostEdgeCopies(budget)) {
      throw tooLarge(
          "the copies of edges within the sample",
          edgeCopies / EDGE_COPIES_PER_STORED_EDGE,
          budget,
          "--copies or --sample-rate");
    }
  }

  static void checkDraws(double draws) {
    if (draws > MOST_DRAWS) {
      throw new InvalidInputException(
          String.format(
              Locale.ROOT,
              "the stored edges would have about %.0f copies, past the limit of %d; lower --copies",
              draws,
              MOST_DRAWS));
    }
  }

  static void checkNeighborhoodSteps(long steps) {
    if (steps > MOST_NEIGHBORHOOD_STEPS) {
      throw new DicutException(
          TERMINATED
              + "the neighbourhoods are too large to weigh; lower --colors or --copies, or use"
              + " --sample-rate 1");
    }
  }

  static DicutException noNeighborhood(Constants constants) {
    return new DicutException(
        String.format(
            Locale.ROOT,
            TERMINATED
                + "no edge had its whole neighbourhood sampled at rate %.3g with --copies %d and"
                + " --colors %d; %s, or use --algorithm probe",
            constants.sampleRate(),
            constants.copies(),
            constants.colors(),
            constants.sampleAdvice()));
  }

  static DicutException emptyCore() {
    return new DicutException(TERMINATED + "the core-set has no edges; raise --budget");
  }

  private static String budgetOf(double edges) {
    return String.format(Locale.ROOT, "a budget of at least %.0f", Math.ceil(edges))
        + (edges > Options.MAX_BUDGET ? " (the largest is " + Options.MAX_BUDGET + ")" : "");
  }
}
