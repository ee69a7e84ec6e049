package javax.microedition.m3g;

import java.io.File;
import java.io.IOException;

/** Saves what a frame draws as a file, when the system properties ask for that. */
final class Capture {
  /** Null unless a frame is being captured. */
  private String file;

  private int bindsLeft;

  private String trigger;
  private long triggerTime;

  /** Called when a target of the host's has been bound. */
  void bound() {
    String wanted = file == null ? Options.captureFile() : null;
    if (wanted != null && isDue()) {
      file = wanted;
      bindsLeft = Options.captureBinds();
      Renderer.beginCapture();
    }
  }

  void released(Binding binding) {
    if (file == null || binding instanceof ImageBinding || !binding.hasDrawn() || --bindsLeft > 0) {
      return;
    }
    String path = unusedName(file.isEmpty() ? "frame.m3g" : file);
    file = null;
    try {
      Renderer.saveCapture(path);
      Options.report("saved " + path);
    } catch (IOException failure) {
      Options.report("cannot save " + path + ": " + failure.getMessage());
    }
  }

  /** Without a trigger, once. With one, each time that file is made or touched. */
  private boolean isDue() {
    String name = Options.captureTrigger();
    if (name == null) {
      Options.clearCaptureFile();
      return true;
    }
    long time = new File(name).lastModified();
    boolean isTouched = name.equals(trigger) && time != triggerTime && time != 0;
    trigger = name;
    triggerTime = time;
    return isTouched;
  }

  /** The name, or else the first of name-2, name-3 and so on that no file has. */
  private static String unusedName(String name) {
    String stem = name.replaceFirst("\\.[^./\\\\]*$", "");
    String unused = name;
    for (int number = 2; new File(unused).exists(); number++) {
      unused = stem + "-" + number + name.substring(stem.length());
    }
    return unused;
  }
}
