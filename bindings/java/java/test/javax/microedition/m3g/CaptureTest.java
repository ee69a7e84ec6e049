package javax.microedition.m3g;

import static javax.microedition.m3g.Support.GREEN;
import static javax.microedition.m3g.Support.RED;
import static javax.microedition.m3g.Support.drawSquare;
import static javax.microedition.m3g.Support.middle;
import static javax.microedition.m3g.Support.withProperty;
import static org.junit.Assert.assertArrayEquals;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertTrue;

import java.io.File;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import org.junit.Rule;
import org.junit.Test;
import org.junit.function.ThrowingRunnable;
import org.junit.rules.TemporaryFolder;

public class CaptureTest {
  @Rule public final TemporaryFolder folder = new TemporaryFolder();

  @Test
  public void savesTheNextFrameThatDrawsAsAWorld() throws Throwable {
    File file = new File(folder.getRoot(), "level.m3g");
    System.setProperty("m3g.capture", file.getPath());
    middle(g3d -> {});
    assertFalse(file.exists());
    middle(g3d -> drawSquare(g3d, GREEN, 0));
    middle(g3d -> drawSquare(g3d, RED, 0));
    assertArrayEquals(new String[] {"level.m3g"}, folder.getRoot().list());
    World world = (World) Loader.load(file.getPath())[0];
    assertEquals(GREEN, middle(g3d -> g3d.render(world)));
  }

  @Test
  public void eachTouchOfTheTriggerSavesAnotherFile() throws Throwable {
    File kept = folder.newFile("level.glb");
    File trigger = new File(folder.getRoot(), "now");
    ThrowingRunnable play =
        () -> {
          for (int frame = 0; frame < 6; frame++) {
            if (frame == 2 || frame == 4) {
              Files.write(trigger.toPath(), new byte[0]);
              assertTrue(trigger.setLastModified(frame * 10_000L));
            }
            middle(g3d -> drawSquare(g3d, RED, 0));
          }
        };
    withProperty(
        "m3g.capture",
        kept.getPath(),
        () -> withProperty("m3g.capture.trigger", trigger.getPath(), play));
    assertEquals(4, folder.getRoot().list().length);
    assertEquals(0, kept.length());
    byte[] saved = Files.readAllBytes(kept.toPath().resolveSibling("level-3.glb"));
    assertEquals("glTF", new String(saved, 0, 4, StandardCharsets.US_ASCII));
  }

  @Test
  public void aFrameMayBeSeveralBinds() throws Throwable {
    File file = new File(folder.getRoot(), "level.m3g");
    System.setProperty("m3g.capture", file.getPath());
    withProperty("m3g.capture.binds", "2", () -> middle(g3d -> drawSquare(g3d, RED, 0)));
    assertFalse(file.exists());
    middle(g3d -> drawSquare(g3d, GREEN, 0.5f));
    assertEquals(3, ((World) Loader.load(file.getPath())[0]).getChildCount());
  }

  @Test
  public void aFileThatCannotBeWrittenDoesNotEndTheGame() {
    System.setProperty("m3g.capture", new File(folder.getRoot(), "no/such.m3g").getPath());
    assertEquals(RED, middle(g3d -> drawSquare(g3d, RED, 0)));
    assertEquals(0, folder.getRoot().list().length);
  }
}
