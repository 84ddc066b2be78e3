package io.dicut.serdes.internal.registry;

/** The schema registry is out of reach or refuses us. The record is not at fault: never skip it. */
public final class RegistryException extends RuntimeException {
  private static final long serialVersionUID = 1;

  public RegistryException(String message) {
    super(message);
  }
}
