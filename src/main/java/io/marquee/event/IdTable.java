package io.marquee.event;

import static java.nio.charset.StandardCharsets.UTF_8;

import it.unimi.dsi.fastutil.HashCommon;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import it.unimi.dsi.fastutil.objects.ObjectArrays;
import java.util.Arrays;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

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
  private static final int FORGOTTEN = -1;

  /** An id's address, and its share of an index that is from a quarter to half full. */
  private static final int OVERHEAD_BYTES = 20;

  private static final long FNV_BASIS = 0xcbf29ce484222325L;
  private static final long FNV_PRIME = 0x100000001b3L;

  private byte[][] pages = {};
  private int pageCount;
  private int[] addresses = {};
  private int numbersUsed;
  private int size;
  private @Nullable IntArrayList freeNumbers;
  private long textBytes;
  private int pageUsed = PAGE_BYTES;

  /** Each slot holds an id's number plus one, or zero when free. */
  private int[] slots = new int[16];

  public IdTable() {}

  private IdTable(IdTable live) {
    pages = live.pages;
    pageCount = live.pageCount;
    addresses = live.addresses;
    numbersUsed = live.numbersUsed;
    size = live.size;
    textBytes = live.textBytes;
    pageUsed = live.pageUsed;
    slots = live.slots;
  }

  /**
   * The ids so far, for any threads to read while this table goes on changing. It costs nothing:
   * interning only fills what was empty, and forgetting starts new arrays.
   */
  public IdTable capture() {
    return new IdTable(this);
  }

  /** A well-mixed hash that is the same on every machine. The index uses its low 32 bits. */
  public static long hash(byte[] text, int start, int end) {
    long hash = FNV_BASIS;
    for (int i = start; i < end; i++) {
      hash = (hash ^ (text[i] & 0xff)) * FNV_PRIME;
    }
    return HashCommon.murmurHash3(hash);
  }

  public int size() {
    return size;
  }

  /** About how much heap the ids take. */
  public long memoryBytes() {
    return textBytes + (long) OVERHEAD_BYTES * size();
  }

  /** The id's number, or {@link #ABSENT}. */
  public int find(String id) {
    byte[] text = id.getBytes(UTF_8);
    int mask = slots.length - 1;
    for (int slot = (int) hash(text, 0, text.length) & mask; ; slot = (slot + 1) & mask) {
      int number = slots[slot] - 1;
      if (number == ABSENT || cameAfterCapture(number)) {
        return ABSENT;
      }
      if (isId(number, text, 0, text.length)) {
        return number;
      }
    }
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
    int number =
        freeNumbers == null || freeNumbers.isEmpty() ? numbersUsed++ : freeNumbers.popInt();
    addresses = IntArrays.grow(addresses, numbersUsed);
    addresses[number] = store(text, start, end - start);
    size++;
    slots[slot] = number + 1;
    if (size() > slots.length / 2) {
      index(slots.length * 2);
    }
    return number;
  }

  /** Drops some ids. The rest keep their numbers, and later ids take the freed ones. */
  public void forget(IntPredicate dropped) {
    IdTable kept = new IdTable();
    IntArrayList freed = freeNumbers == null ? new IntArrayList() : freeNumbers;
    int[] moved = addresses.clone();
    for (int number = 0; number < numbersUsed; number++) {
      if (addresses[number] == FORGOTTEN) {
        continue;
      }
      if (dropped.test(number)) {
        moved[number] = FORGOTTEN;
        freed.push(number);
        size--;
      } else {
        moved[number] = kept.store(page(number), start(number), end(number) - start(number));
      }
    }
    freeNumbers = freed;
    addresses = moved;
    pages = kept.pages;
    pageCount = kept.pageCount;
    pageUsed = kept.pageUsed;
    textBytes = kept.textBytes;
    index(slots.length);
  }

  /** Brings the ids with these hashes into the processor's cache. The result means nothing. */
  public long prefetch(long[] hashes, int count) {
    long sum = 0;
    for (int i = 0; i < count; i++) {
      sum += slots[(int) hashes[i] & (slots.length - 1)];
    }
    for (int i = 0; i < count; i++) {
      int number = slots[(int) hashes[i] & (slots.length - 1)] - 1;
      sum += number == ABSENT ? 0 : addresses[number];
    }
    for (int i = 0; i < count; i++) {
      int number = slots[(int) hashes[i] & (slots.length - 1)] - 1;
      sum += number == ABSENT ? 0 : page(number)[start(number)];
    }
    return sum;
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
    while (slots[slot] != 0 && !isId(slots[slot] - 1, text, start, end)) {
      slot = (slot + 1) & mask;
    }
    return slot;
  }

  private boolean isId(int number, byte[] text, int start, int end) {
    return Arrays.equals(page(number), start(number), end(number), text, start, end);
  }

  /** Addresses only rise, and a number that is free has the highest of all. */
  private boolean cameAfterCapture(int number) {
    return number >= numbersUsed || Integer.compareUnsigned(addresses[number], nextAddress()) >= 0;
  }

  private int nextAddress() {
    return ((pageCount - 1) << PAGE_BITS) + pageUsed;
  }

  /** Returns the address: the page, then the place in it. */
  private int store(byte[] text, int start, int length) {
    if (pageUsed + Short.BYTES + length >= PAGE_BYTES) {
      if (pageCount == MAX_PAGES) {
        throw new IllegalStateException("an id table holds at most 4 GiB of text");
      }
      pages = ObjectArrays.grow(pages, pageCount + 1);
      pages[pageCount++] = new byte[PAGE_BYTES];
      pageUsed = 0;
    }
    byte[] page = pages[pageCount - 1];
    int address = nextAddress();
    page[pageUsed++] = (byte) (length >> Byte.SIZE);
    page[pageUsed++] = (byte) length;
    System.arraycopy(text, start, page, pageUsed, length);
    pageUsed += length;
    textBytes += Short.BYTES + length;
    return address;
  }

  private void index(int slotCount) {
    slots = new int[slotCount];
    int mask = slotCount - 1;
    for (int number = 0; number < numbersUsed; number++) {
      if (addresses[number] != FORGOTTEN) {
        int slot = (int) hashOf(number) & mask;
        while (slots[slot] != 0) {
          slot = (slot + 1) & mask;
        }
        slots[slot] = number + 1;
      }
    }
  }

  private byte[] page(int number) {
    return pages[addresses[number] >>> PAGE_BITS];
  }

  private int start(int number) {
    return (addresses[number] & (PAGE_BYTES - 1)) + Short.BYTES;
  }

  private int end(int number) {
    byte[] page = page(number);
    int start = start(number);
    return start + ((page[start - 2] & 0xff) << Byte.SIZE | (page[start - 1] & 0xff));
  }
}
