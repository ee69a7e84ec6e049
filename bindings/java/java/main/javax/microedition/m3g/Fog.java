package javax.microedition.m3g;

/** A colour that things fade into with distance. */
public class Fog extends Object3D {
  /** Thickens by its density. */
  public static final int EXPONENTIAL = 80;
  /** Thickens evenly between two distances. */
  public static final int LINEAR = 81;

  /** Black, linear fog from 0 to 1. */
  public Fog() {
    create();
  }

  /** Sets how it thickens. */
  public native void setMode(int mode);

  /** How it thickens. */
  public native int getMode();

  /** Sets where linear fog starts, and where it hides everything. The mode stays. */
  public native void setLinear(float near, float far);

  /** Where linear fog starts. */
  public native float getNearDistance();

  /** Where linear fog hides everything. */
  public native float getFarDistance();

  /** Sets the density of exponential fog, which is not negative. The mode stays. */
  public native void setDensity(float density);

  /** The density of exponential fog, at first 1. */
  public native float getDensity();

  /** Sets the colour. Its alpha is ignored. */
  public native void setColor(int rgb);

  /** The colour, with an alpha of 0. */
  public native int getColor();

  private native void create();
}
