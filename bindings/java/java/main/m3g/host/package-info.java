/** What an emulator gives the m3g engine, so that games can draw and load in it. */
package m3g.host;
