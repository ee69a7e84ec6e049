package javax.microedition.m3g;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.Locale;

/** Unpacks the native library from the jar, where no other user can replace it, and loads it. */
final class NativeLibrary {
  private static final String FILE_NAME = System.mapLibraryName("m3g_java");

  private static final int WRITABLE_BY_OTHERS = 0022;

  /** In such a folder, only its owner can rename or remove an entry. */
  private static final int STICKY = 01000;

  private NativeLibrary() {}

  static void load() {
    String installed = Options.library();
    if (installed != null) {
      System.load(Paths.get(installed).toAbsolutePath().toString());
      return;
    }
    String resource = "/m3g/native/" + platform() + "/" + FILE_NAME;
    if (NativeLibrary.class.getResource(resource) == null) {
      throw new UnsatisfiedLinkError(
          "m3g.jar has no library for " + platform() + ": build it on this kind of machine");
    }
    // The first may be shared, full, or mounted so that nothing in it can run.
    StringBuilder failures = new StringBuilder();
    for (String property : new String[] {"java.io.tmpdir", "user.home"}) {
      try {
        loadBelow(Paths.get(System.getProperty(property)), resource);
        return;
      } catch (IOException | UnsatisfiedLinkError failure) {
        failures.append("; in ").append(property).append(": ").append(failure);
      }
    }
    throw new UnsatisfiedLinkError("the m3g library cannot be loaded" + failures);
  }

  /** The folder's name in the jar, in Rust's words. */
  private static String platform() {
    String system = System.getProperty("os.name").toLowerCase(Locale.ROOT).split(" ")[0];
    String processor = System.getProperty("os.arch").toLowerCase(Locale.ROOT);
    return system.replaceFirst("^mac$", "macos")
        + "-"
        + processor.replaceFirst("^amd64$", "x86_64").replaceFirst("^i[3-6]86$", "x86");
  }

  private static void loadBelow(Path parent, String resource) throws IOException {
    // It is new, has a name that cannot be guessed, and is open only to its owner.
    Path folder = Files.createTempDirectory(parent.toRealPath(), "m3g");
    Path library = folder.resolve(FILE_NAME);
    try (InputStream bytes = NativeLibrary.class.getResourceAsStream(resource)) {
      checkAncestors(folder);
      Files.copy(bytes, library);
      System.load(library.toString());
    } finally {
      // Windows keeps a loaded library from being removed.
      if (library.toFile().delete() || !Files.exists(library)) {
        Files.delete(folder);
      }
    }
  }

  /** Whoever can rename a folder above ours can put another library in its place. */
  private static void checkAncestors(Path folder) throws IOException {
    if (!folder.getFileSystem().supportedFileAttributeViews().contains("unix")) {
      return;
    }
    int user = attribute(folder, "unix:uid");
    // In a container, the administrator may go by another number.
    int administrator = attribute(folder.getRoot(), "unix:uid");
    for (Path above = folder.getParent(); above != null; above = above.getParent()) {
      int owner = attribute(above, "unix:uid");
      int mode = attribute(above, "unix:mode");
      boolean isOpen = (mode & WRITABLE_BY_OTHERS) != 0 && (mode & STICKY) == 0;
      if (isOpen || owner != user && owner != 0 && owner != administrator) {
        throw new IOException("another user can change " + above);
      }
    }
  }

  private static int attribute(Path path, String name) throws IOException {
    return (Integer) Files.getAttribute(path, name);
  }
}
