// How the pieces of a path or cycle meet a boundary: a byte for each position.
#pragma once

#include <array>
#include <bit>

#include "control.hpp"

namespace pc {

// In place of a position: an end of the whole path, already eliminated.
constexpr int kTail = -1;

// A strand is a piece of the chain. It runs from its back to its front; if the chain is not oriented, both are backs.
struct Strand {
  int back;
  int front;
};

// What the chain does at a position.
struct StrandCode {
  static constexpr u8 kFree = 0;
  static constexpr u8 kFull = 1;     // it has both its edges
  static constexpr u8 kBlocked = 2;  // it is next to an induced chain, and must stay out of it
  static constexpr u8 kEnd = 4;      // the codes from here on are for the ends of strands

  static constexpr u8 end(int other_end, bool is_front) { return u8(kEnd + 2 * (other_end - kTail) + is_front); }
  static constexpr int other_end(u8 code) { return (code >> 1) - kEnd / 2 + kTail; }
  static constexpr bool is_front(u8 code) { return code & 1; }
};

// The changes that return a bool say whether the result can still become one chain. If not, it is to be thrown away.
template <size_t Bytes>
struct Strands {
  static constexpr int kPositions = Bytes - 1;

  std::array<u8, kPositions> code;
  bool whole;  // the chain is complete

  bool is_free(int p) const { return code[p] == StrandCode::kFree; }
  bool is_end(int p) const { return code[p] >= StrandCode::kEnd; }
  bool is_front(int p) const { return StrandCode::is_front(code[p]); }
  int other_end(int p) const { return StrandCode::other_end(code[p]); }

  bool has_ends() const {
    constexpr u64 kEachByte = 0x0101010101010101;
    constexpr u64 kEndBits = ~(kEachByte * (StrandCode::kEnd - 1));
    u64 any = 0;
    for (u64 word : std::bit_cast<std::array<u64, Bytes / sizeof(u64)>>(*this))
      any |= word;
    return any & kEndBits;
  }

  // The positions with this code. The loop takes the flag too and sums in a byte, so that it is a few vector
  // operations.
  int count(u8 wanted) const {
    u8 found = 0;
    for (u8 byte : std::bit_cast<std::array<u8, Bytes>>(*this))
      found += byte == wanted;
    return found - (u8(whole) == wanted);
  }

  // A path has one tail of each kind, or two if it is not oriented.
  bool tails_allowed(bool oriented) const {
    const int backs = count(StrandCode::end(kTail, false));
    const int fronts = count(StrandCode::end(kTail, true));
    return fronts <= 1 && backs <= (oriented ? 1 : 2);
  }

  // Whether a strand's front, or back, can arrive at position p.
  bool accepts(int p, bool front, bool oriented) const {
    if (is_free(p))
      return true;
    return is_end(p) && (!oriented || is_front(p) != front);
  }

  // Lets a strand arrive at p, and returns where it then ends.
  int arrive(int p) {
    if (p == kTail || is_free(p))
      return p;
    const int beyond = other_end(p);
    code[p] = StrandCode::kFull;
    return beyond;
  }

  // Records where a strand ends. With two tails, it is the whole path.
  [[nodiscard]] bool record(Strand strand, bool oriented) {
    if (strand.back == kTail && strand.front == kTail)
      return complete();
    if (strand.back != kTail)
      code[strand.back] = StrandCode::end(strand.front, false);
    if (strand.front != kTail)
      code[strand.front] = StrandCode::end(strand.back, oriented);
    return true;
  }

  // No other strand may be left over.
  [[nodiscard]] bool complete() {
    whole = true;
    return !has_ends();
  }

  // Lets a strand arrive at its own other end.
  [[nodiscard]] bool close_at(int p, bool closed) {
    if (!closed)
      return false;
    code[p] = StrandCode::kFull;
    return complete();
  }

  // Adds a strand, which merges with those that end where it does.
  [[nodiscard]] bool add(Strand strand, bool closed, bool oriented) {
    const auto [back, front] = strand;
    if (back != kTail && !accepts(back, false, oriented))
      return false;
    if (front != kTail && !accepts(front, true, oriented))
      return false;
    const bool closes_cycle = back != kTail && front != kTail && is_end(back) && other_end(back) == front;
    if (closes_cycle) {
      code[back] = StrandCode::kFull;
      return close_at(front, closed);
    }
    const int new_back = arrive(back);
    const int new_front = arrive(front);
    return record({new_back, new_front}, oriented);
  }
};

}  // namespace pc
