package javax.microedition.io;

import java.io.InputStream;

/** A stand-in for a host that allows no connections. */
public final class Connector {
  private Connector() {}

  public static InputStream openInputStream(String url) {
    throw new SecurityException(url);
  }
}
