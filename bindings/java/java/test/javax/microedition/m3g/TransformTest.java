package javax.microedition.m3g;

import static javax.microedition.m3g.Support.badArgument;
import static javax.microedition.m3g.Support.badNull;
import static javax.microedition.m3g.Support.byteArray;
import static javax.microedition.m3g.Support.gives;
import static javax.microedition.m3g.Support.matrix;
import static javax.microedition.m3g.Support.noInverse;
import static javax.microedition.m3g.Support.sameMatrix;
import static javax.microedition.m3g.Support.scaling;
import static javax.microedition.m3g.Support.shift;
import static org.junit.Assert.assertArrayEquals;
import static org.junit.Assert.assertEquals;

import java.util.Random;
import java.util.function.Consumer;
import org.junit.Test;

public class TransformTest {
  private static final float[] ROWS = {1, 2, 3, 4, 0, 1, 5, 6, 0, 0, 1, 7, 2, 0, 0, 1};
  private static final Transform QUARTER_TURN =
      matrix(0, -1, 0, 0, 1, 0, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1);

  @Test
  public void startsAsTheIdentityAndCopies() {
    Transform transform = new Transform();
    gives(transform::get, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1);
    transform.set(matrix(ROWS));
    Transform copy = new Transform(transform);
    transform.setIdentity();
    sameMatrix(new Transform(), transform);
    gives(copy::get, ROWS);
    badArgument(() -> copy.set(new float[15]));
    badNull(() -> copy.set((float[]) null));
    badNull(() -> new Transform(null));
  }

  @Test
  public void transposes() {
    Transform transform = matrix(ROWS);
    transform.transpose();
    gives(transform::get, 1, 0, 0, 2, 2, 1, 0, 0, 3, 5, 1, 0, 4, 6, 7, 1);
  }

  @Test
  public void timesItsInverseIsTheIdentity() {
    Random random = new Random(1);
    for (int round = 0; round < 100; round++) {
      float[] rows = new float[16];
      for (int i = 0; i < 16; i++) {
        rows[i] = random.nextFloat() * 2 - 1 + (i % 5 == 0 ? 4 : 0);
      }
      Transform inverse = matrix(rows);
      inverse.invert();
      inverse.postMultiply(matrix(rows));
      sameMatrix(new Transform(), inverse);
    }
  }

  @Test
  public void aSingularMatrixStaysAndATinyOneInverts() {
    Transform flat = scaling(1, 0, 1);
    noInverse(flat::invert);
    sameMatrix(scaling(1, 0, 1), flat);
    Transform tiny = scaling(1e-20f, 1e-20f, 1e-20f);
    tiny.invert();
    assertEquals(1e20f, tiny.rows()[0], 1e14f);
  }

  @Test
  public void twoEqualRowsMakeAMatrixSingularWhateverTheRounding() {
    Random random = new Random(2);
    for (int round = 0; round < 600; round++) {
      float[] rows = new float[16];
      for (int i = 0; i < 16; i++) {
        rows[i] = random.nextFloat();
      }
      System.arraycopy(rows, round % 4 * 4, rows, (round + 1 + round / 4 % 3) % 4 * 4, 4);
      noInverse(matrix(rows)::invert);
      noInverse(() -> Graphics3D.getInstance().setCamera(null, matrix(rows)));
    }
  }

  @Test
  public void eachOperationMultipliesOnTheRight() {
    samePost(scaling(2, 3, 4), it -> it.postScale(2, 3, 4));
    samePost(shift(2, 3, 4), it -> it.postTranslate(2, 3, 4));
    samePost(QUARTER_TURN, it -> it.postRotate(90, 0, 0, 5));
    samePost(QUARTER_TURN, it -> it.postRotateQuat(0, 0, 3, 3));
    Transform cycle = matrix(0, 0, 1, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 0, 1);
    samePost(cycle, it -> it.postRotate(120, 1, 1, 1));
    samePost(matrix(ROWS), it -> it.postMultiply(it));
    samePost(new Transform(), it -> it.postRotate(0, 0, 0, 0));
    badArgument(() -> new Transform().postRotate(1, 0, 0, 0));
    badArgument(() -> new Transform().postRotateQuat(0, 0, 0, 0));

    Transform product = shift(1, 0, 0);
    product.postMultiply(scaling(2, 2, 2));
    gives(product::get, 2, 0, 0, 1, 0, 2, 0, 0, 0, 0, 2, 0, 0, 0, 0, 1);
  }

  @Test
  public void transformsVectorsWithNoDivision() {
    float[] vectors = {1, 1, 1, 1, 1, 0, 0, 0};
    matrix(ROWS).transform(vectors);
    assertArrayEquals(new float[] {10, 12, 8, 3, 1, 0, 0, 2}, vectors, 0);
    badArgument(() -> new Transform().transform(new float[5]));
  }

  @Test
  public void transformsTheSignedIntegersOfAnArray() {
    Transform transform = shift(1, 2, 3);
    gives(out -> transform.transform(byteArray(2, -5, 6), out, true), -4, 8, 3, 1);
    VertexArray shorts = new VertexArray(1, 3, 2);
    shorts.set(0, 1, new short[] {-300, 0, 400});
    gives(out -> transform.transform(shorts, out, false), -300, 0, 400, 0);
    badArgument(() -> transform.transform(new VertexArray(1, 4, 1), new float[4], true));
  }

  private static void samePost(Transform factor, Consumer<Transform> operation) {
    Transform expected = matrix(ROWS);
    expected.postMultiply(factor);
    Transform actual = matrix(ROWS);
    operation.accept(actual);
    sameMatrix(expected, actual);
  }
}
