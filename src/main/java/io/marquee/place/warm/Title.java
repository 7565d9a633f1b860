package io.marquee.place.warm;

import org.jspecify.annotations.Nullable;

/** A video to warm, and the path or URL of its file or top manifest, if the plan knew it. */
public record Title(String video, @Nullable String url) {}
