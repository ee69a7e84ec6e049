package m3g.host;

import java.io.IOException;
import java.io.InputStream;

/**
 * An emulator, or any program that has images of its own kind.
 *
 * <p>Name your class, which needs a public constructor without arguments, in the file
 * {@code META-INF/services/m3g.host.Host} of your jar. It is then asked before the built-in
 * adapters, from any thread. The clip and the origin of a {@code Graphics} are read through MIDP.
 */
public interface Host {
  /**
   * The pixels behind a {@code Graphics} or an image, or null if it is not one of yours. A MIDP
   * {@code Image} for which you give null is read by its {@code getRGB}.
   */
  Pixels pixels(Object graphicsOrImage);

  /**
   * Opens a file of the running game, or gives null if it has none of this name.
   *
   * @param name from the root of the game's jar, with a leading slash
   * @throws IOException if it cannot be read
   */
  default InputStream resource(String name) throws IOException {
    return null;
  }
}
