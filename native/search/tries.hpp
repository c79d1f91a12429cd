// Counts paths as pairs of halves, which are held as tries. Roots are those of halves.hpp.
//
// The second side's halves are the columns, of which each local vertex has a bit for each that it clashes with. The
// first side's trie is walked once for each block of columns: a node costs one AND, and a subtree that keeps clear of
// the block costs nothing. A first half may end at any depth, so one walk counts several sizes.
#pragma once

#include "search/walks.hpp"

namespace pc::search {

// What is credited with the paths that have it: vertices, or the slots from the first half's end towards the second's.
// If the sides are equal, only the sum for both slots of an edge is right. Each has two limbs.
struct Elements {
  static constexpr int kLimbs = 2;

  bool are_slots;
  Ints opposite;  // for each slot, if so

  Vec<u64> zeros(const Host& host) const { return Vec<u64>(kLimbs * (are_slots ? host.target.size() : host.size())); }
  static void add(u64* sums, size_t element, u64 paths) { add_to(sums + kLimbs * element, kLimbs, &paths, 1); }
};

class Tries : public Walks {
 public:
  Tries(Host host, Rules rules, const Shape& shape);

  // Each side must be two edges long or more.
  // Two limbs for each length of the first half, from 0. Mirrored halves pair in one order only.
  Vec<u64> count_by_size(int begin, int end);

  // One limb for each length, at each middle in turn. A middle is a root, or an edge with its lower end first.
  Vec<u64> count_by_middle(Rows middles);

  // Adds the paths of all the lengths at one middle. The columns are credited in a second walk, in which they are rows.
  void credit(Ints middle, Elements elements, u64* sums);
  Vec<u64> credit_roots(int begin, int end, Elements elements);

 private:
  // A superset of some local vertices. It is exact in a ball of radius 10 in the square lattice.
  struct Filter {
    static constexpr int kWords = 4;
    u64 words[kWords];

    void add(int x);
    void add(const Filter& other);
    bool meets(const Filter& other) const;
  };

  // The root is no node. Halves of the full length end in leaves, which are none either.
  struct Node {
    u64 credit;  // the columns that pair with it and everything below
    int vertex;
    int depth;
    u32 next;  // the first node that is not below it
    u32 first_leaf;
    u32 end_leaf;
    bool ends;  // whether a half may end here
  };

  struct Trie {
    Raw<Node> nodes;  // each before those below it
    Raw<int> leaves;
    int length;
  };

  bool grow_at(Ints middle);
  bool count_at(Ints middle);
  void pair_up(Trie& rows, const Trie& columns);
  const Trie& with_ends_as_leaves(const Trie& trie);
  u64 push_credits_up(int root, int side, Elements elements, u64* sums);
  template <bool Plain>
  void grow(int side, int depth, int first_slot, int end_slot);
  template <bool Plain>
  void add_leaves(int side, int v);
  void gather_filters();
  template <int Words>
  void match();
  template <int Words>
  Filter load_block(u32 from, u32 to);
  template <int Words>
  void spread_to_neighbours(Filter& held);
  template <int Words, bool Crediting>
  void walk_rows(u32 from, u32 to, const Filter* held);
  void pass_credits_down();

  std::array<Trie, 2> tries_;
  Trie ended_;
  Trie* rows_ = nullptr;
  const Trie* columns_ = nullptr;
  size_t lengths_;  // of the first half, from 0
  bool crediting_ = false;
  Vec<u64> node_pairs_, leaf_pairs_;  // if so, those of each row, but for the nodes' credits
  Raw<Filter> subtrees_;              // for each node of the rows, if there are several blocks
  Vec<u64> counts_;                   // at this root, by the first half's length
  Vec<u64> free_;                     // for each depth, the block's columns that pair with the node last walked there
  Vec<u64> free_counts_;              // and their number
  Vec<u64> clashes_;                  // for each local vertex, the block's columns
  Vec<u64> holders_;                  // if induced, the same before they are spread
  Vec<u32> open_;                     // the column nodes that reach into the block
  u32 next_column_node_ = 0;
};

}  // namespace pc::search
