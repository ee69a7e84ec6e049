package hosts;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertThrows;
import static org.junit.Assert.assertTrue;

import java.awt.image.BufferedImage;
import java.awt.image.DataBufferInt;
import java.io.File;
import java.io.IOException;
import java.util.Arrays;
import javax.microedition.lcdui.Graphics;
import javax.microedition.lcdui.Image;
import javax.microedition.m3g.Background;
import javax.microedition.m3g.Graphics3D;
import javax.microedition.m3g.Image2D;
import javax.microedition.m3g.Loader;
import org.junit.After;
import org.junit.Test;

/** The adapters, on stand-ins that have the shape of each emulator. */
public class HostsTest {
  private static final int RED = 0xffff0000;

  private final Graphics3D g3d = Graphics3D.getInstance();
  private final BufferedImage canvas = new BufferedImage(16, 16, BufferedImage.TYPE_INT_ARGB);
  private final int[] pixels = ((DataBufferInt) canvas.getRaster().getDataBuffer()).getData();

  private final Graphics free =
      new Graphics() {
        public BufferedImage getCanvas() {
          return canvas;
        }
      };

  /** KEmulator's image, and MicroEmulator's surface. */
  private final class Surface {
    boolean isBroken;

    public int getWidth() {
      return 16;
    }

    public int getHeight() {
      return 16;
    }

    public int[] getData() {
      if (isBroken) {
        throw new IllegalStateException("disposed");
      }
      return pixels.clone();
    }

    public void setData(int[] data) {
      System.arraycopy(data, 0, pixels, 0, pixels.length);
    }

    public int[] getImageData() {
      return pixels;
    }

    public BufferedImage getImage() {
      return canvas;
    }
  }

  private final Surface surface = new Surface();

  private final Graphics copied =
      new Graphics() {
        public Object getImage() {
          return surface;
        }
      };

  @After
  public void release() {
    g3d.releaseTarget();
  }

  @Test
  public void eachHostsGraphicsIsAnOpaqueTarget() {
    Graphics micro =
        new Graphics() {
          public Object getGraphicsSurface() {
            return surface;
          }
        };
    for (Graphics graphics : Arrays.asList(free, copied, micro)) {
      Arrays.fill(pixels, 0);
      clear(graphics, 0x00ff0000);
      assertEquals(256, count(RED));
    }
  }

  @Test
  public void anEmulatorsOwnAdapterIsFoundAsAService() {
    clear(pixels, 0x80ff0000);
    assertEquals(256, count(0x80ff0000));
    assertEquals(16, new Image2D(Image2D.RGBA, pixels).getWidth());
    assertThrows(IllegalArgumentException.class, () -> g3d.bindTarget(new int[255]));
  }

  @Test
  public void theViewportStartsAsTheClipAndIsRelativeToTheOrigin() {
    free.origin = new int[] {4, 2};
    free.clip = new int[] {1, 1, 3, 99};
    g3d.bindTarget(free);
    assertEquals(1, g3d.getViewportX());
    assertEquals(13, g3d.getViewportHeight());
    g3d.setViewport(-4, 0, 6, 2);
    g3d.clear(background(RED));
    g3d.releaseTarget();
    assertEquals(1, count(RED));
    assertEquals(RED, canvas.getRGB(5, 3));
  }

  @Test
  public void anEmptyClipDrawsNothing() {
    free.clip = new int[] {3, 3, 0, -5};
    g3d.bindTarget(free);
    assertEquals(0, g3d.getViewportWidth());
    g3d.clear(background(RED));
    g3d.setViewport(0, 0, 16, 16);
    g3d.clear(background(RED));
    g3d.releaseTarget();
    assertEquals(0, count(RED));
  }

  @Test
  public void callsThatAHostFailedToTakeAreDropped() {
    surface.isBroken = true;
    g3d.bindTarget(copied);
    assertThrows(IllegalStateException.class, () -> g3d.clear(background(RED)));
    assertThrows(IllegalStateException.class, g3d::releaseTarget);
    Background depthOnly = new Background();
    depthOnly.setColorClearEnable(false);
    g3d.bindTarget(free);
    g3d.clear(depthOnly);
    assertEquals(0, count(RED));
  }

  @Test
  public void imagesAreReadFromEachHostOrElseThroughMidp() {
    Image free2025 =
        new Image() {
          public BufferedImage getCanvas() {
            return canvas;
          }
        };
    Image kemulator =
        new Image() {
          public Object _getImpl() {
            return surface;
          }
        };
    assertEquals(16, new Image2D(Image2D.RGB, free2025).getWidth());
    assertEquals(16, new Image2D(Image2D.RGB, kemulator).getWidth());
    assertEquals(16, new Image2D(Image2D.RGB, new Wrapper(free)).getWidth());

    Image plain = new Image();
    plain.pixel = 0x80102030;
    assertEquals(0x80102030, shown(plain));
    plain.mutable = true;
    assertEquals(0xff102030, shown(plain));
    assertThrows(IllegalArgumentException.class, () -> g3d.bindTarget(free2025));
    assertThrows(IllegalArgumentException.class, () -> g3d.bindTarget(new Graphics()));
    assertThrows(IllegalArgumentException.class, () -> new Image2D(Image2D.RGB, free));
  }

  @Test
  public void resourcesComeFromEachHostWithOrWithoutTheSlash() throws IOException {
    for (String name : new String[] {"/free/a.png", "/k/a.png", "/micro/a.png", "/own/a.png"}) {
      assertEquals(name.length(), ((Image2D) Loader.load(name)[0]).getWidth());
      assertEquals(name.length(), ((Image2D) Loader.load(name.substring(1))[0]).getWidth());
    }
  }

  @Test
  public void aGameReachesFilesAndServersOnlyThroughItsHost() {
    assertTrue(new File("assets/demo.m3g").exists());
    assertThrows(IOException.class, () -> Loader.load("assets/demo.m3g"));
    for (String url : new String[] {"file:///root1/a.m3g", "http://example.invalid/a.m3g"}) {
      assertEquals(url, assertThrows(SecurityException.class, () -> Loader.load(url)).getMessage());
    }
  }

  /** FreeJ2ME's image until 2024. */
  public static final class Wrapper extends Image {
    public final Object platformImage;

    Wrapper(Object platformImage) {
      this.platformImage = platformImage;
    }
  }

  private int shown(Image image) {
    Background background = new Background();
    background.setImage(new Image2D(Image2D.RGBA, image));
    g3d.bindTarget(canvas);
    g3d.clear(background);
    g3d.releaseTarget();
    return pixels[0];
  }

  private void clear(Object target, int argb) {
    g3d.bindTarget(target);
    g3d.clear(background(argb));
    g3d.releaseTarget();
  }

  private static Background background(int argb) {
    Background background = new Background();
    background.setColor(argb);
    return background;
  }

  private long count(int argb) {
    return Arrays.stream(pixels).filter(pixel -> pixel == argb).count();
  }
}
