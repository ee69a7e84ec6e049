package javax.microedition.m3g;

import java.io.IOException;
import java.util.Hashtable;

/** The engine's side of {@link Graphics3D}. A matrix is sixteen numbers, row after row. */
final class Renderer {
  static {
    Engine.load();
    Options.threads().ifPresent(Renderer::setThreads);
  }

  static final int MAX_VIEWPORT = maxViewport();
  static final int TEXTURE_UNITS = textureUnits();

  private Renderer() {}

  static Hashtable<String, Object> properties() {
    Hashtable<String, Object> properties = new Hashtable<>();
    properties.put("supportAntialiasing", Options.antialias());
    properties.put("supportTrueColor", true);
    properties.put("supportDithering", false);
    properties.put("supportMipmapping", true);
    properties.put("supportPerspectiveCorrection", true);
    properties.put("supportLocalCameraLighting", false);
    properties.put("maxLights", maxLights());
    properties.put("maxViewportWidth", MAX_VIEWPORT);
    properties.put("maxViewportHeight", MAX_VIEWPORT);
    properties.put("maxViewportDimension", MAX_VIEWPORT);
    properties.put("maxTextureDimension", maxTexture());
    properties.put("maxSpriteCropDimension", maxSpriteCrop());
    properties.put("maxTransformsPerVertex", maxBones());
    properties.put("numTextureUnits", TEXTURE_UNITS);
    return properties;
  }

  static native void bindPixels(
      int width, int height, boolean hasAlpha, boolean hasDepth, boolean antialias);

  static native void bindImage(Image2D image, boolean hasDepth, boolean antialias);

  static native void setViewport(int x, int y, int width, int height);

  static native void setClip(int x, int y, int width, int height);

  /** Makes the pixels of the calls so far, which only wait until then. */
  static native void flush(int[] argb);

  static native void flushToImage(Image2D image);

  /** Drops the calls that wait, when the target is let go without their being drawn. */
  static native void abandon();

  static native void clear(Background background);

  /** Gives the camera and then the lights. */
  static native Node[] renderWorld(World world);

  static native void renderNode(Node node, float[] matrix);

  static native void renderSubmesh(
      VertexBuffer vertices,
      IndexBuffer triangles,
      Appearance appearance,
      float[] matrix,
      int scope);

  static native void setDepthRange(float near, float far);

  static native float depthNear();

  static native float depthFar();

  static native void setCamera(Camera camera, float[] matrix);

  static native float[] cameraMatrix();

  static native int addLight(Light light, float[] matrix);

  static native void setLight(int index, Light light, float[] matrix);

  static native float[] lightMatrix(int index);

  static native void resetLights();

  static native void beginCapture();

  static native void saveCapture(String path) throws IOException;

  private static native void setThreads(int threads);

  private static native int maxLights();

  private static native int maxViewport();

  private static native int maxTexture();

  private static native int maxSpriteCrop();

  private static native int maxBones();

  private static native int textureUnits();
}
