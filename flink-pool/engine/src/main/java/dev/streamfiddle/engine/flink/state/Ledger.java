package dev.streamfiddle.engine.flink.state;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.TreeMap;

/** The entries that one operator was last seen to hold, and how they have changed since a step. */
final class Ledger {
  private final int operator;
  private final List<StateChange.Section> sections = new ArrayList<>();
  private final TreeMap<Long, Set<Entry>> expiries = new TreeMap<>();
  private final Set<Entry> put = new LinkedHashSet<>();
  private final List<Integer> removed = new ArrayList<>();
  private final List<Integer> expired = new ArrayList<>();
  private int sectionsTold;
  private int ids;
  private long rows;
  private long expiredUpTo = Long.MIN_VALUE;
  private String unreadable;
  private boolean unreadableTold;

  /** Any thread may read it. */
  private volatile long nextExpiry = Long.MAX_VALUE;

  /** How an entry's `expiresAt` comes about. */
  enum Expiry {
    /** Flink hides it from that moment, and cleans it up whenever it next comes by. */
    HIDDEN,
    /** A timer removes it, unless the operator still needs it. */
    TIMER
  }

  static final class Entry {
    private final int id;
    private final int section;
    private final Expiry expiry;
    private Item item;
    private boolean told;
    private boolean gone;

    private Entry(int id, int section, Expiry expiry) {
      this.id = id;
      this.section = section;
      this.expiry = expiry;
    }
  }

  Ledger(int operator) {
    this.operator = operator;
  }

  int declare(StateChange.Section section) {
    sections.add(section);
    return sections.size() - 1;
  }

  /** False if there is a reason already. */
  boolean noteUnreadable(String reason) {
    boolean first = unreadable == null;
    unreadable = first ? reason : unreadable;
    return first;
  }

  /** Null for an item that Flink still stores, but that has expired. */
  Entry add(int section, Expiry expiry, Item item) {
    if (hasLapsed(item, expiry)) {
      return null;
    }
    Entry entry = new Entry(ids++, section, expiry);
    set(entry, item);
    return entry;
  }

  /** Makes the entries of one place in the state equal what it holds now, and returns them. */
  List<Entry> replace(List<Entry> old, int section, Expiry expiry, List<Item> items, long now) {
    List<Entry> before = old.stream().filter(entry -> !entry.gone).toList();
    List<Item> after = items.stream().filter(item -> !hasLapsed(item, expiry)).toList();
    List<Entry> entries = new ArrayList<>();
    if (before.size() == 1 && after.size() == 1 && !timedOut(before.get(0), now)) {
      set(before.get(0), after.get(0));
      entries.add(before.get(0));
      return entries;
    }
    Map<List<String>, Queue<Entry>> alike = new HashMap<>();
    for (Entry entry : before) {
      alike.computeIfAbsent(entry.item.values(), values -> new ArrayDeque<>()).add(entry);
    }
    for (Item item : after) {
      Queue<Entry> same = alike.get(item.values());
      Entry entry =
          same == null || same.isEmpty() ? new Entry(ids++, section, expiry) : same.poll();
      set(entry, item);
      entries.add(entry);
    }
    Set<Entry> kept = Set.copyOf(entries);
    before.stream().filter(entry -> !kept.contains(entry)).forEach(entry -> remove(entry, now));
    return entries;
  }

  void remove(Entry entry, long now) {
    if (!entry.gone) {
      drop(entry, timedOut(entry, now));
    }
  }

  boolean isDue(long now) {
    return nextExpiry <= now;
  }

  void expire(long now) {
    expiredUpTo = Math.max(expiredUpTo, now);
    while (isDue(now)) {
      List.copyOf(expiries.firstEntry().getValue()).forEach(entry -> drop(entry, true));
    }
  }

  /** Gives the changes away; null if there are none. */
  StateChange collect() {
    boolean failed = unreadable != null && !unreadableTold;
    if (put.isEmpty()
        && removed.isEmpty()
        && expired.isEmpty()
        && sectionsTold == sections.size()
        && !failed) {
      return null;
    }
    StateChange change =
        new StateChange(
            operator,
            List.copyOf(sections.subList(sectionsTold, sections.size())),
            put.stream().map(Ledger::tell).toList(),
            List.copyOf(removed),
            List.copyOf(expired),
            rows,
            failed ? unreadable : null);
    sectionsTold = sections.size();
    unreadableTold |= failed;
    put.clear();
    removed.clear();
    expired.clear();
    return change;
  }

  private static StateChange.Entry tell(Entry entry) {
    entry.told = true;
    Item item = entry.item;
    return new StateChange.Entry(
        entry.id,
        entry.section,
        item.key(),
        item.values(),
        item.window(),
        item.copies() == 1 ? null : item.copies(),
        item.expiresAt());
  }

  private boolean hasLapsed(Item item, Expiry expiry) {
    return expiry == Expiry.HIDDEN && item.expiresAt() != null && item.expiresAt() <= expiredUpTo;
  }

  private static boolean timedOut(Entry entry, long now) {
    Long expiresAt = entry.item.expiresAt();
    return entry.expiry == Expiry.TIMER && expiresAt != null && expiresAt <= now;
  }

  private void set(Entry entry, Item item) {
    if (item.equals(entry.item)) {
      return;
    }
    if (entry.item != null) {
      uncount(entry);
    }
    entry.item = item;
    rows += weight(entry);
    if (entry.expiry == Expiry.HIDDEN && item.expiresAt() != null) {
      expiries.computeIfAbsent(item.expiresAt(), time -> new LinkedHashSet<>()).add(entry);
      nextExpiry = expiries.firstKey();
    }
    put.add(entry);
  }

  /** What came and went within a step is left out, unless it went by expiry. */
  private void drop(Entry entry, boolean byExpiry) {
    uncount(entry);
    entry.gone = true;
    if (byExpiry) {
      expired.add(entry.id);
      return;
    }
    put.remove(entry);
    if (entry.told) {
      removed.add(entry.id);
    }
  }

  private void uncount(Entry entry) {
    rows -= weight(entry);
    Long expiresAt = entry.item.expiresAt();
    Set<Entry> due = expiresAt == null ? null : expiries.get(expiresAt);
    if (due != null && due.remove(entry) && due.isEmpty()) {
      expiries.remove(expiresAt);
      nextExpiry = expiries.isEmpty() ? Long.MAX_VALUE : expiries.firstKey();
    }
  }

  private long weight(Entry entry) {
    return sections.get(entry.section).counted() ? entry.item.copies() : 0;
  }
}
