package m3g.host;

import java.awt.image.BufferedImage;

/**
 * A picture as {@code 0xAARRGGBB}, not premultiplied, in rows from the top with no padding.
 *
 * <p>The two {@code of} methods serve most hosts. Implement this only if your pixels must be copied.
 */
public interface Pixels {
  /** An array that is drawn on in place. */
  static Pixels of(int[] argb, int width, int height) {
    return new SharedPixels(argb, width, height, true);
  }

  /** An image of any type. One of plain RGB or ARGB ints is drawn on in place, which is quickest. */
  static Pixels of(BufferedImage image) {
    return ImagePixels.wrap(image);
  }

  /** The number of pixels in a row. */
  int width();

  /** The number of rows. */
  int height();

  /** The pixels as they now are: your own array, or a copy. */
  int[] read();

  /** Takes back the array that {@link #read} gave, after it has been drawn on. */
  void write(int[] argb);

  /** Whether {@link #read} always gives the very array that your 2D drawing goes to. */
  default boolean isShared() {
    return false;
  }

  /** Whether the top bytes mean anything. Those of a MIDP {@code Graphics} never do. */
  default boolean hasAlpha() {
    return true;
  }
}
