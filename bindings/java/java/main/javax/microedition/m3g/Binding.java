package javax.microedition.m3g;

/**
 * A target while it is bound.
 *
 * <p>The engine is quickest when it draws many calls at once, so calls wait until a flush. A
 * subclass decides when something else needs their pixels sooner.
 */
abstract class Binding {
  enum Call {
    CLEAR,
    /** It clears too. */
    WORLD,
    DRAW
  }

  /** Calls take memory while they wait. */
  private static final int MOST_WAITING = 4096;

  private final Object target;
  private final Area clip;
  private final int originX;
  private final int originY;
  private int waiting;
  private boolean hasDrawn;

  /** The clip and the origin are in the target's own pixels. */
  Binding(Object target, Area clip, int originX, int originY) {
    this.target = target;
    this.clip = clip;
    this.originX = originX;
    this.originY = originY;
    Renderer.setClip(clip.x, clip.y, clip.width, clip.height);
  }

  final Object target() {
    return target;
  }

  final Area clip() {
    return clip;
  }

  /** Whether anything but a background was drawn. */
  final boolean hasDrawn() {
    return hasDrawn;
  }

  final Area firstViewport() {
    return clip.moved(-originX, -originY);
  }

  final void setViewport(Area viewport) {
    // Only an empty clip gives an empty viewport, and then nothing is drawn anyway.
    if (!viewport.isEmpty()) {
      Area moved = viewport.moved(originX, originY);
      Renderer.setViewport(moved.x, moved.y, moved.width, moved.height);
    }
  }

  void before(Call call) {}

  /** Not called if the call has failed. */
  void after(Call call) {
    hasDrawn |= call != Call.CLEAR;
    if (++waiting >= MOST_WAITING) {
      flush();
    }
  }

  /** Makes the pixels of the calls that wait. */
  final void flush() {
    if (waiting > 0) {
      drawWaiting();
      waiting = 0;
    }
  }

  void release() {
    try {
      flush();
    } finally {
      // If the host failed, these must not turn up on the next target.
      if (waiting > 0) {
        waiting = 0;
        Renderer.abandon();
      }
    }
  }

  abstract void drawWaiting();

  /** Has the next flush happen, even if no call succeeds until then. */
  final void expectFlush() {
    waiting = Math.max(waiting, 1);
  }
}
