package javax.microedition.m3g;

/**
 * A mesh whose vertices follow the bones of a skeleton, which is its only child.
 *
 * <p>It is also inconsistent if a bone has vertices that the buffer lacks.
 */
public class SkinnedMesh extends Mesh {
  /**
   * One of one submesh.
   *
   * @throws IllegalArgumentException if the skeleton is a world or has a parent
   */
  public SkinnedMesh(
      VertexBuffer vertices, IndexBuffer submesh, Appearance appearance, Group skeleton) {
    this(vertices, new IndexBuffer[] {submesh}, new Appearance[] {appearance}, skeleton);
  }

  /**
   * One of one or more submeshes.
   *
   * @param appearances at least one for each submesh, or null for none at all
   * @throws IllegalArgumentException if the skeleton is a world or has a parent
   */
  public SkinnedMesh(
      VertexBuffer vertices, IndexBuffer[] submeshes, Appearance[] appearances, Group skeleton) {
    create(vertices, submeshes, orNone(appearances, submeshes), skeleton);
  }

  /** The top of the bones. */
  public native Group getSkeleton();

  /**
   * Ties a run of vertices to a node of the skeleton for good. The node's present pose is its rest
   * pose. The weight and the count must be above 0.
   *
   * @throws IllegalArgumentException if the node is not in the skeleton
   * @throws IndexOutOfBoundsException if the run starts below 0 or ends past 65,535
   * @throws ArithmeticException if the pose has no inverse
   */
  public native void addTransform(Node bone, int weight, int firstVertex, int numVertices);

  /**
   * Gives the transform from this mesh's space to a bone's at rest.
   *
   * @throws IllegalArgumentException if the node is not in the skeleton
   */
  public void getBoneTransform(Node bone, Transform out) {
    Checks.notNull(out, "transform");
    out.setRows(boneMatrix(bone));
  }

  /**
   * Counts the vertices that a bone moves. If neither array is null, they receive each vertex and
   * the bone's share of it.
   *
   * @throws IllegalArgumentException if the node is not in the skeleton
   */
  public int getBoneVertices(Node bone, int[] indices, float[] weights) {
    int[] moved = boneIndices(bone);
    if (indices != null && weights != null) {
      Checks.length(weights.length, moved.length);
      Checks.copyOut(moved, indices);
      Checks.copyOut(boneWeights(bone), weights);
    }
    return moved.length;
  }

  private native void create(
      VertexBuffer vertices, IndexBuffer[] submeshes, Appearance[] appearances, Group skeleton);

  private native float[] boneMatrix(Node bone);

  private native int[] boneIndices(Node bone);

  private native float[] boneWeights(Node bone);
}
