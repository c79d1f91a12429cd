// How the pieces of a path or cycle meet a boundary: a byte for each position.
#pragma once

#include <array>

#include "limbs.hpp"

namespace pc {

// A strand is a piece of the chain. It runs from its back to its front; if the chain is not oriented, both are backs.
template <size_t Bytes>
struct Strands {
  static constexpr int kPositions = Bytes - 1;
  static constexpr int kTail = -1;  // in place of a position: an end of the whole path, already eliminated
  enum : u8 { kFree = 0, kFull = 1, kBlocked = 2, kEnd = 4 };  // then kEnd + 2 * (other end + 1) + is a front

  std::array<u8, kPositions> code;
  bool whole;  // the chain is complete

  bool is_end(int p) const { return code[p] >= kEnd; }
  bool is_front(int p) const { return code[p] & 1; }
  int other_end(int p) const { return (code[p] >> 1) - 3; }

  bool has_ends() const {
    u64 any = 0;
    for (u64 word : std::bit_cast<std::array<u64, Bytes / 8>>(*this)) any |= word;
    return any & 0xfcfcfcfcfcfcfcfc;
  }

  // A path has one tail of each kind, or two if it is not oriented.
  bool tails_allowed(bool oriented) const {
    int backs = 0, fronts = 0;
    for (u8 c : code) backs += c == kEnd, fronts += c == kEnd + 1;
    return fronts <= 1 && backs <= (oriented ? 1 : 2);
  }

  // Whether a strand's front, or back, can arrive at p.
  bool accepts(int p, bool front, bool oriented) const {
    return code[p] == kFree || (is_end(p) && (!oriented || is_front(p) != front));
  }

  // Lets a strand arrive at p, and returns where it then ends.
  int arrive(int p) {
    if (p == kTail || code[p] == kFree) return p;
    int beyond = other_end(p);
    code[p] = kFull;
    return beyond;
  }

  // Records a strand. False if that completes the chain, a path, with other strands left over.
  bool tie(int back, int front, bool oriented) {
    if (back != kTail) code[back] = u8(kEnd + 2 * (front + 1));
    if (front != kTail) code[front] = u8(kEnd + 2 * (back + 1) + oriented);
    return back != kTail || front != kTail || complete();
  }

  bool complete() { return whole = true, !has_ends(); }

  // Adds a strand whose back and front arrive at these positions.
  bool add(int back, int front, bool closed, bool oriented) {
    if ((back != kTail && !accepts(back, false, oriented)) || (front != kTail && !accepts(front, true, oriented)))
      return false;
    if (back != kTail && front != kTail && is_end(back) && other_end(back) == front)
      return code[back] = code[front] = kFull, closed && complete();
    back = arrive(back), front = arrive(front);
    return tie(back, front, oriented);
  }
};

}  // namespace pc
