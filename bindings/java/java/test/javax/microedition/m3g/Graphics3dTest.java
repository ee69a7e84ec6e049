package javax.microedition.m3g;

import static javax.microedition.m3g.Support.BLACK;
import static javax.microedition.m3g.Support.BLUE;
import static javax.microedition.m3g.Support.GREEN;
import static javax.microedition.m3g.Support.RED;
import static javax.microedition.m3g.Support.WHITE;
import static javax.microedition.m3g.Support.backdrop;
import static javax.microedition.m3g.Support.badArgument;
import static javax.microedition.m3g.Support.badIndex;
import static javax.microedition.m3g.Support.badNull;
import static javax.microedition.m3g.Support.badState;
import static javax.microedition.m3g.Support.drawOn;
import static javax.microedition.m3g.Support.drawSquare;
import static javax.microedition.m3g.Support.givesMatrix;
import static javax.microedition.m3g.Support.middle;
import static javax.microedition.m3g.Support.near;
import static javax.microedition.m3g.Support.noInverse;
import static javax.microedition.m3g.Support.scaling;
import static javax.microedition.m3g.Support.screen;
import static javax.microedition.m3g.Support.shift;
import static javax.microedition.m3g.Support.shown;
import static javax.microedition.m3g.Support.square;
import static javax.microedition.m3g.Support.squareMesh;
import static javax.microedition.m3g.Support.strip;
import static javax.microedition.m3g.Support.withProperty;
import static javax.microedition.m3g.Support.worldOf;
import static org.junit.Assert.assertArrayEquals;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertNull;
import static org.junit.Assert.assertSame;
import static org.junit.Assert.assertTrue;

import java.awt.image.BufferedImage;
import java.util.Arrays;
import java.util.Hashtable;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.junit.After;
import org.junit.Test;

public class Graphics3dTest {
  private final Graphics3D g3d = Graphics3D.getInstance();

  @After
  public void release() {
    g3d.releaseTarget();
  }

  @Test
  public void propertiesMeetTheMinimums() {
    Hashtable<?, ?> properties = Graphics3D.getProperties();
    for (String feature :
        "Antialiasing TrueColor Dithering Mipmapping PerspectiveCorrection LocalCameraLighting"
            .split(" ")) {
      assertTrue(feature, properties.get("support" + feature) instanceof Boolean);
    }
    for (String side :
        "ViewportWidth ViewportHeight ViewportDimension TextureDimension SpriteCropDimension"
            .split(" ")) {
      assertTrue(side, (Integer) properties.get("max" + side) >= 256);
    }
    assertTrue((Integer) properties.get("maxLights") >= 8);
    assertTrue((Integer) properties.get("maxTransformsPerVertex") >= 2);
    assertTrue((Integer) properties.get("numTextureUnits") >= 1);
    assertEquals("1.1", System.getProperty("microedition.m3g.version"));
  }

  @Test
  public void bindsOneTargetAtATime() {
    BufferedImage screen = screen();
    g3d.bindTarget(screen, false, Graphics3D.DITHER | Graphics3D.TRUE_COLOR);
    assertSame(screen, g3d.getTarget());
    assertEquals(12, g3d.getHints());
    assertFalse(g3d.isDepthBufferEnabled());
    badState(() -> g3d.bindTarget(screen));
    g3d.releaseTarget();
    assertNull(g3d.getTarget());
    badState(() -> g3d.clear(null));
    badState(() -> g3d.render(worldOf()));
    badState(() -> g3d.render(new Group(), null));
    badState(() -> drawSquare(g3d, RED, 0));
  }

  @Test
  public void refusesWhatIsNoTarget() {
    badNull(() -> g3d.bindTarget(null));
    badArgument(() -> g3d.bindTarget("a string"));
    badArgument(() -> g3d.bindTarget(screen(), true, 1));
    badArgument(() -> g3d.bindTarget(new Image2D(Image2D.LUMINANCE, 1, 1)));
    badArgument(() -> g3d.bindTarget(new Image2D(Image2D.RGB, 1, 1, new byte[3])));
    badArgument(() -> g3d.bindTarget(new Image2D(Image2D.RGB, Renderer.MAX_VIEWPORT + 1, 1)));
    badArgument(() -> g3d.bindTarget(new BufferedImage(1, Renderer.MAX_VIEWPORT + 1, 1)));
    assertNull(g3d.getTarget());
  }

  @Test
  public void theViewportMayChangeAndOverhang() {
    BufferedImage screen = screen();
    g3d.bindTarget(screen);
    assertArrayEquals(new int[] {0, 0, 16, 16}, viewport());
    g3d.clear(backdrop(RED));
    g3d.setViewport(-4, 8, 12, 99);
    badArgument(() -> g3d.setViewport(0, 0, 0, 1));
    badArgument(() -> g3d.setViewport(0, 0, 1, Renderer.MAX_VIEWPORT + 1));
    assertArrayEquals(new int[] {-4, 8, 12, 99}, viewport());
    g3d.clear(backdrop(BLUE));
    g3d.releaseTarget();
    int[] corners = screen.getRGB(7, 7, 2, 2, null, 0, 2);
    assertArrayEquals(new int[] {RED, RED, BLUE, RED}, corners);
  }

  @Test
  public void theDepthRangeMayChangeWithinABind() {
    int pixel =
        middle(
            it -> {
              it.setDepthRange(0, 0.25f);
              drawSquare(it, RED, 0.9f);
              it.setDepthRange(1, 0.5f);
              drawSquare(it, GREEN, -0.9f);
            });
    assertEquals(RED, pixel);
    badArgument(() -> g3d.setDepthRange(0, 1.1f));
    near(1, g3d.getDepthRangeNear());
    near(0.5f, g3d.getDepthRangeFar());
  }

  @Test
  public void depthAndPixelsLastFromBindToBind() {
    BufferedImage screen = drawOn(screen(), it -> it.clear(null));
    drawOn(screen, it -> drawSquare(it, RED, 0));
    drawOn(new Image2D(Image2D.RGB, 16, 16), it -> it.clear(null));
    drawOn(screen, it -> drawSquare(it, GREEN, 0.5f));
    g3d.bindTarget(screen, true, Graphics3D.OVERWRITE);
    g3d.releaseTarget();
    assertEquals(RED, screen.getRGB(8, 8));
    assertEquals(BLUE, drawOn(screen, it -> drawSquare(it, BLUE, -0.5f)).getRGB(8, 8));
  }

  @Test
  public void keepsTheCameraAndSlotsOfLights() {
    Camera camera = new Camera();
    g3d.setCamera(camera, shift(1, 2, 3));
    noInverse(() -> g3d.setCamera(new Camera(), scaling(0, 1, 1)));
    givesMatrix(out -> assertSame(camera, g3d.getCamera(out)), shift(1, 2, 3));
    g3d.setCamera(null, null);
    assertNull(g3d.getCamera(null));

    Light light = new Light();
    g3d.resetLights();
    assertEquals(0, g3d.addLight(light, null));
    g3d.setLight(0, null, null);
    assertEquals(1, g3d.addLight(light, shift(4, 5, 6)));
    assertEquals(2, g3d.getLightCount());
    assertNull(g3d.getLight(0, null));
    givesMatrix(out -> assertSame(light, g3d.getLight(1, out)), shift(4, 5, 6));
    badIndex(() -> g3d.getLight(2, null));
    badIndex(() -> g3d.setLight(2, light, null));
    badNull(() -> g3d.addLight(null, null));
  }

  @Test
  public void aWorldsCameraAndLightsBecomeTheCurrentOnes() {
    Light light = new Light();
    light.setTranslation(1, 2, 3);
    World world = worldOf(light, squareMesh(GREEN));
    assertEquals(GREEN, middle(it -> it.render(world)));
    assertSame(world.getActiveCamera(), g3d.getCamera(null));
    assertEquals(1, g3d.getLightCount());
    givesMatrix(out -> assertSame(light, g3d.getLight(0, out)), shift(1, 2, 3));
  }

  @Test
  public void refusesWhatCannotBeDrawn() {
    g3d.bindTarget(screen());
    badNull(() -> g3d.render(null));
    badState(() -> g3d.render(new World()));
    World world = worldOf();
    world.getActiveCamera().setScale(0, 1, 1);
    noInverse(() -> g3d.render(world));
    g3d.setCamera(null, null);
    badState(() -> drawSquare(g3d, RED, 0));
    g3d.setCamera(new Camera(), null);
    badArgument(() -> g3d.render(new Light(), null));
    badNull(() -> g3d.render(square(RED), strip(), null, null));
    badState(() -> g3d.render(new VertexBuffer(), strip(), new Appearance(), null));
    IndexBuffer tooLong = new TriangleStripArray(0, new int[] {5});
    badState(() -> g3d.render(square(RED), tooLong, new Appearance(), null));

    world.setBackground(new Background());
    world.getBackground().setImage(new Image2D(Image2D.RGBA, 1, 1));
    badArgument(() -> g3d.clear(world.getBackground()));
    badState(() -> g3d.render(world));
  }

  @Test
  public void immediateModeLightsAndScopes() {
    VertexBuffer vertices = square(RED);
    Appearance lit = new Appearance();
    lit.setMaterial(new Material());
    lit.getMaterial().setColor(Material.AMBIENT, WHITE);
    Light light = new Light();
    light.setMode(Light.AMBIENT);
    light.setColor(GREEN);
    light.setScope(1);
    for (int scope = 0; scope < 3; scope++) {
      int drawn = scope;
      Consumer<Graphics3D> calls =
          it -> {
            it.clear(backdrop(BLUE));
            it.addLight(light, null);
            it.render(vertices, strip(), lit, null, drawn);
          };
      assertEquals(new int[] {BLUE, GREEN, BLACK}[scope], middle(calls));
    }
  }

  @Test
  public void eachCallDrawsObjectsAsTheyThenWere() {
    Mesh mesh = squareMesh(RED);
    Consumer<Graphics3D> columns =
        it -> {
          it.clear(null);
          for (int x = 0; x < 16; x++) {
            it.setViewport(x, 0, 1, 16);
            mesh.getVertexBuffer().setDefaultColor(BLACK + 16 * x);
            it.render(mesh, null);
          }
        };
    BufferedImage screen = screen();
    for (int frame = 0; frame < 3; frame++) {
      drawOn(screen, columns);
      for (int x = 0; x < 16; x++) {
        assertEquals(BLACK + 16 * x, screen.getRGB(x, 3));
      }
    }
  }

  @Test
  public void drawsOnAnImageThatMayBeSetMeanwhile() {
    Image2D image = drawOn(new Image2D(Image2D.RGBA, 4, 4), it -> it.clear(backdrop(0x80102030)));
    assertEquals(0x80102030, shown(image));
    drawOn(
        image,
        it -> {
          drawSquare(it, RED, 0);
          image.set(0, 0, 1, 1, new byte[] {0, -1, 0, -1});
        });
    assertEquals(GREEN, shown(image));
  }

  @Test
  public void drawsOnABufferedImageOfAnyType() {
    for (int type = BufferedImage.TYPE_INT_RGB; type <= BufferedImage.TYPE_USHORT_555_RGB; type++) {
      BufferedImage whole = new BufferedImage(8, 8, type);
      drawOn(whole, it -> it.clear(backdrop(RED)));
      drawOn(whole.getSubimage(4, 4, 4, 4), it -> it.clear(backdrop(BLUE)));
      assertArrayEquals(new int[] {RED, BLUE}, whole.getRGB(3, 4, 2, 1, null, 0, 2));
    }
  }

  @Test
  public void thePropertyAloneTurnsAntialiasingOn() throws Throwable {
    Transform tilt = scaling(0.5f, 0.5f, 1);
    tilt.postRotate(20, 0, 0, 1);
    Supplier<Long> shades =
        () -> {
          BufferedImage screen = screen();
          g3d.bindTarget(screen, true, Graphics3D.ANTIALIAS);
          g3d.setCamera(new Camera(), null);
          g3d.clear(null);
          g3d.render(squareMesh(WHITE), tilt);
          g3d.releaseTarget();
          return Arrays.stream(screen.getRGB(0, 0, 16, 16, null, 0, 16)).distinct().count();
        };
    assertEquals(2, (long) shades.get());
    withProperty("m3g.antialias", " On", () -> assertTrue(shades.get() > 2));
    withProperty("m3g.antialias", "perhaps", () -> assertEquals(2, (long) shades.get()));
  }

  @Test
  public void antialiasingLeavesNoSeamBetweenCalls() throws Throwable {
    Consumer<Graphics3D> halves =
        it -> {
          for (int[] half : new int[][] {{0, 1, 2}, {2, 1, 3}}) {
            it.render(
                square(WHITE), new TriangleStripArray(half, new int[] {3}), new Appearance(), null);
          }
        };
    withProperty("m3g.antialias", "true", () -> assertEquals(WHITE, middle(halves)));
  }

  @Test
  public void pixelsThatAreNotDrawnKeepTheirPrecision() {
    BufferedImage grey = new BufferedImage(2, 1, BufferedImage.TYPE_USHORT_GRAY);
    grey.getRaster().setSample(1, 0, 0, 12345);
    g3d.bindTarget(grey);
    g3d.setViewport(0, 0, 1, 1);
    g3d.clear(backdrop(WHITE));
    assertArrayEquals(new int[] {65535, 12345}, grey.getRaster().getPixels(0, 0, 2, 1, new int[2]));
  }

  private int[] viewport() {
    return new int[] {
      g3d.getViewportX(), g3d.getViewportY(), g3d.getViewportWidth(), g3d.getViewportHeight()
    };
  }
}
