package javax.microedition.m3g;

import static javax.microedition.m3g.Support.BLACK;
import static javax.microedition.m3g.Support.BLUE;
import static javax.microedition.m3g.Support.GREEN;
import static javax.microedition.m3g.Support.NAN;
import static javax.microedition.m3g.Support.RED;
import static javax.microedition.m3g.Support.backdrop;
import static javax.microedition.m3g.Support.badArgument;
import static javax.microedition.m3g.Support.drawSquare;
import static javax.microedition.m3g.Support.fills;
import static javax.microedition.m3g.Support.middle;
import static javax.microedition.m3g.Support.noInverse;
import static javax.microedition.m3g.Support.shift;
import static javax.microedition.m3g.Support.squareMesh;
import static javax.microedition.m3g.Support.worldOf;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertTrue;

import java.util.function.Consumer;
import org.junit.Test;

/** Games do compute NaN, and phones carried on. */
public class NanTest {
  private final Mesh mesh = squareMesh(RED);
  private final World world = worldOf(mesh);
  private final Camera camera = world.getActiveCamera();

  @Test
  public void aProjectionWithNanIsIgnored() {
    camera.setPerspective(60, 1, 1, 2);
    camera.setPerspective(NAN, 1, 1, 2);
    camera.setParallel(1, NAN, 1, 2);
    fills(camera::getProjection, 60, 1, 1, 2);
  }

  @Test
  public void aTransformTakesNanAndPassesItOn() {
    Transform transform = new Transform();
    transform.postRotate(10, NAN, NAN, NAN);
    transform.invert();
    assertTrue(Float.isNaN(transform.rows()[0]));
    mesh.setTransform(transform);
    Transform out = new Transform();
    assertTrue(camera.getTransformTo(mesh, out));
    assertTrue(Float.isNaN(out.rows()[0]));
    assertEquals(BLACK, middle(g3d -> g3d.render(world)));
    assertFalse(world.pick(-1, 0, 0, 1, 0, 0, -1, null));
  }

  @Test
  public void nanElsewhereHidesNoError() {
    camera.setTranslation(NAN, 0, 0);
    mesh.setScale(0, 0, 0);
    noInverse(() -> world.getTransformTo(mesh, new Transform()));
    Consumer<Graphics3D> lose = g3d -> g3d.render(world);
    badArgument(() -> middle(lose.andThen(g3d -> g3d.render(new Light(), null))));
  }

  @Test
  public void aCameraAtNanSeesOnlyTheBackgroundUntilItIsMended() {
    world.setBackground(backdrop(BLUE));
    camera.setOrientation(NAN, 0, 1, 0);
    Consumer<Graphics3D> calls =
        g3d -> {
          g3d.render(world);
          drawSquare(g3d, GREEN, -0.5f);
        };
    assertEquals(BLUE, middle(calls));
    assertFalse(world.pick(-1, 0.5f, 0.5f, camera, null));
    camera.setOrientation(0, 0, 1, 0);
    assertEquals(GREEN, middle(calls));

    Consumer<Graphics3D> lose = g3d -> g3d.setCamera(camera, shift(NAN, 0, 0));
    assertEquals(BLACK, middle(lose.andThen(g3d -> g3d.render(mesh, null))));
  }
}
