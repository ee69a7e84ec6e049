package javax.microedition.m3g;

/** How a surface answers to light. */
public class Material extends Object3D {
  /** The colour under ambient light, at first {@code 0x333333}. */
  public static final int AMBIENT = 1024;
  /** The colour under other light, and the only one with alpha; at first {@code 0xFFCCCCCC}. */
  public static final int DIFFUSE = 2048;
  /** The colour under no light, at first black. */
  public static final int EMISSIVE = 4096;
  /** The colour of highlights, at first black. */
  public static final int SPECULAR = 8192;

  /** A matte, light grey one. */
  public Material() {
    create();
  }

  /** Sets one colour, or several whose constants are joined by {@code |}. */
  public void setColor(int targets, int argb) {
    if (targets == 0 || (targets & ~(AMBIENT | DIFFUSE | EMISSIVE | SPECULAR)) != 0) {
      throw new IllegalArgumentException(targets + " is no set of a material's colours");
    }
    if ((targets & AMBIENT) != 0) {
      setAmbient(argb);
    }
    if ((targets & DIFFUSE) != 0) {
      setDiffuse(argb);
    }
    if ((targets & EMISSIVE) != 0) {
      setEmissive(argb);
    }
    if ((targets & SPECULAR) != 0) {
      setSpecular(argb);
    }
  }

  /** One of the colours. All but the diffuse one have an alpha of 0. */
  public int getColor(int target) {
    switch (target) {
      case AMBIENT:
        return ambient();
      case DIFFUSE:
        return diffuse();
      case EMISSIVE:
        return emissive();
      case SPECULAR:
        return specular();
      default:
        throw new IllegalArgumentException(target + " is not one of a material's colours");
    }
  }

  /** Sets how tight highlights are, from 0 to 128. */
  public native void setShininess(float shininess);

  /** How tight highlights are, at first 0. */
  public native float getShininess();

  /** Sets whether a vertex's colour stands in for the ambient and diffuse ones. */
  public native void setVertexColorTrackingEnable(boolean enable);

  /** Whether a vertex's colour stands in for the ambient and diffuse ones; at first not. */
  public native boolean isVertexColorTrackingEnabled();

  private native void create();

  private native int ambient();

  private native int diffuse();

  private native int emissive();

  private native int specular();

  private native void setAmbient(int rgb);

  private native void setDiffuse(int argb);

  private native void setEmissive(int rgb);

  private native void setSpecular(int rgb);
}
