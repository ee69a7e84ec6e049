package javax.microedition.m3g;

/** The top of a whole scene, with a camera and a background. It is never a child. */
public class World extends Group {
  /** An empty world. */
  public World() {
    super(null);
    create();
  }

  /** Sets the background. With null, the world is drawn over transparent black. */
  public native void setBackground(Background background);

  /** The background, or null. */
  public native Background getBackground();

  /** Sets the camera, which must be in this world by the time it is drawn. */
  public native void setActiveCamera(Camera camera);

  /** The camera, or null if none was ever set. */
  public native Camera getActiveCamera();

  private native void create();
}
