package javax.microedition.m3g;

/**
 * Values at points in time. By the time it is played it needs a duration, and the times of its
 * valid keys must neither fall nor pass that.
 */
public class KeyframeSequence extends Object3D {
  /** Goes straight from key to key. */
  public static final int LINEAR = 176;
  /** Turns evenly from quaternion to quaternion. */
  public static final int SLERP = 177;
  /** Follows a smooth curve through the keys. */
  public static final int SPLINE = 178;
  /** Follows a smooth curve through quaternions. */
  public static final int SQUAD = 179;
  /** Holds each key until the next. */
  public static final int STEP = 180;
  /** Plays once, and holds the first and last values outside that. */
  public static final int CONSTANT = 192;
  /** Repeats after each duration. */
  public static final int LOOP = 193;

  /**
   * One that plays once, with all its keys zero. Both counts must be at least 1, and quaternions
   * have 4 components.
   */
  public KeyframeSequence(int numKeyframes, int numComponents, int interpolation) {
    create(numKeyframes, numComponents, interpolation);
  }

  /** The number of components in a key. */
  public native int getComponentCount();

  /** The number of keys, valid or not. */
  public native int getKeyframeCount();

  /** How the values between keys are found. */
  public native int getInterpolationType();

  /** Sets a key, whose time is not negative. A quaternion is normalised. */
  public native void setKeyframe(int index, int time, float[] value);

  /**
   * Gives the time of a key.
   *
   * @param out receives its value, unless it is null
   */
  public int getKeyframe(int index, float[] out) {
    if (out != null) {
      Checks.copyOut(value(index), out);
    }
    return time(index);
  }

  /** Sets the keys that are played. If the last is before the first, they wrap round the end. */
  public native void setValidRange(int first, int last);

  /** The first key that is played. */
  public native int getValidRangeFirst();

  /** The last key that is played. */
  public native int getValidRangeLast();

  /** Sets the length of the sequence, which must be above 0. */
  public native void setDuration(int duration);

  /** The length of the sequence, or 0 if it has none yet. */
  public native int getDuration();

  /** Sets {@link #CONSTANT} or {@link #LOOP}. */
  public native void setRepeatMode(int mode);

  /** {@link #CONSTANT} or {@link #LOOP}. */
  public native int getRepeatMode();

  private native void create(int numKeyframes, int numComponents, int interpolation);

  private native int time(int index);

  private native float[] value(int index);
}
