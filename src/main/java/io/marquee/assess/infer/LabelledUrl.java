package io.marquee.assess.infer;

/**
 * A URL and the id that it should get.
 *
 * @param id empty if no pattern should claim the URL
 * @param settled whether the URL gets that id already, with no new pattern
 */
record LabelledUrl(String path, String target, String id, boolean settled) {}
