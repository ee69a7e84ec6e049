package javax.microedition.m3g;

import static javax.microedition.m3g.Support.RED;
import static javax.microedition.m3g.Support.collect;
import static javax.microedition.m3g.Support.middle;
import static javax.microedition.m3g.Support.square;
import static javax.microedition.m3g.Support.squareMesh;
import static javax.microedition.m3g.Support.strip;
import static javax.microedition.m3g.Support.worldOf;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertNull;
import static org.junit.Assert.assertTrue;

import java.io.IOException;
import java.lang.ref.WeakReference;
import org.junit.Test;

public class LifetimeTest {
  @Test
  public void whatCanBeReachedKeepsItsIdentityAndUserObject() {
    Group skeleton = new Group();
    new SkinnedMesh(square(RED), strip(), new Appearance(), skeleton) {}.setUserObject("mesh");
    worldOf(skeleton.getParent()).setBackground(tagged(new Background(), "sky"));
    ((World) skeleton.getParent().getParent()).setActiveCamera(tagged(new Camera(), "eye"));
    skeleton.setAlignment(tagged(new Light(), "aim"), Node.ORIGIN, null, Node.NONE);
    ((Mesh) skeleton.getParent()).getAppearance(0).setFog(tagged(new Fog(), "fog"));
    Graphics3D g3d = Graphics3D.getInstance();
    middle(it -> it.render(worldOf(tagged(new Light(), "lamp"))));
    collect();

    Mesh mesh = (Mesh) skeleton.getParent();
    World world = (World) mesh.getParent();
    assertTrue(mesh.getClass().isAnonymousClass());
    assertEquals("mesh", mesh.getUserObject());
    assertEquals("fog", mesh.getAppearance(0).getFog().getUserObject());
    assertEquals("sky", world.getBackground().getUserObject());
    assertEquals("eye", world.getActiveCamera().getUserObject());
    assertEquals("aim", skeleton.getAlignmentReference(Node.Z_AXIS).getUserObject());
    assertEquals("lamp", g3d.getLight(0, null).getUserObject());
    assertEquals(RED, middle(it -> it.render(mesh, null)));
  }

  @Test
  public void aPartOfALoadedFileKeepsTheRest() throws IOException {
    World whole = (World) Loader.load("assets/demo.m3g")[0];
    Node part = ((World) Loader.load("assets/demo.m3g")[0]).getActiveCamera();
    collect();
    while (part.getParent() != null) {
      part = part.getParent();
    }
    World rest = (World) part;
    assertEquals(middle(g3d -> g3d.render(whole)), middle(g3d -> g3d.render(rest)));
  }

  @Test
  public void whatIsLetGoIsCollectedThoughItsUserObjectHoldsIt() {
    Group group = new Group();
    group.addChild(squareMesh(RED));
    group.getChild(0).setUserObject(group.getChild(0));
    WeakReference<Node> child = new WeakReference<>(group.getChild(0));
    Appearance look = new Appearance();
    look.setFog(new Fog());
    WeakReference<Fog> fog = new WeakReference<>(look.getFog());
    group.removeChild(child.get());
    look.setFog(null);
    System.gc();
    assertNull(child.get());
    assertNull(fog.get());
    assertEquals(0, group.getChildCount() + look.getReferences(null));
  }

  @Test
  public void shortLivedObjectsDoNotPileUp() {
    Mesh mesh = squareMesh(RED);
    int most = 0;
    for (int i = 0; i < 150_000; i++) {
      new Group().addChild((Node) mesh.duplicate());
      most = Math.max(most, Engine.objectCount());
    }
    assertTrue(most + " objects", most < 100_000);
    assertEquals(RED, middle(g3d -> g3d.render(mesh, null)));
  }

  @Test
  public void largeImagesDoNotPileUp() {
    collect();
    int before = Engine.objectCount();
    for (int i = 0; i < 200; i++) {
      new Image2D(Image2D.RGBA, 1024, 1024);
      assertTrue(Engine.objectCount() < before + 20);
    }
  }

  @Test
  public void largeSkinsDoNotPileUp() {
    VertexBuffer vertices = new VertexBuffer();
    vertices.setPositions(new VertexArray(60_000, 3, 1), 1, null);
    collect();
    int before = Engine.objectCount();
    for (int i = 0; i < 200; i++) {
      new SkinnedMesh(vertices, strip(), null, new Group());
      assertTrue(Engine.objectCount() < before + 100);
    }
  }

  private static <T extends Object3D> T tagged(T object, String tag) {
    object.setUserObject(tag);
    return object;
  }
}
