package io.dicut.topology.test;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.dicut.avro.RunResult;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.regex.Pattern;
import org.apache.kafka.streams.test.TestRecord;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;
import org.junit.jupiter.params.provider.CsvSource;

/** Kinds of topic that are easy to misread: each is read rightly, or says what settles it. */
class TopicReadingTest {
  private static final Pattern ADVICE =
      Pattern.compile(
          "--(source-field|target-field|delete-when|identity|fold-names) '?([^-\\s,;'][^\\s,;']*[^\\s,;'.]|\\w)");

  /**
   * Records are separated by " / ", a key from its value by "=>", and single quotes stand for
   * double ones.
   */
  @ParameterizedTest(name = "{0}")
  @CsvFileSource(resources = "topics.txt", delimiterString = "||", quoteCharacter = '`')
  void aTopicGivesItsGraphOnceTheAdviceIsFollowed(
      String kind, String records, String said, Integer edges) {
    Map<String, Object> settings = new HashMap<>();
    RunResult result = run(records, settings);
    assertThat(doubts(result)).contains(said == null ? "" : said).doesNotContain("--on-error skip");
    assertThat(doubts(result).isEmpty()).as(doubts(result)).isEqualTo(said == null);
    if (said != null && edges != null) {
      ADVICE
          .matcher(doubts(result))
          .results()
          .filter(advice -> !advice.group(2).equals("and"))
          .forEach(advice -> settings.putIfAbsent("dicut." + advice.group(1), advice.group(2)));
      result = run(records, settings);
      assertThat(doubts(result)).isEmpty();
    }
    assertThat(edges == null ? null : result.getEdges().intValue()).isEqualTo(edges);
  }

  @ParameterizedTest
  @CsvSource({
    "3, 200, true, true",
    "400, 30000, true, true",
    "3, 200, false, false",
    "300, 1500, true, false"
  })
  void fewKeysOverManyEdgesDrawAWarningButABusyChangelogDoesNot(
      int keys, int records, boolean otherEnds, boolean warns) {
    DicutTestKit kit = DicutTestKit.create(Map.of(), 2);
    Random random = new Random(1);
    for (int at = 0; at < records; at++) {
      int key = random.nextInt(keys);
      kit.upsert(
          "k" + key,
          "a" + (otherEnds ? random.nextInt(50) : key),
          "b" + (otherEnds ? random.nextInt(50) : key));
    }
    assertThat(doubts(kit.run()))
        .matches(warns ? "the keys do not seem to identify edges.*--identity record.*" : "");
  }

  @ParameterizedTest
  @CsvSource({"20, true", "5, false"})
  void keysThatAreOtherNamesForTheSourcesDrawAWarning(int sources, boolean warns) {
    DicutTestKit kit = DicutTestKit.create(Map.of(), 2);
    Random random = new Random(1);
    for (int at = 0; at < 300; at++) {
      int key = random.nextInt(20);
      kit.upsert("customer" + key, "a" + key % sources, "b" + random.nextInt(50));
    }
    assertThat(doubts(kit.run())).matches(warns ? "the keys look like vertices.*" : "");
  }

  @ParameterizedTest
  @CsvSource({
    "key, true, keys occur in several partitions",
    "pair, true, deleted in one partition",
    "pair, false,",
    "record, false,"
  })
  void aKeyInSeveralPartitionsIsNoticedFarFromTheSample(
      String identity, boolean deletes, String said) {
    DicutTestKit kit = DicutTestKit.create(Map.of("dicut.identity", identity), 2);
    for (int at = 0; at < 20_000; at++) {
      byte[] key = bytes("a" + at + "\tb");
      kit.record(0, new TestRecord<>(key, key));
      kit.record(
          1,
          at / 100 == 100
              ? new TestRecord<>(key, deletes ? null : key)
              : new TestRecord<>(bytes("c" + at + "\tb"), bytes("c" + at + "\tb")));
    }
    assertThat(doubts(kit.run())).matches(said == null ? "" : ".*" + said + ".*");
  }

  private static RunResult run(String records, Map<String, Object> settings) {
    DicutTestKit kit = DicutTestKit.create(settings);
    for (String record : records.replace('\'', '"').split(" / ")) {
      String[] parts = record.split("=>", -1);
      kit.record(parts.length == 1 ? null : bytes(parts[0]), bytes(parts[parts.length - 1]));
    }
    return kit.run();
  }

  private static String doubts(RunResult result) {
    return Objects.toString(result.getError(), "") + String.join(" ", result.getWarnings());
  }

  private static byte[] bytes(String text) {
    return text.isEmpty() ? null : text.getBytes(UTF_8);
  }
}
