package javax.microedition.m3g;

/**
 * A rigid surface: one buffer of vertices, and submeshes that each have triangles and an
 * appearance. A submesh whose appearance is null is neither drawn nor picked.
 *
 * <p>A mesh is <em>inconsistent</em> if it has no positions, or an index past its vertices. That is
 * an error only when it is drawn or picked.
 */
public class Mesh extends Node {
  /** A mesh of one submesh. */
  public Mesh(VertexBuffer vertices, IndexBuffer submesh, Appearance appearance) {
    this(vertices, new IndexBuffer[] {submesh}, new Appearance[] {appearance});
  }

  /**
   * A mesh of one or more submeshes.
   *
   * @param appearances at least one for each submesh, or null for none at all
   */
  public Mesh(VertexBuffer vertices, IndexBuffer[] submeshes, Appearance[] appearances) {
    create(vertices, submeshes, orNone(appearances, submeshes));
  }

  /** For a subclass, which creates an object of its own class. */
  Mesh() {}

  /** Sets the appearance of a submesh, or with null hides it. */
  public native void setAppearance(int index, Appearance appearance);

  /** The appearance of a submesh, or null. */
  public native Appearance getAppearance(int index);

  /** The triangles of a submesh. */
  public native IndexBuffer getIndexBuffer(int index);

  /** The vertices, which morphing and skinning do not change. */
  public native VertexBuffer getVertexBuffer();

  /** The number of submeshes. */
  public native int getSubmeshCount();

  static Appearance[] orNone(Appearance[] appearances, IndexBuffer[] submeshes) {
    return appearances != null ? appearances : new Appearance[submeshes.length];
  }

  private native void create(
      VertexBuffer vertices, IndexBuffer[] submeshes, Appearance[] appearances);
}
