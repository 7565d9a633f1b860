package io.marquee.store;

import java.nio.file.Path;
import java.time.Duration;

/**
 * How the live state is kept on disk.
 *
 * @param syncEach whether each change is synced before it is acknowledged, rather than each second
 * @param keep how long journal files are kept after their last write
 * @param keepBytes how much journal is kept
 * @param longestReplay a snapshot is taken once the journal since the last would take this long
 */
public record Durability(
    Path folder, boolean syncEach, Duration keep, long keepBytes, Duration longestReplay) {}
