package javax.microedition.m3g;

/** A 4×4 matrix that multiplies column vectors. Arrays hold it row after row. */
public class Transform {
  private static final float[] IDENTITY = {1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1};

  /** What rounding may leave of a determinant of zero, as a share of its terms. */
  private static final double ROUNDING = 1e-15;

  private final float[] m = new float[16];

  /** The identity. */
  public Transform() {
    setRows(IDENTITY);
  }

  /** A copy. */
  public Transform(Transform other) {
    setRows(other.m);
  }

  /** Becomes the identity. */
  public void setIdentity() {
    setRows(IDENTITY);
  }

  /** Becomes a copy. */
  public void set(Transform other) {
    setRows(other.m);
  }

  /** Takes sixteen numbers. */
  public void set(float[] matrix) {
    Checks.length(matrix.length, m.length);
    setRows(matrix);
  }

  /** Gives sixteen numbers. */
  public void get(float[] out) {
    Checks.length(out.length, m.length);
    System.arraycopy(m, 0, out, 0, m.length);
  }

  /**
   * Becomes its inverse.
   *
   * @throws ArithmeticException if it has none
   */
  public void invert() {
    // In doubles, since the determinant of a tiny or huge scale leaves the range of a float.
    double[] cofactors = new double[16];
    for (int i = 0; i < 16; i++) {
      cofactors[i] = cofactor(i / 4, i % 4);
    }
    double determinant = 0;
    double scale = 0;
    for (int i = 12; i < 16; i++) {
      determinant += m[i] * cofactors[i];
      scale += Math.abs(m[i]) * sizeOfTerms(i % 4);
    }
    if (Math.abs(determinant) <= ROUNDING * scale && scale < Double.POSITIVE_INFINITY) {
      throw new ArithmeticException("the matrix has no inverse");
    }
    for (int i = 0; i < 16; i++) {
      // Adding zero turns -0 into 0.
      m[i] = (float) (cofactors[i % 4 * 4 + i / 4] / determinant) + 0f;
    }
  }

  /** Swaps rows and columns. */
  public void transpose() {
    for (int row = 1; row < 4; row++) {
      for (int column = 0; column < row; column++) {
        float below = m[4 * row + column];
        m[4 * row + column] = m[4 * column + row];
        m[4 * column + row] = below;
      }
    }
  }

  /** Multiplies by another on the right, which thus applies first. */
  public void postMultiply(Transform other) {
    float[] o = other == this ? m.clone() : other.m;
    for (int row = 0; row < 16; row += 4) {
      float x = m[row];
      float y = m[row + 1];
      float z = m[row + 2];
      float w = m[row + 3];
      for (int i = 0; i < 4; i++) {
        m[row + i] = x * o[i] + y * o[4 + i] + z * o[8 + i] + w * o[12 + i];
      }
    }
  }

  /** Multiplies by a scale on the right. */
  public void postScale(float sx, float sy, float sz) {
    for (int row = 0; row < 16; row += 4) {
      m[row] *= sx;
      m[row + 1] *= sy;
      m[row + 2] *= sz;
    }
  }

  /** Multiplies by a rotation on the right. The axis may be zero only if the angle is. */
  public void postRotate(float angle, float ax, float ay, float az) {
    if (angle == 0) {
      return;
    }
    double length = Math.sqrt((double) ax * ax + (double) ay * ay + (double) az * az);
    if (length == 0) {
      throw new IllegalArgumentException("a rotation needs an axis that is not zero");
    }
    double half = Math.toRadians(angle) / 2;
    double factor = Math.sin(half) / length;
    rotate(ax * factor, ay * factor, az * factor, Math.cos(half));
  }

  /** Multiplies by a rotation on the right. The quaternion may have any length but zero. */
  public void postRotateQuat(float qx, float qy, float qz, float qw) {
    if (qx == 0 && qy == 0 && qz == 0 && qw == 0) {
      throw new IllegalArgumentException("a quaternion of zeros is no rotation");
    }
    rotate(qx, qy, qz, qw);
  }

  /** Multiplies by a translation on the right. */
  public void postTranslate(float tx, float ty, float tz) {
    for (int row = 0; row < 16; row += 4) {
      m[row + 3] += m[row] * tx + m[row + 1] * ty + m[row + 2] * tz;
    }
  }

  /**
   * Transforms the integers of an array of 2 or 3 components, into four numbers for each vertex.
   *
   * @param w whether they are points, with a fourth component of 1, or else directions
   */
  public void transform(VertexArray in, float[] out, boolean w) {
    Checks.notNull(out, "array");
    int count = in.getVertexCount();
    int size = in.getComponentCount();
    if (size == 4) {
      throw new IllegalArgumentException("an array of 4 components cannot be transformed");
    }
    Checks.length(out.length, 4 * count);
    short[] values = componentsOf(in, count, size);
    for (int i = 0; i < count; i++) {
      float z = size == 3 ? values[size * i + 2] : 0;
      apply(values[size * i], values[size * i + 1], z, w ? 1 : 0, out, 4 * i);
    }
  }

  /** Transforms vectors of four numbers in place. The length must be a multiple of 4. */
  public void transform(float[] vectors) {
    if (vectors.length % 4 != 0) {
      throw new IllegalArgumentException(vectors.length + " is no multiple of 4");
    }
    for (int i = 0; i < vectors.length; i += 4) {
      apply(vectors[i], vectors[i + 1], vectors[i + 2], vectors[i + 3], vectors, i);
    }
  }

  /** Not a copy: only for the engine to read. */
  final float[] rows() {
    return m;
  }

  static float[] rowsOrIdentity(Transform transform) {
    return transform != null ? transform.m : IDENTITY;
  }

  final void setRows(float[] rows) {
    System.arraycopy(rows, 0, m, 0, m.length);
  }

  private void apply(float x, float y, float z, float w, float[] out, int at) {
    for (int i = 0; i < 4; i++) {
      out[at + i] = m[4 * i] * x + m[4 * i + 1] * y + m[4 * i + 2] * z + m[4 * i + 3] * w;
    }
  }

  private void rotate(double x, double y, double z, double w) {
    double s = 2 / (x * x + y * y + z * z + w * w);
    for (int row = 0; row < 16; row += 4) {
      double a = m[row];
      double b = m[row + 1];
      double c = m[row + 2];
      // A row times a rotation is that row turned by the inverse rotation.
      double u = b * z - c * y;
      double v = c * x - a * z;
      double t = a * y - b * x;
      m[row] = (float) (a + s * (w * u + v * z - t * y));
      m[row + 1] = (float) (b + s * (w * v + t * x - u * z));
      m[row + 2] = (float) (c + s * (w * t + u * y - v * x));
    }
  }

  private double cofactor(int row, int column) {
    // Taking the other rows and columns in cyclic order changes no sign, as there are three.
    int a = (row + 1) % 4 * 4;
    int b = (row + 2) % 4 * 4;
    int c = (row + 3) % 4 * 4;
    int x = (column + 1) % 4;
    int y = (column + 2) % 4;
    int z = (column + 3) % 4;
    double minor =
        m[a + x] * ((double) m[b + y] * m[c + z] - (double) m[b + z] * m[c + y])
            + m[a + y] * ((double) m[b + z] * m[c + x] - (double) m[b + x] * m[c + z])
            + m[a + z] * ((double) m[b + x] * m[c + y] - (double) m[b + y] * m[c + x]);
    return (row + column) % 2 == 0 ? minor : -minor;
  }

  /** The sum of the sizes of the six products in a cofactor of the bottom row. */
  private double sizeOfTerms(int column) {
    double sum = 0;
    for (int i = 0; i < 3; i++) {
      int x = (column + 1 + i) % 4;
      int y = (column + 1 + (i + 1) % 3) % 4;
      int z = (column + 1 + (i + 2) % 3) % 4;
      double below = Math.abs((double) m[4 + y] * m[8 + z]) + Math.abs((double) m[4 + z] * m[8 + y]);
      sum += Math.abs(m[x]) * below;
    }
    return sum;
  }

  private static short[] componentsOf(VertexArray array, int count, int size) {
    short[] values = new short[count * size];
    if (array.getComponentType() == Short.BYTES) {
      array.get(0, count, values);
    } else {
      byte[] bytes = new byte[values.length];
      array.get(0, count, bytes);
      for (int i = 0; i < bytes.length; i++) {
        values[i] = bytes[i];
      }
    }
    return values;
  }
}
