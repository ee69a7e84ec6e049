package hosts;

import java.io.InputStream;
import m3g.host.Host;
import m3g.host.Pixels;

/** An emulator's own adapter, whose pictures are arrays of 16×16. */
public final class OwnHost implements Host {
  @Override
  public Pixels pixels(Object owner) {
    return owner instanceof int[] ? Pixels.of((int[]) owner, 16, 16) : null;
  }

  @Override
  public InputStream resource(String name) {
    return Game.open("/own/a.png", name);
  }
}
