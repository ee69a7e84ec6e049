package javax.microedition.m3g;

/** An image laid on triangles. Its transform applies to their texture coordinates. */
public class Texture2D extends Transformable {
  /** Uses no mipmaps. */
  public static final int FILTER_BASE_LEVEL = 208;
  /** Blends the nearest texels or mipmaps. */
  public static final int FILTER_LINEAR = 209;
  /** Takes the nearest texel or mipmap. */
  public static final int FILTER_NEAREST = 210;
  /** Adds the texel to the incoming colour. */
  public static final int FUNC_ADD = 224;
  /** Goes from the incoming colour to the blend colour, by the texel. */
  public static final int FUNC_BLEND = 225;
  /** Lays the texel over the incoming colour, by its alpha. */
  public static final int FUNC_DECAL = 226;
  /** Multiplies the incoming colour by the texel. */
  public static final int FUNC_MODULATE = 227;
  /** Replaces the incoming colour. */
  public static final int FUNC_REPLACE = 228;
  /** Stretches the image's edge outward. */
  public static final int WRAP_CLAMP = 240;
  /** Repeats the image. */
  public static final int WRAP_REPEAT = 241;

  /**
   * One that repeats, modulates, and takes the nearest texel with no mipmaps.
   *
   * @param image its sides must be powers of two up to {@code maxTextureDimension}
   */
  public Texture2D(Image2D image) {
    create(image);
  }

  /** Sets the image, whose sides must be powers of two up to {@code maxTextureDimension}. */
  public native void setImage(Image2D image);

  /** The image. */
  public native Image2D getImage();

  /** Sets the filter between mipmaps, and the one within them, which is nearest or linear. */
  public native void setFiltering(int levelFilter, int imageFilter);

  /** The filter between mipmaps. */
  public native int getLevelFilter();

  /** The filter within a mipmap. */
  public native int getImageFilter();

  /** Sets what lies beyond the image, across and down. */
  public native void setWrapping(int wrapS, int wrapT);

  /** The wrapping across. */
  public native int getWrappingS();

  /** The wrapping down. */
  public native int getWrappingT();

  /** Sets how a texel joins the incoming colour. */
  public native void setBlending(int function);

  /** How a texel joins the incoming colour. */
  public native int getBlending();

  /** Sets the colour for {@link #FUNC_BLEND}. Its alpha is ignored. */
  public native void setBlendColor(int rgb);

  /** The colour for {@link #FUNC_BLEND}, at first black, with an alpha of 0. */
  public native int getBlendColor();

  private native void create(Image2D image);
}
