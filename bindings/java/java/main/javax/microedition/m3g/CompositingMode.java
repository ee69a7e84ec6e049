package javax.microedition.m3g;

/** Which pixels are drawn, and how they join those that are there. */
public class CompositingMode extends Object3D {
  /** Mixes the new colour with the old, by its alpha. */
  public static final int ALPHA = 64;
  /** Adds the new colour, times its alpha. */
  public static final int ALPHA_ADD = 65;
  /** Multiplies the colours. */
  public static final int MODULATE = 66;
  /** Multiplies the colours, and doubles that. */
  public static final int MODULATE_X2 = 67;
  /** Replaces the old colour. */
  public static final int REPLACE = 68;

  /** One that tests depth, and replaces colour, alpha and depth. */
  public CompositingMode() {
    create();
  }

  /** Sets how colours are joined. */
  public native void setBlending(int mode);

  /** How colours are joined. */
  public native int getBlending();

  /** Sets the alpha below which a pixel is dropped, from 0 to 1. */
  public native void setAlphaThreshold(float threshold);

  /** The alpha below which a pixel is dropped, at first 0. */
  public native float getAlphaThreshold();

  /** Sets whether alpha is written. */
  public native void setAlphaWriteEnable(boolean enable);

  /** Whether alpha is written. */
  public native boolean isAlphaWriteEnabled();

  /** Sets whether red, green and blue are written. */
  public native void setColorWriteEnable(boolean enable);

  /** Whether red, green and blue are written. */
  public native boolean isColorWriteEnabled();

  /** Sets whether depth is written, tested or not. */
  public native void setDepthWriteEnable(boolean enable);

  /** Whether depth is written. */
  public native boolean isDepthWriteEnabled();

  /** Sets whether a pixel is dropped if it lies behind the one that is there. */
  public native void setDepthTestEnable(boolean enable);

  /** Whether depth is tested. */
  public native boolean isDepthTestEnabled();

  /** Moves depth by a factor of the triangle's slope, and by units of the least step. */
  public native void setDepthOffset(float factor, float units);

  /** The factor of the depth offset, at first 0. */
  public native float getDepthOffsetFactor();

  /** The units of the depth offset, at first 0. */
  public native float getDepthOffsetUnits();

  private native void create();
}
