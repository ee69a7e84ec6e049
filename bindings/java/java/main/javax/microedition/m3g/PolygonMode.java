package javax.microedition.m3g;

/** Which sides of triangles are drawn, and how they are shaded. */
public class PolygonMode extends Object3D {
  /** Draws and picks only fronts. */
  public static final int CULL_BACK = 160;
  /** Draws and picks only backs. */
  public static final int CULL_FRONT = 161;
  /** Draws and picks both sides. */
  public static final int CULL_NONE = 162;
  /** Gives a triangle the colour of its last vertex. */
  public static final int SHADE_FLAT = 164;
  /** Blends the colours of a triangle's vertices. */
  public static final int SHADE_SMOOTH = 165;
  /** Seen from the front, vertices run anticlockwise. */
  public static final int WINDING_CCW = 168;
  /** Seen from the front, vertices run clockwise. */
  public static final int WINDING_CW = 169;

  /** One that shades smoothly and draws anticlockwise fronts, with every switch off. */
  public PolygonMode() {
    create();
  }

  /** Sets which side is left out. */
  public native void setCulling(int mode);

  /** Which side is left out. */
  public native int getCulling();

  /** Sets which side is the front. */
  public native void setWinding(int mode);

  /** Which side is the front. */
  public native int getWinding();

  /** Sets flat or smooth shading. */
  public native void setShading(int mode);

  /** Flat or smooth shading. */
  public native int getShading();

  /** Sets whether backs are lit with reversed normals. */
  public native void setTwoSidedLightingEnable(boolean enable);

  /** Whether backs are lit with reversed normals. */
  public native boolean isTwoSidedLightingEnabled();

  /** Asks for highlights as seen from the camera's own place. As on phones, that is ignored. */
  public native void setLocalCameraLightingEnable(boolean enable);

  /** Whether local camera lighting was asked for. */
  public native boolean isLocalCameraLightingEnabled();

  /** Asks for textures in true perspective, which they are drawn in anyway. */
  public native void setPerspectiveCorrectionEnable(boolean enable);

  /** Whether perspective correction was asked for. */
  public native boolean isPerspectiveCorrectionEnabled();

  private native void create();
}
