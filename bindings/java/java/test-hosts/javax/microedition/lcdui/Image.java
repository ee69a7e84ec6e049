package javax.microedition.lcdui;

/** A stand-in of one pixel, with the part of MIDP that the engine uses. */
public class Image {
  public boolean mutable;
  public int pixel;

  public boolean isMutable() {
    return mutable;
  }

  public int getWidth() {
    return 1;
  }

  public int getHeight() {
    return 1;
  }

  public void getRGB(int[] out, int offset, int stride, int x, int y, int width, int height) {
    out[offset] = pixel;
  }
}
