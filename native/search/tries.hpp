// Counts paths as pairs of halves, which are held as tries. Roots are those of halves.hpp.
//
// The second side's halves are the columns, of which each local vertex has a bit for each that it clashes with. The
// first side's trie is walked once for each block of columns: a node costs one AND, and a subtree that keeps clear of
// the block costs nothing. A first half may end at any depth, so one walk counts several sizes.
#pragma once

#include "search/walks.hpp"

namespace pc::search {

class Tries : public Walks {
 public:
  Tries(Host host, Rules rules, const Shape& shape);

  // Each side must be two edges long or more.
  // Two limbs for each length of the first half, from 0. Mirrored halves pair in one order only.
  Vec<u64> count_by_size(int begin, int end);

  // One limb for each length, at each middle in turn. A middle is a root, or an edge with its lower end first.
  Vec<u64> count_by_middle(Rows middles);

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
  };

  bool count_at(Ints middle);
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
  template <int Words>
  void walk_rows(u32 from, u32 to, const Filter* held);
  void pass_credits_down();

  std::array<Trie, 2> tries_;
  Raw<Filter> subtrees_;          // for each node of the first side, if there are several blocks
  std::vector<u64> counts_;       // at this root, by the first half's length
  std::vector<u64> free_;         // for each depth, the block's columns that pair with the node last walked there
  std::vector<u64> free_counts_;  // and their number
  Vec<u64> clashes_;              // for each local vertex, the block's columns
  Vec<u64> holders_;              // if induced, the same before they are spread
  std::vector<u32> open_;         // the column nodes that reach into the block
  u32 next_column_node_ = 0;
};

}  // namespace pc::search
