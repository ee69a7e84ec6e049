package javax.microedition.m3g;

/** Triangles, as indices of vertices. They never change. */
public abstract class IndexBuffer extends Object3D {
  IndexBuffer() {}

  /** Three times the number of triangles. */
  public native int getIndexCount();

  /** Gives three indices for each triangle. */
  public void getIndices(int[] out) {
    Checks.copyOut(indices(), out);
  }

  private native int[] indices();
}
