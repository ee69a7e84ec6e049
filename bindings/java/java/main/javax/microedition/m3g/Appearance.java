package javax.microedition.m3g;

/** How a submesh or a sprite is drawn. */
public class Appearance extends Object3D {
  /** One in layer 0, with no parts. */
  public Appearance() {
    create();
  }

  /**
   * Sets the layer. Lower ones are drawn first.
   *
   * @throws IndexOutOfBoundsException if it is not from -63 to 63
   */
  public native void setLayer(int layer);

  /** The layer. */
  public native int getLayer();

  /** Sets the fog, or null for none. */
  public native void setFog(Fog fog);

  /** The fog, or null. */
  public native Fog getFog();

  /** Sets how triangles are culled and shaded, or null for the defaults. */
  public native void setPolygonMode(PolygonMode polygonMode);

  /** The polygon mode, or null. */
  public native PolygonMode getPolygonMode();

  /** Sets how pixels are tested and blended, or null for the defaults. */
  public native void setCompositingMode(CompositingMode compositingMode);

  /** The compositing mode, or null. */
  public native CompositingMode getCompositingMode();

  /** Sets the texture of a unit below {@code numTextureUnits}, or null for none. */
  public native void setTexture(int unit, Texture2D texture);

  /** The texture of a unit, or null. */
  public native Texture2D getTexture(int unit);

  /** Sets the material, or null for no lighting. */
  public native void setMaterial(Material material);

  /** The material, or null. */
  public native Material getMaterial();

  private native void create();
}
