package io.dicut.topology.internal.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.dicut.rows.internal.times.TimeRange;
import io.dicut.sketch.InvalidInputException;
import java.time.Duration;
import java.util.Map;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.apache.kafka.clients.admin.AdminClientConfig;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.streams.StreamsConfig;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SettingsTest {
  @ParameterizedTest
  @CsvSource({
    "dicut.bugdet, dicut.budget",
    "budget, dicut.budget",
    "dicuts.budget, dicut.budget",
    "dicut.application.id, application.id",
    "bootstrap.server, bootstrap.servers",
    "dicut.sample.rat, dicut.sample.rate"
  })
  void aMisspeltKeyIsRefusedWithASuggestion(String typed, String meant) {
    assertThatThrownBy(() -> Settings.fromProperties(Map.of(typed, "1")))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining(typed)
        .hasMessageContaining("did you mean " + meant + "?");
  }

  @Test
  void noPropertyOfKafkaIsMistakenForAMisspeltOneOfOurs() {
    Stream.of(
            StreamsConfig.configDef().names(),
            ConsumerConfig.configNames(),
            ProducerConfig.configNames(),
            AdminClientConfig.configNames())
        .flatMap(names -> names.stream())
        .filter(key -> Catalog.all().stream().noneMatch(setting -> setting.key().equals(key)))
        .forEach(
            key ->
                assertThat(Settings.fromProperties(Map.of(key, "1")).passThrough())
                    .containsKey(key));
  }

  @Test
  void theEnvironmentHoldsOurSettingsAndKafkas() {
    Settings settings =
        Settings.fromEnvironment(
            Map.of(
                "DICUT_BUDGET", "500",
                "DICUT_BOOTSTRAP_SERVERS", "kafka:9092",
                "DICUT_KAFKA_SASL_MECHANISM", "PLAIN",
                "DICUT_OPTS", "-Xmx1g",
                "DICUT_PORT", "tcp://service:80",
                "DICUT_SERVICE_HOST", "service"));

    assertThat(settings.get(Catalog.BUDGET)).isEqualTo(500);
    assertThat(settings.get(Catalog.BOOTSTRAP_SERVER)).isEqualTo("kafka:9092");
    assertThat(settings.passThrough()).containsOnly(Map.entry("sasl.mechanism", "PLAIN"));
    assertThatThrownBy(() -> Settings.fromEnvironment(Map.of("DICUT_BUGDET", "5")))
        .hasMessageContaining("did you mean DICUT_BUDGET?");
  }

  @Test
  void onlyWhatShapesAnAnswerTravelsAndNoSecretDoes() {
    Settings own =
        Settings.fromProperties(
            Map.of(
                "dicut.topic", "mine",
                "dicut.budget", 500,
                "dicut.confidence", "0.95",
                "schema.registry.url", "https://user:secret@registry",
                "sasl.jaas.config", "secret"));
    Settings run = own.forRun(Map.of("topic", "theirs"));

    assertThat(own.sentWithRun()).isEqualTo(Map.of("topic", "mine", "budget", "500"));
    assertThat(run.sentWithRun()).isEqualTo(Map.of("topic", "theirs"));
    assertThat(run.passThrough()).isEqualTo(own.passThrough());
    assertThatThrownBy(() -> own.forRun(Map.of("state-dir", "elsewhere")))
        .isInstanceOf(InvalidInputException.class);
  }

  @ParameterizedTest
  @CsvSource({
    "dicut.dead.letter.topic, edges",
    "dicut.results.topic, edges",
    "dicut.control.topic, edges",
    "dicut.topic, dicut-control",
    "dicut.topic, dicut-run-7-00ffaa-parts"
  })
  void noSettingMakesTheApplicationWriteToTheEdgeTopic(String key, String topic) {
    Settings settings =
        Settings.DEFAULTS
            .with(Catalog.TOPIC, "edges")
            .overriddenBy(Settings.fromProperties(Map.of(key, topic)));

    assertThatThrownBy(() -> Names.of(settings)).hasMessageContaining("must all differ");
  }

  @Test
  void anotherApplicationsTopicsAreNotTakenForOurs() {
    Names names = Names.of(Settings.DEFAULTS.with(Catalog.APPLICATION_ID, "a.b"));

    assertThat(names.runNumber(names.applicationId() + "-run-12-00ffaa-pass-2-sketch-changelog"))
        .hasValue(12);
    assertThat(names.runNumber(names.applicationId() + "-run-12-00ffaa-parts")).hasValue(12);
    assertThat(names.runNumber("a-b-run-12-00ffaa-parts")).isEmpty();
    assertThat(names.runNumber("a.b-run-fast-control")).isEmpty();
  }

  @Property(seed = "11", tries = 100)
  void durationsReadBack(@ForAll @IntRange(min = 1, max = 99_999) int amount) {
    assertThat(TimeRange.parseDuration(amount + "ms")).isEqualTo(Duration.ofMillis(amount));
    assertThat(TimeRange.parseDuration(amount + "m")).isEqualTo(Duration.ofMinutes(amount));
    assertThat(TimeRange.parseDuration(amount + "d")).isEqualTo(Duration.ofDays(amount));
  }

  @Property(seed = "12", tries = 200)
  void anyTextIsAValueOrARefusalOnOneLine(@ForAll String text) {
    for (Setting<?> setting : Catalog.all()) {
      try {
        assertThat(Settings.DEFAULTS.with(setting, text).find(setting)).isPresent();
      } catch (InvalidInputException e) {
        assertThat(e.getMessage()).startsWith(setting.name() + " must be ").hasLineCount(1);
      }
    }
  }
}
