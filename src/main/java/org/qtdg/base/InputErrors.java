package org.qtdg.base;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;

/** Collects input errors, so that the user sees all of them at once. */
public final class InputErrors {
  private final Set<String> found = new LinkedHashSet<>();

  public void add(InputException mistake) {
    found.addAll(mistake.mistakes());
  }

  public void add(Place place, String message) {
    add(place.mistake(message));
  }

  /** Runs a step and returns its value. If it throws an input error, that is recorded. */
  public <T> Optional<T> attempt(Supplier<T> step) {
    try {
      return Optional.of(step.get());
    } catch (InputException mistake) {
      add(mistake);
      return Optional.empty();
    }
  }

  public void throwIfAny() {
    if (!found.isEmpty()) {
      throw new InputException(List.copyOf(found));
    }
  }
}
