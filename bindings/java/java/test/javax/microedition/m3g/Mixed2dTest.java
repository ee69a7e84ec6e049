package javax.microedition.m3g;

import static javax.microedition.m3g.Support.BLACK;
import static javax.microedition.m3g.Support.BLUE;
import static javax.microedition.m3g.Support.GREEN;
import static javax.microedition.m3g.Support.RED;
import static javax.microedition.m3g.Support.drawOn;
import static javax.microedition.m3g.Support.drawSquare;
import static javax.microedition.m3g.Support.screen;
import static javax.microedition.m3g.Support.shown;
import static javax.microedition.m3g.Support.withProperty;
import static org.junit.Assert.assertArrayEquals;
import static org.junit.Assert.assertEquals;

import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.image.BufferedImage;
import java.util.function.Consumer;
import org.junit.Test;

/** 2D that is drawn on a target while it is bound. */
public class Mixed2dTest {
  private static final int MANY = 20;

  @Test
  public void amongFewCallsItKeepsItsPlace() {
    BufferedImage screen = screen();
    drawOn(screen, g3d -> frame(g3d, screen, 1, GREEN, true));
    assertArrayEquals(new int[] {BLUE, GREEN, RED}, samples(screen));
  }

  @Test
  public void afterManyCallsItStaysOnTopEvenInTheColourThatWasThere() {
    for (int type : new int[] {BufferedImage.TYPE_INT_RGB, BufferedImage.TYPE_INT_ARGB}) {
      BufferedImage screen = new BufferedImage(16, 16, type);
      drawOn(screen, g3d -> frame(g3d, screen, MANY, 0, false));
      drawOn(screen, g3d -> frame(g3d, screen, MANY, RED, false, BLUE));
      assertArrayEquals(new int[] {RED, RED, BLUE}, samples(screen));
    }
  }

  @Test
  public void itIsKeptOnPixelsThatAreCopiedOrTranslucent() {
    for (int type : new int[] {BufferedImage.TYPE_3BYTE_BGR, BufferedImage.TYPE_INT_ARGB}) {
      BufferedImage screen = new BufferedImage(16, 16, type);
      drawOn(screen, g3d -> frame(g3d, screen, MANY, GREEN, false, 0xfeff0000));
      int third = type == BufferedImage.TYPE_INT_ARGB ? 0xfeff0000 : RED;
      assertArrayEquals(new int[] {GREEN, GREEN, third}, samples(screen));
    }
  }

  @Test
  public void aGameThatBeginsToMixLateSoonGetsTheTrueOrder() {
    BufferedImage screen = screen();
    for (int quiet = 0; quiet < 100; quiet++) {
      drawOn(screen, g3d -> frame(g3d, screen, MANY, 0, false));
      assertArrayEquals(new int[] {RED, RED, RED}, samples(screen));
    }
    drawOn(screen, g3d -> frame(g3d, screen, MANY, GREEN, true));
    drawOn(screen, g3d -> frame(g3d, screen, MANY, GREEN, true));
    assertArrayEquals(new int[] {BLUE, GREEN, RED}, samples(screen));
  }

  @Test
  public void aBackdropAfterTheClearStaysBehindInEveryFrame() {
    BufferedImage screen = screen();
    Consumer<Graphics3D> calls =
        g3d -> {
          frame(g3d, screen, 0, GREEN, false);
          g3d.setViewport(0, 0, 4, 16);
          for (int call = 0; call < MANY; call++) {
            drawSquare(g3d, BLUE, 0);
          }
        };
    for (int frame = 0; frame < 50; frame++) {
      assertArrayEquals(new int[] {BLUE, GREEN, BLACK}, samples(drawOn(screen, calls)));
    }
  }

  @Test
  public void aFaintTintIsNoticedAndThenBlendsWithTheScene() {
    BufferedImage screen = new BufferedImage(16, 16, BufferedImage.TYPE_INT_ARGB);
    for (int frame = 0; frame < 2; frame++) {
      drawOn(screen, g3d -> frame(g3d, screen, MANY, 0x400000ff, false));
    }
    assertArrayEquals(new int[] {0xffbf0040, 0xffbf0040, RED}, samples(screen));
  }

  @Test
  public void aCopyOfABoundTargetHasWhatWasDrawn() {
    BufferedImage screen = new BufferedImage(16, 16, BufferedImage.TYPE_INT_ARGB);
    Image2D image = new Image2D(Image2D.RGB, 4, 4);
    Image2D[] copies = new Image2D[2];
    Consumer<Graphics3D> calls = g3d -> frame(g3d, screen, MANY, 0, false);
    drawOn(screen, calls.andThen(g3d -> copies[0] = new Image2D(Image2D.RGBA, screen)));
    drawOn(image, calls.andThen(g3d -> copies[1] = (Image2D) image.duplicate()));
    assertEquals(RED, shown(copies[0]));
    assertEquals(RED, shown(copies[1]));
  }

  @Test
  public void thePropertyGivesTheTrueOrderFromTheStart() throws Throwable {
    BufferedImage screen = new BufferedImage(16, 16, BufferedImage.TYPE_3BYTE_BGR);
    withProperty(
        "m3g.strictOrder", "true", () -> drawOn(screen, g -> frame(g, screen, MANY, GREEN, true)));
    assertArrayEquals(new int[] {BLUE, GREEN, RED}, samples(screen));
  }

  private static void frame(
      Graphics3D g3d, BufferedImage screen, int calls, int bar, boolean isCovered) {
    frame(g3d, screen, calls, bar, isCovered, RED);
  }

  /** 3D all over; a 2D bar on the left half, unless it is 0; perhaps blue 3D on the left quarter. */
  private static void frame(
      Graphics3D g3d, BufferedImage screen, int calls, int bar, boolean isCovered, int scene) {
    g3d.clear(null);
    for (int call = 0; call < calls; call++) {
      drawSquare(g3d, scene, 0);
    }
    if (bar != 0) {
      Graphics2D pen = screen.createGraphics();
      pen.setColor(new Color(bar, true));
      pen.fillRect(0, 0, 8, 16);
    }
    if (isCovered) {
      g3d.setViewport(0, 0, 4, 16);
      drawSquare(g3d, BLUE, 0);
    }
  }

  private static int[] samples(BufferedImage screen) {
    return new int[] {screen.getRGB(1, 5), screen.getRGB(6, 5), screen.getRGB(12, 5)};
  }
}
