package javax.microedition.m3g;

/**
 * An object with a transform in four parts. A point is first multiplied by the matrix, then scaled,
 * rotated and translated. At first all four do nothing.
 */
public abstract class Transformable extends Object3D {
  Transformable() {}

  /** Sets the rotation. The axis may have any length, and may be zero only if the angle is. */
  public native void setOrientation(float angle, float ax, float ay, float az);

  /** Turns about an axis of the parent's space. */
  public native void preRotate(float angle, float ax, float ay, float az);

  /** Turns about one of this object's own axes. */
  public native void postRotate(float angle, float ax, float ay, float az);

  /** Gives the rotation as an angle and the three components of an axis. */
  public void getOrientation(float[] out) {
    Checks.copyOut(orientation(), out);
  }

  /** Sets the scale, which may be zero or negative. */
  public native void setScale(float sx, float sy, float sz);

  /** Multiplies the scale. */
  public native void scale(float sx, float sy, float sz);

  /** Gives the three factors of the scale. */
  public void getScale(float[] out) {
    Checks.copyOut(scale(), out);
  }

  /** Sets the translation. */
  public native void setTranslation(float tx, float ty, float tz);

  /** Adds to the translation. */
  public native void translate(float tx, float ty, float tz);

  /** Gives the three components of the translation. */
  public void getTranslation(float[] out) {
    Checks.copyOut(translation(), out);
  }

  /**
   * Sets the matrix, and leaves the other three parts. Null stands for the identity.
   *
   * @throws IllegalArgumentException if this is a node, and the bottom row is further from 0 0 0 1
   *     than rounding explains
   */
  public void setTransform(Transform transform) {
    setMatrix(Transform.rowsOrIdentity(transform));
  }

  /** Gives the matrix alone. */
  public void getTransform(Transform out) {
    out.setRows(matrix());
  }

  /** Gives the product of all four parts. */
  public void getCompositeTransform(Transform out) {
    out.setRows(compositeMatrix());
  }

  private native float[] orientation();

  private native float[] scale();

  private native float[] translation();

  private native float[] matrix();

  private native float[] compositeMatrix();

  private native void setMatrix(float[] rows);
}
