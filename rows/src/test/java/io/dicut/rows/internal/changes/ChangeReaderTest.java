package io.dicut.rows.internal.changes;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.dicut.rows.internal.ends.Identity;
import io.dicut.rows.internal.ends.RowOrigin;
import io.dicut.rows.internal.ends.RowRules;
import io.dicut.rows.internal.fields.BadRecordException;
import io.dicut.rows.internal.fields.FieldTree;
import io.dicut.rows.internal.fields.JsonReader;
import io.dicut.rows.internal.times.TimeRange;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Single quotes stand for double ones, and flags are separated by semicolons. */
class ChangeReaderTest {
  private static final TimeRange WINDOW = new TimeRange(1_000_000, 2_000_000);

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      where s=ok                      | k | {'src':'a','dst':'b','s':'ok'}        | put KEY a>b
      where s=ok                      | k | {'src':'a','dst':'b','s':'no'}        | remove KEY
      where s=ok                      |   | {'src':'a','dst':'b','s':'no'}        | none
      where s=ok                      | k | {'s':'receipt'}                       | none
      where s=ok; identity pair       | k | {'src':'a','dst':'b','s':'no'}        | none
      where s=ok; id-field i          |   | {'src':'a','dst':'b','s':'no','i':7}  | remove FIELD 7
      where s=ok; id-field i          | k | {'src':'a','dst':'b','s':'no'}        | none
      where s=ok; weight-field w; time-field t | k | {'src':'a','dst':'b','s':'no'} | remove KEY
      where w>0 && s=ok               |   | {'src':'a','dst':'b','s':'no','w':'x'} | none
      where w>0 && s=ok               |   | {'src':'a','dst':'b','s':'ok','w':'x'} | bad: the field of the condition 'w>0' 'x' is not a number
      where m.paid=true               |   | {'src':'a','dst':'b','m':'{\\'paid\\':true}'} | put RECORD a>b
      where s=ok; delete-when s=gone  | k | {'s':'gone'}                          | remove KEY
      where s=ok; delete-when op=D    | k | {'op':'D'}                            | remove KEY
      where s=ok; delete-when op=D    | k | {'op':'D','s':'other'}                | none
      reverse-when d=C                |   | {'src':'a','dst':'b','d':'C'}         | put RECORD b>a
      reverse-when d=C; delete-when op=D | | {'src':'a','dst':'b','d':'C','op':'D'} | remove PAIR b>a
      reverse-when w>0; weight-field w |  | {'src':'a','dst':'b','w':-5}          | put RECORD a>b 5.0
      reverse-when w>0; weight-field w |  | {'src':'a','dst':'b','w':5}           | put RECORD b>a 5.0
      reverse-when d=C; weight-field w |  | {'src':'a','dst':'b','w':-5}          | bad: the weight '-5' is negative
      weight-field w                  |   | {'src':'a','dst':'b','w':{'currencyCode':'EUR','nanos':250000000}} | put RECORD a>b 0.25
      weight-field w                  |   | {'src':'a','dst':'b','w':{'units':'3','price':2}} | bad: the weight is an object
      weight-field w                  |   | {'src':'a','dst':'b','w':1e+300}      | bad: the weight is not 0, or from 1e-100 to 1e100
      where w>0                       |   | {'src':'a','dst':'b','w':1e+300}      | put RECORD a>b
      id-field i                      | k | {'src':'a','dst':'b'}                 | bad: the id is missing
      id-field i                      | k |                                       | remove KEY
      id-field i                      |   | {'op':'d','before':{'i':7}}           | remove FIELD 7
      id-field i                      |   | {'op':'u','before':{'i':7},'after':{'src':'a','dst':'b','i':8}} | put FIELD 8 a>b, was 7
      time-field t                    | k | {'src':'a','dst':'b','t':1000}        | put KEY a>b
      time-field t                    | k | {'src':'a','dst':'b','t':2000}        | remove KEY
      time-field t                    | k | {'src':'a','dst':null,'t':999}        | remove KEY
      time-field t; identity pair     | k | {'src':'a','dst':'b','t':2000}        | none
      time-field t                    | k | {'op':'d','before':{'t':5}}           | remove KEY
      time-field t                    | k | {'src':'a','dst':'b','t':{'seconds':'1999','nanos':5}} | put KEY a>b
      time-field t                    | k | {'src':'a','dst':'b','t':{'$date':'1970-01-01T00:20:00Z'}} | put KEY a>b
      time-field t                    | k | {'src':'a','dst':'b','t':null}        | bad: the time (field 't') is null
      time-field source.at            | k | {'op':'c','after':{'src':'a','dst':'b'},'source':{'at':1500}} | put KEY a>b
      time-field t                    | k | {'schema':{'fields':[{'field':'t','name':'io.debezium.time.MicroTimestamp'}]},'payload':{'src':'a','dst':'b','t':1500000000}} | put KEY a>b
      """)
  void aRowMakesItsChangeHoweverOftenItComes(
      String flags, String key, String value, String change) {
    Reader reader = new Reader(flags, flags.contains("time-field") ? WINDOW : TimeRange.ALL);
    // The second reading may take the shortcut for rows of a known shape.
    assertThat(reader.read(key, value, -1))
        .startsWith(change)
        .isEqualTo(reader.read(key, value, -1));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      identity key | 999999  | not even JSON                 | remove KEY
      identity key | 2000000 | not even JSON                 | none
      identity key | -1      | {'src':'a','dst':'b'}         | bad: the record has no timestamp
      id-field i   | 999999  | {'src':'a','dst':'b','i':7}   | remove FIELD 7
      id-field i   | 2000000 | {'src':'a','dst':'b','i':7}   | none
      id-field i   | 999999  |                               | remove KEY
      where s=ok   | 999999  | {'s':'receipt'}               | none
      identity pair | 999999  | {'src':'a','dst':'b'}        | none
      identity pair | 999999  | not even JSON                | none
      identity pair | 999999  | {'op':'d','before':{'src':'a','dst':'b'}} | remove PAIR a>b
      identity pair | 2000000 | {'op':'d','before':{'src':'a','dst':'b'}} | none
      """)
  void withoutATimeFieldTheWindowJudgesTheTimestamp(
      String flags, long timestamp, String value, String change) {
    assertThat(new Reader(flags, WINDOW).read("k", value, timestamp)).startsWith(change);
  }

  @Test
  void aRowLeavesNoTraceOnTheNext() {
    Reader reader = new Reader("reverse-when d=C; where s!=no; id-field i", TimeRange.ALL);
    assertThat(reader.read(null, "{'src':'a','dst':'b','d':'C','s':'ok','i':1}", -1))
        .isEqualTo("put FIELD 1 b>a");
    assertThat(reader.read(null, "{'src':'a','dst':'b','d':'D','s':'no','i':2}", -1))
        .isEqualTo("remove FIELD 2");
    assertThat(reader.read(null, "{'src':'a','dst':'b','d':'D','s':'ok','i':3}", -1))
        .isEqualTo("put FIELD 3 a>b");
  }

  private static final class Reader {
    private final ChangeReader changes;
    private final boolean weighted;
    private byte[] value;

    Reader(String flags, TimeRange window) {
      RowRules rules =
          RowRules.of(
                  RowOrigin.TOPIC,
                  Stream.of(flags.split("; "))
                      .map(flag -> flag.split(" ", 2))
                      .collect(Collectors.toMap(flag -> flag[0], flag -> flag[1])))
              .withWindow(window);
      weighted = rules.weight() != null;
      FieldTree tree = rules.newTree("");
      EventWrappers wrappers =
          new EventWrappers(false, rules, tree, rules.newTree("key").root(), () -> null);
      changes =
          new ChangeReader(
              rules,
              change -> {
                tree.clear();
                if (value == null) {
                  change.setTombstone();
                } else {
                  new JsonReader().read(value, 0, value.length, tree.root());
                  wrappers.interpret(change, value, 0, value.length);
                }
              });
    }

    String read(String key, String json, long timestamp) {
      value = json == null ? null : json.replace('\'', '"').getBytes(UTF_8);
      try {
        return describe(changes.read(key == null ? null : key.getBytes(UTF_8), timestamp));
      } catch (BadRecordException e) {
        return "bad: " + e.getMessage();
      }
    }

    String group(String fields) {
      return read(null, "{'src':'a','dst':'b'," + fields + "}", -1).startsWith("bad")
          ? "bad"
          : changes.last().group().text();
    }

    private String describe(Change change) {
      if (change.action() == Change.Action.NONE) {
        return "none";
      }
      boolean puts = change.action() == Change.Action.PUT;
      return (puts ? "put " : "remove ")
          + change.identity()
          + (change.identity() == Identity.FIELD ? " " + change.id().text() : "")
          + (puts || change.identity() == Identity.PAIR
              ? " " + change.source().text() + ">" + change.target().text()
              : "")
          + (puts && weighted ? " " + change.weight() : "")
          + (change.previousId() == null ? "" : ", was " + new String(change.previousId(), UTF_8));
    }
  }

  @Test
  void aTemplateJoinsFieldsUnlessTheRowHasOneOfItsName() {
    Reader reader = new Reader("source-field {b}/{a}; id-field {t}:{n}", TimeRange.ALL);
    for (int n = 0; n < 3; n++) {
      assertThat(reader.read(null, "{'b':'x','a':" + n + ",'dst':'d','t':'t','n':" + n + "}", -1))
          .isEqualTo("put FIELD t:" + n + " x/" + n + ">d");
    }
    assertThat(reader.read(null, "{'b':'x','a':1,'{b}/{a}':'own','dst':'d','t':'t','n':1}", -1))
        .isEqualTo("put FIELD t:1 own>d");
    assertThat(reader.read(null, "{'op':'c','after':{'b':'x','a':1,'dst':'d','t':'t','n':1}}", -1))
        .isEqualTo("put FIELD t:1 x/1>d");
    assertThat(reader.read(null, "{'b':'x','a':null,'dst':'d','t':'t','n':1}", -1))
        .isEqualTo("bad: the source (field 'a') is null");
  }

  @Test
  void aTimeMayBeAnArrayOfItsParts() {
    Reader reader = new Reader("time-field at; time-zone +01:00", new TimeRange(0, 1500));
    assertThat(reader.read(null, "{'src':'a','dst':'b','at':[1970,1,1,1,0,1,400000000]}", -1))
        .isEqualTo("put RECORD a>b");
    assertThat(reader.read(null, "{'src':'a','dst':'b','at':[1970,1,1,1,0,1,600000000]}", -1))
        .isEqualTo("none");
    assertThat(reader.read(null, "{'src':'a','dst':'b','at':[1970,13,1]}", -1))
        .startsWith("bad: the time");
  }

  @Test
  void aValueThatPostgresDidNotLogIsNoValue() {
    for (String flags : List.of("where note.kind=x", "where note!=x", "target-field note.to")) {
      assertThat(
              new Reader(flags, TimeRange.ALL)
                  .read(
                      "k",
                      "{'op':'u','after':{'src':'a','dst':'b','note':'__debezium_unavailable_value'}}",
                      -1))
          .contains("REPLICA IDENTITY FULL");
    }
  }

  @Test
  void aMissingValueOrABooleanIsAGroup() {
    Reader reader = new Reader("group-by g", TimeRange.ALL);
    assertThat(
            Stream.of("true", "false", "null", "''", "7.0", "[1]")
                .map(value -> reader.group("'g':" + value)))
        .containsExactly("true", "false", "(missing)", "(missing)", "7", "bad");
    Reader joined = new Reader("group-by {g}/{h}", TimeRange.ALL);
    assertThat(Stream.of("'g':1,'h':true", "'g':1", "'h':1").map(joined::group))
        .containsExactly("1/true", "1/(missing)", "(missing)/1");
  }
}
