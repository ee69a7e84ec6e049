package javax.microedition.m3g;

/** The native library, which holds the state of every object. */
final class Engine {
  /** Held while a change is made both there and in a Java field. */
  static final Object LOCK = new Object();

  private static final String VERSION_PROPERTY = "microedition.m3g.version";

  static {
    NativeLibrary.load();
    register();
    if (System.getProperty(VERSION_PROPERTY) == null) {
      System.setProperty(VERSION_PROPERTY, "1.1");
    }
  }

  private Engine() {}

  /** Has this class initialised, after which every native method can be called. */
  static void load() {}

  /** How many objects the library holds, for tests of what is freed. */
  static native int objectCount();

  /** Panics, for a test of what becomes of that. */
  static native void panic(String message);

  private static native void register();

  /** The library calls this. It leaves the class uninitialised. */
  private static Class<?> find(String name) throws ClassNotFoundException {
    return Class.forName("javax.microedition.m3g." + name, false, Engine.class.getClassLoader());
  }
}
