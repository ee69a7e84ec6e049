package javax.microedition.m3g;

/** What {@link Group#pick} hit, and where. */
public class RayIntersection {
  private Node node;
  private float distance;
  private int submesh;
  private float[] ray;
  private float[] normal;

  /** S and T for each texture unit. */
  private float[] texCoords;

  /** One with no node, whose ray and normal point along the Z axis. */
  public RayIntersection() {
    ray = new float[] {0, 0, 0, 0, 0, 1};
    normal = new float[] {0, 0, 1};
    texCoords = new float[2 * Renderer.TEXTURE_UNITS];
  }

  /** The engine calls this. */
  private RayIntersection(
      Node node, float distance, int submesh, float[] ray, float[] normal, float[] texCoords) {
    this.node = node;
    this.distance = distance;
    this.submesh = submesh;
    this.ray = ray;
    this.normal = normal;
    this.texCoords = texCoords;
  }

  /** The mesh or the sprite. */
  public Node getIntersected() {
    return node;
  }

  /** Gives the ray's origin and then its direction, in the space of the group that was picked. */
  public void getRay(float[] out) {
    Checks.copyOut(ray, out);
  }

  /** How far along the ray the hit lies, in lengths of its direction. */
  public float getDistance() {
    return distance;
  }

  /** The submesh that was hit, or 0 for a sprite. */
  public int getSubmeshIndex() {
    return submesh;
  }

  /** The first texture coordinate at the hit. */
  public float getTextureS(int unit) {
    return texCoords[firstOf(unit)];
  }

  /** The second texture coordinate at the hit. */
  public float getTextureT(int unit) {
    return texCoords[firstOf(unit) + 1];
  }

  /** X of the unit normal at the hit, in the node's own space. */
  public float getNormalX() {
    return normal[0];
  }

  /** Y of the unit normal at the hit, in the node's own space. */
  public float getNormalY() {
    return normal[1];
  }

  /** Z of the unit normal at the hit, in the node's own space. */
  public float getNormalZ() {
    return normal[2];
  }

  final void copyFrom(RayIntersection hit) {
    node = hit.node;
    distance = hit.distance;
    submesh = hit.submesh;
    ray = hit.ray;
    normal = hit.normal;
    texCoords = hit.texCoords;
  }

  private static int firstOf(int unit) {
    return 2 * Checks.index("texture unit", unit, Renderer.TEXTURE_UNITS);
  }
}
