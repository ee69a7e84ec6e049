package javax.microedition.m3g;

/** A rectangle of pixels. */
final class Area {
  final int x;
  final int y;
  final int width;
  final int height;

  Area(int x, int y, int width, int height) {
    this.x = x;
    this.y = y;
    this.width = width;
    this.height = height;
  }

  boolean isEmpty() {
    return width <= 0 || height <= 0;
  }

  Area moved(int dx, int dy) {
    return new Area(saturate((long) x + dx), saturate((long) y + dy), width, height);
  }

  /** The part that lies on a target of this size. */
  Area within(int targetWidth, int targetHeight) {
    int left = clamp(x, 0, targetWidth);
    int top = clamp(y, 0, targetHeight);
    int right = clamp((long) x + width, left, targetWidth);
    int bottom = clamp((long) y + height, top, targetHeight);
    return new Area(left, top, right - left, bottom - top);
  }

  private static int saturate(long value) {
    return clamp(value, Integer.MIN_VALUE, Integer.MAX_VALUE);
  }

  private static int clamp(long value, int least, int most) {
    return (int) Math.max(least, Math.min(most, value));
  }
}
