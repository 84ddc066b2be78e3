package io.dicut.engine.internal.store;

import io.dicut.sketch.DicutException;

/** A store lacks a part of what was written to it, so its graphs cannot be built again. */
public final class StoreDamagedException extends DicutException {
  private static final long serialVersionUID = 1L;

  StoreDamagedException(String message) {
    super(message);
  }
}
