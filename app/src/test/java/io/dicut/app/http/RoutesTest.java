package io.dicut.app.http;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.dicut.app.support.Cli;
import io.dicut.app.support.Http;
import io.dicut.avro.RunResult;
import io.dicut.topology.internal.operations.InstanceStatus.Lookup;
import io.dicut.topology.internal.result.Results;
import java.util.Optional;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** The routes and metrics of live graphs. MonitorTest has those of runs. */
class RoutesTest {
  @AutoClose final WatchedGraphs watch = new WatchedGraphs(true);
  private final Http http = watch.http;

  @Test
  void aVertexIsFoundByItsEncodedNameOrTheAnswerSaysWhyNot() {
    watch.pay("EUR", "x", "a&b é+", 2);
    watch.pay("EUR", "a&b é+", "y", 7);
    watch.publish("EUR", 0);
    watch.refusals.put("USD", new Lookup.Elsewhere(Optional.of("127.0.0.1:8081")));
    watch.refusals.put("GBP", new Lookup.Unavailable("the graph is being loaded"));

    assertThat(json("/api/vertices?graph=EUR&name=a%26b+%C3%A9%2B"))
        .isEqualTo(
            Cli.parse(
                """
                {"name":"a&b é+","side":"source","outWeight":7.0,"inWeight":2.0,"outDegree":1,
                 "inDegree":1,"complete":true,"from":0,"pageSize":10,"counterparties":[
                  {"name":"x","direction":"in","weight":2.0,"side":"source"},
                  {"name":"y","direction":"out","weight":7.0,"side":"sink"}]}
                """));
    assertThat(http.get("/api/vertices?graph=EUR&name=z").statusCode()).isEqualTo(404);
    assertThat(http.get("/api/vertices?graph=EUR").statusCode()).isEqualTo(400);
    assertThat(http.get("/api/vertices?name=x").statusCode()).isEqualTo(400);
    assertThat(http.get("/api/vertices?graph=GBP&name=x").statusCode()).isEqualTo(503);
    assertThat(http.get("/api/vertices?graph=USD&name=x").statusCode()).isEqualTo(421);
    assertThat(json("/api/vertices?graph=USD&name=x").get("instance").asText())
        .isEqualTo("127.0.0.1:8081");
  }

  @Test
  void aPastResultOpensWholeFromItsPoint() {
    watch.pay("EUR", "a", "b", 1);
    watch.publish("EUR", 20);
    watch.pay("EUR", "b", "c", 1);
    RunResult moved = watch.publish("EUR", 10);
    watch.publish("EUR", 0);

    JsonNode opened =
        json("/api/result?graph=EUR&at=" + json("/api/history?graph=EUR").at("/1/at"));

    assertThat(opened.get("result")).isEqualTo(Cli.parse(Results.json(moved)));
    assertThat(opened.get("summary").toString()).doesNotContain("sketch", "sampling", "published");
    assertThat(json("/api/graphs").at("/0/alertAt")).isEqualTo(opened.get("at"));
    assertThat(http.get("/api/result?graph=EUR&at=noon").statusCode()).isEqualTo(400);
    assertThat(http.get("/api/result?graph=USD&at=1").statusCode()).isEqualTo(404);
  }

  @Test
  void graphsPastTheLabelLimitStillAlertAndAMoveBetweenScrapesIsCounted() {
    for (int graph = 0; graph < History.MOST_LABELS + 5; graph++) {
      watch.pay("g" + graph, "a", "b", 1);
      watch.pay("g" + graph, "b", "a", 1);
      watch.publish("g" + graph, 3);
    }
    assertThat(http.metric("dicut_threshold_side{graph=\"\",side=\"above\"")).isZero();
    for (String graph : new String[] {"g0", "g102"}) {
      watch.pay(graph, "c", "d", 100);
      watch.publish(graph, 2);
      watch.publish(graph, 1);
    }
    watch.fail("g103", "too many edges");
    watch.lag = 42;

    assertThat(http.get("/metrics").body().lines())
        .filteredOn(line -> line.startsWith("dicut_estimate{graph="))
        .hasSize(History.MOST_LABELS);
    assertThat(http.metric("dicut_moved{")).isZero();
    for (String label : new String[] {"{graph=\"g0\"", "{graph=\"\""}) {
      assertThat(http.metric("dicut_moves_total" + label)).isOne();
      assertThat(http.metric("dicut_crossings_total" + label)).isOne();
      assertThat(http.metric("dicut_threshold_side" + label + ",side=\"above\"")).isOne();
    }
    assertThat(http.metric("dicut_last_run_failed{graph=\"\"")).isOne();
    assertThat(http.metric("dicut_lag{")).isEqualTo(42);
  }

  private JsonNode json(String path) {
    return Cli.parse(http.get(path).body());
  }
}
