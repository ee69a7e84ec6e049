package javax.microedition.m3g;

import static javax.microedition.m3g.Support.RED;
import static javax.microedition.m3g.Support.badArgument;
import static javax.microedition.m3g.Support.badNull;
import static javax.microedition.m3g.Support.gives;
import static javax.microedition.m3g.Support.givesMatrix;
import static javax.microedition.m3g.Support.matrix;
import static javax.microedition.m3g.Support.optional;
import static javax.microedition.m3g.Support.scaling;
import static javax.microedition.m3g.Support.shift;
import static javax.microedition.m3g.Support.square;
import static javax.microedition.m3g.Support.squareMesh;
import static javax.microedition.m3g.Support.strip;
import static javax.microedition.m3g.Support.worldOf;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertNotSame;
import static org.junit.Assert.assertNull;
import static org.junit.Assert.assertSame;
import static org.junit.Assert.assertTrue;

import java.util.Arrays;
import java.util.Collections;
import org.junit.Test;

public class ObjectTest {
  @Test
  public void findsByUserIdAmongAllThatItReaches() {
    Mesh mesh = squareMesh(RED);
    World world = worldOf(mesh);
    assertEquals(0, mesh.getUserID());
    mesh.getVertexBuffer().setUserID(-7);
    assertSame(mesh.getVertexBuffer(), world.find(-7));
    assertSame(world, world.find(0));
    world.setUserID(3);
    assertNull(mesh.find(3));
  }

  @Test
  public void referencesHaveRepeatsButNoParent() {
    Appearance look = new Appearance();
    IndexBuffer triangles = strip();
    Mesh mesh =
        new Mesh(square(RED), new IndexBuffer[] {triangles, triangles}, new Appearance[] {look, null});
    worldOf(mesh);
    assertEquals(4, mesh.getReferences(null));
    Object3D[] out = new Object3D[5];
    assertEquals(4, mesh.getReferences(out));
    assertEquals(2, Collections.frequency(Arrays.asList(out), triangles));
    assertTrue(Arrays.asList(out).containsAll(Arrays.asList(look, mesh.getVertexBuffer(), null)));
    badArgument(() -> mesh.getReferences(new Object3D[3]));
  }

  @Test
  public void aDuplicateCopiesNodesAndSharesTheRest() {
    Mesh mesh = squareMesh(RED);
    optional(mesh::getUserObject, mesh::setUserObject, "first");
    mesh.setUserObject("mine");
    mesh.setUserID(5);
    World world = worldOf(mesh);
    World copy = (World) world.duplicate();

    Mesh copied = (Mesh) copy.getChild(1);
    assertNotSame(mesh, copied);
    assertSame(copy, copied.getParent());
    assertSame(copied, copy.find(5));
    assertSame("mine", copied.getUserObject());
    assertSame(mesh.getVertexBuffer(), copied.getVertexBuffer());
    assertSame(copy.getChild(0), copy.getActiveCamera());
    assertNull(((Node) mesh.duplicate()).getParent());
    copy.addChild(new Light());
    assertEquals(3, copy.getChildCount());
    assertEquals(2, world.getChildCount());
    assertEquals(Group.class, new Group() {}.duplicate().getClass());
  }

  @Test
  public void theFourPartsOfATransformAreIndependent() {
    Group node = new Group();
    gives(node::getScale, 1, 1, 1);
    gives(node::getTranslation, 0, 0, 0);
    node.setTranslation(1, 2, 3);
    node.translate(1, 1, 1);
    node.setScale(1, 2, 3);
    node.scale(2, 2, -1);
    node.setOrientation(90, 0, 0, 1);
    node.setTransform(shift(1, 0, 0));
    gives(node::getTranslation, 2, 3, 4);
    gives(node::getScale, 2, 4, -3);
    gives(node::getOrientation, 90, 0, 0, 1);
    givesMatrix(node::getTransform, shift(1, 0, 0));
    givesMatrix(
        node::getCompositeTransform, matrix(0, -4, 0, 2, 2, 0, 0, 5, 0, 0, -3, 4, 0, 0, 0, 1));
    node.setTransform(null);
    givesMatrix(node::getTransform, new Transform());
    badNull(() -> node.getTransform(null));
    badNull(() -> node.getCompositeTransform(null));
  }

  @Test
  public void rotatesBeforeAndAfter() {
    Group node = new Group();
    node.setOrientation(90, 0, 0, 1);
    node.postRotate(90, 1, 0, 0);
    float third = (float) Math.sqrt(1 / 3.0);
    gives(node::getOrientation, 120, third, third, third);
    node.setOrientation(90, 0, 0, 1);
    node.preRotate(90, 1, 0, 0);
    gives(node::getOrientation, 120, third, -third, third);
    badArgument(() -> node.setOrientation(1, 0, 0, 0));
    badArgument(() -> node.preRotate(1, 0, 0, 0));
    badArgument(() -> node.postRotate(1, 0, 0, 0));
  }

  @Test
  public void onlyANodesMatrixMustBeAffineAndThatOnlyNearly() {
    Transform projective = matrix(1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 1, 1);
    Texture2D texture = new Texture2D(new Image2D(Image2D.RGB, 1, 1));
    texture.setTransform(projective);
    givesMatrix(texture::getTransform, projective);
    Group node = new Group();
    badArgument(() -> node.setTransform(projective));
    node.setTransform(matrix(2, 0, 0, 0, 0, 2, 0, 0, 0, 0, 2, 0, 1e-8f, 0, 0, 0.9999999f));
    givesMatrix(node::getTransform, scaling(2, 2, 2));
  }
}
