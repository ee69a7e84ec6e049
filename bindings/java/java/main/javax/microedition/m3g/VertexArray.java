package javax.microedition.m3g;

/**
 * One attribute of many vertices, as bytes or shorts. Using the other of the two throws
 * {@link IllegalStateException}.
 */
public class VertexArray extends Object3D {
  /** One of zeros: 1 to 65,535 vertices, of 2 to 4 components, of 1 or 2 bytes. */
  public VertexArray(int numVertices, int numComponents, int componentSize) {
    create(numVertices, numComponents, componentSize);
  }

  /** Replaces a run of vertices with values from the start of an array. */
  public native void set(int firstVertex, int numVertices, short[] values);

  /** Replaces a run of vertices with values from the start of an array. */
  public native void set(int firstVertex, int numVertices, byte[] values);

  /** The number of vertices. */
  public native int getVertexCount();

  /** The number of components in a vertex. */
  public native int getComponentCount();

  /** The number of bytes in a component. */
  public native int getComponentType();

  /** Gives the values of a run of vertices. */
  public void get(int firstVertex, int numVertices, short[] out) {
    Checks.notNull(out, "array");
    Checks.copyOut(shorts(firstVertex, numVertices), out);
  }

  /** Gives the values of a run of vertices. */
  public void get(int firstVertex, int numVertices, byte[] out) {
    Checks.notNull(out, "array");
    Checks.copyOut(bytes(firstVertex, numVertices), out);
  }

  private native void create(int numVertices, int numComponents, int componentSize);

  private native short[] shorts(int firstVertex, int numVertices);

  private native byte[] bytes(int firstVertex, int numVertices);
}
