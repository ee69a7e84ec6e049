package hosts;

import java.awt.image.BufferedImage;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import javax.imageio.ImageIO;

/** The jar of a game that has one image. */
public final class Game {
  private Game() {}

  public static InputStream open(String own, String wanted) {
    if (!own.equals(wanted)) {
      return null;
    }
    ByteArrayOutputStream png = new ByteArrayOutputStream();
    try {
      ImageIO.write(new BufferedImage(own.length(), 1, BufferedImage.TYPE_INT_RGB), "png", png);
    } catch (IOException impossible) {
      throw new AssertionError(impossible);
    }
    return new ByteArrayInputStream(png.toByteArray());
  }
}
