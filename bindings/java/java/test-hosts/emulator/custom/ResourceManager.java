package emulator.custom;

import hosts.Game;
import java.io.InputStream;

/** A stand-in for KEmulator. */
public final class ResourceManager {
  private ResourceManager() {}

  public static InputStream getResourceAsStream(String name) {
    return Game.open("/k/a.png", name);
  }
}
