package io.dicut.rows.internal.ends;

import io.dicut.rows.internal.fields.Content;
import io.dicut.rows.internal.fields.Field;
import io.dicut.rows.internal.fields.FieldTree;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Finds a row's source and target. It uses the fields that the user named, or else fields with the
 * usual {@link EndNames}, or else the first two columns. The choice depends only on which fields
 * the row has, so it is cached.
 */
public final class EndFinder {
  private static final int MOST_REMEMBERED = 1024;

  private final RowRules rules;
  private final FieldTree tree;
  private final Field row;
  private final List<Field> chosenSources;
  private final List<Field> chosenTargets;
  private final Field first;
  private final Field second;

  // The fields that could be ends, and the ends chosen for each combination of them. A combination
  // is a bit mask of the candidates that a row has.
  private final List<Field> candidates = new ArrayList<>();
  private final Map<Long, Optional<Ends>> choices = new HashMap<>();
  private Field[] candidateArray = {};
  private int fieldsSeen;
  private long lastHeld = -1;
  private @Nullable Ends lastChoice;

  public EndFinder(
      RowRules rules,
      FieldTree tree,
      Field row,
      List<Field> chosenSources,
      List<Field> chosenTargets) {
    this.rules = rules;
    this.tree = tree;
    this.row = row;
    this.chosenSources = chosenSources;
    this.chosenTargets = chosenTargets;
    first = row.add("1");
    second = row.add("2");
    Stream.of(List.of(first, second), chosenSources, chosenTargets)
        .flatMap(List::stream)
        .distinct()
        .forEach(candidates::add);
    candidateArray = candidates.toArray(Field[]::new);
  }

  /** Returns the two fields, whatever they hold, or null if the row lacks one. */
  public @Nullable Ends find() {
    if (fieldsSeen < tree.fields().size()) {
      addNewCandidates();
    }
    if (candidateArray.length >= Long.SIZE - 1) {
      return choose(EndFinder::holdsScalar).orElse(null);
    }
    long held = hasMoreThanTwoMembers() ? 1 : 0;
    for (Field candidate : candidateArray) {
      held = held << 1 | (holdsScalar(candidate) ? 1 : 0);
    }
    if (held != lastHeld) {
      if (choices.size() >= MOST_REMEMBERED) {
        choices.clear();
      }
      lastHeld = held;
      lastChoice =
          choices.computeIfAbsent(held, unused -> choose(EndFinder::holdsScalar)).orElse(null);
    }
    return lastChoice;
  }

  /**
   * Returns the fields to name in the error for a row that lacks an end, or null if it has no
   * likely ones.
   */
  public @Nullable Ends closest() {
    Optional<Ends> ofAnyContent = choose(Field::isPresent);
    if (ofAnyContent.isPresent()) {
      return ofAnyContent.get();
    }
    List<Field> held = held(Field::isPresent);
    Optional<Field> source =
        one(held, chosenSources, true).or(() -> chosenSources.stream().findFirst());
    Optional<Field> target =
        one(held, chosenTargets, false).or(() -> chosenTargets.stream().findFirst());
    return source.isPresent() && target.isPresent() ? new Ends(source.get(), target.get()) : null;
  }

  /** Returns the one end that a row names, where it lacks the other. */
  public Optional<Field> lone(boolean source) {
    return one(held(Field::isPresent), source ? chosenSources : chosenTargets, source);
  }

  private void addNewCandidates() {
    for (Field field : tree.fields().subList(fieldsSeen, tree.fields().size())) {
      if ((chosenSources.isEmpty() || chosenTargets.isEmpty())
          && Ends.holds(row, field)
          && !candidates.contains(field)
          && EndNames.namesAnEnd(pathInRow(field))) {
        candidates.add(field);
      }
    }
    fieldsSeen = tree.fields().size();
    candidateArray = candidates.toArray(Field[]::new);
    choices.clear();
    lastHeld = -1;
  }

  private Optional<Ends> choose(Predicate<Field> counts) {
    List<Field> held = held(counts);
    if (chosenSources.isEmpty() && chosenTargets.isEmpty()) {
      List<String> names = new ArrayList<>(held.stream().map(this::pathInRow).toList());
      if (hasMoreThanTwoMembers()) {
        names.add("");
      }
      Optional<Ends> named =
          EndNames.find(names)
              .map(pair -> new Ends(held.get(pair.source()), held.get(pair.target())));
      return named.or(
          () ->
              Optional.of(new Ends(first, second))
                  .filter(ends -> held.contains(first) && held.contains(second)));
    }
    Field source = one(held, chosenSources, true).orElse(null);
    Field target = one(held, chosenTargets, false).orElse(null);
    return source == null || target == null
        ? Optional.empty()
        : Optional.of(new Ends(source, target));
  }

  private Optional<Field> one(List<Field> held, List<Field> chosen, boolean source) {
    if (!chosen.isEmpty()) {
      return chosen.stream().filter(held::contains).findFirst();
    }
    List<Field> free =
        held.stream()
            .filter(field -> !chosenSources.contains(field) && !chosenTargets.contains(field))
            .toList();
    OptionalInt named = EndNames.findOne(free.stream().map(this::pathInRow).toList(), source);
    return named.isPresent()
        ? Optional.of(free.get(named.getAsInt()))
        : Optional.of(source ? first : second).filter(free::contains);
  }

  /**
   * Returns the candidates that pass a test. They are sorted by path, so that the result does not
   * depend on earlier rows.
   */
  private List<Field> held(Predicate<Field> counts) {
    return candidates.stream().filter(counts).sorted(Comparator.comparing(Field::path)).toList();
  }

  private boolean hasMoreThanTwoMembers() {
    return row.content() == Content.OBJECT && row.length() > 2;
  }

  private String pathInRow(Field field) {
    return rules.inItem(
        row.path().isEmpty() || !Ends.holds(row, field)
            ? field.path()
            : field.path().substring(row.path().length() + 1));
  }

  private static boolean holdsScalar(Field field) {
    return field.isPresent() && !field.content().isContainer();
  }
}
