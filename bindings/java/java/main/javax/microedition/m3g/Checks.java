package javax.microedition.m3g;

import java.lang.reflect.Array;

/** Checks of arguments, and of the arrays that receive results. */
final class Checks {
  private Checks() {}

  static void notNull(Object argument, String what) {
    if (argument == null) {
      throw new NullPointerException("the " + what + " is null");
    }
  }

  static int index(String what, int index, int count) {
    if (index < 0 || index >= count) {
      throw new IndexOutOfBoundsException(
          "there is no " + what + " " + index + ": the count is " + count);
    }
    return index;
  }

  static void length(int length, long needed) {
    if (length < needed) {
      throw new IllegalArgumentException(
          "the array has " + length + " elements, but needs " + needed);
    }
  }

  /** Copies all of one array to the start of another of its type. */
  static <A> void copyOut(A result, A out) {
    notNull(out, "array");
    int count = Array.getLength(result);
    length(Array.getLength(out), count);
    System.arraycopy(result, 0, out, 0, count);
  }
}
