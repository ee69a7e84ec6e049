package org.recompile.mobile;

import hosts.Game;
import java.io.InputStream;

/** A stand-in for FreeJ2ME-Plus. */
public final class Mobile {
  private Mobile() {}

  public static InputStream getMIDletResourceAsStream(String name) {
    return Game.open("/free/a.png", name);
  }
}
