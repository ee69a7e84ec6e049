package javax.microedition.m3g;

import m3g.host.Pixels;

/**
 * Pixels for a texture, a sprite or a background, or to draw on. Arrays hold unsigned bytes, in
 * rows from the top with no padding.
 */
public class Image2D extends Object3D {
  /** One byte a pixel: alpha. */
  public static final int ALPHA = 96;
  /** One byte a pixel: grey. */
  public static final int LUMINANCE = 97;
  /** Two bytes a pixel: grey and alpha. */
  public static final int LUMINANCE_ALPHA = 98;
  /** Three bytes a pixel: red, green and blue. */
  public static final int RGB = 99;
  /** Four bytes a pixel: red, green, blue and alpha. */
  public static final int RGBA = 100;

  /**
   * An immutable copy of a MIDP {@code Image} or a {@code BufferedImage}. If that has no alpha, as
   * a mutable MIDP image has none, its grey serves for the format {@link #ALPHA}.
   */
  public Image2D(int format, Object image) {
    Pixels pixels = Hosts.image(image);
    Graphics3D.getInstance().finishDrawingOn(image);
    int[] argb = pixels.read();
    Checks.length(argb.length, (long) pixels.width() * pixels.height());
    create(format, pixels.width(), pixels.height(), argb, Hosts.hasAlpha(image, pixels));
  }

  /** An immutable image. */
  public Image2D(int format, int width, int height, byte[] pixels) {
    create(format, width, height, pixels);
  }

  /** An immutable image with a byte for each pixel, which picks one of up to 256 whole colours. */
  public Image2D(int format, int width, int height, byte[] indices, byte[] palette) {
    create(format, width, height, indices, palette);
  }

  /** A mutable image, at first opaque white. */
  public Image2D(int format, int width, int height) {
    create(format, width, height);
  }

  /**
   * Replaces a rectangle of pixels, which must lie inside the image.
   *
   * @throws IllegalStateException if the image is immutable
   */
  public void set(int x, int y, int width, int height, byte[] pixels) {
    Graphics3D.getInstance().finishDrawingOn(this);
    setPixels(x, y, width, height, pixels);
  }

  /** Whether it can be changed and drawn on. */
  public native boolean isMutable();

  /** The channels of a pixel. */
  public native int getFormat();

  /** The width in pixels. */
  public native int getWidth();

  /** The height in pixels. */
  public native int getHeight();

  private native void create(int format, int width, int height);

  private native void create(int format, int width, int height, byte[] pixels);

  private native void create(int format, int width, int height, byte[] indices, byte[] palette);

  private native void create(int format, int width, int height, int[] argb, boolean hasAlpha);

  private native void setPixels(int x, int y, int width, int height, byte[] pixels);
}
