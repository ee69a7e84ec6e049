package javax.microedition.m3g;

import m3g.host.Pixels;

/**
 * A bound target of the host's, on which the game may also draw in 2D.
 *
 * <p>Drawing each call at once gives the true order. That is done where calls are few, and for good
 * once a game has been seen to draw 2D among them. Otherwise calls wait, and an {@link Overlay}
 * keeps on top whatever the game draws meanwhile.
 */
final class PixelBinding extends Binding {
  private final Pixels pixels;
  private final boolean isOpaque;
  private final TargetHistory history;

  /** How many calls of this bind are drawn at once, besides any clears. */
  private final int promptCalls;

  private final boolean areClearsPrompt;
  private int calls;

  /** Null unless calls wait. */
  private Overlay overlay;

  private PixelBinding(Object target, Area clip, int x, int y, Pixels pixels, boolean isOpaque) {
    super(target, clip, x, y);
    this.pixels = pixels;
    this.isOpaque = isOpaque;
    // Copying all the pixels for every call is too slow to do unasked, whatever the game's ways.
    history = pixels.isShared() ? TargetHistory.of(pixels.read()) : new TargetHistory();
    if (Options.isOrderStrict() || history.hasHad2d()) {
      promptCalls = Integer.MAX_VALUE;
    } else {
      promptCalls = pixels.isShared() && !history.isBusy() ? TargetHistory.FEW_CALLS : 0;
    }
    areClearsPrompt = promptCalls > 0 || !pixels.isShared();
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
  void before(Call call) {
    if (isPrompt(call)) {
      flush();
    } else if (overlay == null) {
      overlay = Overlay.watch(pixels, clip(), history.firstRow(), history.rowStep());
      expectCall();
    }
  }

  @Override
  void after(Call call) {
    super.after(call);
    if (isPrompt(call)) {
      flush();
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
    int[] argb = pixels.read();
    if (watched == null) {
      Renderer.flush(argb);
    } else {
      history.noteWatch(watched.lift(argb));
      Renderer.flush(argb);
      watched.putBack(argb);
    }
    pixels.write(argb);
  }

  private boolean isPrompt(Call call) {
    return calls < promptCalls || call != Call.DRAW && areClearsPrompt;
  }
}
