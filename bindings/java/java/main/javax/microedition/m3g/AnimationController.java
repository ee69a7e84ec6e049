package javax.microedition.m3g;

/** Maps world time to the time of the sequences under its control, and weighs their tracks. */
public class AnimationController extends Object3D {
  /** One that is always active, with weight 1 and speed 1, and at position 0 at time 0. */
  public AnimationController() {
    create();
  }

  /**
   * Makes it active from the start until just before the end, or always if the two are equal. The
   * end may not be before the start.
   */
  public native void setActiveInterval(int start, int end);

  /** The world time at which it becomes active. */
  public native int getActiveIntervalStart();

  /** The world time at which it ceases to be active. */
  public native int getActiveIntervalEnd();

  /** Changes speed at a world time, with no jump there. Zero pauses, and less plays backwards. */
  public native void setSpeed(float speed, int worldTime);

  /** The sequence time that passes in one unit of world time. */
  public native float getSpeed();

  /** Makes a world time fall on a sequence time. */
  public native void setPosition(float sequenceTime, int worldTime);

  /** The sequence time at a world time, before any looping. */
  public native float getPosition(int worldTime);

  /** The world time that was last given with a speed or a position. */
  public native int getRefWorldTime();

  /** Sets the factor for its tracks' values, which is not negative. Zero makes it inactive. */
  public native void setWeight(float weight);

  /** The factor for its tracks' values. */
  public native float getWeight();

  private native void create();
}
