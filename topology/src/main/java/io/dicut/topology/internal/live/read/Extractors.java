package io.dicut.topology.internal.live.read;

import java.time.Instant;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** How a user's objects are edges. A function that is null was not given. */
public record Extractors<K, V>(
    Function<? super V, String> source,
    Function<? super V, String> target,
    @Nullable ToDoubleFunction<? super V> weight,
    @Nullable Function<? super V, Instant> time,
    @Nullable Function<? super V, String> idOfValue,
    @Nullable Function<? super K, String> idOfKey,
    @Nullable Function<? super V, String> group) {

  public Extractors<K, V> withWeight(ToDoubleFunction<? super V> given) {
    return new Extractors<>(source, target, given, time, idOfValue, idOfKey, group);
  }

  public Extractors<K, V> withTime(Function<? super V, Instant> given) {
    return new Extractors<>(source, target, weight, given, idOfValue, idOfKey, group);
  }

  public Extractors<K, V> withId(
      @Nullable Function<? super V, String> ofValue, @Nullable Function<? super K, String> ofKey) {
    return new Extractors<>(source, target, weight, time, ofValue, ofKey, group);
  }

  public Extractors<K, V> withGroup(Function<? super V, String> given) {
    return new Extractors<>(source, target, weight, time, idOfValue, idOfKey, given);
  }
}
