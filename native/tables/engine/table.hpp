// A table as the engine holds it. States are runs of words here, so that one compiled engine serves every spec.
#pragma once

#include <cstring>

#include "tables/spec.hpp"
#include "tables/values/values.hpp"

namespace pc {

// The words of a state: its key's, and then its tally.
template <class Key>
constexpr size_t kStateWords = sizeof(State<Key>) / sizeof(u64);

class States {
 public:
  explicit States(size_t width) : width_(width) {}

  size_t width() const { return width_; }  // in words
  size_t size() const { return size_; }
  u64* data() { return words_.data(); }
  const u64* operator[](size_t i) const { return words_.data() + i * width_; }
  u64 tally(size_t i) const { return (*this)[i][width_ - 1]; }

  template <class Key>
  State<Key> read(size_t i) const {
    State<Key> state;
    std::memcpy(&state, words_.data() + i * kStateWords<Key>, sizeof(state));
    return state;
  }

  // New states are unset.
  void resize(size_t size) {
    words_.resize(size * width_);
    size_ = size;
  }
  void resize_and_discard(size_t size) {
    fit(words_, size * width_);
    size_ = size;
  }

  // Overwrites the states from `at` on with others[begin..end).
  void copy_in(size_t at, const States& others, size_t begin, size_t end) {
    std::copy(others[begin], others[end], words_.data() + at * width_);
  }

 private:
  size_t width_;
  size_t size_ = 0;
  Raw<u64> words_;
};

// States that agree on their marks at some positions form a group.
struct Grouping {
  u64 positions = 0;   // as bits; with none, there are no groups
  Vec<size_t> starts;  // of each group, and then the end of the last

  size_t size() const { return starts.size() - 1; }
};

struct Table {
  Table(size_t state_words, bool sized) : states(state_words) { values.sized = sized; }

  States states;
  Values values;
  Grouping grouping;  // in which its states lie, if it was built in groups
};

// How large a run's tables were.
struct TableStatistics {
  u64 links = 0;
  u64 most_states = 0;

  void note(u64 table_states, u64 table_links) {
    links += table_links;
    most_states = std::max(most_states, table_states);
  }
};

}  // namespace pc
