#include "tables/engine/shard.hpp"

#include "interner.hpp"

namespace pc {
namespace {

constexpr size_t kAnyWords = 0;  // in place of a state's width: it is known only at run time

// A table seldom has twice the states of its children, so with three slots for each of those it seldom has to grow.
constexpr size_t kSlotsPerExpectedState = 3;

// Linear probing slows down sharply once more than five slots in eight are taken.
bool too_full(size_t states, size_t slots) { return 8 * states >= 5 * slots; }

constexpr size_t kMostSlots = size_t(1) << 31;  // a slot has 32 bits, and must hold a state's number

// So many states and their rows stay in the cache, where prefetching them only costs time.
constexpr size_t kCachedStates = 1 << 14;

}  // namespace

// A view of the hash table, for states of one width. A slot is 0 if it is free. Otherwise it holds a state's number
// plus one, and in the bits above that a tag: some more of the hash, which spares most comparisons of unequal states.
template <size_t Words>
class Shard::Probe {
 public:
  explicit Probe(Shard& shard)
      : states_(shard.states.data()),
        width_(shard.states.width()),
        slots_(shard.slots_->data()),
        mask_(u32(shard.slots_->size() - 1)) {}

  size_t width() const { return Words == kAnyWords ? width_ : Words; }
  u64* state(u32 number) const { return states_ + number * width(); }
  u32 number_in(u32 slot) const { return (slot & mask_) - 1; }
  u32 slot_for(u32 number, u64 hash) const { return tag(hash) | (number + 1); }
  const u32& first_slot(u64 hash) const { return slots_[hash & mask_]; }

  u64 hash_of(const u64* words) const {
    u64 hash = words[width() - 1];
    for (size_t i = 0; i + 1 < width(); ++i)
      hash = mix(hash, words[i]);
    return hash;
  }

  // The slot that holds the state, or the free one where it belongs.
  u32& find(const u64* words, u64 hash) const {
    for (size_t at = hash;; ++at) {
      u32& slot = slots_[at & mask_];
      if (slot == 0 || (tag(slot) == tag(hash) && equal(state(number_in(slot)), words)))
        return slot;
    }
  }

  // The state in the first slot if its tag matches, or else state 0. It has no branch to mispredict.
  u32 likely_number(u64 hash) const {
    const u32 slot = first_slot(hash);
    const bool matches = (slot != 0) & (tag(slot) == tag(hash));
    return number_in(slot) & -u32(matches);
  }

 private:
  u32 tag(u64 bits) const { return u32(bits) & ~mask_; }
  bool equal(const u64* a, const u64* b) const { return std::memcmp(a, b, width() * sizeof(u64)) == 0; }

  u64* states_;
  size_t width_;
  u32* slots_;
  u32 mask_;
};

void Shard::reset(size_t expected_states, Vec<u32>& slots) {
  states.resize(0);
  rows.clear();
  links.clear();
  slots_ = &slots;
  slots.assign(std::bit_ceil(kSlotsPerExpectedState * expected_states + 2 * Arrivals::kMost), 0);
}

// This is the engine's hottest loop, so it is unrolled for the widths that the specs have. Any other width works too.
void Shard::add(const Arrivals& arrivals) {
  while (too_full(states.size() + arrivals.count, slots_->size()))
    grow();
  switch (states.width()) {
    case 2:
      return add_of_width<2>(arrivals);
    case 3:
      return add_of_width<3>(arrivals);
    case 4:
      return add_of_width<4>(arrivals);
    case 9:
      return add_of_width<9>(arrivals);
    default:
      return add_of_width<kAnyWords>(arrivals);
  }
}

// In three passes, so that each one's cache misses overlap.
template <size_t Words>
void Shard::add_of_width(const Arrivals& arrivals) {
  const size_t count = arrivals.count;
  u32 known = u32(states.size());
  states.resize(known + count);
  rows.resize(known + count);
  links.resize(links.size() + count);
  Link* const new_links = links.data() + links.size() - count;
  Row* const all_rows = rows.data();
  const Probe<Words> probe(*this);

  u64 hashes[Arrivals::kMost];
  for (size_t i = 0; i < count; ++i) {
    hashes[i] = probe.hash_of(arrivals.states + i * probe.width());
    __builtin_prefetch(&probe.first_slot(hashes[i]));
  }
  if (known > kCachedStates) {
    for (size_t i = 0; i < count; ++i) {
      const u32 likely = probe.likely_number(hashes[i]);
      __builtin_prefetch(probe.state(likely));
      __builtin_prefetch(all_rows + likely);
    }
  }
  for (size_t i = 0; i < count; ++i) {
    const u64* const state = arrivals.states + i * probe.width();
    const Sizes sizes = arrivals.sizes[i];
    u32& slot = probe.find(state, hashes[i]);
    if (slot != 0) {
      Row& row = all_rows[probe.number_in(slot)];
      row.widen(sizes);
      ++row.start;
    } else {
      std::memcpy(probe.state(known), state, probe.width() * sizeof(u64));
      all_rows[known] = {sizes.low, sizes.high, 1};
      slot = probe.slot_for(known, hashes[i]);
      ++known;
    }
    new_links[i] = arrivals.links[i];
    new_links[i].to = probe.number_in(slot);
  }
  states.resize(known);
  rows.resize(known);
}

void Shard::drop_empty_rows() {
  numbers_.resize(rows.size());
  Survivors found;
  for (size_t i = 0; i < rows.size(); ++i) {
    if (rows[i].empty()) {
      numbers_[i] = Link::kDropped;
      continue;
    }
    numbers_[i] = u32(found.states);
    ++found.states;
    found.coefficients += rows[i].length();
    found.most_links = std::max(found.most_links, rows[i].start);
  }
  survivors_ = found;
}

// Survivors mostly come in long runs, so their states are copied a run at a time.
void Shard::copy_into(Table& table, Offset offset) {
  u64 start = offset.coefficient;
  size_t begin = 0;
  while (begin < rows.size()) {
    size_t end = begin;
    for (; end < rows.size() && numbers_[end] != Link::kDropped; ++end) {
      numbers_[end] += u32(offset.state);
      table.values.rows[numbers_[end]] = {rows[end].low, rows[end].high, start};
      start += rows[end].length();
    }
    if (end > begin)
      table.states.copy_in(numbers_[begin], states, begin, end);
    begin = end + 1;
  }
  for (Link& link : links)
    link.to = numbers_[link.to];
}

void Shard::swap_into(Table& table) {
  std::swap(table.states, states);
  table.values.rows.swap(rows);
  u64 start = 0;
  for (Row& row : table.values.rows) {
    row.start = start;
    start += row.length();
  }
}

void Shard::relink(const Arrivals& arrivals) {
  const Probe<kAnyWords> probe(*this);
  links.resize(arrivals.count);
  for (size_t i = 0; i < arrivals.count; ++i) {
    const u64* const state = arrivals.states + i * probe.width();
    links[i] = arrivals.links[i];
    links[i].to = numbers_[probe.number_in(probe.find(state, probe.hash_of(state)))];
  }
}

void Shard::grow() {
  if (slots_->size() >= kMostSlots)
    throw std::bad_alloc();
  slots_->assign(2 * slots_->size(), 0);
  const Probe<kAnyWords> probe(*this);
  Ticker ticker;
  for (u32 number = 0; number < states.size(); ++number) {
    const u64 hash = probe.hash_of(states[number]);
    probe.find(states[number], hash) = probe.slot_for(number, hash);
    ticker.tick();
  }
}

}  // namespace pc
