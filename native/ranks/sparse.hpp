// Sparse matrices of power series in z, cut off above z^order. In a train, under a fifth of the coefficients are not 0.
#pragma once

#include "ranks/effort.hpp"
#include "ranks/residues.hpp"

namespace pc::ranks {

constexpr int kMostOrder = 255;
constexpr int kMostRank = 65535;

// factor * z^power, in the column of a bond's state and a tag: a site's letter, or the window's state.
struct Term {
  PackedLanes factor;
  uint16_t state;
  u8 power;
  u8 tag;
};

// A growing list of terms, which loops can fill without a check for each.
class Terms {
 public:
  size_t size() const { return size_; }
  Term* data() { return memory_.data(); }
  const Term* data() const { return memory_.data(); }
  void clear() { size_ = 0; }

  // Where up to so many more can be written. `end_at` then says how far they went.
  Term* room_for(size_t more) {
    if (size_ + more > memory_.size()) [[unlikely]]
      grow(size_ + more);
    return memory_.data() + size_;
  }
  void end_at(const Term* end) { size_ = end - memory_.data(); }

 private:
  void grow(size_t least);

  Raw<Term> memory_;
  size_t size_ = 0;
};

// A row may have several terms in one column and power. They add up.
struct Sparse {
  Vec<u32> starts{0};
  Terms terms;

  int rows() const { return int(starts.size()) - 1; }
  std::span<const Term> operator[](int row) const {
    return {terms.data() + starts[row], terms.data() + starts[row + 1]};
  }
  size_t bytes() const { return sizeof(u32) * starts.size() + sizeof(Term) * terms.size(); }

  void clear() {
    starts.resize(1);
    terms.clear();
  }
  void end_row() { starts.push_back(u32(terms.size())); }
  void end_row(const Term* end) {
    terms.end_at(end);
    end_row();
  }
};

// Terms in any order, each with its row.
struct Scattered {
  Terms terms;
  Raw<u32> rows;  // for each term, and then spare room

  void clear() { terms.clear(); }
  void add(int row, const Term& term) {
    if (terms.size() == rows.size()) [[unlikely]]
      grow();
    rows[terms.size()] = row;
    Term* at = terms.room_for(1);
    *at = term;
    terms.end_at(at + 1);
  }
  void grow();

  // Each row ascends in power.
  Sparse sorted(int row_count, int order) const;
};

// Swaps the rows with the terms' states.
void transpose(const Sparse& matrix, int states, Sparse& out);

}  // namespace pc::ranks
