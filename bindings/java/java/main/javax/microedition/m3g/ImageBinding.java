package javax.microedition.m3g;

/** A bound {@link Image2D}. */
final class ImageBinding extends Binding {
  private final Image2D image;

  private ImageBinding(Image2D image) {
    super(image, new Area(0, 0, image.getWidth(), image.getHeight()), 0, 0);
    this.image = image;
  }

  static ImageBinding bind(Image2D image, boolean hasDepth, boolean antialias) {
    Renderer.bindImage(image, hasDepth, antialias);
    return new ImageBinding(image);
  }

  @Override
  void drawWaiting() {
    Renderer.flushToImage(image);
  }
}
