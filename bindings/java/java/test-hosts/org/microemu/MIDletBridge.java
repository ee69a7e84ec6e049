package org.microemu;

import hosts.Game;
import java.io.InputStream;

/** A stand-in for MicroEmulator. */
public final class MIDletBridge {
  private MIDletBridge() {}

  public static InputStream getResourceAsStream(Class<?> asker, String name) {
    return Game.open("/micro/a.png", name);
  }
}
