// The states of a table that is being built, or one group of them.
#pragma once

#include <array>
#include <cstring>

#include "tables/values.hpp"

namespace pc {

// A spec's key, and the counters that the engine keeps beside it: vertices in regions, and rarer components.
template <class Key>
struct State {
  Key key;
  u64 tally;

  bool operator==(const State& other) const { return !std::memcmp(this, &other, sizeof(State)); }
  u64 hash() const {
    auto words = std::bit_cast<std::array<u64, sizeof(State) / 8>>(*this);
    u64 folded = words.back();
    for (size_t i = 0; i + 1 < words.size(); ++i) folded = mix(folded, words[i]);
    return folded;
  }
};

// A link on its way to a state, which it gives these sizes.
template <class Key>
struct Arrival {
  State<Key> state;
  Link link;
  Sizes sizes;
};

template <class Key>
class Shard {
 public:
  static constexpr size_t kBatch = 64;  // the most arrivals at once

  Raw<State<Key>> states;
  Raw<Row> rows;  // until `trim`, `start` counts the links that arrive
  Raw<Link> links;
  Raw<u32> kept;  // after `trim`: each state's number among those that stay
  u64 state_count = 0, coefficients = 0, most_links = 0;

  // It borrows the hash table until the next reset.
  void reset(size_t expected, Vec<u32>& slots) {
    states.clear(), rows.clear(), links.clear();
    table_ = &slots;
    clear_slots(std::bit_ceil(3 * expected + 2 * kBatch));
  }

  u32 find(const State<Key>& state) { return (slot(state, state.hash()) & mask()) - 1; }

  // In passes, so that each one's cache misses overlap.
  void add(std::span<const Arrival<Key>> arrivals) {
    while (8 * (states.size() + arrivals.size()) >= 5 * slots_.size()) grow();
    u64 hashes[kBatch];
    for (size_t i = 0; i < arrivals.size(); ++i)
      __builtin_prefetch(&slots_[(hashes[i] = arrivals[i].state.hash()) & mask()]);
    for (size_t i = 0; states.size() > 16384 && i < arrivals.size(); ++i) {
      const u32 held = slots_[hashes[i] & mask()];
      const u32 likely = ((held & mask()) - 1) & -u32((held != 0) & ((held & ~mask()) == tag(hashes[i])));
      __builtin_prefetch(&states[likely]), __builtin_prefetch(&rows[likely]);
    }
    u32 count = u32(states.size());
    states.resize(count + arrivals.size()), rows.resize(states.size()), links.resize(links.size() + arrivals.size());
    Link* link = links.data() + links.size() - arrivals.size();
    for (size_t i = 0; i < arrivals.size(); ++i, ++link) {
      const Arrival<Key>& arrival = arrivals[i];
      u32& held = slot(arrival.state, hashes[i]);
      if (held) {
        Row& row = rows[(held & mask()) - 1];
        row.low = std::min(row.low, arrival.sizes.low), row.high = std::max(row.high, arrival.sizes.high), ++row.start;
      } else {
        states[count] = arrival.state, rows[count] = {arrival.sizes.low, arrival.sizes.high, 1};
        held = tag(hashes[i]) | ++count;
      }
      *link = arrival.link, link->to = (held & mask()) - 1;
    }
    states.resize(count), rows.resize(count);
  }

  // Keeps the sizes from which each state can still be completed.
  template <class Window>
  void trim(Window window) {
    kept.resize(states.size());
    u64 staying = 0, length = 0, most = 0;
    for (size_t i = 0; i < states.size(); ++i) {
      if (i % 4096 == 0) poll();
      Row& row = rows[i];
      row.clip(window(states[i]));
      kept[i] = row.empty() ? Link::kDropped : u32(staying++);
      if (!row.empty()) length += row.high - row.low + 1, most = std::max(most, row.start);
    }
    state_count = staying, coefficients = length, most_links = most;
  }

 private:
  // A slot holds a state's number plus one, and in the bits above that, some more of its hash.
  u32 mask() const { return u32(slots_.size() - 1); }
  u32 tag(u64 hash) const { return u32(hash) & ~mask(); }

  u32& slot(const State<Key>& state, u64 hash) {
    for (size_t at = hash;; ++at) {
      u32& held = slots_[at & mask()];
      if (!held || ((held & ~mask()) == tag(hash) && states[(held & mask()) - 1] == state)) return held;
    }
  }

  void clear_slots(size_t count) { table_->assign(count, 0), slots_ = *table_; }

  void grow() {
    if (slots_.size() >> 31) throw std::bad_alloc();
    clear_slots(2 * slots_.size());
    Ticker ticker;
    for (size_t i = 0; i < states.size(); ++i, ticker.tick()) {
      u64 hash = states[i].hash();
      slot(states[i], hash) = tag(hash) | u32(i + 1);
    }
  }

  Vec<u32>* table_ = nullptr;
  std::span<u32> slots_;
};

}  // namespace pc
