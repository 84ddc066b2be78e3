package io.dicut.app.support;

import java.io.IOException;
import java.util.Random;

/** What a campaign does to a process. */
public enum Fault {
  KILL,
  FREEZE,
  RESTART;

  /** Strikes the process, and tells whether it has ended and must be started again. */
  public boolean strike(DicutProcess victim, Random random)
      throws IOException, InterruptedException {
    int outage = 500 + random.nextInt(6000);
    switch (this) {
      case KILL -> victim.close();
      case RESTART -> victim.terminate();
      case FREEZE -> {
        victim.freeze(true);
        Thread.sleep(outage);
        victim.freeze(false);
      }
    }
    return this != FREEZE;
  }
}
