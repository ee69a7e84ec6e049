package javax.microedition.lcdui;

/** A stand-in, with the part of MIDP that the engine uses. */
public class Graphics {
  public int[] origin = {0, 0};
  public int[] clip = {0, 0, 16, 16};

  public int getTranslateX() {
    return origin[0];
  }

  public int getTranslateY() {
    return origin[1];
  }

  public int getClipX() {
    return clip[0];
  }

  public int getClipY() {
    return clip[1];
  }

  public int getClipWidth() {
    return clip[2];
  }

  public int getClipHeight() {
    return clip[3];
  }
}
