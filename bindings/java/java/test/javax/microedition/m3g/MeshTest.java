package javax.microedition.m3g;

import static javax.microedition.m3g.Support.BLACK;
import static javax.microedition.m3g.Support.BLUE;
import static javax.microedition.m3g.Support.GREEN;
import static javax.microedition.m3g.Support.RED;
import static javax.microedition.m3g.Support.badArgument;
import static javax.microedition.m3g.Support.badIndex;
import static javax.microedition.m3g.Support.badNull;
import static javax.microedition.m3g.Support.fills;
import static javax.microedition.m3g.Support.gives;
import static javax.microedition.m3g.Support.givesMatrix;
import static javax.microedition.m3g.Support.middle;
import static javax.microedition.m3g.Support.optional;
import static javax.microedition.m3g.Support.shift;
import static javax.microedition.m3g.Support.square;
import static javax.microedition.m3g.Support.strip;
import static org.junit.Assert.assertArrayEquals;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertSame;

import org.junit.Test;

public class MeshTest {
  private final VertexBuffer vertices = square(RED);
  private final IndexBuffer[] two = {strip(), strip()};

  @Test
  public void aMeshHasAnAppearanceForEachSubmesh() {
    Mesh mesh = new Mesh(vertices, two, null);
    assertSame(vertices, mesh.getVertexBuffer());
    assertEquals(2, mesh.getSubmeshCount());
    assertSame(two[1], mesh.getIndexBuffer(1));
    optional(() -> mesh.getAppearance(1), it -> mesh.setAppearance(1, it), new Appearance());
    badIndex(() -> mesh.getIndexBuffer(2));
    badIndex(() -> mesh.getAppearance(-1));
    badIndex(() -> mesh.setAppearance(2, null));
    badArgument(() -> new Mesh(vertices, new IndexBuffer[0], null));
    badArgument(() -> new Mesh(vertices, two, new Appearance[1]));
    badNull(() -> new Mesh(vertices, new IndexBuffer[1], null));
    badNull(() -> new Mesh(null, strip(), null));
    badNull(() -> new Mesh(vertices, null, new Appearance[1]));
  }

  @Test
  public void aMorphingMeshMovesTowardItsTargets() {
    VertexBuffer[] targets = {square(GREEN), square(BLUE)};
    MorphingMesh mesh = new MorphingMesh(vertices, targets, strip(), new Appearance());
    assertEquals(2, mesh.getMorphTargetCount());
    assertSame(targets[1], mesh.getMorphTarget(1));
    badIndex(() -> mesh.getMorphTarget(2));
    gives(mesh::getWeights, 0, 0);
    mesh.setWeights(new float[] {0, 1, 9});
    badArgument(() -> mesh.setWeights(new float[1]));
    gives(mesh::getWeights, 0, 1);
    assertEquals(BLUE, middle(g3d -> g3d.render(mesh, null)));
    badArgument(() -> new MorphingMesh(vertices, new VertexBuffer[0], two, null));
    badNull(() -> new MorphingMesh(vertices, new VertexBuffer[1], two, null));
  }

  @Test
  public void aSkeletonBelongsToOneMesh() {
    Group skeleton = new Group();
    SkinnedMesh mesh = new SkinnedMesh(vertices, two, null, skeleton);
    assertSame(skeleton, mesh.getSkeleton());
    assertSame(mesh, skeleton.getParent());
    badArgument(() -> new SkinnedMesh(vertices, two, null, skeleton));
    badArgument(() -> new SkinnedMesh(vertices, two, null, new World()));
    badNull(() -> new SkinnedMesh(vertices, two, null, null));
    SkinnedMesh copy = (SkinnedMesh) mesh.duplicate();
    assertSame(copy, copy.getSkeleton().getParent());
  }

  @Test
  public void bonesMoveTheirVertices() {
    Group skeleton = new Group();
    Group bone = new Group();
    skeleton.addChild(bone);
    bone.setTranslation(0, 3, 0);
    SkinnedMesh mesh = new SkinnedMesh(vertices, strip(), new Appearance(), skeleton);
    badArgument(() -> mesh.addTransform(new Group(), 1, 0, 1));
    badArgument(() -> mesh.addTransform(bone, 0, 0, 1));
    badArgument(() -> mesh.addTransform(bone, 1, 0, 0));
    badIndex(() -> mesh.addTransform(bone, 1, -1, 1));
    badIndex(() -> mesh.addTransform(bone, 1, 65535, 1));
    mesh.addTransform(bone, 3, 0, 4);
    mesh.addTransform(skeleton, 1, 3, 1);
    badArgument(() -> skeleton.removeChild(bone));
    assertEquals(1, skeleton.getChildCount());

    givesMatrix(out -> mesh.getBoneTransform(bone, out), shift(0, -3, 0));
    badArgument(() -> mesh.getBoneTransform(mesh, new Transform()));
    int[] indices = new int[4];
    fills(out -> assertEquals(4, mesh.getBoneVertices(bone, indices, out)), 1, 1, 1, 0.75f);
    assertArrayEquals(new int[] {0, 1, 2, 3}, indices);
    assertEquals(1, mesh.getBoneVertices(skeleton, null, new float[0]));

    assertEquals(RED, middle(g3d -> g3d.render(mesh, null)));
    bone.translate(5, 0, 0);
    assertEquals(BLACK, middle(g3d -> g3d.render(mesh, null)));
  }
}
