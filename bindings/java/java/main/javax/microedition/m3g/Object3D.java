package javax.microedition.m3g;

import java.util.Hashtable;

/** Anything that can be loaded from a file, copied, found and animated. */
public abstract class Object3D {
  static {
    Engine.load();
  }

  // The engine makes loaded and copied objects without running a constructor. So no field here or
  // in a subclass may have an initialiser.

  /** The engine's name for this object. The engine sets it. */
  private long key;

  /** What this object refers to, for the collector to see. The engine sets it. */
  private Object3D[] held;

  private Object userObject;
  private boolean isUserObjectKnown;

  Object3D() {}

  /**
   * Applies the animation tracks of this object and of all that it reaches.
   *
   * @return for how long from this time nothing will change
   * @throws IllegalStateException if an active track's keys are out of order or outlast its duration
   */
  public final native int animate(int worldTime);

  /**
   * Makes a copy that shares what this object refers to. A node's copy has copies of its
   * descendants, and no parent. The copy's class is one of this package, never a subclass of yours.
   */
  public final Object3D duplicate() {
    if (this instanceof Image2D) {
      Graphics3D.getInstance().finishDrawingOn(this);
    }
    synchronized (Engine.LOCK) {
      Object3D copy = copy();
      Object3D[] originals = subtree();
      Object3D[] copies = copy.subtree();
      for (int i = 0; i < copies.length; i++) {
        copies[i].userObject = originals[i].userObject();
        copies[i].isUserObjectKnown = true;
      }
      return copy;
    }
  }

  /** Finds an object with this user ID among this one and all that it reaches, or else null. */
  public native Object3D find(int userID);

  /**
   * Counts the objects that this one refers to directly, with repeats. A node's parent and
   * alignment references do not count.
   *
   * @param out receives them, unless it is null
   */
  public int getReferences(Object3D[] out) {
    Object3D[] references = references();
    if (out != null) {
      Checks.copyOut(references, out);
    }
    return references.length;
  }

  /** Sets the number that {@link #find} looks for. It need not be unique. */
  public native void setUserID(int userID);

  /** The number that {@link #find} looks for, at first 0. */
  public native int getUserID();

  /** Attaches anything of yours, or null. */
  public void setUserObject(Object userObject) {
    synchronized (Engine.LOCK) {
      this.userObject = userObject;
      isUserObjectKnown = true;
    }
  }

  /**
   * What was attached, or null. An object that has parameters in its file starts with them, as a
   * {@code Hashtable} from {@code Integer} to {@code byte[]}.
   */
  public Object getUserObject() {
    synchronized (Engine.LOCK) {
      return userObject();
    }
  }

  /**
   * Attaches a track. One track may animate many objects.
   *
   * @throws IllegalArgumentException if this class lacks the track's property, the track is already
   *     attached, or another for the same property has another number of components
   */
  public native void addAnimationTrack(AnimationTrack track);

  /** One of the attached tracks. Their order changes as tracks come and go. */
  public native AnimationTrack getAnimationTrack(int index);

  /** Detaches a track. Null, and one that is not attached, are ignored. */
  public native void removeAnimationTrack(AnimationTrack track);

  /** The number of attached tracks. */
  public native int getAnimationTrackCount();

  private Object userObject() {
    if (!isUserObjectKnown) {
      Hashtable<Integer, byte[]> parameters = new Hashtable<>();
      for (int id : parameterIds()) {
        parameters.put(id, parameter(id));
      }
      userObject = parameters.isEmpty() ? null : parameters;
      isUserObjectKnown = true;
    }
    return userObject;
  }

  private native Object3D copy();

  private native Object3D[] subtree();

  private native Object3D[] references();

  private native int[] parameterIds();

  private native byte[] parameter(int id);
}
