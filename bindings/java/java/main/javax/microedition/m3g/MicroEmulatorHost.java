package javax.microedition.m3g;

import java.awt.image.BufferedImage;
import java.io.IOException;
import java.io.InputStream;
import m3g.host.Host;
import m3g.host.Pixels;

/** MicroEmulator, which has no M3G of its own. Its images are read through MIDP. */
final class MicroEmulatorHost implements Host {
  @Override
  public Pixels pixels(Object owner) {
    Object surface = Midp.isGraphics(owner) ? Reflection.call(owner, "getGraphicsSurface") : null;
    Object argb = Reflection.call(surface, "getImageData");
    Object image = Reflection.call(surface, "getImage");
    if (!(argb instanceof int[] && image instanceof BufferedImage)) {
      return null;
    }
    BufferedImage sized = (BufferedImage) image;
    return Pixels.of((int[]) argb, sized.getWidth(), sized.getHeight());
  }

  @Override
  public InputStream resource(String name) throws IOException {
    Class<?> asker = MicroEmulatorHost.class;
    return Reflection.open("org.microemu.MIDletBridge", "getResourceAsStream", asker, name);
  }
}
