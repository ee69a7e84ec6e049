import java.awt.image.BufferedImage;
import java.io.File;
import java.io.IOException;
import javax.imageio.ImageIO;
import javax.microedition.m3g.Graphics3D;
import javax.microedition.m3g.Loader;
import javax.microedition.m3g.World;

/**
 * Plays a file's animation, and saves eight moments of it side by side. It needs no emulator.
 *
 * <pre>java -cp target/m3g.jar bindings/java/java/examples/Animate.java assets/demo.m3g demo.png</pre>
 */
public final class Animate {
  private static final int WIDTH = 320;
  private static final int HEIGHT = 180;
  private static final int COLUMNS = 4;
  private static final int ROWS = 2;
  private static final int MILLISECONDS_APART = 500;

  private Animate() {}

  /** Takes an M3G file that starts with a world, and the PNG to write. */
  public static void main(String[] arguments) throws IOException {
    if (arguments.length != 2) {
      System.err.println("usage: Animate FILE.m3g OUT.png");
      System.exit(2);
    }
    World world = (World) Loader.load(arguments[0])[0];
    BufferedImage sheet =
        new BufferedImage(COLUMNS * WIDTH, ROWS * HEIGHT, BufferedImage.TYPE_INT_RGB);

    Graphics3D g3d = Graphics3D.getInstance();
    g3d.bindTarget(sheet);
    try {
      for (int moment = 0; moment < COLUMNS * ROWS; moment++) {
        world.animate(moment * MILLISECONDS_APART);
        world.align(world.getActiveCamera());
        g3d.setViewport(moment % COLUMNS * WIDTH, moment / COLUMNS * HEIGHT, WIDTH, HEIGHT);
        g3d.render(world);
      }
    } finally {
      g3d.releaseTarget();
    }
    ImageIO.write(sheet, "png", new File(arguments[1]));
  }
}
