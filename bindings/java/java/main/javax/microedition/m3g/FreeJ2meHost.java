package javax.microedition.m3g;

import java.awt.image.BufferedImage;
import java.io.IOException;
import java.io.InputStream;
import m3g.host.Host;
import m3g.host.Pixels;

/** FreeJ2ME and FreeJ2ME-Plus, which draw on a {@code BufferedImage}. */
final class FreeJ2meHost implements Host {
  @Override
  public Pixels pixels(Object owner) {
    if (!Midp.isGraphics(owner) && !Midp.isImage(owner)) {
      return null;
    }
    Object canvas = Reflection.call(owner, "getCanvas");
    if (canvas == null && Midp.isImage(owner)) {
      // Until 2024, an image wrapped another object.
      canvas = Reflection.call(Reflection.field(owner, "platformImage"), "getCanvas");
    }
    return canvas instanceof BufferedImage ? Pixels.of((BufferedImage) canvas) : null;
  }

  @Override
  public InputStream resource(String name) throws IOException {
    try {
      return Reflection.open("org.recompile.mobile.Mobile", "getMIDletResourceAsStream", name);
    } catch (NullPointerException noGameIsLoaded) {
      return null;
    }
  }
}
