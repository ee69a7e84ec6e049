package m3g.host;

/** An array of the host's own. */
final class SharedPixels implements Pixels {
  private final int[] argb;
  private final int width;
  private final int height;
  private final boolean hasAlpha;

  SharedPixels(int[] argb, int width, int height, boolean hasAlpha) {
    if (width < 0 || height < 0 || argb.length < (long) width * height) {
      throw new IllegalArgumentException(
          argb.length + " pixels do not fill " + width + "x" + height);
    }
    this.argb = argb;
    this.width = width;
    this.height = height;
    this.hasAlpha = hasAlpha;
  }

  @Override
  public int width() {
    return width;
  }

  @Override
  public int height() {
    return height;
  }

  @Override
  public int[] read() {
    return argb;
  }

  @Override
  public void write(int[] drawn) {}

  @Override
  public boolean isShared() {
    return true;
  }

  @Override
  public boolean hasAlpha() {
    return hasAlpha;
  }
}
