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
 * Finds the ends in one row of a tree: where the user says, else by {@link EndNames}, else in the
 * first two columns. The choice depends only on which fields the row has.
 */
public final class EndFinder {
  private static final int MOST_REMEMBERED = 1024;

  private final FieldTree tree;
  private final Field row;
  private final List<Field> chosenSources;
  private final List<Field> chosenTargets;
  private final Field first;
  private final Field second;

  // The fields that could be ends, and the choice for each set of them that a row has had.
  private final List<Field> candidates = new ArrayList<>();
  private final Map<Long, Optional<Ends>> choices = new HashMap<>();
  private Field[] candidateArray = {};
  private int fieldsSeen;
  private long lastHeld = -1;
  private @Nullable Ends lastChoice;

  public EndFinder(
      FieldTree tree, Field row, List<Field> chosenSources, List<Field> chosenTargets) {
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

  /** Returns the two places, whatever they hold, or null if the row lacks one. */
  public @Nullable Ends find() {
    if (fieldsSeen < tree.fields().size()) {
      learnFields();
    }
    if (candidateArray.length >= Long.SIZE - 1) {
      return choose(EndFinder::isSingle).orElse(null);
    }
    long held = isCrowded() ? 1 : 0;
    for (Field candidate : candidateArray) {
      held = held << 1 | (isSingle(candidate) ? 1 : 0);
    }
    if (held != lastHeld) {
      if (choices.size() >= MOST_REMEMBERED) {
        choices.clear();
      }
      lastHeld = held;
      lastChoice =
          choices.computeIfAbsent(held, unused -> choose(EndFinder::isSingle)).orElse(null);
    }
    return lastChoice;
  }

  /** Returns the places to blame in a row that lacks an end, or null if it has nothing like one. */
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

  private void learnFields() {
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
      if (isCrowded()) {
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

  /** Sorted, so that the order in which rows first showed their fields leaves no trace. */
  private List<Field> held(Predicate<Field> counts) {
    return candidates.stream().filter(counts).sorted(Comparator.comparing(Field::path)).toList();
  }

  private boolean isCrowded() {
    return row.content() == Content.OBJECT && row.length() > 2;
  }

  private String pathInRow(Field field) {
    return row.path().isEmpty() || !Ends.holds(row, field)
        ? field.path()
        : field.path().substring(row.path().length() + 1);
  }

  private static boolean isSingle(Field field) {
    return field.isPresent() && !field.content().isContainer();
  }
}
