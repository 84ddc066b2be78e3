package io.dicut.sketch;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Random;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LiveCutTest {
  @Test
  void theExampleInTheManualGivesItsFigures() {
    LiveCut cut = LiveCut.create();
    cut.put("p1", "alice", "bob", 30);
    cut.put("p2", "bob", "carol", 10);
    cut.repair();
    assertThat(cut.lower()).isEqualTo(0.75);
    assertThat(cut.upper()).isEqualTo(0.75);
    assertThat(cut.isSource("bob")).isFalse();

    cut.remove("p1");
    cut.repair();
    assertThat(cut.lower()).isEqualTo(1);
    assertThat(cut.isSource("bob")).isTrue();
    assertThat(cut.contains("alice")).isFalse();
  }

  @Test
  void theCountsAreThoseThatAnEstimateGivesForTheSameChanges() {
    EdgeSource changes =
        sink -> {
          Random random = new Random(1);
          for (int change = 0; change < 3000; change++) {
            String id = "p" + random.nextInt(500);
            if (random.nextInt(4) == 0) {
              sink.delete(id);
            } else {
              sink.upsert(
                  id,
                  "v" + random.nextInt(40),
                  "v" + random.nextInt(300),
                  random.nextInt(50) * 0.1);
            }
          }
        };
    LiveCut cut = LiveCut.create();
    changes.replay(
        new EdgeSource.Sink() {
          @Override
          public void edge(String source, String target) {
            upsert(source + '\t' + target, source, target);
          }

          @Override
          public void upsert(String key, String source, String target) {
            upsert(key, source, target, 1);
          }

          @Override
          public void upsert(String key, String source, String target, double weight) {
            cut.put(key, source, target, weight);
          }

          @Override
          public void delete(String key) {
            cut.remove(key);
          }
        });
    cut.settle();
    Estimate whole = Estimator.estimate(changes, Options.builder().weighted(true).build());
    assertThat(cut.edges()).isEqualTo(whole.edges());
    assertThat(cut.vertices()).isEqualTo(whole.vertices().orElseThrow());
    assertThat(cut.totalWeight()).isEqualTo(whole.totalWeight().orElseThrow());
    assertThat(whole.estimate()).isBetween(cut.lower() - 1e-9, cut.upper());
    assertThat(cut.upper() - cut.lower()).isLessThan(0.005);
  }

  @Test
  void badArgumentsAreRefusedWithTheirCause() {
    LiveCut cut = LiveCut.create(0.01, 1);
    cut.put("p1", "a", "b", 1);
    assertThatThrownBy(() -> cut.put("p1", "a", "b", Double.NaN))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining("NaN");
    assertThatThrownBy(() -> cut.put("p2", "a", "b", 1))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining("limit of 1");
    assertThat(cut.totalWeight()).isEqualTo(1);
    assertThatThrownBy(() -> LiveCut.create(-1, 1)).hasMessageContaining("gap");
  }

  @ParameterizedTest
  @ValueSource(ints = {0xD800, 0xDBFF, 0xDC00, 0xDFFF})
  void aLoneSurrogateIsRefusedAndNeverTakenForAQuestionMark(int surrogate) {
    for (String form : List.of("%s", "%sa", "a%s", "\uD83D\uDE00%s\uD83D\uDE00")) {
      String odd = form.formatted((char) surrogate);
      String plain = form.formatted('?');
      LiveCut cut = LiveCut.create();
      cut.put(plain, plain, "b", 1);
      cut.repair();
      List<ThrowingCallable> refused =
          List.of(
              () -> cut.put(odd, "a", "b", 1),
              () -> cut.put("p", odd, "b", 1),
              () -> cut.put("p", "a", odd, 1),
              () -> estimate(sink -> sink.edge(odd, "b")),
              () -> estimate(sink -> sink.upsert(odd, "a", "b")));
      for (ThrowingCallable call : refused) {
        assertThatThrownBy(call)
            .isInstanceOf(InvalidInputException.class)
            .hasMessageContaining("lone surrogate U+%04X", surrogate);
      }
      assertThat(List.of(cut.contains(odd), cut.isSource(odd), cut.remove(odd)))
          .containsOnly(false);
      assertThat(cut.isSource(plain)).isTrue();
      assertThat(cut.edges()).isOne();

      EdgeSource deletesAnother =
          sink -> {
            sink.upsert(plain, "a", "b");
            sink.delete(odd);
          };
      assertThat(estimate(deletesAnother).edges()).isOne();
    }
  }

  private static Estimate estimate(EdgeSource source) {
    return Estimator.estimate(source, Options.builder().build());
  }
}
