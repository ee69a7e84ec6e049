package javax.microedition.m3g;

import static javax.microedition.m3g.Support.WHITE;
import static javax.microedition.m3g.Support.badArgument;
import static javax.microedition.m3g.Support.square;
import static javax.microedition.m3g.Support.strip;

import org.junit.Test;

/**
 * The engine has M3G 2.0, and these classes must not let it through. The tests of each class cover
 * the modes that have a setter, 65,536 vertices, odd-sized textures and 2.0 files.
 */
public class VersionTest {
  @Test
  public void arraysKeepTheirTypesAndComponentCounts() {
    for (int fixedFloatOrHalf : new int[] {3, 4, 5}) {
      badArgument(() -> new VertexArray(1, 3, fixedFloatOrHalf));
    }
    badArgument(() -> new VertexArray(1, 1, 1));
    for (int components : new int[] {2, 4}) {
      VertexArray array = new VertexArray(1, components, 2);
      badArgument(() -> new VertexBuffer().setPositions(array, 1, null));
      badArgument(() -> new VertexBuffer().setPositions(array, 1, new float[4]));
    }
    VertexArray four = new VertexArray(1, 4, 2);
    badArgument(() -> new VertexBuffer().setTexCoords(0, four, 1, null));
  }

  @Test
  public void imagesHaveNoNewFormatsOrFlags() {
    int rgb = Image2D.RGB;
    int[] formats = {101, 102, 103, 104, 105, 106, 107, 108, rgb | 0x4000, rgb | 0x8000};
    for (int format : formats) {
      badArgument(() -> new Image2D(format, 4, 4));
      badArgument(() -> new Image2D(format, 4, 4, new byte[64]));
    }
  }

  @Test
  public void tracksHaveNoNewProperties() {
    for (int components : new int[] {1, 4, 6}) {
      KeyframeSequence keys = new KeyframeSequence(1, components, KeyframeSequence.STEP);
      for (int number = 277; number <= 285; number++) {
        int property = number;
        badArgument(() -> new AnimationTrack(keys, property));
      }
    }
  }

  @Test
  public void aSkinDoesNotMorph() {
    KeyframeSequence keys = new KeyframeSequence(1, 1, KeyframeSequence.STEP);
    AnimationTrack track = new AnimationTrack(keys, AnimationTrack.MORPH_WEIGHTS);
    Mesh skin = new SkinnedMesh(square(WHITE), strip(), null, new Group());
    badArgument(() -> skin.addAnimationTrack(track));
    badArgument(() -> new Mesh(square(WHITE), strip(), null).addAnimationTrack(track));
  }
}
