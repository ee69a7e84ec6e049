package javax.microedition.m3g;

/** A member of a scene's tree. Its transform leads to its parent's space. */
public abstract class Node extends Transformable {
  /** No alignment. */
  public static final int NONE = 144;
  /** An alignment that points at the reference's origin. */
  public static final int ORIGIN = 145;
  /** An alignment along the reference's X axis. */
  public static final int X_AXIS = 146;
  /** An alignment along the reference's Y axis; also this node's Y axis. */
  public static final int Y_AXIS = 147;
  /** An alignment along the reference's Z axis; also this node's Z axis. */
  public static final int Z_AXIS = 148;

  // The engine forgets a reference that comes with NONE, but a game may ask for it back.
  private Node unusedReferenceOfZ;
  private Node unusedReferenceOfY;

  Node() {}

  /** Switches this node and its descendants on or off. That holds for lights too. */
  public native void setRenderingEnable(boolean enable);

  /** This node's own switch for drawing, at first on. */
  public native boolean isRenderingEnabled();

  /** Sets whether this node and its descendants can be picked. */
  public native void setPickingEnable(boolean enable);

  /** This node's own switch for picking, at first on. */
  public native boolean isPickingEnabled();

  /**
   * Sets the scope, which children do not inherit. A mesh is seen, lit and picked only by cameras,
   * lights and rays that share a bit with it.
   */
  public native void setScope(int scope);

  /** The scope, at first -1. */
  public native int getScope();

  /** Sets a factor from 0 to 1 for the alpha of this node and its descendants. */
  public native void setAlphaFactor(float factor);

  /** This node's own alpha factor, at first 1. */
  public native float getAlphaFactor();

  /** The group that has this node, the mesh whose skeleton it is, or null. */
  public Node getParent() {
    return parent();
  }

  /**
   * Gives the transform from this node's space to another's.
   *
   * @return false, leaving {@code out} as it is, if the two are in different trees
   * @throws ArithmeticException if a transform on the way has no inverse
   */
  public boolean getTransformTo(Node target, Transform out) {
    Checks.notNull(out, "transform");
    float[] rows = matrixTo(target);
    if (rows != null) {
      out.setRows(rows);
    }
    return rows != null;
  }

  /**
   * Turns each aligned node among this one and its descendants.
   *
   * @param reference stands in for null references; if it is null too, this node does
   * @throws IllegalArgumentException if the reference is in another tree
   * @throws IllegalStateException if a node is aligned to itself, a descendant or another tree
   * @throws ArithmeticException if a transform on the way has no inverse
   */
  public final native void align(Node reference);

  /**
   * Sets where {@link #align} points this node's Z axis, and then its Y axis as nearly as it can.
   * A null reference is supplied by {@code align}.
   *
   * @throws IllegalArgumentException if a reference is this node, or both axes have the same aim
   */
  public void setAlignment(Node zReference, int zTarget, Node yReference, int yTarget) {
    if (zReference == this || yReference == this) {
      throw new IllegalArgumentException("a node cannot be aligned to itself");
    }
    linkAlignment(zReference, zTarget, yReference, yTarget);
    unusedReferenceOfZ = zTarget == NONE ? zReference : null;
    unusedReferenceOfY = yTarget == NONE ? yReference : null;
  }

  /** The target of {@link #Z_AXIS} or {@link #Y_AXIS}, at first {@link #NONE}. */
  public int getAlignmentTarget(int axis) {
    return isZ(axis) ? targetOfZ() : targetOfY();
  }

  /** The reference of {@link #Z_AXIS} or {@link #Y_AXIS}, or null. */
  public Node getAlignmentReference(int axis) {
    Node unused = isZ(axis) ? unusedReferenceOfZ : unusedReferenceOfY;
    if (unused != null) {
      return unused;
    }
    return isZ(axis) ? referenceOfZ() : referenceOfY();
  }

  private static boolean isZ(int axis) {
    if (axis != Z_AXIS && axis != Y_AXIS) {
      throw new IllegalArgumentException(axis + " is neither Z_AXIS nor Y_AXIS");
    }
    return axis == Z_AXIS;
  }

  final native Node parent();

  final native void attachTo(Group parent);

  final native void detach();

  private native float[] matrixTo(Node target);

  private native void linkAlignment(Node zReference, int zTarget, Node yReference, int yTarget);

  private native int targetOfZ();

  private native int targetOfY();

  private native Node referenceOfZ();

  private native Node referenceOfY();
}
