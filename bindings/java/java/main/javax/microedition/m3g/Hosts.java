package javax.microedition.m3g;

import java.awt.image.BufferedImage;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.ServiceLoader;
import m3g.host.Host;
import m3g.host.Pixels;

/** Asks each host in turn: those on the class path as services, then the emulators that we know. */
final class Hosts {
  private static final List<Host> HOSTS = new ArrayList<>();

  static {
    for (Host host : ServiceLoader.load(Host.class, Reflection.loader())) {
      HOSTS.add(host);
    }
    HOSTS.add(new FreeJ2meHost());
    HOSTS.add(new KEmulatorHost());
    HOSTS.add(new MicroEmulatorHost());
  }

  private Hosts() {}

  /** Whether this is a program of the user's own, and no emulator. */
  static boolean isDesktop() {
    return !Midp.isPresent();
  }

  static Pixels target(Object target) {
    Pixels pixels = Midp.isImage(target) ? null : pixels(target);
    return orRefuse(pixels, target, "a MIDP Graphics of a known host, a BufferedImage or an Image2D");
  }

  static Pixels image(Object image) {
    Checks.notNull(image, "image");
    Pixels pixels = Midp.isGraphics(image) ? null : pixels(image);
    if (pixels == null && Midp.isImage(image)) {
      pixels = Midp.copyOf(image);
    }
    return orRefuse(pixels, image, "a MIDP Image or a BufferedImage");
  }

  /** What MIDP can draw on is opaque, however a host keeps it. */
  static boolean hasAlpha(Object owner, Pixels pixels) {
    return pixels.hasAlpha() && !Midp.isGraphics(owner) && !Midp.isMutableImage(owner);
  }

  /** A resource whose name starts with a slash, or null. */
  static InputStream resource(String name) throws IOException {
    for (Host host : HOSTS) {
      InputStream in = host.resource(name);
      if (in != null) {
        return in;
      }
    }
    ClassLoader context = Thread.currentThread().getContextClassLoader();
    InputStream in = context != null ? context.getResourceAsStream(name.substring(1)) : null;
    return in != null ? in : Reflection.loader().getResourceAsStream(name.substring(1));
  }

  private static Pixels pixels(Object owner) {
    if (owner instanceof BufferedImage) {
      return Pixels.of((BufferedImage) owner);
    }
    for (Host host : HOSTS) {
      Pixels pixels = host.pixels(owner);
      if (pixels != null) {
        return pixels;
      }
    }
    return null;
  }

  private static Pixels orRefuse(Pixels pixels, Object owner, String wanted) {
    if (pixels == null) {
      throw new IllegalArgumentException(owner.getClass().getName() + " is not " + wanted);
    }
    return pixels;
  }
}
