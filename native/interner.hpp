// Numbers distinct sequences of integers from 0, in the order in which they first come.
#pragma once

#include "graph/graph.hpp"

namespace pc {

// Folds a word into a hash. The constants are arbitrary odd ones, with well-mixed bits.
inline u64 mix(u64 hash, u64 word) {
  const u128 product = u128(hash ^ word) * 0x9e3779b97f4a7c15;
  return u64(product) + u64(product >> 64) + 0x632be59bd9b4e019;
}

class Interner {
 public:
  int size() const { return int(sequences_.start.size()) - 1; }

  // Valid until the next new sequence.
  Ints operator[](int id) const { return sequences_.view()[id]; }

  int add(Ints sequence) {
    const bool half_full = 2 * size_t(size()) >= slots_.size();
    if (half_full)
      grow();
    const u32 tag = tag_of(sequence);
    Slot& slot = find(sequence, tag);
    if (slot.empty()) {
      sequences_.target.append(sequence.begin(), sequence.end());
      sequences_.end_row();
      slot = {tag, size() - 1};
    }
    return slot.id;
  }

 private:
  static constexpr size_t kFirstSlots = 16;  // any power of two would do

  struct Slot {
    u32 tag = 0;  // the sequence's hash, which also gives its first place to probe
    int id = -1;

    bool empty() const { return id < 0; }
  };

  static u32 tag_of(Ints sequence) {
    u64 hash = sequence.size();
    for (int value : sequence)
      hash = mix(hash, u32(value));
    return u32(hash >> 32);
  }

  // The slot that holds the sequence, or the empty one where it belongs.
  Slot& find(Ints sequence, u32 tag) {
    const size_t mask = slots_.size() - 1;
    for (size_t at = tag;; ++at) {
      Slot& slot = slots_[at & mask];
      if (slot.empty() || (slot.tag == tag && std::ranges::equal((*this)[slot.id], sequence)))
        return slot;
    }
  }

  void grow() {
    Vec<Slot> larger(std::max(kFirstSlots, 2 * slots_.size()));
    const size_t mask = larger.size() - 1;
    for (Slot slot : slots_) {
      if (slot.empty())
        continue;
      size_t at = slot.tag;
      while (!larger[at & mask].empty())
        ++at;
      larger[at & mask] = slot;
    }
    slots_.swap(larger);
  }

  OwnedRows sequences_;
  Vec<Slot> slots_;
};

}  // namespace pc
