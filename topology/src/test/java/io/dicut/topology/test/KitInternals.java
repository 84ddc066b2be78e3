package io.dicut.topology.test;

import io.dicut.avro.SketchPage;
import java.util.List;

/** What fixtures need of a kit, and its users do not. */
public final class KitInternals {
  private KitInternals() {}

  public static List<SketchPage> parts(DicutTestKit kit) {
    return kit.application.parts();
  }
}
