package javax.microedition.m3g;

/** A rectangle of an image, which stands at a point of the scene and always faces the viewer. */
public class Sprite3D extends Node {
  /**
   * One that shows as much of an image as a crop may take.
   *
   * @param scaled whether it is a unit square in the scene, or else has a pixel for each of its own
   * @param appearance null hides it
   */
  public Sprite3D(boolean scaled, Image2D image, Appearance appearance) {
    create(scaled, image, appearance);
  }

  /** Whether it is a unit square in the scene, and so shrinks with distance. */
  public native boolean isScaled();

  /** Sets the appearance, of which the layer, fog and compositing count. Null hides the sprite. */
  public native void setAppearance(Appearance appearance);

  /** The appearance, or null. */
  public native Appearance getAppearance();

  /** Sets the image, and the crop to as much of it as a crop may take. */
  public native void setImage(Image2D image);

  /** The image. */
  public native Image2D getImage();

  /**
   * Sets the part of the image that is shown. A negative size mirrors it. No size may be beyond
   * {@code maxSpriteCropDimension}.
   */
  public native void setCrop(int cropX, int cropY, int width, int height);

  /** The left of the crop. */
  public native int getCropX();

  /** The top of the crop. */
  public native int getCropY();

  /** The width of the crop, with its sign. */
  public native int getCropWidth();

  /** The height of the crop, with its sign. */
  public native int getCropHeight();

  private native void create(boolean scaled, Image2D image, Appearance appearance);
}
