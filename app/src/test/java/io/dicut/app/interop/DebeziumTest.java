package io.dicut.app.interop;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import io.dicut.app.support.Cli;
import io.dicut.app.support.DicutProcess;
import io.dicut.app.support.TestApp;
import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A table in PostgreSQL, captured by Debezium as docs/debezium.md says, and compared with SQL. */
@Tag("slow")
class DebeziumTest {
  private static final int PARTITIONS = 3;
  // Each feed is a connector. These are its settings beyond those of the manual.
  private static final Map<String, Map<String, String>> FEEDS =
      Map.of(
          "schemas",
          Map.of(),
          "bare",
          Map.of(
              "key.converter", "org.apache.kafka.connect.json.JsonConverter",
              "key.converter.schemas.enable", "false",
              "value.converter", "org.apache.kafka.connect.json.JsonConverter",
              "value.converter.schemas.enable", "false",
              "decimal.handling.mode", "string"),
          "flat",
          Map.of(
              "transforms", "unwrap",
              "transforms.unwrap.type", "io.debezium.transforms.ExtractNewRecordState",
              "transforms.unwrap.delete.tombstone.handling.mode", "rewrite",
              "time.precision.mode", "connect"));
  private static final String TABLE =
      """
      create table payments (
        id bigint primary key, payer text not null, payee text not null, status text not null,
        amount numeric(12, 2) not null, fee numeric not null,
        created_at timestamp not null, settled_at timestamptz not null, booked_on date not null)""";
  // The times lie in the last four days. One payer never equals its payee.
  private static final String INSERT =
      """
      select setseed(0.25);
      insert into payments
      select id, 'acct-' || payer, 'acct-' || (payer + 1 + floor(random() * 59)::int) %% 60,
        (array['SETTLED', 'SETTLED', 'PENDING', 'FAILED'])[1 + floor(random() * 4)],
        1 + random() * 5000, round((0.5 + random() * 9)::numeric, id %% 5),
        now() at time zone 'UTC' - random() * interval '4 days',
        now() - random() * interval '4 days', current_date - id %% 4
      from (select id, floor(random() * 60)::int as payer from generate_series(%d, %d) id) rows""";
  // Rows enter and leave both the filter and the window, and change their ends, amounts and keys.
  private static final String CHANGES =
      """
      update payments set status = 'SETTLED' where status = 'PENDING' and id % 2 = 0;
      update payments set status = 'FAILED' where status = 'SETTLED' and id % 7 = 0;
      update payments set amount = amount * 2, fee = fee + 0.001 where id % 5 = 0;
      update payments set payer = payee, payee = payer where id % 11 = 0;
      update payments set created_at = created_at - interval '1 day',
        settled_at = settled_at - interval '1 day' where id % 13 = 0;
      update payments set created_at = now() at time zone 'UTC' - interval '1 hour',
        settled_at = now() - interval '1 hour' where id % 17 = 0;
      update payments set id = id + 10000 where id % 19 = 0;
      delete from payments where id % 6 = 1""";

  @TempDir static Path folder;
  private static TestApp app;
  private static PostgresServer postgres;
  private static DicutProcess connect;

  @BeforeAll
  static void capture() throws IOException {
    app = new TestApp();
    postgres = new PostgresServer();
    postgres.sql(TABLE + ";" + INSERT.formatted(1, 1500));
    postgres.sql("create publication dbz_publication for table payments");
    List<Map<String, String>> connectors = new ArrayList<>();
    for (String feed : FEEDS.keySet()) {
      connectors.add(connector(feed));
    }
    connect = ConnectWorker.start(folder, app.servers, connectors);
    awaitFeeds(1);
    postgres.sql(INSERT.formatted(1501, 2500));
    postgres.sql(CHANGES);
    awaitFeeds(2);
  }

  @AfterAll
  static void stop() throws Exception {
    for (AutoCloseable part : new AutoCloseable[] {connect, postgres, app}) {
      if (part != null) {
        part.close();
      }
    }
  }

  @ParameterizedTest
  @CsvSource({
    "schemas, probe, amount, created_at, created_at at time zone 'UTC'",
    "schemas, sweep, fee, settled_at, settled_at",
    "schemas, probe, amount, booked_on, booked_on::timestamp at time zone 'UTC'",
    "bare, sweep, amount, created_at, created_at at time zone 'UTC'",
    "bare, probe, fee, settled_at, settled_at",
    "flat, probe, amount, created_at, created_at at time zone 'UTC'",
    "flat, sweep, fee, booked_on, booked_on::timestamp at time zone 'UTC'"
  })
  void aFilterAndAWindowSelectTheRowsThatSqlDoes(
      String feed, String algorithm, String weight, String time, String instant)
      throws IOException {
    JsonNode result =
        Cli.run(
                "run",
                app.connection(),
                List.of("--topic", topic(feed), "--json", "--algorithm", algorithm),
                List.of("--where", "status=SETTLED", "--weight-field", weight),
                List.of("--time-field", time, "--window", "48h"))
            .json();

    String rows =
        " from payments where status = 'SETTLED' and %1$s >= '%2$s' and %1$s < '%3$s'"
            .formatted(instant, result.get("since").asText(), result.get("until").asText());
    String[] totals =
        postgres.sql("select count(*), sum(" + weight + ")" + rows).strip().split(",");
    assertThat(result.get("edges").asInt())
        .isGreaterThan(200)
        .isEqualTo(Integer.parseInt(totals[0]));
    assertThat(result.get("totalWeight").asDouble())
        .isCloseTo(Double.parseDouble(totals[1]), within(1e-4));
    assertThat(result.get("warnings")).isEmpty();
    Path export =
        Files.writeString(
            folder.resolve("export.csv"),
            "payer,payee,amount\n" + postgres.sql("select payer, payee, " + weight + rows));
    JsonNode expected =
        Cli.run("estimate", export, "--json", "--weight-column=amount", "--algorithm", algorithm)
            .json();
    assertThat(result.get("estimate").asDouble())
        .isCloseTo(expected.get("estimate").asDouble(), within(1e-9));
    assertThat(result.get("leadingSources").findValues("name"))
        .isEqualTo(expected.get("leadingSources").findValues("name"));
  }

  /** Returns the manual's connector, pointed at this test's database, with a feed's settings. */
  private static Map<String, String> connector(String feed) throws IOException {
    String manual =
        Files.readString(Path.of(System.getProperty("dicut.root"), "docs", "debezium.md"));
    Properties listed = new Properties();
    listed.load(new StringReader(manual.split("```properties", 2)[1].split("```", 2)[0]));
    Map<String, String> settings = new HashMap<>();
    listed.forEach((key, value) -> settings.put(key.toString(), value.toString()));
    settings.putAll(
        Map.of(
            "name",
            feed,
            "slot.name",
            feed,
            "topic.prefix",
            app.id + feed,
            "database.hostname",
            "127.0.0.1",
            "database.port",
            Integer.toString(postgres.port),
            "database.dbname",
            PostgresServer.USER,
            "database.user",
            PostgresServer.USER,
            "database.password",
            postgres.password,
            "topic.creation.default.partitions",
            Integer.toString(PARTITIONS)));
    settings.putAll(FEEDS.get(feed));
    return settings;
  }

  /** Inserts marked rows, and waits until one has reached each partition of each feed. */
  private static void awaitFeeds(int round) throws IOException {
    String mark = "MARK" + round;
    postgres.sql(
        "insert into payments select -100 * %d - id, 'a', 'b', '%s', 1, 1, now(), now(), now() from generate_series(1, 40) id"
            .formatted(round, mark));
    for (String feed : FEEDS.keySet()) {
      await()
          .atMost(TestApp.PATIENCE)
          .failFast(
              () -> assertThat(connect.err()).doesNotContain("unrecoverable", "Stopping due to"))
          .untilAsserted(
              () ->
                  assertThat(
                          app.read(topic(feed)).stream()
                              .filter(
                                  record ->
                                      record.value() != null
                                          && new String(record.value(), UTF_8).contains(mark))
                              .map(ConsumerRecord::partition)
                              .distinct())
                      .as("%s, where Connect logged: %s", feed, connect.err())
                      .hasSize(PARTITIONS));
    }
  }

  private static String topic(String feed) {
    return app.id + feed + ".public.payments";
  }
}
