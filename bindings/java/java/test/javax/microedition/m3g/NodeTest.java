package javax.microedition.m3g;

import static javax.microedition.m3g.Support.NAN;
import static javax.microedition.m3g.Support.badArgument;
import static javax.microedition.m3g.Support.badIndex;
import static javax.microedition.m3g.Support.badNull;
import static javax.microedition.m3g.Support.badState;
import static javax.microedition.m3g.Support.bounded;
import static javax.microedition.m3g.Support.choice;
import static javax.microedition.m3g.Support.fills;
import static javax.microedition.m3g.Support.gives;
import static javax.microedition.m3g.Support.givesMatrix;
import static javax.microedition.m3g.Support.matrix;
import static javax.microedition.m3g.Support.near;
import static javax.microedition.m3g.Support.noInverse;
import static javax.microedition.m3g.Support.optional;
import static javax.microedition.m3g.Support.scaling;
import static javax.microedition.m3g.Support.shift;
import static javax.microedition.m3g.Support.toggle;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertNull;
import static org.junit.Assert.assertSame;
import static org.junit.Assert.assertTrue;

import org.junit.Before;
import org.junit.Test;

public class NodeTest {
  private final Group top = new Group();
  private final Group first = new Group();
  private final Group second = new Group();

  @Before
  public void addTwoChildren() {
    top.addChild(first);
    top.addChild(second);
  }

  @Test
  public void hasSwitchesAScopeAndAnAlphaFactor() {
    toggle(top::isRenderingEnabled, top::setRenderingEnable, true);
    toggle(top::isPickingEnabled, top::setPickingEnable, true);
    assertTrue(first.isRenderingEnabled());
    assertEquals(-1, top.getScope());
    top.setScope(Integer.MIN_VALUE);
    assertEquals(Integer.MIN_VALUE, top.getScope());
    near(1, top.getAlphaFactor());
    top.setAlphaFactor(0.25f);
    for (float wrong : new float[] {-0.1f, 1.1f, NAN}) {
      badArgument(() -> top.setAlphaFactor(wrong));
    }
    near(0.25f, top.getAlphaFactor());
  }

  @Test
  public void nodesStayAForest() {
    top.addChild(first);
    assertEquals(2, top.getChildCount());
    assertSame(second, top.getChild(1));
    badIndex(() -> top.getChild(2));
    badIndex(() -> top.getChild(-1));
    badNull(() -> top.addChild(null));
    badArgument(() -> top.addChild(top));
    badArgument(() -> first.addChild(top));
    badArgument(() -> first.addChild(second));
    badArgument(() -> top.addChild(new World()));

    top.removeChild(null);
    second.removeChild(first);
    assertSame(top, first.getParent());
    top.removeChild(first);
    assertNull(first.getParent());
    assertSame(second, top.getChild(0));
  }

  @Test
  public void transformsToAnotherNodeOfItsTree() {
    first.setTranslation(1, 0, 0);
    second.setTranslation(0, 2, 0);
    givesMatrix(out -> assertTrue(first.getTransformTo(second, out)), shift(1, -2, 0));
    assertFalse(first.getTransformTo(new Group(), new Transform()));
    badNull(() -> first.getTransformTo(null, new Transform()));
    badNull(() -> first.getTransformTo(new Group(), null));
    second.setScale(0, 1, 1);
    noInverse(() -> first.getTransformTo(second, new Transform()));
  }

  @Test
  public void alignsToItsReferenceOrToTheOneGiven() {
    second.setTranslation(5, 0, 0);
    first.setAlignment(second, Node.ORIGIN, null, Node.NONE);
    top.align(null);
    gives(first::getOrientation, 90, 0, 1, 0);
    first.setAlignment(null, Node.NONE, null, Node.ORIGIN);
    first.align(second);
    gives(first::getOrientation, 90, 0, 0, -1);
    badArgument(() -> first.align(new Group()));
    badState(() -> first.align(null));
  }

  @Test
  public void keepsItsAlignmentAsSet() {
    assertEquals(Node.NONE, first.getAlignmentTarget(Node.Z_AXIS));
    assertNull(first.getAlignmentReference(Node.Y_AXIS));
    first.setAlignment(second, Node.X_AXIS, top, Node.NONE);
    badArgument(() -> first.setAlignment(second, 0, null, Node.NONE));
    badArgument(() -> first.setAlignment(null, Node.ORIGIN, null, Node.ORIGIN));
    badArgument(() -> first.setAlignment(first, Node.NONE, null, Node.NONE));
    assertEquals(Node.X_AXIS, first.getAlignmentTarget(Node.Z_AXIS));
    assertEquals(Node.NONE, first.getAlignmentTarget(Node.Y_AXIS));
    assertSame(second, first.getAlignmentReference(Node.Z_AXIS));
    assertSame(top, first.getAlignmentReference(Node.Y_AXIS));
    badArgument(() -> first.getAlignmentTarget(Node.X_AXIS));
    badArgument(() -> first.getAlignmentReference(Node.ORIGIN));
  }

  @Test
  public void aWorldHasABackgroundAndACameraThatCannotBeUnset() {
    World world = new World();
    optional(world::getBackground, world::setBackground, new Background());
    assertNull(world.getActiveCamera());
    Camera camera = new Camera();
    world.setActiveCamera(camera);
    badNull(() -> world.setActiveCamera(null));
    assertSame(camera, world.getActiveCamera());
  }

  @Test
  public void aCameraHasThreeKindsOfProjection() {
    Camera camera = new Camera();
    givesMatrix(out -> assertEquals(Camera.GENERIC, camera.getProjection(out)), new Transform());
    fills(camera::getProjection, 0, 0, 0, 0);

    camera.setPerspective(90, 2, 1, 3);
    fills(camera::getProjection, 90, 2, 1, 3);
    assertEquals(Camera.PERSPECTIVE, camera.getProjection((float[]) null));
    givesMatrix(camera::getProjection, matrix(.5f, 0, 0, 0, 0, 1, 0, 0, 0, 0, -2, -3, 0, 0, -1, 0));
    badArgument(() -> camera.setPerspective(180, 1, 1, 2));
    badArgument(() -> camera.setPerspective(90, 1, 0, 2));

    camera.setParallel(4, 1, -2, -2);
    fills(camera::getProjection, 4, 1, -2, -2);
    assertEquals(Camera.PARALLEL, camera.getProjection((Transform) null));
    noInverse(() -> camera.getProjection(new Transform()));
    badArgument(() -> camera.setParallel(0, 1, 1, 2));

    camera.setGeneric(scaling(1, 2, 3));
    givesMatrix(camera::getProjection, scaling(1, 2, 3));
    badNull(() -> camera.setGeneric(null));
  }

  @Test
  public void aLightKeepsItsSettings() {
    Light light = new Light();
    choice(light::getMode, light::setMode, Light.DIRECTIONAL, Light.AMBIENT, Light.OMNI, Light.SPOT);
    bounded(light::getSpotAngle, light::setSpotAngle, 45, 0, 90);
    bounded(light::getSpotExponent, light::setSpotExponent, 0, 0, 128);
    assertEquals(0xffffff, light.getColor());
    light.setColor(0x12345678);
    assertEquals(0x345678, light.getColor());
    near(1, light.getIntensity());
    light.setIntensity(-2);
    near(-2, light.getIntensity());
    near(1, light.getConstantAttenuation());
    light.setAttenuation(0, 2, 3);
    badArgument(() -> light.setAttenuation(0, 0, 0));
    badArgument(() -> light.setAttenuation(1, -1, 0));
    near(0, light.getConstantAttenuation());
    near(2, light.getLinearAttenuation());
    near(3, light.getQuadraticAttenuation());
  }
}
