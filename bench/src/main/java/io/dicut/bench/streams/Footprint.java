package io.dicut.bench.streams;

import io.dicut.topology.internal.cluster.Cluster;
import java.io.File;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Predicate;
import org.apache.kafka.common.Node;

/** Watches how many bytes an application holds in its state folder and on the broker. */
public final class Footprint {
  private static final long SAMPLE_NANOS = 100_000_000;

  /** The most seen at one moment: of stores and changelogs, and of all that the run wrote. */
  public record Peak(long stores, long all) {
    public Peak max(Peak other) {
      return new Peak(Math.max(stores, other.stores), Math.max(all, other.all));
    }
  }

  private final CompletableFuture<List<Peak>> peaks;
  private volatile boolean stopped;

  Footprint(Cluster cluster, Path stateFolder) {
    String id = cluster.names().applicationId();
    peaks =
        CompletableFuture.supplyAsync(
            () -> {
              List<Peak> byMinute = new ArrayList<>();
              long start = System.nanoTime();
              while (!stopped) {
                long local = onDisk(stateFolder.toFile());
                Peak now =
                    new Peak(
                        local
                            + onBroker(
                                cluster,
                                topic -> topic.startsWith(id) && topic.endsWith("-changelog")),
                        local + onBroker(cluster, topic -> topic.startsWith(id)));
                while (byMinute.size() <= Duration.ofNanos(System.nanoTime() - start).toMinutes()) {
                  byMinute.add(now);
                }
                byMinute.add(byMinute.remove(byMinute.size() - 1).max(now));
                LockSupport.parkNanos(SAMPLE_NANOS);
              }
              return byMinute;
            },
            task -> new Thread(task).start());
  }

  /** Returns the peak of each minute. */
  List<Peak> stop() {
    stopped = true;
    return peaks.join();
  }

  /** Uses {@link File}, which reads a file that has just been deleted as empty. */
  static long onDisk(File file) {
    File[] children = file.listFiles();
    long bytes = children == null ? file.length() : 0;
    for (File child : children == null ? new File[0] : children) {
      bytes += onDisk(child);
    }
    return bytes;
  }

  static long onBroker(Cluster cluster, Predicate<String> topics) {
    List<Integer> brokers =
        cluster.await(cluster.admin().describeCluster().nodes()).stream().map(Node::id).toList();
    return cluster
        .await(cluster.admin().describeLogDirs(brokers).allDescriptions())
        .values()
        .stream()
        .flatMap(folders -> folders.values().stream())
        .flatMap(folder -> folder.replicaInfos().entrySet().stream())
        .filter(replica -> topics.test(replica.getKey().topic()))
        .mapToLong(replica -> replica.getValue().size())
        .sum();
  }
}
