package javax.microedition.m3g;

/**
 * A mesh that moves from its base toward each of several targets, by that target's weight.
 *
 * <p>It is also inconsistent if the targets differ in their arrays, or have one that the base lacks.
 */
public class MorphingMesh extends Mesh {
  /** One of one submesh and one or more targets, whose weights are 0. */
  public MorphingMesh(
      VertexBuffer base, VertexBuffer[] targets, IndexBuffer submesh, Appearance appearance) {
    this(base, targets, new IndexBuffer[] {submesh}, new Appearance[] {appearance});
  }

  /**
   * One of one or more submeshes and targets, whose weights are 0.
   *
   * @param appearances at least one for each submesh, or null for none at all
   */
  public MorphingMesh(
      VertexBuffer base,
      VertexBuffer[] targets,
      IndexBuffer[] submeshes,
      Appearance[] appearances) {
    create(base, targets, submeshes, orNone(appearances, submeshes));
  }

  /** One of the targets. */
  public native VertexBuffer getMorphTarget(int index);

  /** The number of targets. */
  public native int getMorphTargetCount();

  /** Sets a weight for each target. They may have any values and any sum. */
  public native void setWeights(float[] weights);

  /** Gives the weight of each target. */
  public void getWeights(float[] out) {
    Checks.copyOut(weights(), out);
  }

  private native void create(
      VertexBuffer base, VertexBuffer[] targets, IndexBuffer[] submeshes, Appearance[] appearances);

  private native float[] weights();
}
