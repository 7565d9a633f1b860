package io.marquee.event;

import static java.nio.charset.StandardCharsets.UTF_8;

import it.unimi.dsi.fastutil.HashCommon;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Numbers text ids 0, 1, 2 and so on, in order of first sight. Not thread-safe.
 *
 * <p>A map of strings would cost about 80 bytes and three cache misses an id. Here the ids lie end
 * to end in shared pages, each behind two bytes of length, under an open-addressed index.
 */
public final class IdTable {
  public static final int ABSENT = -1;

  private static final int PAGE_BITS = 16;
  private static final int PAGE_BYTES = 1 << PAGE_BITS;
  private static final int MAX_PAGES = 1 << (Integer.SIZE - PAGE_BITS);
  private static final long FNV_BASIS = 0xcbf29ce484222325L;
  private static final long FNV_PRIME = 0x100000001b3L;

  private final List<byte[]> pages = new ArrayList<>();
  private final IntArrayList addresses = new IntArrayList();
  private int pageUsed = PAGE_BYTES;

  /** Each slot holds an id's number plus one, or zero when free. */
  private int[] slots = new int[16];

  /** A well-mixed hash that is the same on every machine. The index uses its low 32 bits. */
  public static long hash(byte[] text, int start, int end) {
    long hash = FNV_BASIS;
    for (int i = start; i < end; i++) {
      hash = (hash ^ (text[i] & 0xff)) * FNV_PRIME;
    }
    return HashCommon.murmurHash3(hash);
  }

  public int size() {
    return addresses.size();
  }

  /** The id's number, or {@link #ABSENT}. */
  public int find(String id) {
    byte[] text = id.getBytes(UTF_8);
    return slots[slotOf(text, 0, text.length, hash(text, 0, text.length))] - 1;
  }

  public int intern(String id) {
    byte[] text = id.getBytes(UTF_8);
    return intern(text, 0, text.length, hash(text, 0, text.length));
  }

  /** The number of the id in the given range, whose {@link #hash} the caller has. */
  public int intern(byte[] text, int start, int end, long hash) {
    int slot = slotOf(text, start, end, hash);
    if (slots[slot] != 0) {
      return slots[slot] - 1;
    }
    store(text, start, end - start);
    slots[slot] = size();
    if (size() > slots.length / 2) {
      grow();
    }
    return size() - 1;
  }

  public String id(int number) {
    return new String(page(number), start(number), end(number) - start(number), UTF_8);
  }

  /** The {@link #hash} of an id in this table. */
  public long hashOf(int number) {
    return hash(page(number), start(number), end(number));
  }

  /** Orders an id of this table against one of another, by code point. */
  public int compare(int number, IdTable other, int otherNumber) {
    return Arrays.compareUnsigned(
        page(number),
        start(number),
        end(number),
        other.page(otherNumber),
        other.start(otherNumber),
        other.end(otherNumber));
  }

  private int slotOf(byte[] text, int start, int end, long hash) {
    int mask = slots.length - 1;
    int slot = (int) hash & mask;
    while (slots[slot] != 0) {
      int number = slots[slot] - 1;
      if (Arrays.equals(page(number), start(number), end(number), text, start, end)) {
        break;
      }
      slot = (slot + 1) & mask;
    }
    return slot;
  }

  private void store(byte[] text, int start, int length) {
    if (pageUsed + Short.BYTES + length >= PAGE_BYTES) {
      if (pages.size() == MAX_PAGES) {
        throw new IllegalStateException("an id table holds at most 4 GiB of text");
      }
      pages.add(new byte[PAGE_BYTES]);
      pageUsed = 0;
    }
    byte[] page = pages.get(pages.size() - 1);
    addresses.add((pages.size() - 1) << PAGE_BITS | pageUsed);
    page[pageUsed++] = (byte) (length >> Byte.SIZE);
    page[pageUsed++] = (byte) length;
    System.arraycopy(text, start, page, pageUsed, length);
    pageUsed += length;
  }

  private void grow() {
    slots = new int[slots.length * 2];
    int mask = slots.length - 1;
    for (int number = 0; number < size(); number++) {
      int slot = (int) hashOf(number) & mask;
      while (slots[slot] != 0) {
        slot = (slot + 1) & mask;
      }
      slots[slot] = number + 1;
    }
  }

  private byte[] page(int number) {
    return pages.get(addresses.getInt(number) >>> PAGE_BITS);
  }

  private int start(int number) {
    return (addresses.getInt(number) & (PAGE_BYTES - 1)) + Short.BYTES;
  }

  private int end(int number) {
    byte[] page = page(number);
    int start = start(number);
    return start + ((page[start - 2] & 0xff) << Byte.SIZE | (page[start - 1] & 0xff));
  }
}
