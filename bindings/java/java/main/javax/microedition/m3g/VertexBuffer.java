package javax.microedition.m3g;

/**
 * The arrays that make up some vertices. All must have the same number of vertices. Null takes an
 * array away.
 */
public class VertexBuffer extends Object3D {
  private static final float[] NO_BIAS = {0, 0, 0};

  /** One with no arrays. */
  public VertexBuffer() {
    create();
  }

  /** The number of vertices in each array, or 0 if there is none. */
  public native int getVertexCount();

  /**
   * Sets the positions, of 3 components. Each is multiplied by the scale, and the bias is added.
   *
   * @param bias null for zeros
   */
  public void setPositions(VertexArray positions, float scale, float[] bias) {
    linkPositions(positions, scale, bias != null ? bias : NO_BIAS);
  }

  /**
   * Sets the coordinates for a texture unit, of 2 or 3 components, scaled and biased as positions.
   *
   * @param bias null for zeros
   */
  public void setTexCoords(int unit, VertexArray texCoords, float scale, float[] bias) {
    linkTexCoords(unit, texCoords, scale, bias != null ? bias : NO_BIAS);
  }

  /** Sets the normals, of 3 components and any length. */
  public native void setNormals(VertexArray normals);

  /** Sets the colours, of 3 or 4 unsigned bytes. */
  public native void setColors(VertexArray colors);

  /**
   * The positions, or null.
   *
   * @param scaleBias receives the scale and then the bias, unless it is null
   */
  public VertexArray getPositions(float[] scaleBias) {
    if (scaleBias != null) {
      Checks.length(scaleBias.length, 4);
      Checks.copyOut(positionScaleBias(), scaleBias);
    }
    return positions();
  }

  /**
   * The coordinates for a texture unit, or null.
   *
   * @param scaleBias receives the scale and then a bias for each component, unless it is null
   */
  public VertexArray getTexCoords(int unit, float[] scaleBias) {
    if (scaleBias != null) {
      Checks.copyOut(texCoordScaleBias(unit), scaleBias);
    }
    return texCoords(unit);
  }

  /** The normals, or null. */
  public native VertexArray getNormals();

  /** The colours, or null. */
  public native VertexArray getColors();

  /** Sets the colour of every vertex, for when there is no array of them. */
  public native void setDefaultColor(int argb);

  /** The colour for when there is no array of them, at first opaque white. */
  public native int getDefaultColor();

  private native void create();

  private native void linkPositions(VertexArray positions, float scale, float[] bias);

  private native void linkTexCoords(int unit, VertexArray texCoords, float scale, float[] bias);

  private native VertexArray positions();

  private native VertexArray texCoords(int unit);

  private native float[] positionScaleBias();

  private native float[] texCoordScaleBias(int unit);
}
