package javax.microedition.m3g;

/** A source of light. Directional and spot lights shine along their negative Z axis. */
public class Light extends Node {
  /** Lights everything alike. */
  public static final int AMBIENT = 128;
  /** Shines one way from infinitely far. */
  public static final int DIRECTIONAL = 129;
  /** Shines every way from a point. */
  public static final int OMNI = 130;
  /** Shines in a cone from a point. */
  public static final int SPOT = 131;

  /** A white directional light of intensity 1. */
  public Light() {
    create();
  }

  /** Sets the kind of light. */
  public native void setMode(int mode);

  /** The kind of light. */
  public native int getMode();

  /** Sets a factor for the colour. A negative one darkens. */
  public native void setIntensity(float intensity);

  /** The factor for the colour. */
  public native float getIntensity();

  /** Sets the colour. Its alpha is ignored. */
  public native void setColor(int rgb);

  /** The colour, with an alpha of 0. */
  public native int getColor();

  /** Sets the angle between a spot light's axis and the side of its cone, from 0 to 90. */
  public native void setSpotAngle(float angle);

  /** The angle between the axis and the side of the cone, at first 45. */
  public native float getSpotAngle();

  /** Sets how quickly a spot light fades away from its axis, from 0 to 128. */
  public native void setSpotExponent(float exponent);

  /** How quickly a spot light fades away from its axis, at first 0. */
  public native float getSpotExponent();

  /**
   * Sets the terms of the polynomial in distance that divides an omni or spot light. None may be
   * negative, nor all zero.
   */
  public native void setAttenuation(float constant, float linear, float quadratic);

  /** The constant term of the attenuation, at first 1. */
  public native float getConstantAttenuation();

  /** The linear term of the attenuation, at first 0. */
  public native float getLinearAttenuation();

  /** The quadratic term of the attenuation, at first 0. */
  public native float getQuadraticAttenuation();

  private native void create();
}
