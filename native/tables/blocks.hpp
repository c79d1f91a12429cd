// How the unfinished components of a subgraph meet a boundary: a byte for each position.
//
// The positions of one component form a block. Each names the block's first position, its head, so equal partitions
// have equal bytes.
#pragma once

#include <algorithm>
#include <array>

#include "control.hpp"

namespace pc {

struct BlockCode {
  static constexpr u8 kFree = 0;
  static constexpr u8 kBlocked = 1;  // it is next to an induced copy, and must stay out of it
  static constexpr u8 kFull = 2;     // it has all the edges that it may have, so its block has let it go
  static constexpr u8 kInItem = 3;
  static constexpr u8 kMember = 4;  // of a block: this, plus the block's head

  // Where degrees matter, a member's top bits are its edges. Without direction, the first is at its back.
  static constexpr u8 kBack = 0x40;
  static constexpr u8 kFront = 0x80;
  static constexpr u8 kSides = kBack | kFront;
};

// What is known of a block's component: its features, and how many of its vertices the block has let go.
using BlockNote = uint16_t;

// A note's top bits. The first three are features, as `ComponentSort::forbidden` has them.
constexpr BlockNote kHasCycle = 1 << 15;
constexpr BlockNote kHasBranch = 1 << 14;  // a vertex with more than two edges
constexpr BlockNote kHasLeaf = 1 << 13;    // or with fewer
constexpr BlockNote kIsLarge = 1 << 12;    // it has reached the cap, so its vertices are no longer counted
constexpr BlockNote kLetGo = kIsLarge - 1;

// The positions of a key, as bits.
struct BlockClaims {
  u32 members = 0;
  u32 full = 0;
  u32 in_items = 0;
  u32 blocked = 0;

  void note(u8 code, int position) {
    members |= u32(code >= BlockCode::kMember) << position;
    full |= u32(code == BlockCode::kFull) << position;
    in_items |= u32(code == BlockCode::kInItem) << position;
    blocked |= u32(code == BlockCode::kBlocked) << position;
  }

  u32 taken() const { return full | in_items; }
  u32 shuts_out_members() const { return taken() | blocked; }
  u32 shuts_out_taken() const { return shuts_out_members() | members; }
};

template <int Width>
struct Blocks {
  static constexpr bool kHasNotes = false;
  static constexpr int kNone = Width;

  // The last position holds a step's own vertex. Between steps, it says whether a copy of one component is whole.
  static constexpr int kHand = Width - 1;

  std::array<u8, Width> code;

  bool is_member(int p) const { return code[p] >= BlockCode::kMember; }
  int head(int p) const { return name(code[p]) - BlockCode::kMember; }
  u8 sides(int p) const { return code[p] & BlockCode::kSides; }
  void open(int p) { code[p] = u8(BlockCode::kMember + p); }

  // These loops have no branches and work in bytes, so that each is a few vector operations.
  int members() const {
    u8 found = 0;
    for (u8 byte : code)
      found += byte >= BlockCode::kMember;
    return found;
  }

  int members_of(int block) const {
    u8 found = 0;
    for (u8 byte : code)
      found += name(byte) == u8(BlockCode::kMember + block);
    return found;
  }

  int first_member_of(int block) const {
    u8 first = kNone;
    for (u8 p = 0; p < Width; ++p)
      first = std::min<u8>(first, p | -u8(name(code[p]) != u8(BlockCode::kMember + block)));
    return first;
  }

  void rename(int block, int new_head) {
    for (u8& byte : code)
      byte += u8(new_head - block) & -u8(name(byte) == u8(BlockCode::kMember + block));
  }

 private:
  static u8 name(u8 byte) { return byte & ~BlockCode::kSides; }
};

template <int Width>
struct NotedBlocks : Blocks<Width> {
  static constexpr bool kHasNotes = true;

  std::array<BlockNote, Width> note;  // at each head, and elsewhere 0
};

}  // namespace pc
