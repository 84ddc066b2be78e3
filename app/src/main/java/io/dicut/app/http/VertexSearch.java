package io.dicut.app.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.dicut.rows.internal.ends.NameFolding;
import io.dicut.topology.internal.operations.InstanceStatus;
import io.dicut.topology.internal.operations.InstanceStatus.Lookup;
import java.text.Normalizer;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Finds the vertex that a person means, who may not type its name as the records spell it. */
record VertexSearch(InstanceStatus.Live live, String graph, NameFolding folding) {
  private static final int MOST_READ = 500_000;
  private static final int MOST_NEAR = 10;
  private static final Pattern MARKS = Pattern.compile("[\\p{M}\\p{Cf}\\s\\p{Z}]");

  /** Tries the name as it is, and then in the other forms in which it may be stored. */
  Lookup find(String name, int shown) {
    return Stream.of(name, name.strip())
        .map(folding::fold)
        .flatMap(
            form ->
                Stream.of(
                    form,
                    Normalizer.normalize(form, Normalizer.Form.NFC),
                    Normalizer.normalize(form, Normalizer.Form.NFD)))
        .distinct()
        .map(form -> live.lookUp(graph, form, shown))
        .filter(answer -> !(answer instanceof Lookup.Unknown))
        .findFirst()
        .orElseGet(Lookup.Unknown::new);
  }

  /** Returns the shortest names that hold this one, whatever their case, accents and blanks. */
  List<String> near(String name) {
    String wanted = loose(name);
    return wanted.isEmpty()
        ? List.of()
        : live.names(graph, MOST_READ).stream()
            .map(bytes -> new String(bytes, UTF_8))
            .filter(other -> loose(other).contains(wanted))
            .sorted(
                Comparator.comparingInt(String::length).thenComparing(Comparator.naturalOrder()))
            .limit(MOST_NEAR)
            .toList();
  }

  private static String loose(String name) {
    return MARKS
        .matcher(Normalizer.normalize(name, Normalizer.Form.NFKD))
        .replaceAll("")
        .toLowerCase(Locale.ROOT);
  }
}
