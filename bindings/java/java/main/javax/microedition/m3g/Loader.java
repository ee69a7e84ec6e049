package javax.microedition.m3g;

import java.io.IOException;
import java.util.Arrays;

/**
 * Reads {@code .m3g} files, and PNG and JPEG images. It takes the flawed files that phones took. A
 * load that fails makes nothing.
 */
public class Loader {
  static {
    Engine.load();
  }

  private Loader() {}

  /**
   * Loads a file with all that it refers to.
   *
   * @param name a resource of the game or the class path, or a URL; outside an emulator also a file
   * @return the objects that no other refers to, in the file's order; for an image, one Image2D
   * @throws IOException if one of the files is missing or invalid
   * @throws SecurityException if the host forbids reading one
   */
  public static Object3D[] load(String name) throws IOException {
    Checks.notNull(name, "name");
    return load(Sources.forName(name));
  }

  /**
   * Loads a file that starts at an offset of an array. Other data may follow it.
   *
   * @return the objects that no other refers to, in the file's order; for an image, one Image2D
   * @throws IOException if it is invalid, or a file that it refers to is missing or invalid
   * @throws SecurityException if the host forbids reading one
   */
  public static Object3D[] load(byte[] data, int offset) throws IOException {
    Checks.index("byte", offset, data.length);
    return load(Sources.forBytes(Arrays.copyOfRange(data, offset, data.length)));
  }

  private static Object3D[] load(Sources sources) throws IOException {
    try {
      return read(sources, sources.firstPath(), Options.isLenient());
    } catch (IOException failure) {
      throw sources.explain(failure);
    }
  }

  private static native Object3D[] read(Sources sources, String path, boolean lenient)
      throws IOException;
}
