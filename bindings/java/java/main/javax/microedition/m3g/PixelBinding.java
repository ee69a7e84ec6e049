package javax.microedition.m3g;

import m3g.host.Pixels;

/**
 * A bound target of the host's, on which the game may also draw in 2D.
 *
 * <p>Drawing each call at once gives the true order. That is done for clears and the first few
 * calls, and for all once a game has been seen to draw 2D among them. Other calls wait, and an
 * {@link Overlay} keeps on top whatever the game draws meanwhile. On a target that has long had many
 * calls and no 2D, they all wait.
 */
final class PixelBinding extends Binding {
  private final Pixels pixels;
  private final TargetHistory history;
  private final boolean isOrderStrict = Options.isOrderStrict();
  private final boolean isQuiet;

  /** How many calls of this bind are drawn at once, besides any clears. */
  private final int promptCalls;

  private int calls;
  private boolean areCallsWaiting;

  /** Null unless the pixels are being watched. */
  private Overlay overlay;

  private PixelBinding(Object target, Area clip, int x, int y, Pixels pixels, boolean antialias) {
    super(target, clip, x, y);
    this.pixels = pixels;
    history = pixels.isShared() ? TargetHistory.of(pixels.read()) : new TargetHistory();
    isQuiet = history.isQuiet();
    // Each flush copies pixels that are not shared, and merges samples, which leaves seams.
    promptCalls = pixels.isShared() && !antialias && !isQuiet ? TargetHistory.FEW_CALLS : 0;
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
    return new PixelBinding(target, clip, x, y, pixels, antialias);
  }

  @Override
  void before(Call call) {
    if (!areCallsWaiting || isPrompt(call)) {
      flush();
    }
    if (!areCallsWaiting && !isPrompt(call)) {
      watch();
      areCallsWaiting = true;
    }
  }

  @Override
  void after(Call call) {
    super.after(call);
    if (isPrompt(call)) {
      flush();
      // 2D here does no harm now, but would once every call waits.
      if (history.isBusy() && !isEveryCallPrompt()) {
        watch();
      }
    }
    calls++;
  }

  @Override
  void release() {
    history.noteBind(calls);
    super.release();
  }

  @Override
  void drawWaiting() {
    Overlay watched = overlay;
    overlay = null;
    areCallsWaiting = false;
    int[] argb = pixels.read();
    if (watched != null && watched.lift(argb) && pixels.isShared()) {
      history.note2d();
    }
    Renderer.flush(argb);
    if (watched != null) {
      watched.putBack(argb);
    }
    pixels.write(argb);
  }

  private void watch() {
    overlay = Overlay.watch(pixels, clip(), history.firstRow(), history.rowStep());
    expectFlush();
  }

  private boolean isEveryCallPrompt() {
    return isOrderStrict || history.hasHad2d();
  }

  private boolean isPrompt(Call call) {
    return isEveryCallPrompt() || calls < promptCalls || call != Call.DRAW && !isQuiet;
  }
}
