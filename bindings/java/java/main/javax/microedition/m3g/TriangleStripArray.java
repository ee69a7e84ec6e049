package javax.microedition.m3g;

/**
 * Strips, in which each index after the second makes a triangle with the two before it. There is
 * at least one strip, and each has at least three indices.
 */
public class TriangleStripArray extends IndexBuffer {
  /**
   * Strips whose indices count up from the first.
   *
   * @throws IndexOutOfBoundsException if they start below 0 or reach 65,535
   */
  public TriangleStripArray(int firstIndex, int[] stripLengths) {
    create(firstIndex, stripLengths);
  }

  /**
   * Strips that take these indices in turn. Any that are left over are ignored.
   *
   * @throws IndexOutOfBoundsException if one that is taken is not from 0 to 65,535
   */
  public TriangleStripArray(int[] indices, int[] stripLengths) {
    create(indices, stripLengths);
  }

  private native void create(int firstIndex, int[] stripLengths);

  private native void create(int[] indices, int[] stripLengths);
}
