package javax.microedition.m3g;

import static javax.microedition.m3g.Support.WHITE;
import static javax.microedition.m3g.Support.badArgument;
import static javax.microedition.m3g.Support.badIndex;
import static javax.microedition.m3g.Support.badNull;
import static javax.microedition.m3g.Support.badState;
import static javax.microedition.m3g.Support.byteArray;
import static javax.microedition.m3g.Support.fills;
import static javax.microedition.m3g.Support.optional;
import static org.junit.Assert.assertArrayEquals;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertNull;
import static org.junit.Assert.assertSame;

import java.util.Arrays;
import org.junit.Test;

public class GeometryTest {
  @Test
  public void stripsAlternateTheirWinding() {
    IndexBuffer counted = new TriangleStripArray(5, new int[] {4, 3});
    assertEquals(9, counted.getIndexCount());
    int[] out = new int[9];
    counted.getIndices(out);
    assertArrayEquals(new int[] {5, 6, 7, 7, 6, 8, 9, 10, 11}, out);
    badArgument(() -> counted.getIndices(new int[8]));
    new TriangleStripArray(new int[] {65535, 0, 1, -1}, new int[] {3}).getIndices(out);
    assertArrayEquals(new int[] {65535, 0, 1}, Arrays.copyOf(out, 3));
  }

  @Test
  public void refusesBadStrips() {
    badArgument(() -> new TriangleStripArray(0, new int[0]));
    badArgument(() -> new TriangleStripArray(0, new int[] {2}));
    badArgument(() -> new TriangleStripArray(0, new int[] {-3}));
    badArgument(() -> new TriangleStripArray(new int[3], new int[] {4}));
    badIndex(() -> new TriangleStripArray(-1, new int[] {3}));
    badIndex(() -> new TriangleStripArray(65533, new int[] {3}));
    badIndex(() -> new TriangleStripArray(new int[] {0, 1, 65536}, new int[] {3}));
    badNull(() -> new TriangleStripArray(null, new int[] {3}));
  }

  @Test
  public void anArrayHasAFixedShape() {
    VertexArray array = new VertexArray(3, 2, 2);
    assertEquals(3, array.getVertexCount());
    assertEquals(2, array.getComponentCount());
    assertEquals(2, array.getComponentType());
    badArgument(() -> new VertexArray(65536, 3, 1));
    badArgument(() -> new VertexArray(0, 3, 1));
    badArgument(() -> new VertexArray(1, 5, 1));
    badArgument(() -> new VertexArray(1, 3, 4));
  }

  @Test
  public void anArrayIsSetAndReadInRuns() {
    VertexArray array = new VertexArray(3, 2, 2);
    array.set(1, 1, new short[] {-300, 400, 9});
    short[] shorts = {1, 1, 1, 1, 1};
    array.get(1, 2, shorts);
    assertArrayEquals(new short[] {-300, 400, 0, 0, 1}, shorts);
    byte[] bytes = new byte[2];
    byteArray(2, 1, 2, -3, 4).get(1, 1, bytes);
    assertArrayEquals(new byte[] {-3, 4}, bytes);

    badState(() -> array.set(0, 1, bytes));
    badState(() -> array.get(0, 1, bytes));
    badArgument(() -> array.set(0, -1, shorts));
    badArgument(() -> array.set(0, 3, shorts));
    badArgument(() -> array.get(0, 3, shorts));
    badIndex(() -> array.set(2, 2, shorts));
    badIndex(() -> array.get(-1, 1, shorts));
    badIndex(() -> array.get(Integer.MAX_VALUE, 1, shorts));
    badNull(() -> array.set(-1, -1, (short[]) null));
  }

  @Test
  public void aBuffersArraysAgree() {
    VertexBuffer buffer = new VertexBuffer();
    assertEquals(0, buffer.getVertexCount());
    assertEquals(WHITE, buffer.getDefaultColor());
    optional(buffer::getNormals, buffer::setNormals, new VertexArray(9, 3, 2));
    optional(buffer::getColors, buffer::setColors, new VertexArray(5, 4, 1));
    buffer.setNormals(new VertexArray(2, 3, 1));
    assertEquals(2, buffer.getVertexCount());
    badArgument(() -> buffer.setColors(new VertexArray(3, 3, 1)));
    badArgument(() -> buffer.setColors(new VertexArray(2, 3, 2)));
    badArgument(() -> buffer.setNormals(new VertexArray(2, 2, 1)));
  }

  @Test
  public void positionsAndCoordinatesHaveAScaleAndABias() {
    VertexBuffer buffer = new VertexBuffer();
    VertexArray positions = new VertexArray(2, 3, 2);
    VertexArray coordinates = new VertexArray(2, 2, 1);
    buffer.setPositions(positions, 2, new float[] {3, 4, 5});
    buffer.setTexCoords(1, coordinates, 6, new float[] {7, 8});
    badArgument(() -> buffer.setPositions(positions, 1, new float[2]));
    badArgument(() -> buffer.setPositions(coordinates, 1, null));
    badArgument(() -> buffer.setTexCoords(0, positions, 1, new float[2]));
    badIndex(() -> buffer.setTexCoords(Renderer.TEXTURE_UNITS, null, 1, null));
    badIndex(() -> buffer.getTexCoords(Renderer.TEXTURE_UNITS, null));
    fills(out -> assertSame(positions, buffer.getPositions(out)), 2, 3, 4, 5);
    fills(out -> assertSame(coordinates, buffer.getTexCoords(1, out)), 6, 7, 8);
    buffer.setPositions(null, 1, new float[0]);
    assertNull(buffer.getPositions(null));
    assertNull(buffer.getTexCoords(0, new float[4]));
  }
}
