/**
 * The 3D scene graph of Java phones, M3G 1.1, drawn in software by the m3g engine.
 *
 * <p>Start at {@link javax.microedition.m3g.Loader} and {@link javax.microedition.m3g.Graphics3D}.
 * These rules hold throughout:
 *
 * <ul>
 *   <li>Angles are in degrees, and colours are {@code 0xAARRGGBB}.
 *   <li>An {@code Object3D} argument is kept by reference. Arrays and transforms are copied.
 *   <li>Null throws {@link java.lang.NullPointerException}, unless a method says what it means.
 *   <li>An unknown constant, a number out of its range, and an array that is too short throw
 *       {@link java.lang.IllegalArgumentException}. A bad index throws
 *       {@link java.lang.IndexOutOfBoundsException}. A call that throws has changed nothing.
 *   <li>NaN throws only as an alpha factor. Other setters that have a range ignore the call.
 *   <li>Any thread may call anything at any time.
 * </ul>
 *
 * <p>This is not a certified implementation of JSR 184.
 */
package javax.microedition.m3g;
