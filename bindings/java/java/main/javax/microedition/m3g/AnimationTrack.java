package javax.microedition.m3g;

/** Has a sequence of keys drive one property, of each object that it is attached to. */
public class AnimationTrack extends Object3D {
  /** The alpha of a node, background, material or vertex buffer: one component. */
  public static final int ALPHA = 256;
  /** A material's ambient colour: three components. */
  public static final int AMBIENT_COLOR = 257;
  /** The colour of a light, fog, background, texture or vertex buffer: three components. */
  public static final int COLOR = 258;
  /** The crop of a background or sprite: its corner, or its corner and its size. */
  public static final int CROP = 259;
  /** A fog's density: one component. */
  public static final int DENSITY = 260;
  /** A material's diffuse colour: three components. */
  public static final int DIFFUSE_COLOR = 261;
  /** A material's emissive colour: three components. */
  public static final int EMISSIVE_COLOR = 262;
  /** The far distance of a camera or fog: one component. */
  public static final int FAR_DISTANCE = 263;
  /** A camera's angle or height of view: one component. */
  public static final int FIELD_OF_VIEW = 264;
  /** A light's intensity: one component. */
  public static final int INTENSITY = 265;
  /** A morphing mesh's weights: any number of components. */
  public static final int MORPH_WEIGHTS = 266;
  /** The near distance of a camera or fog: one component. */
  public static final int NEAR_DISTANCE = 267;
  /** The rotation of a node or texture: a quaternion. */
  public static final int ORIENTATION = 268;
  /** Whether a node can be picked: one component, which means yes from 0.5 up. */
  public static final int PICKABILITY = 269;
  /** The scale of a node or texture: one component or three. */
  public static final int SCALE = 270;
  /** A material's shininess: one component. */
  public static final int SHININESS = 271;
  /** A material's specular colour: three components. */
  public static final int SPECULAR_COLOR = 272;
  /** A light's spot angle: one component. */
  public static final int SPOT_ANGLE = 273;
  /** A light's spot exponent: one component. */
  public static final int SPOT_EXPONENT = 274;
  /** The translation of a node or texture: three components. */
  public static final int TRANSLATION = 275;
  /** Whether a node is drawn: one component, which means yes from 0.5 up. */
  public static final int VISIBILITY = 276;

  /**
   * One without a controller.
   *
   * @throws IllegalArgumentException if the keys have the wrong number of components
   */
  public AnimationTrack(KeyframeSequence sequence, int property) {
    create(sequence, property);
  }

  /** Sets the controller. With null the track does nothing. */
  public native void setController(AnimationController controller);

  /** The controller, or null. */
  public native AnimationController getController();

  /** The keys. */
  public native KeyframeSequence getKeyframeSequence();

  /** The property that the keys drive. */
  public native int getTargetProperty();

  private native void create(KeyframeSequence sequence, int property);
}
