package javax.microedition.m3g;

import java.io.IOException;
import java.io.InputStream;
import m3g.host.Pixels;

/** What every emulator has, because MIDP prescribes it. */
final class Midp {
  private static final String GRAPHICS = "javax.microedition.lcdui.Graphics";
  private static final String IMAGE = "javax.microedition.lcdui.Image";

  private Midp() {}

  static boolean isPresent() {
    return Reflection.find(GRAPHICS) != null;
  }

  static boolean isGraphics(Object object) {
    return Reflection.isInstance(object, GRAPHICS);
  }

  static boolean isImage(Object object) {
    return Reflection.isInstance(object, IMAGE);
  }

  static boolean isMutableImage(Object object) {
    return isImage(object) && Boolean.TRUE.equals(Reflection.call(object, "isMutable"));
  }

  static int originX(Object graphics) {
    return Reflection.number(graphics, "getTranslateX");
  }

  static int originY(Object graphics) {
    return Reflection.number(graphics, "getTranslateY");
  }

  /** Relative to the origin. */
  static Area clip(Object graphics) {
    return new Area(
        Reflection.number(graphics, "getClipX"),
        Reflection.number(graphics, "getClipY"),
        Reflection.number(graphics, "getClipWidth"),
        Reflection.number(graphics, "getClipHeight"));
  }

  static Pixels copyOf(Object image) {
    int width = Reflection.number(image, "getWidth");
    int height = Reflection.number(image, "getHeight");
    int[] argb = new int[Math.multiplyExact(width, height)];
    Reflection.call(image, "getRGB", argb, 0, width, 0, 0, width, height);
    return Pixels.of(argb, width, height);
  }

  /** Opens a URL as the game itself would, under the host's rules. */
  static InputStream open(String url) throws IOException {
    return Reflection.open("javax.microedition.io.Connector", "openInputStream", url);
  }
}
