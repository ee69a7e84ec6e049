package javax.microedition.m3g;

import java.awt.image.BufferedImage;
import java.io.IOException;
import java.io.InputStream;
import m3g.host.Host;
import m3g.host.Pixels;

/** KEmulator, whose {@code IImage} wraps an image of either AWT or SWT. */
final class KEmulatorHost implements Host {
  @Override
  public Pixels pixels(Object owner) {
    if (!Midp.isGraphics(owner) && !Midp.isImage(owner)) {
      return null;
    }
    Object image = Reflection.call(owner, Midp.isImage(owner) ? "_getImpl" : "getImage");
    Object wrapped = Reflection.call(image, "getNative");
    if (wrapped instanceof BufferedImage) {
      return Pixels.of((BufferedImage) wrapped);
    }
    return Reflection.has(image, "getData") ? new Copied(image) : null;
  }

  @Override
  public InputStream resource(String name) throws IOException {
    return Reflection.open("emulator.custom.ResourceManager", "getResourceAsStream", name);
  }

  private static final class Copied implements Pixels {
    private final Object image;

    Copied(Object image) {
      this.image = image;
    }

    @Override
    public int width() {
      return Reflection.number(image, "getWidth");
    }

    @Override
    public int height() {
      return Reflection.number(image, "getHeight");
    }

    @Override
    public int[] read() {
      return (int[]) Reflection.call(image, "getData");
    }

    @Override
    public void write(int[] argb) {
      Reflection.call(image, "setData", (Object) argb);
    }
  }
}
