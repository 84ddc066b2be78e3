package io.dicut.app.report;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.dicut.rows.internal.survey.Inspection;
import io.dicut.rows.internal.text.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The inspections of several topics that are one graph, in words or as JSON. */
public record TopicsReport(Map<String, Inspection> topics, List<String> givenFlags) {
  public List<String> lines() {
    List<String> lines = new ArrayList<>();
    topics.forEach(
        (topic, inspection) -> {
          lines.add("Topic " + topic + ":");
          reportOf(inspection).findings().forEach(line -> lines.add("  " + line));
        });
    command()
        .ifPresent(
            command -> lines.addAll(List.of("To read them all:", "  " + Text.printable(command))));
    return lines;
  }

  public String json() {
    ObjectNode report = JsonNodeFactory.instance.objectNode();
    ArrayNode all = report.putArray("topics");
    topics.forEach(
        (topic, inspection) ->
            all.addObject().put("topic", topic).setAll(reportOf(inspection).fields()));
    return report.put("command", command().orElse(null)).toString();
  }

  private Optional<String> command() {
    List<Optional<String>> commands =
        topics.values().stream()
            .map(inspection -> reportOf(inspection).command())
            .distinct()
            .toList();
    return commands.size() == 1 ? commands.get(0) : Optional.empty();
  }

  /** A flag applies to every topic, so only those that all agree on are advised. */
  private InspectionReport reportOf(Inspection one) {
    List<String> shared =
        one.flags().stream()
            .filter(
                flag -> topics.values().stream().allMatch(other -> other.flags().contains(flag)))
            .toList();
    return new InspectionReport(
        new Inspection(
            one.format(),
            one.sample(),
            one.fields(),
            one.edges(),
            one.keys(),
            one.doubts(),
            shared),
        "dicut run",
        givenFlags);
  }
}
