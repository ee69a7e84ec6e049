package javax.microedition.m3g;

import java.util.Map;
import java.util.WeakHashMap;

/** How a game has drawn on one array of pixels so far, and so how it will probably go on. */
final class TargetHistory {
  /** For so few calls in a bind, drawing each at once takes less than watching for 2D. */
  static final int FEW_CALLS = 5;

  /** A frame may have several small binds besides its large one. */
  private static final int RECENT_BINDS = 8;

  /** After so many watched binds with no 2D, there will probably be none. */
  private static final int QUIET_BINDS = 32;

  private static final int SPARSE_ROW_STEP = 16;

  private static final Map<int[], TargetHistory> HISTORIES = new WeakHashMap<>();

  private int bindsSinceBusy = RECENT_BINDS;
  private long watchedBinds;
  private boolean hasHad2d;

  static TargetHistory of(int[] pixels) {
    TargetHistory history = HISTORIES.get(pixels);
    if (history == null) {
      history = new TargetHistory();
      HISTORIES.put(pixels, history);
    }
    return history;
  }

  void noteBind(int calls) {
    watchedBinds += isBusy() ? 1 : 0;
    bindsSinceBusy = calls > FEW_CALLS ? 0 : Math.min(bindsSinceBusy + 1, RECENT_BINDS);
  }

  void note2d() {
    hasHad2d = true;
  }

  /** Whether a recent bind had more than a few calls. */
  boolean isBusy() {
    return bindsSinceBusy < RECENT_BINDS;
  }

  /** Whether it is busy, and has long been watched in vain. */
  boolean isQuiet() {
    return isBusy() && watchedBinds >= QUIET_BINDS;
  }

  /** Whether 2D has ever been found. */
  boolean hasHad2d() {
    return hasHad2d;
  }

  /** How far apart the rows to watch are. Watching them all takes a fifth of a frame. */
  int rowStep() {
    return isQuiet() ? SPARSE_ROW_STEP : 1;
  }

  /** Another each time, so that a thin line is noticed in the end. */
  int firstRow() {
    return (int) (watchedBinds % rowStep());
  }
}
