package javax.microedition.m3g;

import static org.junit.Assert.assertArrayEquals;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertNull;
import static org.junit.Assert.assertSame;
import static org.junit.Assert.assertThrows;

import java.awt.image.BufferedImage;
import java.util.Arrays;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import java.util.function.IntSupplier;
import java.util.function.Supplier;
import org.junit.function.ThrowingRunnable;

/** Small scenes and short assertions. Expected values come from the M3G specification. */
final class Support {
  static final int RED = 0xffff0000;
  static final int GREEN = 0xff00ff00;
  static final int BLUE = 0xff0000ff;
  static final int BLACK = 0xff000000;
  static final int WHITE = 0xffffffff;
  static final float NAN = Float.NaN;

  private Support() {}

  static void badArgument(ThrowingRunnable call) {
    assertEquals(IllegalArgumentException.class, assertThrows(Throwable.class, call).getClass());
  }

  static void badState(ThrowingRunnable call) {
    assertThrows(IllegalStateException.class, call);
  }

  static void badIndex(ThrowingRunnable call) {
    assertThrows(IndexOutOfBoundsException.class, call);
  }

  static void badNull(ThrowingRunnable call) {
    assertThrows(NullPointerException.class, call);
  }

  static void noInverse(ThrowingRunnable call) {
    assertThrows(ArithmeticException.class, call);
  }

  static void near(float expected, float actual) {
    assertEquals(expected, actual, 1e-4f);
  }

  /** Checks what a getter puts in an array, and that it refuses a shorter one and null. */
  static void gives(Consumer<float[]> getter, float... expected) {
    fills(getter, expected);
    badNull(() -> getter.accept(null));
  }

  /** The same, for a getter that takes null. */
  static void fills(Consumer<float[]> getter, float... expected) {
    float[] out = new float[expected.length + 1];
    out[expected.length] = 77;
    getter.accept(out);
    assertArrayEquals(expected, Arrays.copyOf(out, expected.length), 1e-4f);
    near(77, out[expected.length]);
    badArgument(() -> getter.accept(new float[expected.length - 1]));
  }

  /** Checks a setting whose values are constants. The first is its default. */
  static void choice(IntSupplier getter, IntConsumer setter, int... values) {
    assertEquals(values[0], getter.getAsInt());
    for (int value : values) {
      setter.accept(value);
      assertEquals(value, getter.getAsInt());
    }
    for (int other = -1; other < 300; other++) {
      int wrong = other;
      if (Arrays.stream(values).noneMatch(value -> value == wrong)) {
        badArgument(() -> setter.accept(wrong));
      }
    }
    assertEquals(values[values.length - 1], getter.getAsInt());
  }

  static void toggle(BooleanSupplier getter, Consumer<Boolean> setter, boolean atFirst) {
    assertEquals(atFirst, getter.getAsBoolean());
    setter.accept(!atFirst);
    assertEquals(!atFirst, getter.getAsBoolean());
  }

  /** Checks a number that must lie between two bounds, and that ignores NaN. */
  static void bounded(
      Supplier<Float> getter, Consumer<Float> setter, float atFirst, float least, float most) {
    near(atFirst, getter.get());
    setter.accept(least);
    near(least, getter.get());
    setter.accept(most);
    badArgument(() -> setter.accept(least - 0.01f));
    if (most < Float.MAX_VALUE) {
      badArgument(() -> setter.accept(most + 0.01f));
    }
    setter.accept(NAN);
    near(most, getter.get());
  }

  /** Checks a reference that starts as null and may be null again. */
  static <T> void optional(Supplier<T> getter, Consumer<T> setter, T value) {
    assertNull(getter.get());
    setter.accept(value);
    assertSame(value, getter.get());
    setter.accept(null);
    assertNull(getter.get());
  }

  static Transform matrix(float... rows) {
    Transform transform = new Transform();
    transform.set(rows);
    return transform;
  }

  static Transform shift(float x, float y, float z) {
    return matrix(1, 0, 0, x, 0, 1, 0, y, 0, 0, 1, z, 0, 0, 0, 1);
  }

  static Transform scaling(float x, float y, float z) {
    return matrix(x, 0, 0, 0, 0, y, 0, 0, 0, 0, z, 0, 0, 0, 0, 1);
  }

  static void givesMatrix(Consumer<Transform> getter, Transform expected) {
    Transform out = scaling(9, 9, 9);
    getter.accept(out);
    sameMatrix(expected, out);
  }

  static void sameMatrix(Transform expected, Transform actual) {
    assertArrayEquals(expected.rows(), actual.rows(), 1e-4f);
  }

  static VertexArray byteArray(int components, int... values) {
    byte[] bytes = new byte[values.length];
    for (int i = 0; i < values.length; i++) {
      bytes[i] = (byte) values[i];
    }
    VertexArray array = new VertexArray(values.length / components, components, 1);
    array.set(0, values.length / components, bytes);
    return array;
  }

  /** From -1 to 1 in X and Y, which fills the view of a new camera. */
  static VertexBuffer square(int argb) {
    VertexBuffer vertices = new VertexBuffer();
    vertices.setPositions(byteArray(3, -1, -1, 0, 1, -1, 0, -1, 1, 0, 1, 1, 0), 1, null);
    vertices.setDefaultColor(argb);
    return vertices;
  }

  static IndexBuffer strip() {
    return new TriangleStripArray(0, new int[] {4});
  }

  static Mesh squareMesh(int argb) {
    return new Mesh(square(argb), strip(), new Appearance());
  }

  static Background backdrop(int argb) {
    Background background = new Background();
    background.setColor(argb);
    return background;
  }

  /** A world with a new camera as its first child. */
  static World worldOf(Node... nodes) {
    World world = new World();
    world.setActiveCamera(new Camera());
    world.addChild(world.getActiveCamera());
    for (Node node : nodes) {
      world.addChild(node);
    }
    return world;
  }

  static BufferedImage screen() {
    return new BufferedImage(16, 16, BufferedImage.TYPE_INT_RGB);
  }

  /** Draws on a target with a new camera and no lights. */
  static <T> T drawOn(T target, Consumer<Graphics3D> calls) {
    Graphics3D g3d = Graphics3D.getInstance();
    g3d.setCamera(new Camera(), null);
    g3d.resetLights();
    g3d.setDepthRange(0, 1);
    g3d.bindTarget(target);
    try {
      calls.accept(g3d);
    } finally {
      g3d.releaseTarget();
    }
    return target;
  }

  /** The middle pixel after a clear and these calls. */
  static int middle(Consumer<Graphics3D> calls) {
    Consumer<Graphics3D> clear = g3d -> g3d.clear(null);
    return drawOn(screen(), clear.andThen(calls)).getRGB(8, 8);
  }

  /** A new camera looks along +Z, so a greater depth is further. */
  static void drawSquare(Graphics3D g3d, int argb, float depth) {
    g3d.render(square(argb), strip(), new Appearance(), shift(0, 0, depth));
  }

  /** The only way to see an image's pixels is to draw it. */
  static int shown(Image2D image) {
    Appearance look = new Appearance();
    look.setTexture(0, new Texture2D(image));
    look.getTexture(0).setBlending(Texture2D.FUNC_REPLACE);
    VertexBuffer vertices = square(WHITE);
    vertices.setTexCoords(0, byteArray(2, 0, 1, 1, 1, 0, 0, 1, 0), 1, null);
    BufferedImage target = new BufferedImage(16, 16, BufferedImage.TYPE_INT_ARGB);
    drawOn(target, g3d -> g3d.clear(null));
    return drawOn(target, g3d -> g3d.render(vertices, strip(), look, null)).getRGB(1, 1);
  }

  static void withProperty(String name, String value, ThrowingRunnable body) throws Throwable {
    System.setProperty(name, value);
    try {
      body.run();
    } finally {
      System.clearProperty(name);
    }
  }

  /** Has the engine drop what Java cannot reach, by making it feel short of memory. */
  static void collect() {
    for (int i = 0; i < 40; i++) {
      new Image2D(Image2D.RGBA, 1024, 1024);
    }
  }
}
