package io.dicut.topology.internal.config;

import io.dicut.rows.internal.text.Text;
import io.dicut.sketch.InvalidInputException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.OptionalLong;
import java.util.concurrent.ThreadLocalRandom;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The names of an application's topics, groups and folders. The coordinator's group is its id. */
public record Names(String applicationId, String controlTopic, String resultsTopic) {
  public static final String STORE = "sketch";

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
            settings.find(Catalog.RESULTS_TOPIC).orElse(id + "-results"));
    List<String> topics = new ArrayList<>(List.of(names.controlTopic, names.resultsTopic));
    settings.find(Catalog.TOPIC).ifPresent(topics::add);
    settings.find(Catalog.DEAD_LETTER_TOPIC).ifPresent(topics::add);
    for (String topic : topics) {
      if (Collections.frequency(topics, topic) > 1 || names.runNumber(topic).isPresent()) {
        throw new InvalidInputException(
            "the edge, control, results, dead-letter and internal topics must all differ, but "
                + Text.quote(topic)
                + " would be two of them");
      }
    }
    return names;
  }

  /** The random part keeps a run apart from its namesake on a control topic that was made anew. */
  public static String newRunId(long number) {
    return number + "-" + String.format("%06x", ThreadLocalRandom.current().nextInt(1 << 24));
  }

  /** Tells whether {@code id} is one of run {@code number}, and so safe in a topic name or path. */
  public static boolean isRunId(String id, long number) {
    return id.matches(RUN_ID) && id.startsWith(number + "-");
  }

  /** Returns the application id, and so the group and the state folder, of one phase. */
  public String phase(String runId, int pass) {
    return applicationId + "-run-" + runId + "-pass-" + pass;
  }

  public String partsTopic(String runId) {
    return applicationId + "-run-" + runId + "-parts";
  }

  /**
   * Returns the number of the run that a topic, group or folder was made for, if it is such a one.
   */
  public OptionalLong runNumber(String name) {
    String suffix = "-(?:parts|pass-\\d+(?:-" + STORE + "-changelog)?)";
    Matcher match =
        Pattern.compile(Pattern.quote(applicationId) + "-run-" + RUN_ID + suffix).matcher(name);
    return match.matches() ? OptionalLong.of(Long.parseLong(match.group(1))) : OptionalLong.empty();
  }
}
