// Lists the halves that start at one root: the walks of given lengths that repeat no vertex.
//
// Halves are held without the root, in local numbers.
#pragma once

#include "search/walks.hpp"

namespace pc::search {

// Some halves of one side, end to end.
struct HalfGroup {
  const int* vertices;
  size_t count;
  int length;

  const int* operator[](size_t half) const { return vertices + half * length; }
  HalfGroup slice(size_t from, size_t to) const { return {(*this)[from], to - from, length}; }
};

class HalfLists : public Walks {
 public:
  HalfLists(Host host, Rules rules, const Shape& shape);

  // Lists both sides. False if either has no half. A cycle's halves come sorted by their last vertex.
  bool list(int root);

  HalfGroup all(int side, int length) const {
    const Store& store = stores_[stored(side)][length];
    return {store.space.data(), store.filled / length, length};
  }

  // For a cycle: the halves that end at local vertex x are those from ends[x] to ends[x + 1], in the order of their
  // first steps.
  const size_t* ends(int side, int length) const { return stores_[stored(side)][length].ends.data(); }

 private:
  // A half is copied in chunks of this many vertices, as a copy of fixed size is a few instructions.
  static constexpr int kChunk = 8;

  struct Store {
    Raw<int> space;  // halves of one side and length, end to end, and then spare room
    size_t filled = 0;
    Vec<size_t> ends;
  };

  bool list_side(int side, int root, int first_slot);
  template <bool Plain>
  void extend(int side, int v, int placed, int first_slot);
  template <bool Plain>
  void finish(int side, int v, int placed, int first_slot);
  void sort_by_end(Store& store, size_t length);

  Vec<int> trail_;                    // the current half
  std::array<Vec<Store>, 2> stores_;  // by side and length
  Raw<int> spare_;
};

}  // namespace pc::search
