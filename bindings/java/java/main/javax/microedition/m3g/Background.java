package javax.microedition.m3g;

/** What the viewport is cleared to: a colour, perhaps an image, and the greatest depth. */
public class Background extends Object3D {
  /** Shows the colour beyond the image's edge. */
  public static final int BORDER = 32;
  /** Repeats the image beyond its edge. */
  public static final int REPEAT = 33;

  /** One that clears depth, and colour to transparent black. */
  public Background() {
    create();
  }

  /** Sets whether the colour and the image are drawn. */
  public native void setColorClearEnable(boolean enable);

  /** Whether the colour and the image are drawn. */
  public native boolean isColorClearEnabled();

  /** Sets whether depth is cleared. */
  public native void setDepthClearEnable(boolean enable);

  /** Whether depth is cleared. */
  public native boolean isDepthClearEnabled();

  /** Sets the colour. */
  public native void setColor(int argb);

  /** The colour. */
  public native int getColor();

  /**
   * Sets an RGB or RGBA image of any size, and the crop to all of it; or null for none. It must
   * have the format of the target that it is drawn on.
   */
  public native void setImage(Image2D image);

  /** The image, or null. */
  public native Image2D getImage();

  /** Sets {@link #BORDER} or {@link #REPEAT}, across and down. */
  public native void setImageMode(int modeX, int modeY);

  /** The mode across, at first {@link #BORDER}. */
  public native int getImageModeX();

  /** The mode down, at first {@link #BORDER}. */
  public native int getImageModeY();

  /** Sets the part of the image that fills the viewport. Its size may not be negative. */
  public native void setCrop(int cropX, int cropY, int width, int height);

  /** The left of the crop. */
  public native int getCropX();

  /** The top of the crop. */
  public native int getCropY();

  /** The width of the crop. */
  public native int getCropWidth();

  /** The height of the crop. */
  public native int getCropHeight();

  private native void create();
}
