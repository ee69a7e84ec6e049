package javax.microedition.m3g;

import java.util.Arrays;
import m3g.host.Pixels;

/**
 * Finds the pixels that a game draws in 2D while 3D calls wait, and keeps them on top.
 *
 * <p>Comparing with a copy would miss black text on a black sky. So where it can, it marks each
 * pixel by flipping the lowest bit of its alpha, which cannot be seen and which drawing undoes.
 */
final class Overlay {
  private static final int MARK = 1 << 24;

  private final Area area;
  private final int stride;
  private final int firstRow;
  private final int rowStep;

  /** The pixels as they were, or null if they are marked. */
  private int[] copy;

  /** An index and a colour for each pixel that was drawn. */
  private int[] drawn = new int[0];

  private int drawnLength;

  /** Of the marked pixels. Faint 2D may leave the marks as they are, but not this. */
  private int checksum;

  private Overlay(Area area, int stride, int firstRow, int rowStep) {
    this.area = area;
    this.stride = stride;
    this.firstRow = firstRow;
    this.rowStep = rowStep;
  }

  static Overlay watch(Pixels pixels, Area area, int firstRow, int rowStep) {
    int[] argb = pixels.read();
    Overlay marked = new Overlay(area, pixels.width(), firstRow, rowStep);
    if (pixels.isShared() && marked.mark(argb)) {
      return marked;
    }
    Overlay copied = new Overlay(area, pixels.width(), 0, 1);
    copied.copy = argb.clone();
    return copied;
  }

  /** Notes what was drawn, and takes the marks off. Tells whether anything was drawn. */
  boolean lift(int[] argb) {
    boolean isChanged = copy == null && checksum(argb) != checksum;
    for (int row = firstRow; row < area.height; row += rowStep) {
      int start = start(row);
      int end = start + area.width;
      if (copy != null) {
        noteChanged(argb, start, end);
        continue;
      }
      flip(argb, start, end);
      if (translucency(argb, start, end) != 0) {
        noteUnmarked(argb, start, end);
      }
    }
    return isChanged || drawnLength > 0;
  }

  void putBack(int[] argb) {
    for (int i = 0; i < drawnLength; i += 2) {
      argb[drawn[i]] = drawn[i + 1];
    }
  }

  /** Fails, changing nothing, if a pixel is translucent and so might pass for a marked one. */
  private boolean mark(int[] argb) {
    for (int row = firstRow; row < area.height; row += rowStep) {
      if (translucency(argb, start(row), start(row) + area.width) != 0) {
        while ((row -= rowStep) >= 0) {
          flip(argb, start(row), start(row) + area.width);
        }
        return false;
      }
      flip(argb, start(row), start(row) + area.width);
    }
    checksum = checksum(argb);
    return true;
  }

  private int checksum(int[] argb) {
    int sum = 0;
    for (int row = firstRow; row < area.height; row += rowStep) {
      for (int i = start(row), end = i + area.width; i < end; i++) {
        sum += argb[i];
      }
    }
    return sum;
  }

  private int start(int row) {
    return (area.y + row) * stride + area.x;
  }

  private void noteChanged(int[] argb, int start, int end) {
    for (int i = start; i < end; i++) {
      if (argb[i] != copy[i]) {
        note(i, argb[i]);
      }
    }
  }

  /** After a flip, those that had lost their marks are the translucent ones. */
  private void noteUnmarked(int[] argb, int start, int end) {
    for (int i = start; i < end; i++) {
      if (translucency(argb, i, i + 1) != 0) {
        argb[i] ^= MARK;
        note(i, argb[i]);
      }
    }
  }

  private void note(int index, int color) {
    if (drawnLength == drawn.length) {
      drawn = Arrays.copyOf(drawn, Math.max(256, 2 * drawnLength));
    }
    drawn[drawnLength++] = index;
    drawn[drawnLength++] = color;
  }

  /** Marks or unmarks a run. */
  private static void flip(int[] argb, int start, int end) {
    for (int i = start; i < end; i++) {
      argb[i] ^= MARK;
    }
  }

  /** Zero if each alpha of a run is 0 or 255. With no branch, so that the loop is vectorised. */
  private static int translucency(int[] argb, int start, int end) {
    int bits = 0;
    for (int i = start; i < end; i++) {
      bits |= argb[i] ^ argb[i] >> 31;
    }
    return bits >>> 24;
  }
}
