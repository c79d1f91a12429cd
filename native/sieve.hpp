// Filtering without branches, for tests whose outcome is hard to predict.
#pragma once

#include "graph/graph.hpp"

namespace pc {

// A list in borrowed space. Every vertex on offer is written, and is kept by moving past it, so the space needs room
// for one more than are kept.
class Sieve {
 public:
  explicit Sieve(int* space) : first_(space), last_(space) {}

  int* begin() const { return first_; }
  int* end() const { return last_; }
  size_t size() const { return size_t(last_ - first_); }

  // `passes` is 1 or 0. As a bool, it would cost a comparison wherever it comes from an array.
  void offer(int v, size_t passes) {
    *last_ = v;
    last_ += passes;
  }

  template <class Test>
  void keep_if(Test passes) {
    Sieve kept(first_);
    for (int v : *this)
      kept.offer(v, passes(v));
    last_ = kept.last_;
  }

 private:
  int* first_;
  int* last_;
};

}  // namespace pc
