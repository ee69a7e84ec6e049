package javax.microedition.m3g;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** A node with children, which keep the order in which they were added. */
public class Group extends Node {
  /** The engine has them too. This keeps them alive, and finds one by its index at once. */
  private List<Node> children;

  /** An empty group. */
  public Group() {
    this(null);
    create();
  }

  /** For a subclass, which creates an object of its own class. */
  Group(Void uncreated) {
    children = new ArrayList<>();
  }

  /**
   * Adds a child, unless it is one already.
   *
   * @throws IllegalArgumentException if it is a world, this group or an ancestor, or another's child
   */
  public void addChild(Node child) {
    Checks.notNull(child, "child");
    synchronized (Engine.LOCK) {
      if (child.parent() != this) {
        child.attachTo(this);
        children.add(child);
      }
    }
  }

  /**
   * Removes a child. Null, and a node that is not one, are ignored.
   *
   * @throws IllegalArgumentException if that would part a bone from its mesh
   */
  public void removeChild(Node child) {
    synchronized (Engine.LOCK) {
      if (child != null && child.parent() == this) {
        child.detach();
        children.remove(indexOf(child));
      }
    }
  }

  /** The number of children. */
  public int getChildCount() {
    synchronized (Engine.LOCK) {
      return children.size();
    }
  }

  /** One of the children. */
  public Node getChild(int index) {
    synchronized (Engine.LOCK) {
      return children.get(index);
    }
  }

  /**
   * Finds the nearest mesh in this group along a ray, given in this group's space.
   *
   * @param out receives a hit, unless it is null
   * @return whether anything was hit
   * @throws IllegalArgumentException if the direction is zero
   * @throws IllegalStateException if a mesh on the way is inconsistent
   * @throws ArithmeticException if a transform on the way has no inverse
   */
  public boolean pick(
      int scope, float ox, float oy, float oz, float dx, float dy, float dz, RayIntersection out) {
    return report(castRay(scope, new float[] {ox, oy, oz, dx, dy, dz}), out);
  }

  /**
   * Finds the nearest mesh or scaled sprite in this group that a camera sees at a point of its
   * view, which runs from (0, 0) at the top left to (1, 1).
   *
   * @param out receives a hit, unless it is null
   * @return whether anything was hit
   * @throws IllegalStateException if the camera is in another tree, or a mesh is inconsistent
   * @throws ArithmeticException if the projection or a transform on the way has no inverse
   */
  public boolean pick(int scope, float x, float y, Camera camera, RayIntersection out) {
    return report(pickAt(scope, x, y, camera), out);
  }

  private static boolean report(RayIntersection hit, RayIntersection out) {
    if (hit != null && out != null) {
      out.copyFrom(hit);
    }
    return hit != null;
  }

  /** By identity, since a subclass may have its own {@code equals}. */
  private int indexOf(Node child) {
    int first = 0;
    int last = children.size() - 1;
    // From both ends, so that emptying a group either way is quick.
    while (children.get(first) != child && children.get(last) != child) {
      first++;
      last--;
    }
    return children.get(first) == child ? first : last;
  }

  /** The engine calls this on a group that it has loaded or copied. */
  private void initChildren(Node[] nodes) {
    children = new ArrayList<>(Arrays.asList(nodes));
  }

  private native void create();

  private native RayIntersection castRay(int scope, float[] ray);

  private native RayIntersection pickAt(int scope, float x, float y, Camera camera);
}
