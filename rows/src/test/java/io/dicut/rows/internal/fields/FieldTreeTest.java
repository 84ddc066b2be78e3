package io.dicut.rows.internal.fields;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FieldTreeTest {
  private final JsonReader json = new JsonReader();
  private final FieldTree tree = FieldTree.ofEverything();

  private void read(String text) {
    byte[] bytes = text.replace('\'', '"').getBytes(UTF_8);
    tree.clear();
    json.read(bytes, 0, bytes.length, tree.root());
  }

  @Test
  void eachItemComesWithTheRecordAndWithNothingOfOtherItems() {
    ListItems items = ListItems.of(tree.root().add("legs"));
    read("{'a':'x\\ty','legs':[{'n':'\\u0041','m':1},{'n':'\\u0042'},[7,8],'s'],'z':2.0}");
    assertThat(items.start(json)).isEqualTo(4);
    List<Map<String, String>> rows = new ArrayList<>();
    for (int item = 0; item < 4; item++) {
      items.select(item);
      rows.add(tree.values());
      tree.root().add("a").setName("changed by a row");
    }
    assertThat(rows)
        .containsExactly(
            Map.of("a", "x\ty", "z", "2", "legs.n", "A", "legs.m", "1"),
            Map.of("a", "x\ty", "z", "2", "legs.n", "B"),
            Map.of("a", "x\ty", "z", "2", "legs.1", "7", "legs.2", "8"),
            Map.of("a", "x\ty", "z", "2", "legs", "s"));
  }

  @Test
  void aBrokenListLeavesNoTraceOnTheNext() {
    ListItems items = ListItems.of(tree.root().add("to"));
    assertThatThrownBy(() -> read("{'to':[1,{'a':")).isInstanceOf(BadRecordException.class);
    read("{'to':'[5]'}");
    assertThat(items.start(json)).isEqualTo(1);
    items.select(0);
    assertThat(tree.values()).isEqualTo(Map.of("to", "5"));
  }

  @Test
  void theShapeFollowsTheKindsOfValuesAndNotTheValues() {
    read("{'a':1,'b':'x'}");
    long shape = tree.shape();
    read("{'b':'y','a':22}");
    assertThat(tree.shape()).isEqualTo(shape);
    read("{'a':null,'b':'x'}");
    assertThat(tree.shape()).isNotEqualTo(shape);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          {'scale':2,'value':'MDk='}       | 123.45
          {'units':3,'nanos':500000000}    | 3.5
          {'year':2026,'month':3,'day':1}  | 2026-3-1
          [2026,3,1]                       | 2026-03-01T00:00
          [12,3,1]                         |
          {'units':3,'colour':'red'}       |
          """)
  void anObjectOrArrayMayStandForOneValue(String packed, String value) {
    read("{'v':" + packed + "}");
    new PackedValues().unpack(tree);
    assertThat(tree.values().get("v")).isEqualTo(value);
  }

  @Test
  void aNumberNamesAVertexOnlyWhileItIsExact() {
    Field field = FieldTree.holding("");
    field.setDouble(0x1p53 - 1);
    assertThat(field.text()).isEqualTo("9007199254740991");
    field.setDouble(0x1p53);
    assertThat(field.isVertex()).isFalse();
    field.setUnsigned(-1);
    assertThat(field.text()).isEqualTo("18446744073709551615");
  }

  @Test
  void nestingAndNamesHaveLimits() {
    assertThatThrownBy(() -> read("[".repeat(Limits.NESTING + 1))).hasMessageContaining("nested");
    read("{'a':'" + "x".repeat(Limits.NAME_BYTES + 1) + "','b':1,'b':2}");
    assertThat(List.of(tree.root().add("a").content(), tree.root().add("b").content()))
        .containsExactly(Content.OVERSIZED, Content.TWICE);
  }
}
