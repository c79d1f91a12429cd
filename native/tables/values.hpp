// The numbers in tables. Each state holds a series in the size, and links say which series add up to it.
#pragma once

#include <functional>

#include "limbs.hpp"
#include "tables/schedule.hpp"

namespace pc {

struct Sizes {
  int low, high;
};

// A state's coefficients, for sizes low..high, start at this coefficient of its table.
struct Row {
  int low, high;
  u64 start;

  bool empty() const { return low > high; }
  void clip(Sizes sizes) { low = std::max(low, sizes.low), high = std::min(high, sizes.high); }
};

// Resizes without keeping the contents.
template <class T>
void fit(Raw<T>& vector, size_t size) {
  if (vector.capacity() < size) Raw<T>().swap(vector), vector.reserve(size + size / 4);
  vector.resize(size);
}

struct Values {
  Raw<Row> rows;
  Raw<u64> words;
  size_t count = 1;  // of states
  int limbs = 1;
  int bits = 1;        // no coefficient is longer
  bool sized = false;  // if not, each state has just one coefficient

  u64* at(const Row& row, int size) { return words.data() + (row.start + (size - row.low)) * limbs; }
  const u64* at(const Row& row, int size) const { return words.data() + (row.start + (size - row.low)) * limbs; }
  void measure();  // lowers `bits` to the truth

  // For coefficients that each sum over so many links, from one table or from a pair. That bounds their length.
  void make_room(u64 coefficients, u64 links, Values& left, Values* right);
};

struct Link {
  static constexpr u32 kDropped = ~u32(0);

  u32 from, to;
  u32 other;  // in a step, the spec's choice; in a join, the state of the right child
  u8 shift;   // what it adds to the size
  bool uses;  // whether the step's vertex is in the copy
};

void add_steps(std::span<const Link> links, const Values& from, Values& to);
void add_joins(std::span<const Link> links, const Values& left, const Values& right, Values& to);

// The root's table and, if they were kept, all the others with their links.
struct Outcome {
  struct Layer {
    Values values;
    Raw<Link> links;
  };

  std::vector<Layer> layers;
  Values root, unit;
  Vec<u64> tallies;  // for each state of the root
  Vec<int> finals;   // for each: -1 if it is no whole copy, or else the spec's number for it
  const Schedule* schedule = nullptr;
  std::function<void(int node, u32 choice, Vec<int>& out)> describe;
  u64 links = 0, most_states = 0;

  // Appends the choices that make up the copy with this index among those of one root state and size.
  void select(int state, int size, std::vector<u64> index, Vec<int>& out);

  // For each vertex, the copies that contain it, weighted by a seed for each of the root's coefficients.
  Vec<u64> by_vertex(std::span<const u64> seeds, int limbs) const;

 private:
  const Values& values(int node) const { return node < 0 ? unit : layers[node].values; }
  bool sorted_ = false;
};

}  // namespace pc
