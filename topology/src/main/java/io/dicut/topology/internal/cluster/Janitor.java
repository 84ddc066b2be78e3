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

/** Removes what an application has left on the cluster. Any number may work at once. */
public final class Janitor {
  private final Cluster cluster;

  public Janitor(Cluster cluster) {
    this.cluster = cluster;
  }

  /**
   * Removes the groups and topics of the runs up to {@code lastNumber} that stood alone. They have
   * all ended.
   */
  public void sweepRuns(long lastNumber) {
    Predicate<String> ended =
        name -> cluster.names().runNumber(name).orElse(Long.MAX_VALUE) <= lastNumber;
    List<String> topics = topics(ended);
    // Listing groups asks every broker, so it is done only where there is a sign of such a run.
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

  /**
   * Deletes the head of a topic that has one partition. It asks once, since a later trim does as
   * well.
   */
  public void trim(String topic, long keepFrom) {
    try {
      cluster.await(
          cluster
              .admin()
              .deleteRecords(
                  Map.of(new TopicPartition(topic, 0), RecordsToDelete.beforeOffset(keepFrom)))
              .all());
    } catch (OffsetOutOfRangeException e) {
      // The topic has been made again since.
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

  public void deleteTopic(String topic) {
    try {
      cluster.ask(admin -> admin.deleteTopics(List.of(topic)).all());
    } catch (UnknownTopicOrPartitionException e) {
      // Another instance was quicker.
    }
  }

  /** Tells whether the group is gone. */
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
