package javax.microedition.m3g;

import static javax.microedition.m3g.Support.BLUE;
import static javax.microedition.m3g.Support.NAN;
import static javax.microedition.m3g.Support.RED;
import static javax.microedition.m3g.Support.byteArray;
import static javax.microedition.m3g.Support.drawSquare;
import static javax.microedition.m3g.Support.middle;
import static javax.microedition.m3g.Support.screen;
import static javax.microedition.m3g.Support.square;
import static javax.microedition.m3g.Support.squareMesh;
import static javax.microedition.m3g.Support.strip;
import static javax.microedition.m3g.Support.worldOf;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertThrows;
import static org.junit.Assert.assertTrue;

import java.lang.reflect.Array;
import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.junit.After;
import org.junit.Test;

public class SafetyTest {
  private static final int[] INTS = {
    0, 1, 2, 3, 4, -1, 16, 99, 100, 144, 145, 176, 258, 275, 65535, Integer.MAX_VALUE,
    Integer.MIN_VALUE
  };
  private static final float[] FLOATS = {0, 1, -1, 0.5f, 45, 1e30f, 1e-40f, NAN, 1 / 0f, -1 / 0f};

  private final List<Object> pool = new CopyOnWriteArrayList<>();
  private final List<Throwable> surprises = new CopyOnWriteArrayList<>();

  @After
  public void release() {
    Graphics3D.getInstance().releaseTarget();
  }

  @Test
  public void aPanicIsAnExceptionAndTheEngineGoesOn() {
    RuntimeException thrown = assertThrows(RuntimeException.class, () -> Engine.panic("on purpose"));
    assertTrue(thrown.getMessage().endsWith("on purpose"));
    assertEquals(RED, middle(g3d -> drawSquare(g3d, RED, 0)));
  }

  @Test
  public void drawsOnAThreadWithASmallStack() throws Exception {
    World world = (World) Loader.load("assets/demo.m3g")[0];
    int[] pixel = new int[1];
    Thread thread = new Thread(null, () -> pixel[0] = middle(g3d -> g3d.render(world)), "", 1 << 18);
    thread.start();
    thread.join();
    assertEquals(middle(g3d -> g3d.render(world)), pixel[0]);
  }

  /** Only the exceptions of the specification may come of it. */
  @Test(timeout = 120_000)
  public void anyCallsWithAnyArgumentsFromTwoThreads() throws InterruptedException {
    Image2D image = new Image2D(Image2D.RGB, 4, 4);
    Mesh mesh = squareMesh(RED);
    KeyframeSequence keys = new KeyframeSequence(2, 3, KeyframeSequence.SPLINE);
    VertexBuffer[] targets = {square(BLUE)};
    Collections.addAll(pool, image, mesh, keys, worldOf(mesh), mesh.getAppearance(0), screen());
    Collections.addAll(pool, new AnimationTrack(keys, AnimationTrack.SCALE), new Texture2D(image));
    Collections.addAll(pool, new MorphingMesh(square(RED), targets, strip(), new Appearance()));
    Collections.addAll(pool, new SkinnedMesh(square(RED), strip(), new Appearance(), new Group()));
    Collections.addAll(pool, new Sprite3D(true, image, new Appearance()), new Camera(), strip());
    Collections.addAll(pool, new AnimationController(), new Background(), new CompositingMode());
    Collections.addAll(pool, new Fog(), new Light(), new Material(), new PolygonMode());
    Collections.addAll(pool, new Transform(), new RayIntersection(), byteArray(3, 1, 2, 3));
    Collections.addAll(pool, Collections.nCopies(6, Graphics3D.getInstance()).toArray());

    Thread other = new Thread(() -> callAtRandom(new Random(1)));
    other.start();
    callAtRandom(new Random(2));
    other.join();
    assertEquals(Collections.emptyList(), surprises);
  }

  private void callAtRandom(Random random) {
    for (int round = 0; round < Integer.getInteger("rounds", 60_000); round++) {
      Object receiver = pool.get(random.nextInt(pool.size()));
      List<Executable> members = new ArrayList<>(Arrays.asList(receiver.getClass().getMethods()));
      members.addAll(Arrays.asList(receiver.getClass().getConstructors()));
      members.removeIf(it -> it.getDeclaringClass().getPackage() != Node.class.getPackage());
      members.sort((a, b) -> a.getName().compareTo(b.getName()));
      if (!members.isEmpty()) {
        call(receiver, members.get(random.nextInt(members.size())), random);
      }
    }
  }

  private void call(Object receiver, Executable member, Random random) {
    Object[] arguments = Stream.of(member.getParameterTypes()).map(it -> any(it, random)).toArray();
    try {
      Object result =
          member instanceof Method
              ? ((Method) member).invoke(receiver, arguments)
              : ((Constructor<?>) member).newInstance(arguments);
      if (result instanceof Object3D && !pool.contains(result) && pool.size() < 150) {
        pool.add(result);
      }
    } catch (InvocationTargetException thrown) {
      Throwable cause = thrown.getCause();
      String kind = cause.getClass().getSimpleName();
      boolean isStale = String.valueOf(cause.getMessage()).matches(".*(collected|this scene).*");
      if (isStale || !kind.matches("(Illegal|Null|Index|Arithmetic|OutOfMemory|ArrayStore).*")) {
        surprises.add(new AssertionError(member + ": " + cause));
      }
    } catch (ReflectiveOperationException refused) {
      surprises.add(refused);
    }
  }

  private Object any(Class<?> type, Random random) {
    if (type == int.class) {
      return INTS[random.nextInt(INTS.length)];
    } else if (type == float.class) {
      return FLOATS[random.nextInt(random.nextBoolean() ? 5 : FLOATS.length)];
    } else if (type == boolean.class) {
      return random.nextBoolean();
    } else if (type == byte.class) {
      return (byte) random.nextInt();
    } else if (type == short.class) {
      return (short) random.nextInt();
    } else if (random.nextInt(12) == 0) {
      return null;
    } else if (type.isArray()) {
      Object array = Array.newInstance(type.getComponentType(), random.nextInt(5) * 4);
      for (int i = 0; i < Array.getLength(array); i++) {
        Array.set(array, i, any(type.getComponentType(), random));
      }
      return array;
    }
    Object[] fitting = pool.stream().filter(type::isInstance).toArray();
    return fitting.length > 0 ? fitting[random.nextInt(fitting.length)] : null;
  }
}
