package javax.microedition.m3g;

/** A viewpoint. It looks along its negative Z axis. */
public class Camera extends Node {
  /** A projection given as a matrix. */
  public static final int GENERIC = 48;
  /** A projection in which distance changes no size. */
  public static final int PARALLEL = 49;
  /** A projection in which far things are smaller. */
  public static final int PERSPECTIVE = 50;

  /** A generic camera with the identity as its projection. */
  public Camera() {
    create();
  }

  /** Sets a parallel projection. The view's height and aspect ratio must be above 0. */
  public native void setParallel(float height, float aspectRatio, float near, float far);

  /** Sets a perspective. All four must be above 0, and the vertical angle of view below 180. */
  public native void setPerspective(float fovy, float aspectRatio, float near, float far);

  /** Sets any matrix as the projection. */
  public void setGeneric(Transform transform) {
    setProjectionMatrix(transform.rows());
  }

  /**
   * Gives the kind of projection.
   *
   * @param out receives its matrix, unless it is null
   * @throws ArithmeticException if the matrix is wanted, and near equals far
   */
  public int getProjection(Transform out) {
    if (out != null) {
      out.setRows(projectionMatrix());
    }
    return projectionType();
  }

  /**
   * Gives the kind of projection.
   *
   * @param out receives the four numbers that set it, unless it is null or the kind is generic
   */
  public int getProjection(float[] out) {
    if (out != null) {
      Checks.length(out.length, 4);
      Checks.copyOut(projectionParameters(), out);
    }
    return projectionType();
  }

  private native void create();

  private native void setProjectionMatrix(float[] rows);

  private native float[] projectionMatrix();

  private native float[] projectionParameters();

  private native int projectionType();
}
