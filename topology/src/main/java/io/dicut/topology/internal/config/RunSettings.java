package io.dicut.topology.internal.config;

import io.dicut.rows.internal.ends.RowOrigin;
import io.dicut.rows.internal.ends.RowRules;
import io.dicut.rows.internal.times.TimeRange;
import io.dicut.serdes.internal.edges.Decoding;
import io.dicut.sketch.Algorithm;
import io.dicut.sketch.InvalidInputException;
import io.dicut.sketch.Options;
import io.dicut.sketch.internal.sequence.Sequence;
import java.util.concurrent.ThreadLocalRandom;

/** Derives the options of the sketch and the decoder from the settings, and checks them. */
public final class RunSettings {
  private RunSettings() {}

  /** Replaces {@code random} by a number, small enough for any JSON reader to hold exactly. */
  public static Settings drawSeed(Settings settings) {
    if (settings.find(Catalog.SEED).filter(Catalog.RANDOM_SEED::equals).isEmpty()) {
      return settings;
    }
    long seed = ThreadLocalRandom.current().nextLong(1L << 48);
    return settings.with(Catalog.SEED, Long.toString(seed));
  }

  /** Returns the sketch's options. Call {@link #drawSeed} first. */
  public static Options options(Settings settings) {
    Algorithm algorithm = settings.get(Catalog.ALGORITHM);
    for (Setting<?> setting : Catalog.all()) {
      // The options cannot check this, since they do not know a given value from a default.
      if (setting.group() == Setting.Group.SWEEP
          && algorithm != Algorithm.SWEEP
          && settings.isGiven(setting)) {
        throw new InvalidInputException("--" + setting.name() + " needs --algorithm sweep");
      }
    }
    Options.Builder options =
        Options.builder()
            .algorithm(algorithm)
            .weighted(settings.isGiven(Catalog.WEIGHT_FIELD))
            .confidence(settings.get(Catalog.CONFIDENCE))
            .keepCut(settings.get(Catalog.KEEP_CUT) || settings.isGiven(Catalog.CUT_TOPIC))
            .gap(settings.get(Catalog.GAP))
            .maxPasses(settings.get(Catalog.MAX_PASSES))
            .maxVertices(settings.get(Catalog.MAX_VERTICES));
    settings.find(Catalog.SEED).map(Long::parseLong).ifPresent(options::seed);
    settings
        .find(Catalog.IGNORE_WARNING)
        .ifPresent(codes -> options.ignoreWarnings(codes.toArray(String[]::new)));
    settings.find(Catalog.BUDGET).ifPresent(options::budget);
    settings.find(Catalog.EPSILON).ifPresent(options::epsilon);
    settings.find(Catalog.COPIES).ifPresent(options::copies);
    settings.find(Catalog.COLORS).ifPresent(options::colors);
    settings.find(Catalog.SAMPLE_RATE).ifPresent(options::sampleRate);
    settings.find(Catalog.DEGREE_RATE).ifPresent(options::degreeRate);
    settings.find(Catalog.LOW_DEGREE).ifPresent(options::lowDegree);
    return options.build();
  }

  /** Returns what the settings say about a topic's rows, with no window and no list. */
  public static RowRules rules(Settings settings) {
    try {
      return RowRules.of(RowOrigin.TOPIC, settings.sentWithRun());
    } catch (IllegalArgumentException e) {
      throw new InvalidInputException(String.valueOf(e.getMessage()), e);
    }
  }

  public static Decoding decoding(Settings settings) {
    return decoding(settings, TimeRange.ALL);
  }

  public static Decoding decoding(Settings settings, TimeRange window) {
    return new Decoding(
        settings.get(Catalog.FORMAT),
        rules(settings).withWindow(window).withExcluded(Exclusions.of(settings)),
        settings.find(Catalog.KEY_SERDE).orElse(null),
        settings.find(Catalog.VALUE_SERDE).orElse(null),
        settings.passThrough());
  }

  /** Refuses settings that no run on a topic could meet, before any work is done. */
  public static void check(Settings settings) {
    Sequence.check(options(drawSeed(settings)));
    checkRows(settings);
    settings.get(Catalog.TOPIC);
  }

  static void checkRows(Settings settings) {
    if (settings.isGiven(Catalog.DEAD_LETTER_TOPIC)
        && settings.get(Catalog.ON_ERROR) != OnError.SKIP) {
      throw new InvalidInputException("--dead-letter-topic needs --on-error skip");
    }
    Window.check(settings);
    var unused = rules(settings);
    Exclusions.of(settings);
    Names.of(settings);
  }
}
