package javax.microedition.m3g;

import static javax.microedition.m3g.Support.RED;
import static javax.microedition.m3g.Support.badArgument;
import static javax.microedition.m3g.Support.badIndex;
import static javax.microedition.m3g.Support.badNull;
import static javax.microedition.m3g.Support.badState;
import static javax.microedition.m3g.Support.byteArray;
import static javax.microedition.m3g.Support.gives;
import static javax.microedition.m3g.Support.near;
import static javax.microedition.m3g.Support.noInverse;
import static javax.microedition.m3g.Support.scaling;
import static javax.microedition.m3g.Support.squareMesh;
import static javax.microedition.m3g.Support.worldOf;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertNull;
import static org.junit.Assert.assertSame;
import static org.junit.Assert.assertTrue;

import org.junit.Test;

public class PickingTest {
  private final Mesh mesh = squareMesh(RED);
  private final World world = worldOf(mesh);
  private final RayIntersection hit = new RayIntersection();

  @Test
  public void aMissLeavesTheDefaults() {
    assertFalse(world.pick(-1, 5, 0, 4, 0, 0, -1, hit));
    assertNull(hit.getIntersected());
    gives(hit::getRay, 0, 0, 0, 0, 0, 1);
    near(0, hit.getDistance());
    near(1, hit.getNormalZ());
    near(0, hit.getTextureT(Renderer.TEXTURE_UNITS - 1));
    badIndex(() -> hit.getTextureS(Renderer.TEXTURE_UNITS));
    badIndex(() -> hit.getTextureT(Integer.MIN_VALUE));
  }

  @Test
  public void aRayGivesTheHitInFull() {
    mesh.getVertexBuffer().setTexCoords(0, byteArray(2, 0, 1, 1, 1, 0, 0, 1, 0), 1, null);
    mesh.getVertexBuffer().setNormals(byteArray(3, 127, 0, 0, 127, 0, 0, 127, 0, 0, 127, 0, 0));
    mesh.getAppearance(0).setTexture(0, new Texture2D(new Image2D(Image2D.RGB, 1, 1)));
    assertTrue(world.pick(-1, 0.5f, 0.25f, 4, 0, 0, -2, hit));
    assertSame(mesh, hit.getIntersected());
    gives(hit::getRay, 0.5f, 0.25f, 4, 0, 0, -2);
    near(2, hit.getDistance());
    assertEquals(0, hit.getSubmeshIndex());
    near(0.75f, hit.getTextureS(0));
    near(0.375f, hit.getTextureT(0));
    near(1, hit.getNormalX());
    assertEquals(0, hit.getNormalY(), 0.01f);
    assertFalse(world.pick(0, 0.5f, 0.25f, 4, 0, 0, -2, null));
    badArgument(() -> world.pick(-1, 0, 0, 4, 0, 0, 0, hit));
  }

  @Test
  public void aCameraPicksThroughItsView() {
    Camera camera = world.getActiveCamera();
    camera.setPerspective(90, 1, 1, 5);
    camera.setTranslation(0, 0, 3);
    assertTrue(world.pick(-1, 0.5f, 0.5f, camera, hit));
    near(0.5f, hit.getDistance());
    assertFalse(world.pick(-1, 0, 0, camera, null));
    badNull(() -> world.pick(-1, 0, 0, null, hit));
    badState(() -> world.pick(-1, 0, 0, new Camera(), hit));
    camera.setGeneric(scaling(0, 1, 1));
    noInverse(() -> world.pick(-1, 0, 0, camera, hit));
  }
}
