// One row of a sparse matrix, laid out densely while terms are added to it. It is zero between rows.
#pragma once

#include <bit>
#include <utility>

#include "ranks/sparse.hpp"

namespace pc::ranks {

class Accumulator {
 public:
  // For rows with a column for each of so many states and tags.
  void start(int order, int states, int tags) {
    order_ = order;
    tags_ = std::max(tags, 1);
    words_ = (states * tags_ + kWordBits - 1) / kWordBits;
    if (touched_.size() < words_ * (order + 1)) {
      touched_.resize(words_ * (order + 1));
      sums_.resize(touched_.size() * kWordBits);
    }
  }

  size_t columns() const { return words_ * kWordBits; }

  // What looking through a row costs, in terms read. Under a bad sweep, whose ranks are huge, this is most of the work.
  size_t scan_terms() const { return words_ * (order_ + 1) / kWordsAsTerm; }

  // A copy of what a loop needs to add terms, which can stay in registers.
  struct Adder {
    Field field;
    size_t columns, tags;
    Residues* sums;
    u64* touched;

    void add(const Lanes& value, size_t power, size_t state, size_t tag) const {
      const size_t at = power * columns + state * tags + tag;
      sums[at] = field.reduce(sums[at].lanes + value);
      touched[at / kWordBits] |= u64(1) << at % kWordBits;
    }
  };
  Adder adder(const Field& field) { return {field, columns(), tags_, sums_.data(), touched_.data()}; }

  // Calls visit(value, power, column) for the terms in order, from a power below which there is none, while it gives
  // true. By then it must have made the term zero, and it may have added later ones.
  template <class Visit>
  void while_clearing(int power, Visit visit) {
    for (size_t word = power * words_; power <= order_; ++power) {
      for (const size_t first_word = word; word < first_word + words_; ++word) {
        for (; touched_[word]; touched_[word] &= touched_[word] - 1) {
          const size_t at = word * kWordBits + std::countr_zero(touched_[word]);
          const Residues value = sums_[at];
          if (value.any() && !visit(value, power, at - first_word * kWordBits))
            return;
        }
      }
    }
  }

  // Moves the terms out in order, from a power below which there is none.
  void unload(int power, Terms& terms) {
    const size_t words = words_;
    const size_t tags = tags_;
    const u64 reciprocal = (u64(1) << kReciprocalBits) / tags + 1;
    for (; power <= order_; ++power) {
      u64* touched = touched_.data() + power * words;
      Residues* sums = sums_.data() + power * columns();
      Term* out = terms.room_for(columns());
      for (size_t word = 0; word < words; ++word) {
        for (u64 bits = std::exchange(touched[word], 0); bits; bits &= bits - 1) {
          const size_t column = word * kWordBits + std::countr_zero(bits);
          const size_t state = column * reciprocal >> kReciprocalBits;
          const Residues value = sums[column];
          sums[column].lanes = Lanes{};
          *out = {value.pack(), uint16_t(state), u8(power), u8(column - state * tags)};
          out += value.any();
        }
      }
      terms.end_at(out);
    }
  }

 private:
  static constexpr size_t kWordBits = 64;
  static constexpr size_t kWordsAsTerm = 12;  // so many empty ones are passed in the time of a term
  static constexpr int kReciprocalBits = 40;  // with these, a product divides exactly by up to 256 tags

  int order_ = 0;
  size_t tags_ = 1;
  size_t words_ = 0;  // of `touched_`, for each power
  Vec<Residues> sums_;
  Vec<u64> touched_;
};

}  // namespace pc::ranks
