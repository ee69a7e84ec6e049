package javax.microedition.m3g;

import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.net.URL;
import java.net.URLConnection;
import java.net.URLDecoder;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.regex.Pattern;

/**
 * The files of one load. The engine names each by a path: that of a resource without its leading
 * slash, or a URL, in which it may have dropped one of two slashes in a row.
 */
final class Sources {
  private static final String ARRAY = "the byte array";

  /** The engine refuses more than this, so an endless stream need be read no further. */
  private static final int MOST_BYTES = 256 << 20;

  private static final int TIMEOUT_MILLISECONDS = 30_000;

  private static final Pattern URL_START = Pattern.compile("[A-Za-z][A-Za-z0-9+.-]+:");

  private final String firstPath;

  /** The first file, or null if it has yet to be read. */
  private final byte[] array;

  /** Why a file could not be read, if that is more than its absence. */
  private Throwable failure;

  private Sources(String firstPath, byte[] array) {
    this.firstPath = firstPath;
    this.array = array;
  }

  static Sources forBytes(byte[] array) {
    return new Sources(ARRAY, array);
  }

  static Sources forName(String name) throws IOException {
    if (isUrl(name)) {
      return new Sources(name, null);
    }
    String path = name.replaceFirst("^/+", "");
    // A game has no business with the player's files.
    if (Hosts.isDesktop() && !isResource(path)) {
      try {
        Path file = Paths.get(name);
        if (Files.isRegularFile(file)) {
          return new Sources("file:" + file.toRealPath().toUri().getPath(), null);
        }
      } catch (InvalidPathException noFile) {
        throw new IOException(noFile);
      }
    }
    return new Sources(path, null);
  }

  String firstPath() {
    return firstPath;
  }

  /** The exception for a load that the engine has ended with this one. */
  IOException explain(IOException ending) {
    if (failure instanceof SecurityException) {
      throw (SecurityException) failure;
    }
    if (failure instanceof Error) {
      throw (Error) failure;
    }
    return failure != null ? new IOException(ending.getMessage() + ": " + failure, failure) : ending;
  }

  /** The engine calls this. It gives null for a file that cannot be had, and never throws. */
  private byte[] fetch(String path) {
    if (array != null && path.equals(ARRAY)) {
      return array;
    }
    try (InputStream in = isUrl(path) ? openUrl(path) : Hosts.resource("/" + path)) {
      return in != null ? readAll(in) : null;
    } catch (IOException | RuntimeException | Error cause) {
      failure = failure != null ? failure : cause;
      return null;
    }
  }

  private InputStream openUrl(String path) throws IOException {
    boolean isFile = path.regionMatches(true, 0, "file:", 0, 5);
    // On Windows, backslashes could name another machine.
    String url = path.replace('\\', '/').replaceFirst("^([^:]+):/+", isFile ? "$1:///" : "$1://");
    url = url.replaceFirst("(?i)^file:///localhost/", "file:///");
    if (!Hosts.isDesktop()) {
      return Midp.open(url);
    }
    if (isFile) {
      return Files.newInputStream(fileOf(url));
    }
    // A file may not send us to a server that the program did not name.
    if (!url.matches("(?s)jar:file:/[^/].*") && !origin(url).equals(origin(firstPath))) {
      throw new IOException("a file may not refer to another server, as in " + url);
    }
    URLConnection connection = new URL(url).openConnection();
    connection.setConnectTimeout(TIMEOUT_MILLISECONDS);
    connection.setReadTimeout(TIMEOUT_MILLISECONDS);
    return connection.getInputStream();
  }

  /** The path as it stands if that is a file, since names in files are seldom escaped. */
  private static Path fileOf(String url) throws IOException {
    String path = url.substring("file://".length());
    Path file = new File(path).toPath();
    if (!Files.exists(file)) {
      String decoded = URLDecoder.decode(path.replace("+", "%2B"), "UTF-8");
      file = new File(decoded.replaceFirst("^[/\\\\]+", "/")).toPath();
    }
    // Opening a named pipe would wait for ever.
    if (!Files.isRegularFile(file)) {
      throw new FileNotFoundException(file.toString());
    }
    return file;
  }

  private static String origin(String url) {
    return url.replaceFirst("(?s)^([^:]+:/+[^/]*).*", "$1");
  }

  private static boolean isUrl(String name) {
    return URL_START.matcher(name).lookingAt();
  }

  private static boolean isResource(String path) throws IOException {
    try (InputStream in = Hosts.resource("/" + path)) {
      return in != null;
    }
  }

  private static byte[] readAll(InputStream in) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    byte[] buffer = new byte[1 << 14];
    for (int count = in.read(buffer); count >= 0; count = in.read(buffer)) {
      bytes.write(buffer, 0, count);
      if (bytes.size() > MOST_BYTES) {
        throw new IOException("the file is larger than " + MOST_BYTES + " bytes");
      }
    }
    return bytes.toByteArray();
  }
}
