package io.dicut.topology.internal.config;

import io.dicut.avro.RunStarted;
import io.dicut.rows.internal.text.Text;
import io.dicut.sketch.InvalidInputException;
import io.dicut.sketch.internal.pass.Fingerprints;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.concurrent.ThreadLocalRandom;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The names of an application's topics, groups and folders. The coordinator's group is its id. */
public record Names(
    String applicationId, String controlTopic, String resultsTopic, int generation) {
  public static final String STORE = "sketch";

  /** The prefix of {@code watch}'s stores and repartition topic. The next four are the suffixes. */
  public static final String LIVE = "cut";

  public static final String READERS = "-readers";
  public static final String GROUPS = "-groups";
  public static final String CHANGES = "-changes";
  public static final String GRAPHS = "-graphs";

  /** Marks a result in any format, and holds its status for readers that route on headers. */
  public static final String RESULT_HEADER = "dicut.result";

  private static final String RUN_ID = "(\\d{1,18})-[0-9a-f]{6}";

  /** Returns the names, having made sure that none would have dicut write to the edge topic. */
  public static Names of(Settings settings) {
    String id = settings.get(Catalog.APPLICATION_ID);
    Names names =
        new Names(
            id,
            settings.find(Catalog.CONTROL_TOPIC).orElse(id + "-control"),
            settings.find(Catalog.RESULTS_TOPIC).orElse(id + "-results"),
            settings.get(Catalog.GENERATION));
    List<String> topics = new ArrayList<>(List.of(names.controlTopic, names.resultsTopic));
    settings.find(Catalog.TOPIC).map(EdgeTopics::split).ifPresent(topics::addAll);
    settings.find(Catalog.DEAD_LETTER_TOPIC).ifPresent(topics::add);
    settings.find(Catalog.CUT_TOPIC).ifPresent(topics::add);
    settings.find(Catalog.ALERTS_TOPIC).ifPresent(topics::add);
    for (String topic : topics) {
      if (Collections.frequency(topics, topic) > 1 || names.isInternal(topic)) {
        throw new InvalidInputException(
            "the edge, control, results, dead-letter, cut, alerts and internal topics must all differ, but "
                + Text.quote(topic)
                + " would be two of them");
      }
    }
    return names;
  }

  /** The random part keeps ids unique when the control topic is recreated and numbers repeat. */
  public static String newRunId(long number) {
    return number + "-" + String.format("%06x", ThreadLocalRandom.current().nextInt(1 << 24));
  }

  /**
   * Tells whether {@code id} is well formed for run {@code number}, and so safe in names and paths.
   */
  public static boolean isRunId(String id, long number) {
    return id.matches(RUN_ID) && id.startsWith(number + "-");
  }

  /** Tells whether release 0.1.0 started this run. It gave each run its own topics and groups. */
  public static boolean isFromFirstRelease(RunStarted run) {
    return run.getPartsFrom() == null;
  }

  /**
   * Returns the application id of the phase that does a pass of a run on one topic. It also names
   * the group and folder.
   */
  public String phase(RunStarted run, int pass) {
    return isFromFirstRelease(run)
        ? applicationId + "-run-" + run.getRunId() + "-pass-" + pass
        : phase(SourceTopic.of(run), 2 - pass % 2);
  }

  /**
   * Returns the application id of phase 1 or 2. The topic's name is hashed to keep the id short.
   */
  public String phase(SourceTopic topic, int number) {
    return String.format(
        Locale.ROOT,
        "%s-phase-%d-%08x-%d",
        applicationId,
        number,
        Fingerprints.ofName(topic.name()) >>> Integer.SIZE,
        topic.partitions());
  }

  public static String changelog(String phase) {
    return phase + "-" + STORE + "-changelog";
  }

  /** Returns the names of another generation of {@code watch}. */
  public Names inGeneration(int otherGeneration) {
    return new Names(applicationId, controlTopic, resultsTopic, otherGeneration);
  }

  /** Returns the application id that Streams knows {@code watch} by, which names its group. */
  public String liveId() {
    return generation == 0 ? applicationId : applicationId + "-generation-" + generation;
  }

  /** Returns the generation of {@code watch} that has this internal topic, or this later group. */
  public OptionalInt generationOf(String name) {
    Matcher match =
        Pattern.compile(Pattern.quote(applicationId) + "(?:-generation-([1-9]\\d{0,8}))?.*")
            .matcher(name);
    if (!match.matches()) {
      return OptionalInt.empty();
    }
    Names owner = inGeneration(match.group(1) == null ? 0 : Integer.parseInt(match.group(1)));
    boolean isOwn =
        (owner.generation > 0 && name.equals(owner.liveId()))
            || Stream.concat(
                    Stream.of(CHANGES, GRAPHS),
                    IntStream.range(0, EdgeTopics.MOST)
                        .mapToObj(Names::ofPlace)
                        .flatMap(place -> Stream.of(place + READERS, place + GROUPS)))
                .map(owner::liveTopic)
                .anyMatch(name::equals);
    return isOwn ? OptionalInt.of(owner.generation) : OptionalInt.empty();
  }

  /**
   * Returns what sets the stores of a topic's readers apart. Those of the first topic need nothing.
   */
  public static String ofPlace(int place) {
    return place == 0 ? "" : "-" + (place + 1);
  }

  /** Returns the name that Streams gives the topic behind one part of the live topology. */
  public String liveTopic(String part) {
    return liveId() + "-" + LIVE + part + (part.equals(CHANGES) ? "-repartition" : "-changelog");
  }

  /** Returns the group whose offset on the results topic says what the webhook has been sent. */
  public String webhookGroup() {
    return applicationId + "-webhook";
  }

  public String partsTopic() {
    return applicationId + "-" + STORE + "-parts";
  }

  public String partsTopic(RunStarted run) {
    return isFromFirstRelease(run)
        ? applicationId + "-run-" + run.getRunId() + "-parts"
        : partsTopic();
  }

  /** Tells whether a topic, group or folder is one that only this application's passes use. */
  public boolean isInternal(String name) {
    return name.equals(partsTopic())
        || generationOf(name).isPresent()
        || runNumber(name).isPresent()
        || name.matches(
            Pattern.quote(applicationId)
                + "-phase-[12]-[0-9a-f]{8}-\\d+(-"
                + STORE
                + "-changelog)?");
  }

  /**
   * Returns the number of the run that release 0.1.0 made this topic, group or folder for, if any.
   */
  public OptionalLong runNumber(String name) {
    String suffix = "-(?:parts|pass-\\d+(?:-" + STORE + "-changelog)?)";
    Matcher match =
        Pattern.compile(Pattern.quote(applicationId) + "-run-" + RUN_ID + suffix).matcher(name);
    return match.matches() ? OptionalLong.of(Long.parseLong(match.group(1))) : OptionalLong.empty();
  }
}
