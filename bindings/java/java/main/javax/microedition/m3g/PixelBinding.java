package javax.microedition.m3g;

import m3g.host.Pixels;

/**
 * A bound target of the host's, on which the game may also draw in 2D.
 *
 * <p>Clears, worlds and the first few other calls are drawn at once. The rest wait, and what the game
 * draws meanwhile is put back on top of them. Once a game has been seen to do that, its calls wait
 * no more, which gives the true order.
 */
final class PixelBinding extends Binding {
  /** For so few, drawing each at once takes less than watching for 2D. */
  private static final int FEW_CALLS = 4;

  private static boolean isGameMixing;

  private final Pixels pixels;
  private final boolean isOpaque;

  /** How many more calls are drawn at once. */
  private int promptCalls;

  /** Null unless calls wait. */
  private Overlay overlay;

  private PixelBinding(Object target, Area clip, int x, int y, Pixels pixels, boolean isOpaque) {
    super(target, clip, x, y);
    this.pixels = pixels;
    this.isOpaque = isOpaque;
    // Copying all the pixels for every call is too slow to do unasked.
    if (Options.isOrderStrict() || isGameMixing && pixels.isShared()) {
      promptCalls = Integer.MAX_VALUE;
    } else if (pixels.isShared()) {
      promptCalls = FEW_CALLS;
    }
  }

  static PixelBinding bind(Object target, boolean hasDepth, boolean antialias) {
    Pixels pixels = Hosts.target(target);
    Area clip = new Area(0, 0, pixels.width(), pixels.height());
    int x = 0;
    int y = 0;
    if (Midp.isGraphics(target)) {
      x = Midp.originX(target);
      y = Midp.originY(target);
      clip = Midp.clip(target).moved(x, y).within(clip.width, clip.height);
    }
    boolean hasAlpha = Hosts.hasAlpha(target, pixels);
    Renderer.bindPixels(pixels.width(), pixels.height(), hasAlpha, hasDepth, antialias);
    return new PixelBinding(target, clip, x, y, pixels, !hasAlpha);
  }

  @Override
  boolean suits(Background background) {
    Image2D image = isOpaque && background != null ? background.getImage() : null;
    return image == null || image.getFormat() == Image2D.RGB;
  }

  @Override
  void beforeClear() {
    flush();
  }

  @Override
  void afterClear() {
    super.afterClear();
    flush();
  }

  @Override
  void beforeDraw() {
    if (overlay == null && promptCalls == 0) {
      overlay = Overlay.watch(pixels, clip());
      expectCall();
    }
  }

  @Override
  void afterDraw() {
    super.afterDraw();
    if (promptCalls > 0) {
      promptCalls--;
      flush();
    }
  }

  @Override
  void drawWaiting() {
    Overlay watched = overlay;
    overlay = null;
    int[] argb = pixels.read();
    if (watched == null) {
      Renderer.flush(argb);
    } else {
      isGameMixing |= watched.lift(argb);
      Renderer.flush(argb);
      watched.putBack(argb);
    }
    pixels.write(argb);
  }
}
