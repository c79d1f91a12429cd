// Numbers distinct sequences of integers from 0, in the order in which they first come.
#pragma once

#include "graph/graph.hpp"

namespace pc {

inline u64 mix(u64 hash, u64 word) {
  u128 product = u128(hash ^ word) * 0x9e3779b97f4a7c15;
  return u64(product) + u64(product >> 64) + 0x632be59bd9b4e019;
}

class Interner {
 public:
  int size() const { return int(sequences_.start.size()) - 1; }

  // Valid until the next new sequence.
  Ints operator[](int id) const { return sequences_.view()[id]; }

  int add(Ints sequence) {
    if (2 * size_t(size()) >= slots_.size()) grow();
    u64 hash = sequence.size();
    for (int value : sequence) hash = mix(hash, u32(value));
    const u32 tag = u32(hash >> 32);
    for (size_t at = tag;; ++at) {
      Slot& slot = slots_[at & (slots_.size() - 1)];
      if (slot.id >= 0 && (slot.tag != tag || !std::ranges::equal((*this)[slot.id], sequence))) continue;
      if (slot.id < 0) {
        sequences_.target.insert(sequences_.target.end(), sequence.begin(), sequence.end());
        sequences_.end_row();
        slot = {tag, size() - 1};
      }
      return slot.id;
    }
  }

 private:
  struct Slot {
    u32 tag = 0;
    int id = -1;
  };

  void grow() {
    Vec<Slot> larger(std::max<size_t>(16, 2 * slots_.size()));
    for (Slot slot : slots_) {
      size_t at = slot.tag;
      while (slot.id >= 0 && larger[at & (larger.size() - 1)].id >= 0) ++at;
      if (slot.id >= 0) larger[at & (larger.size() - 1)] = slot;
    }
    slots_.swap(larger);
  }

  OwnedRows sequences_;
  Vec<Slot> slots_;
};

}  // namespace pc
