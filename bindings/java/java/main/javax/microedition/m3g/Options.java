package javax.microedition.m3g;

import java.util.OptionalInt;

/** The system properties. All but the first two are read afresh for each bind or load. */
final class Options {
  private static final String CAPTURE = "m3g.capture";

  private Options() {}

  static String library() {
    return System.getProperty("m3g.library");
  }

  static OptionalInt threads() {
    return count("m3g.threads", 256);
  }

  static boolean antialias(boolean isAskedFor) {
    return flag("m3g.antialias", isAskedFor);
  }

  static boolean isOrderStrict() {
    return flag("m3g.strictOrder", false);
  }

  static boolean isLenient() {
    return flag("m3g.lenient", false);
  }

  static String captureFile() {
    return System.getProperty(CAPTURE);
  }

  static void clearCaptureFile() {
    System.clearProperty(CAPTURE);
  }

  static String captureTrigger() {
    return System.getProperty("m3g.capture.trigger");
  }

  static int captureBinds() {
    return count("m3g.capture.binds", 1000).orElse(1);
  }

  /** Prints a line for whoever started the game, with no control characters. */
  static void report(String message) {
    System.err.println("m3g: " + message.replaceAll("\\p{Cc}", "?"));
  }

  private static boolean flag(String name, boolean otherwise) {
    String value = System.getProperty(name);
    if (value == null) {
      return otherwise;
    }
    if (value.trim().matches("(?i)|true|yes|on|1")) {
      return true;
    }
    if (value.trim().matches("(?i)false|no|off|0")) {
      return false;
    }
    ignore(name, "true or false");
    return otherwise;
  }

  private static OptionalInt count(String name, int most) {
    String value = System.getProperty(name);
    if (value == null) {
      return OptionalInt.empty();
    }
    int count = value.trim().matches("\\d{1,9}") ? Integer.parseInt(value.trim()) : 0;
    if (count < 1 || count > most) {
      ignore(name, "a number from 1 to " + most);
      return OptionalInt.empty();
    }
    return OptionalInt.of(count);
  }

  /** A mistyped option should not end the game, nor be reported for every frame. */
  private static void ignore(String name, String wanted) {
    report(name + " must be " + wanted + ", so \"" + System.clearProperty(name) + "\" is ignored");
  }
}
