package m3g.host;

import java.awt.image.BufferedImage;
import java.awt.image.DataBufferInt;
import java.awt.image.Raster;

/** An image whose pixels must be converted on their way in and out. */
final class ImagePixels implements Pixels {
  private final BufferedImage image;

  private ImagePixels(BufferedImage image) {
    this.image = image;
  }

  static Pixels wrap(BufferedImage image) {
    boolean hasAlpha = image.getType() == BufferedImage.TYPE_INT_ARGB;
    Raster raster = image.getRaster();
    boolean isPlain = hasAlpha || image.getType() == BufferedImage.TYPE_INT_RGB;
    // A subimage or one with padded rows has a longer array.
    if (isPlain && raster.getDataBuffer() instanceof DataBufferInt) {
      int[] argb = ((DataBufferInt) raster.getDataBuffer()).getData();
      if (argb.length == (long) image.getWidth() * image.getHeight()) {
        return new SharedPixels(argb, image.getWidth(), image.getHeight(), hasAlpha);
      }
    }
    return new ImagePixels(image);
  }

  @Override
  public int width() {
    return image.getWidth();
  }

  @Override
  public int height() {
    return image.getHeight();
  }

  @Override
  public int[] read() {
    return image.getRGB(0, 0, width(), height(), null, 0, width());
  }

  @Override
  public void write(int[] argb) {
    // Only what has changed, since converting there and back may lose something.
    int[] old = read();
    int width = width();
    for (int i = 0; i < old.length; i++) {
      if (argb[i] != old[i]) {
        image.setRGB(i % width, i / width, argb[i]);
      }
    }
  }

  @Override
  public boolean hasAlpha() {
    return image.getColorModel().hasAlpha();
  }
}
