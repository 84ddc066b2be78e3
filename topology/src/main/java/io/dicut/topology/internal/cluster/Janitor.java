package io.dicut.topology.internal.cluster;

import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.apache.kafka.clients.admin.GroupListing;
import org.apache.kafka.clients.admin.MemberDescription;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.clients.admin.RemoveMembersFromConsumerGroupOptions;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.GroupIdNotFoundException;
import org.apache.kafka.common.errors.GroupNotEmptyException;
import org.apache.kafka.common.errors.OffsetOutOfRangeException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.apache.kafka.common.errors.UnsupportedVersionException;

/**
 * Lists and deletes an application's topics, groups and old records. Instances may do so at once.
 */
public final class Janitor {
  private final Cluster cluster;

  public Janitor(Cluster cluster) {
    this.cluster = cluster;
  }

  /**
   * Deletes the groups and topics that release 0.1.0 made for each run up to {@code lastNumber}.
   */
  public void deleteOldRuns(long lastNumber) {
    Predicate<String> ended =
        name -> cluster.names().runNumber(name).orElse(Long.MAX_VALUE) <= lastNumber;
    List<String> topics = topics(ended);
    // Listing groups asks every broker, so skip it unless such a run has left a topic.
    if (topics.isEmpty()) {
      return;
    }
    for (String group : groups(ended)) {
      if (!deleteGroupIfEmpty(group)) {
        // Its members are dead or about to leave.
        RemoveMembersFromConsumerGroupOptions all = new RemoveMembersFromConsumerGroupOptions();
        cluster.ask(admin -> admin.removeMembersFromConsumerGroup(group, all).all());
        cluster.ask(admin -> admin.deleteConsumerGroups(List.of(group)).all());
      }
    }
    topics.forEach(this::deleteTopic);
  }

  /** Deletes the records before an offset in partition 0. It does not retry: the next run will. */
  public void trim(String topic, long keepFrom) {
    try {
      cluster.await(
          cluster
              .admin()
              .deleteRecords(
                  Map.of(new TopicPartition(topic, 0), RecordsToDelete.beforeOffset(keepFrom)))
              .all());
    } catch (OffsetOutOfRangeException e) {
      // The topic has been deleted and created again.
    }
  }

  public List<String> topics(Predicate<String> wanted) {
    return cluster.ask(admin -> admin.listTopics().names()).stream()
        .filter(wanted)
        .sorted()
        .toList();
  }

  public List<String> groups(Predicate<String> wanted) {
    return cluster.ask(admin -> admin.listGroups().all()).stream()
        .map(GroupListing::groupId)
        .filter(wanted)
        .sorted()
        .toList();
  }

  public List<MemberDescription> members(String group) {
    try {
      return cluster
          .retry(
              () -> cluster.await(cluster.admin().describeConsumerGroups(List.of(group)).all()),
              diagnosis -> diagnosis.ofTopics().or(diagnosis::ofGroups))
          .values()
          .stream()
          .flatMap(description -> description.members().stream())
          .toList();
    } catch (GroupIdNotFoundException e) {
      return List.of();
    }
  }

  /** Tells whether a group has members, under either protocol. */
  public boolean hasMembers(String group) {
    try {
      return !members(group).isEmpty()
          || cluster
              .ask(admin -> admin.describeStreamsGroups(List.of(group)).all())
              .values()
              .stream()
              .anyMatch(description -> !description.members().isEmpty());
    } catch (GroupIdNotFoundException | UnsupportedVersionException e) {
      return false;
    }
  }

  public void deleteTopic(String topic) {
    try {
      cluster.ask(admin -> admin.deleteTopics(List.of(topic)).all());
    } catch (UnknownTopicOrPartitionException e) {
      // Another instance was quicker.
    }
  }

  /** Deletes a group that has no members. Returns whether the group is gone. */
  public boolean deleteGroupIfEmpty(String group) {
    try {
      cluster.ask(admin -> admin.deleteConsumerGroups(List.of(group)).all());
      return true;
    } catch (GroupIdNotFoundException e) {
      return true;
    } catch (GroupNotEmptyException e) {
      return false;
    }
  }
}
