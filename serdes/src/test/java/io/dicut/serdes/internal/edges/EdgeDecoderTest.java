package io.dicut.serdes.internal.edges;

import static io.dicut.serdes.internal.Records.NO_HEADERS;
import static io.dicut.serdes.internal.Records.bytes;
import static io.dicut.serdes.internal.Records.decoder;
import static io.dicut.serdes.internal.Records.outcome;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.dicut.avro.Edge;
import io.dicut.rows.internal.fields.Limits;
import io.dicut.serdes.internal.Records;
import io.dicut.serdes.internal.avro.AvroCodec;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.kafka.common.config.ConfigException;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class EdgeDecoderTest {
  private static final byte[] AVRO_EDGE = AvroCodec.of(Edge.class).encode(new Edge("a", "b"));

  private final EdgeDecoder auto = decoder(Format.AUTO);

  @ParameterizedTest
  @CsvSource(
      delimiterString = "=>",
      quoteCharacter = '`',
      textBlock =
          """
      {'source':'a','target':'b'}                        => a>b
      {'dst':7,'w':[1,{'src':0}],'src':'7'}              => 7>7
      {'from':18446744073709551616,'to':-1}              => 18446744073709551616>-1
      {'SOURCE_ID':7.0,'TARGET_ID':8}                    => 7>8
      {'source':'web','fromId':'a','toId':'b'}           => a>b
      {'src':{'long':7},'dst':{'string':'b'}}            => 7>b
      {'op':'d','src':'a','dst':'b'}                     => a>b
      {'payload':{'src':1,'dst':2},'src':'a','dst':'b'}  => a>b
      {'schema':{},'payload':{'src':'a','dst':'b'}}      => a>b
      ['a','b',3]                                        => a>b
      `\uFEFF {'src':'a','dst':'b'} `                    => a>b
      `\uFEFFa b\r`                                      => a>b
      New York,Los Angeles                               => New York>Los Angeles
      New York, NY\tLos Angeles                          => New York, NY>Los Angeles
      'a,x' b 5                                          => a,x>b
      %C3%85land\tu#1                                    => %C3%85land>u#1
      `# a comment`                                      => nothing
      """)
  void findsTheEndsWithoutSettings(String value, String expected) {
    assertThat(outcome(auto, value)).isEqualTo(expected);
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = "=>",
      quoteCharacter = '`',
      textBlock =
          """
      {'src':null,'dst':'b'}              => the source (field 'src') is null
      {'src':'a','dst':''}                => the target (field 'dst') is empty
      {'src':'a'}                         => the target is missing beside
      {'u':1,'v':2}                       => --source-field
      {'src':1.5,'dst':2}                 => not an exact whole number
      {'src':1e999999999,'dst':2}         => longer than the limit
      {'src':true,'dst':2}                => a boolean
      {'src':{'x':1},'dst':{'x':2}}       => dotted path
          {'src':1,'dst':[2,3]}               => must hold one edge
          [{'src':1,'dst':2}]                 => must hold one edge
          {'data':[{'src':1,'dst':2}]}        => must hold one edge
          Struct{id=1,src=a,dst=b}            => StringConverter
      {'src':'\\ud800','dst':2}           => not valid Unicode
      {'src':1,'dst':2,'src':3}           => 'src') is given twice
      {'src':1,'dst':2}{'src':3,'dst':4}  => more than one JSON value
      {'src':1,'dst':2,'w':[1,}           => malformed JSON
      {src: 1, dst: 2}                    => malformed JSON
      a                                   => one column
      a,                                  => is empty
      'a,b                                => opens a quote
      ``                                  => a tombstone's value is null
      """)
  void namesTheCauseOfABadRecord(String value, String cause) {
    assertThat(outcome(auto, value)).startsWith("bad:").contains(cause);
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = "=>",
      quoteCharacter = '`',
      textBlock =
          """
      {'op':'c','before':null,'after':{'id':1,'src':1,'dst':2},'source':{'db':'x'}} => 1>2
      {'op':'r','after':{'source':1,'target':2},'source':{'db':'x'}}                => 1>2
      {'op':'u','before':{'src':1,'dst':3},'after':{'src':1,'dst':2}}               => 1>2 was 1>3
      {'op':'u','before':{'src':1,'dst':2},'after':{'src':'1','dst':2}}             => 1>2
      {'op':'u','before':null,'after':{'src':1,'dst':2}}                            => 1>2
      {'op':'d','before':{'src':1,'dst':2},'after':null}                            => delete 1>2
      {'op':'d','before':{'id':1},'after':null}                                     => delete
      {'op':'d','before':{'id':1,'src':null,'dst':null},'after':null}               => delete
      {'op':'d','before':{'id':1,'src':0,'dst':0},'after':null}                     => delete
      {'op':'m','ts_ms':1,'source':{},'message':{}}                                 => nothing
      {'ts_ms':1}                                                                   => nothing
      """)
  void readsDebeziumEventsWithAndWithoutConnectsWrapper(String event, String expected) {
    for (EdgeDecoder decoder : List.of(auto, decoder(Format.DEBEZIUM))) {
      assertThat(outcome(decoder, "{'id':1}", event)).isEqualTo(expected);
      assertThat(outcome(decoder, "{'schema':{'type':'struct'},'payload':" + event + "}"))
          .isEqualTo(expected);
    }
  }

  @Test
  void readsFlattenedDeletesAndRefusesTruncates() {
    assertThat(outcome(auto, "{'src':1,'dst':2,'__deleted':'true'}")).isEqualTo("delete 1>2");
    assertThat(outcome(auto, "{'src':1,'dst':2,'__deleted':'false'}")).isEqualTo("1>2");
    assertThat(outcome(auto, "{'schema':null,'payload':null}")).isEqualTo("delete");
    assertThat(outcome(auto, "{'op':'t','source':{},'ts_ms':1}"))
        .startsWith("bad:")
        .contains("truncate");
    assertThat(outcome(auto, "{'op':'c','after':null}")).startsWith("bad:").contains("'after'");
  }

  @Test
  void aTombstoneNamesItsEndsOnlyIfItsKeyHasTheEndpointFields() {
    assertThat(outcome(auto, "k", null)).isEqualTo("delete");
    assertThat(outcome(auto, null, null)).isEqualTo("delete");
    assertThat(outcome(auto, "a,b", null)).isEqualTo("delete");
    assertThat(outcome(auto, "['tenant',1]", null)).isEqualTo("delete");
    assertThat(outcome(auto, "{broken", null)).isEqualTo("delete");
    assertThat(outcome(auto, "{'src':1,'dst':2}", null)).isEqualTo("delete 1>2");
    assertThat(outcome(decoder("u", "v"), "{'schema':{},'payload':{'u':1,'v':2}}", null))
        .isEqualTo("delete 1>2");
    assertThat(outcome(auto, AVRO_EDGE, null, NO_HEADERS)).isEqualTo("delete a>b");
  }

  @Test
  void keysAreOpaque() {
    assertThat(outcome(auto, bytes("k"), AVRO_EDGE, NO_HEADERS)).isEqualTo("a>b");
    assertThat(outcome(auto, new byte[] {0, -1}, AVRO_EDGE, NO_HEADERS)).isEqualTo("a>b");
  }

  @Test
  void followsNestedPathsAndColumnNumbers() {
    assertThat(outcome(decoder("a.id", "b.1.id"), "{'a':{'id':1},'b':[{'id':2}]}"))
        .isEqualTo("1>2");
    assertThat(outcome(decoder("a.id", "value.key"), "{'a.id':1,'key':2}")).isEqualTo("1>2");
    assertThat(outcome(decoder("user", null), "{'user':1,'to':2}")).isEqualTo("1>2");
    assertThat(outcome(decoder("3", "2"), "5,b,a")).isEqualTo("a>b");
    assertThat(outcome(decoder("3", "2"), "5,b")).contains("columns 1 to 2");
    for (String prefix : List.of("", "after.")) {
      assertThat(outcome(decoder(prefix + "u", prefix + "v"), "{'op':'d','before':{'u':1,'v':2}}"))
          .isEqualTo("delete 1>2");
    }
  }

  @Test
  void readsEndsFromTheKey() {
    EdgeDecoder both = decoder("key.1", "key.2");
    assertThat(outcome(both, bytes("a,b"), new byte[] {0, 1}, NO_HEADERS)).isEqualTo("a>b");
    assertThat(outcome(both, "a,b", null)).isEqualTo("delete a>b");
    assertThat(outcome(both, "a,b", "{'op':'d','before':{}}")).isEqualTo("delete a>b");
    assertThat(outcome(both, null, "1")).contains("the key is null");
    assertThat(outcome(decoder("key", "1"), "New York", "b")).isEqualTo("New York>b");
    assertThat(outcome(decoder("key.id", "to"), "{'id':1}", "{'to':2}")).isEqualTo("1>2");
    assertThat(outcome(decoder("key.id", "to"), "{'id':1}", null)).isEqualTo("delete");
  }

  @Test
  void aRecordLeavesNothingBehindForTheNext() {
    assertThat(outcome(auto, "{'op':'u','before':{'src':1,'dst':3},'after':{'src':1,'dst':2}}"))
        .isEqualTo("1>2 was 1>3");
    assertThat(outcome(auto, AVRO_EDGE)).isEqualTo("a>b");
    assertThat(outcome(auto, "{'source':'c'}")).contains("missing");
    assertThat(outcome(auto, "{'target':'c'}")).contains("missing");
  }

  @Test
  void aFixedFormatNamesTheLikelyOne() {
    assertThat(outcome(decoder(Format.AVRO), "{'src':1,'dst':2}")).contains("--format json");
    assertThat(outcome(decoder(Format.TEXT), "{'src':1,'dst':2}")).contains("--format json");
    assertThat(outcome(decoder(Format.JSON), "a b")).contains("--format text");
    assertThat(outcome(decoder(Format.TEXT), AVRO_EDGE)).contains("--format avro");
    assertThat(outcome(decoder(Format.DEBEZIUM), "{'src':1,'dst':2}")).contains("plain row");
    assertThat(outcome(decoder(Format.TEXT), "[::1] [::2]")).isEqualTo("[::1]>[::2]");
  }

  @Test
  void binaryValuesAreNeverText() {
    assertThat(outcome(auto, new byte[] {0, ' ', 'b'})).contains("Confluent's framing", "3 bytes");
    assertThat(outcome(auto, Records.join(Records.idPrefix(7), bytes("a b"))))
        .contains("schema id 7", "--schema-registry-url");
    assertThat(outcome(auto, new byte[] {6, 'a', ' ', 'b', 2, 'c'}))
        .contains("0x066120620263", "serde");
    assertThat(outcome(auto, new byte[] {'a', ' ', (byte) 0xE9})).startsWith("bad:");
    assertThat(outcome(auto, "a b\nc d")).contains("one line");
  }

  @Test
  void refusesValuesPastTheLimits() {
    String longest = "é".repeat(Limits.NAME_BYTES / 2);
    for (String template : List.of("%s b", "'%s',b", "{'src':'%s','dst':'b'}")) {
      assertThat(outcome(auto, template.formatted(longest))).isEqualTo(longest + ">b");
      assertThat(outcome(auto, template.formatted(longest + "x"))).contains("4096 bytes");
    }
    String nested = "[".repeat(Limits.NESTING - 1) + "]".repeat(Limits.NESTING - 1);
    assertThat(outcome(auto, "{'src':1,'dst':2,'x':" + nested + "}")).isEqualTo("1>2");
    assertThat(outcome(auto, "{'src':1,'dst':2,'x':[" + nested + "]}")).contains("64 levels");
    assertThat(outcome(auto, new byte[Limits.VALUE_BYTES + 1])).contains("limit of 8388608");
  }

  @Test
  void tellsKeysThatAreJustAVertex() {
    auto.decode(null, bytes("{'src':7,'dst':'b c'}"), NO_HEADERS);
    assertThat(
            List.of(
                "7",
                "b c",
                "'b c'",
                "{'id':7}",
                "{'schema':{},'payload':7}",
                "{'schema':{},'payload':{'id':7}}"))
        .allMatch(key -> auto.keyNamesVertex(bytes(key), NO_HEADERS));
    assertThat(List.of("", "8", "7,b c", "{'src':7,'dst':'b c'}", "{'id':8}", "{7", "\0\0"))
        .noneMatch(key -> auto.keyNamesVertex(bytes(key), NO_HEADERS));
    assertThat(auto.keyNamesVertex(new byte[] {0, 0, 0, 7}, NO_HEADERS)).isTrue();
    assertThat(auto.keyNamesVertex(ByteBuffer.allocate(8).putLong(7).array(), NO_HEADERS)).isTrue();
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "a..b", "key.", "0", "10000", "to"})
  void refusesAnUnusablePath(String sourceField) {
    assertThatThrownBy(() -> decoder(sourceField, "to"))
        .isInstanceOf(ConfigException.class)
        .hasMessageContaining("--source-field");
  }

  @Test
  void readsDebeziumInsideCloudEventsOfBothModes() {
    String rows = "{'before':{'src':1,'dst':2},'after':null}";
    assertThat(outcome(auto, "{'source':'/db','iodebeziumop':'d','data':" + rows + "}"))
        .isEqualTo("delete 1>2");
    assertThat(
            outcome(
                auto,
                "{'iodebeziumop':'c','data':{'schema':{},'payload':{'after':{'src':1,'dst':2}}}}"))
        .isEqualTo("1>2");
    assertThat(
            outcome(
                auto, null, bytes(rows), new RecordHeaders().add("ce_iodebeziumop", bytes("d"))))
        .isEqualTo("delete 1>2");
  }

  @Test
  void connectsDecimalsNameVerticesByTheirDigits() {
    String schema =
        "{'schema':{'fields':[{'field':'src'},{'field':'dst','name':'org.apache.kafka.connect.data.Decimal','parameters':{'scale':'%d'}}]},'payload':{'src':'AAAA','dst':%s}}";
    assertThat(outcome(auto, schema.formatted(0, "'AQA='"))).isEqualTo("AAAA>256");
    assertThat(outcome(auto, schema.formatted(0, "1234"))).isEqualTo("AAAA>1234");
    assertThat(outcome(auto, schema.formatted(1, "'Rg=='"))).isEqualTo("AAAA>7");
    assertThat(outcome(auto, schema.formatted(0, "'Rg=='"), null)).isEqualTo("delete AAAA>70");
  }

  @Test
  void aPathIntoOneOfSeveralRowsIsRefused() {
    EdgeDecoder first = decoder("data.1.u", "data.1.v");
    assertThat(outcome(first, "{'data':[{'u':1,'v':2}]}")).isEqualTo("1>2");
    assertThat(outcome(first, "{'data':[{'u':1,'v':2},{'u':3,'v':4}]}"))
        .contains("must hold one edge");
  }

  @Test
  void aNameIsNotMistakenForOneThatStoodInItsPlaceBefore() {
    List<String> names =
        List.of(
            "src",
            "srcs",
            "sr",
            "dst",
            "\\u0064st",
            "source_address",
            "source_addresses",
            "source_addrezz",
            "target_address");
    Random random = new Random(1);
    int edges = 0;
    for (int record = 0; record < 500; record++) {
      String value =
          IntStream.range(0, 4)
              .mapToObj(at -> "'" + names.get(random.nextInt(names.size())) + "':'v" + at + "'")
              .collect(Collectors.joining(",", "{", "}"));
      String fresh = outcome(decoder(Format.AUTO), value);
      boolean isEdge = !fresh.startsWith("bad:");
      edges += isEdge ? 1 : 0;

      assertThat(outcome(auto, value)).as(value).startsWith(isEdge ? fresh : "bad:");
    }
    assertThat(edges).isGreaterThan(20);
  }
}
