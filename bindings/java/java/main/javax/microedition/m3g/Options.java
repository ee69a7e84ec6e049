package javax.microedition.m3g;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.OptionalInt;

/** The system properties. All but the first two are read afresh for each bind or load. */
final class Options {
  private static final String CAPTURE = "m3g.capture";

  private static final List<String> YES = Arrays.asList("", "true", "yes", "on", "1");
  private static final List<String> NO = Arrays.asList("false", "no", "off", "0");

  private Options() {}

  static String library() {
    return System.getProperty("m3g.library");
  }

  static OptionalInt threads() {
    return count("m3g.threads", 256);
  }

  /** A game's hint does not count. Nokia's recorded frames are drawn without it. */
  static boolean antialias() {
    return flag("m3g.antialias");
  }

  static boolean isOrderStrict() {
    return flag("m3g.strictOrder");
  }

  static boolean isLenient() {
    return flag("m3g.lenient");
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

  private static boolean flag(String name) {
    String value = System.getProperty(name);
    if (value == null) {
      return false;
    }
    String word = value.trim().toLowerCase(Locale.ROOT);
    if (!YES.contains(word) && !NO.contains(word)) {
      ignore(name, "true or false");
    }
    return YES.contains(word);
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
