package javax.microedition.m3g;

import static org.junit.Assert.assertArrayEquals;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertTrue;
import static org.junit.Assume.assumeTrue;

import java.awt.image.BufferedImage;
import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import javax.imageio.ImageIO;
import org.junit.Before;
import org.junit.Rule;
import org.junit.Test;
import org.junit.rules.TemporaryFolder;

/** The example, in a virtual machine of its own. */
public class LaunchTest {
  @Rule public final TemporaryFolder folder = new TemporaryFolder();

  private Path temporary;
  private Path home;
  private File picture;
  private String printed;

  @Before
  public void makeFolders() throws IOException {
    temporary = folder.newFolder().toPath();
    home = folder.newFolder().toPath();
    picture = new File(folder.getRoot(), "demo.png");
  }

  @Test
  public void theExampleAnimatesTheDemoAndLeavesNoLibraryBehind() throws Exception {
    assertEquals(0, animate("-Xcheck:jni"));
    assertEquals("", printed);
    BufferedImage sheet = ImageIO.read(picture);
    int[] first = sheet.getRGB(0, 0, 320, 180, null, 0, 320);
    assertTrue(Arrays.stream(first).distinct().count() > 1000);
    assertFalse(Arrays.equals(first, sheet.getRGB(320, 0, 320, 180, null, 0, 320)));
    assumeTrue(isUnix());
    assertEquals(0, temporary.toFile().list().length);
  }

  @Test
  public void theBootClassPathAndAnyThreadsGiveTheSamePicture() throws Exception {
    assertEquals(0, animate("-Dm3g.threads=1"));
    byte[] expected = Files.readAllBytes(picture.toPath());
    File jar = new File(Node.class.getProtectionDomain().getCodeSource().getLocation().toURI());
    assertEquals(0, animate("-Dm3g.threads=3", "-Xbootclasspath/a:" + jar));
    assertArrayEquals(expected, Files.readAllBytes(picture.toPath()));
  }

  @Test
  public void theLibraryIsNeverUnpackedWhereOthersCanReplaceIt() throws Exception {
    assumeTrue(isUnix());
    Files.setPosixFilePermissions(temporary, PosixFilePermissions.fromString("rwxrwxrwx"));
    assertEquals(0, animate());
    Files.setPosixFilePermissions(home, PosixFilePermissions.fromString("rwxrwx---"));
    assertEquals(1, animate());
    assertTrue(printed, printed.contains("another user can change " + temporary));
  }

  private boolean isUnix() {
    return home.getFileSystem().supportedFileAttributeViews().contains("unix");
  }

  private int animate(String... options) throws IOException, InterruptedException {
    List<String> command = new ArrayList<>();
    command.add(Paths.get(System.getProperty("java.home"), "bin", "java").toString());
    Collections.addAll(command, options);
    Collections.addAll(command, "-Djava.io.tmpdir=" + temporary, "-Duser.home=" + home);
    Collections.addAll(command, "-Djava.awt.headless=true");
    Collections.addAll(command, "-cp", System.getProperty("java.class.path"));
    Collections.addAll(command, "Animate", "assets/demo.m3g", picture.getPath());
    File log = folder.newFile();
    ProcessBuilder builder = new ProcessBuilder(command).redirectErrorStream(true);
    builder.environment().remove("JAVA_TOOL_OPTIONS");
    int status = builder.redirectOutput(log).start().waitFor();
    printed = new String(Files.readAllBytes(log.toPath()), StandardCharsets.UTF_8);
    return status;
  }
}
