#include "search/tries.hpp"

#include "dispatch.hpp"

namespace pc::search {
namespace {

// Wider blocks spread the cost of a node, but meet more subtrees.
constexpr int kBlockWords = 8;

// With fewer blocks, each reaches nearly everywhere, and no subtree keeps clear of it.
constexpr size_t kFewestFilteredBlocks = 2;

// Sets the bits from `from` to just before `to`, if there are any.
void set_bits(u64* words, u32 from, u32 to) {
  while (from < to) {
    const u32 stop = std::min(to, (from | 63) + 1);
    words[from / 64] |= ~u64(0) >> (64 - (stop - from)) << from % 64;
    from = stop;
  }
}

}  // namespace

Tries::Tries(Host host, Rules rules, const Shape& shape)
    : Walks(host, rules, shape),
      lengths_(shape.sides[0].length + 1),
      counts_(std::max(shape.sides[0].length, shape.sides[1].length) + 1),
      free_(kBlockWords * counts_.size()),
      free_counts_(counts_.size()) {}

// Every word is touched, as a store to just one would stall the next load of them all.
inline void Tries::Filter::add(int x) {
#pragma GCC unroll kWords
  for (int w = 0; w < kWords; ++w)
    words[w] |= u64(u32(x) / 64 % kWords == u32(w)) << u32(x) % 64;
}

inline void Tries::Filter::add(const Filter& other) {
  for (int w = 0; w < kWords; ++w)
    words[w] |= other.words[w];
}

inline bool Tries::Filter::meets(const Filter& other) const {
  u64 common = 0;
  for (int w = 0; w < kWords; ++w)
    common |= words[w] & other.words[w];
  return common;
}

// Adds what lies beyond these slots of a vertex at this depth. Branches that end no half are cut off.
template <bool Plain>
void Tries::grow(int side, int depth, int first_slot, int end_slot) {
  Trie& trie = tries_[side];
  const Side half = shape_.sides[side];
  ticker_.tick(end_slot - first_slot);
  for (int slot = first_slot; slot < end_slot; ++slot) {
    const int u = host_.target[slot];
    if (places_[u].rank == kOnHalf || !(Plain || may_step(side, slot, depth)))
      continue;
    const u32 index = u32(trie.nodes.size());
    const u32 first_leaf = u32(trie.leaves.size());
    trie.nodes.emplace_back();
    places_[u].rank = kOnHalf;
    if (Plain || may_pass(u)) {
      if (depth + 2 < half.length)
        grow<Plain>(side, depth + 1, host_.start[u], host_.start[u + 1]);
      else
        add_leaves<Plain>(side, u);
    }
    places_[u].rank = 0;
    const bool ends = depth + 1 >= half.shortest && (Plain || may_end(side, u));
    const bool barren = !ends && trie.nodes.size() == index + 1 && trie.leaves.size() == first_leaf;
    if (barren)
      trie.nodes.pop_back();
    else
      trie.nodes[index] = {0, number(u), depth + 1, u32(trie.nodes.size()), first_leaf, u32(trie.leaves.size()), ends};
  }
}

template <bool Plain>
inline void Tries::add_leaves(int side, int v) {
  const int placed = shape_.sides[side].length - 1;
  const int end = host_.start[v + 1];
  for (int slot = host_.start[v]; slot < end; ++slot) {
    const int u = host_.target[slot];
    if (places_[u].rank != kOnHalf && (Plain || (may_end(side, u) && may_step(side, slot, placed))))
      tries_[side].leaves.push_back(number(u));
  }
}

// Going backward, a node comes just after all its children.
void Tries::gather_filters() {
  const Trie& rows = *rows_;
  const int length = rows.length;
  subtrees_.resize(rows.nodes.size());
  Vec<Filter> at_depth(length + 1);  // the subtrees there whose parent is yet to come
  for (size_t index = rows.nodes.size(); index-- > 0;) {
    const Node& node = rows.nodes[index];
    Filter below = std::exchange(at_depth[node.depth + 1], Filter{});
    for (u32 leaf = node.first_leaf; node.depth + 1 == length && leaf < node.end_leaf; ++leaf)
      below.add(rows.leaves[leaf]);
    below.add(node.vertex);
    subtrees_[index] = below;
    at_depth[node.depth].add(below);
  }
}

// Makes `clashes_` those of the columns from `from` to just before `to`, and gives the vertices that have any.
template <int Words>
Tries::Filter Tries::load_block(u32 from, u32 to) {
  const Trie& columns = *columns_;
  clashes_.assign(seen_.size() * Words, 0);
  Filter held{};
  while (next_column_node_ < columns.nodes.size() && columns.nodes[next_column_node_].first_leaf < to) {
    open_.push_back(next_column_node_);
    ++next_column_node_;
  }
  size_t still_open = 0;
  for (u32 index : open_) {
    const Node& node = columns.nodes[index];
    set_bits(&clashes_[node.vertex * Words], std::max(node.first_leaf, from) - from,
             std::min(node.end_leaf, to) - from);
    held.add(node.vertex);
    open_[still_open] = index;
    still_open += node.end_leaf > to;
  }
  open_.resize(still_open);
  for (u32 c = 0; c < to - from; ++c) {
    const int x = columns.leaves[from + c];
    clashes_[x * Words + c / 64] |= u64(1) << c % 64;
    held.add(x);
  }
  if (rules_.induced)
    spread_to_neighbours<Words>(held);
  return held;
}

template <int Words>
void Tries::spread_to_neighbours(Filter& held) {
  holders_ = clashes_;
  for (size_t x = 0; x < seen_.size(); ++x) {
    const u64* const holders = &holders_[x * Words];
    if (is_zero(holders, Words))
      continue;
    for (int u : host_[seen_[x]]) {
      const int y = local_of(u);
      if (y < 0)
        continue;
      for (int w = 0; w < Words; ++w)
        clashes_[y * Words + w] |= holders[w];
      held.add(y);
    }
  }
}

// `held` has the vertices that clash with the block, or is null if no subtree is to be skipped.
template <int Words, bool Crediting>
void Tries::walk_rows(u32 from, u32 to, const Filter* held) {
  Node* const nodes = rows_->nodes.data();
  const int* const leaves = rows_->leaves.data();
  const Filter* const subtrees = subtrees_.data();
  u64* const free_counts = free_counts_.data();
  const u64* const clashes = clashes_.data();
  const int length = rows_->length;
  u64* const leaf_pairs = leaf_pairs_.data();
  const bool in_one_order = mirrored_ && !Crediting;
  u64* const free = free_.data();
  u64* const counts = counts_.data();
  u64 at_leaves = 0;
  for (u32 branch = 0; branch < rows_->nodes.size(); branch = nodes[branch].next) {
    const u32 first_column = in_one_order ? std::max(nodes[branch].end_leaf, from) : from;
    if (first_column >= to)
      break;
    std::fill_n(free, Words, 0);
    set_bits(free, first_column - from, to - from);
    free_counts[0] = to - first_column;
    const u32 stop = nodes[branch].next;
    for (u32 index = branch; index < stop;) {
      Node& node = nodes[index];
      const int depth = node.depth;
      if (held && !subtrees[index].meets(*held)) {
        node.credit += free_counts[depth - 1];
        index = node.next;
        continue;
      }
      u64 own[Words];
      u64 pairs = 0;
      const u64* const inherited = free + (depth - 1) * Words;
      const u64* const clashing = clashes + node.vertex * Words;
#pragma GCC unroll kBlockWords
      for (int w = 0; w < Words; ++w) {
        own[w] = inherited[w] & ~clashing[w];
        pairs += std::popcount(own[w]);
      }
      if (!pairs) {
        index = node.next;
        continue;
      }
      if (node.ends)
        (Crediting ? node_pairs_[index] : counts[depth]) += pairs;
      free_counts[depth] = pairs;
      ++index;
      if (depth + 1 < length) {
#pragma GCC unroll kBlockWords
        for (int w = 0; w < Words; ++w)
          free[depth * Words + w] = own[w];
        continue;
      }
      for (u32 leaf = node.first_leaf; leaf < node.end_leaf; ++leaf) {
        const u64* const at_leaf = clashes + leaves[leaf] * Words;
        u64 with_leaf = 0;
#pragma GCC unroll kBlockWords
        for (int w = 0; w < Words; ++w)
          with_leaf += std::popcount(own[w] & ~at_leaf[w]);
        (Crediting ? leaf_pairs[leaf] : at_leaves) += with_leaf;
      }
    }
  }
  counts[length] += at_leaves;
}

template <int Words>
void Tries::match() {
  constexpr size_t kBlock = 64 * Words;
  const size_t columns = columns_->leaves.size();
  const bool filtering = columns > kFewestFilteredBlocks * kBlock;
  if (filtering)
    gather_filters();
  next_column_node_ = 0;
  for (size_t from = 0; from < columns; from += kBlock) {
    const u32 to = u32(std::min(from + kBlock, columns));
    const Filter held = load_block<Words>(u32(from), to);
    if (crediting_)
      dispatch([&] { walk_rows<Words, true>(u32(from), to, filtering ? &held : nullptr); });
    else
      dispatch([&] { walk_rows<Words, false>(u32(from), to, filtering ? &held : nullptr); });
    ticker_.tick(rows_->nodes.size());
  }
}

void Tries::pass_credits_down() {
  const int length = shape_.sides[0].length;
  u64* const inherited = free_counts_.data();  // by depth
  inherited[0] = 0;
  for (const Node& node : tries_[0].nodes) {
    inherited[node.depth] = inherited[node.depth - 1] + node.credit;
    counts_[node.depth] += node.ends * inherited[node.depth];
    counts_[length] += u64(node.end_leaf - node.first_leaf) * node.credit;
  }
}

// False if a side has no half.
bool Tries::grow_at(Ints middle) {
  const int root = middle[0];
  return list_sides(root, [&](int side, int first_slot) {
    int end_slot = host_.start[root + 1];
    if (side == 1 && middle.size() == 2) {
      first_slot = host_.slot(root, middle[1]);
      end_slot = first_slot + 1;
    }
    Trie& trie = tries_[side];
    trie.nodes.clear();
    trie.leaves.clear();
    trie.length = shape_.sides[side].length;
    if (plain_)
      grow<true>(side, 0, first_slot, end_slot);
    else
      grow<false>(side, 0, first_slot, end_slot);
    // A root's pairs are counted in one word.
    if (trie.nodes.size() + trie.leaves.size() > std::numeric_limits<u32>::max())
      throw std::bad_alloc();
    return !trie.nodes.empty();
  });
}

void Tries::pair_up(Trie& rows, const Trie& columns) {
  rows_ = &rows;
  columns_ = &columns;
  if (crediting_) {
    node_pairs_.assign(rows.nodes.size(), 0);
    leaf_pairs_.assign(rows.leaves.size(), 0);
  }
  if (columns.leaves.size() <= 64)
    match<1>();
  else
    match<kBlockWords>();
}

// Sets `counts_`, unless a side has no half.
bool Tries::count_at(Ints middle) {
  if (!grow_at(middle))
    return false;
  crediting_ = false;
  std::ranges::fill(counts_, 0);
  pair_up(tries_[0], tries_[stored(1)]);
  pass_credits_down();
  return true;
}

// Only leaves are columns. So a half that ends at a node gets a leaf there, which repeats that vertex.
const Tries::Trie& Tries::with_ends_as_leaves(const Trie& trie) {
  ended_.nodes = trie.nodes;
  ended_.leaves.clear();
  for (Node& node : ended_.nodes) {
    const u32 first_leaf = std::exchange(node.first_leaf, u32(ended_.leaves.size()));
    if (node.ends)
      ended_.leaves.push_back(node.vertex);
    for (u32 leaf = first_leaf; node.depth + 1 == trie.length && leaf < node.end_leaf; ++leaf)
      ended_.leaves.push_back(trie.leaves[leaf]);
  }
  for (Node& node : ended_.nodes)
    node.end_leaf = node.next < ended_.nodes.size() ? ended_.nodes[node.next].first_leaf : u32(ended_.leaves.size());
  return ended_;
}

// Each step of the side's trie gets the pairs of all the rows that take it. Gives all the pairs.
u64 Tries::push_credits_up(int root, int side, Elements elements, u64* sums) {
  const Trie& trie = tries_[side];
  auto pay = [&](int slot, u64 pairs) {
    Elements::add(sums, !elements.are_slots ? host_.target[slot] : side ? slot : elements.opposite[slot], pairs);
  };
  // Children come in the order of their slots.
  auto slot_from = [&](int slot, int vertex) {
    while (host_.target[slot] != seen_[vertex])
      ++slot;
    return slot;
  };
  // By depth, for the nodes on the way down: the columns that pair with all below, the pairs so far, and the slot.
  u64* const inherited = free_counts_.data();
  u64* const owed = counts_.data();
  u64* const slots = free_.data();
  inherited[0] = owed[0] = 0;
  slots[1] = host_.start[root];
  int depth = 0;
  auto close_above = [&](int kept) {
    for (; depth > kept; --depth) {
      pay(int(slots[depth]), owed[depth]);
      owed[depth - 1] += owed[depth];
    }
  };
  for (size_t index = 0; index < trie.nodes.size(); ++index) {
    const Node& node = trie.nodes[index];
    close_above(node.depth - 1);
    ++depth;
    slots[depth] = slot_from(int(slots[depth]), node.vertex);
    inherited[depth] = inherited[depth - 1] + node.credit;
    owed[depth] = node.ends * inherited[depth] + node_pairs_[index];
    int slot = host_.start[seen_[node.vertex]];
    slots[depth + 1] = slot;
    for (u32 leaf = node.first_leaf; depth + 1 == trie.length && leaf < node.end_leaf; ++leaf) {
      const u64 pairs = inherited[depth] + leaf_pairs_[leaf];
      slot = slot_from(slot, trie.leaves[leaf]);
      pay(slot, pairs);
      owed[depth] += pairs;
    }
  }
  close_above(0);
  return owed[0];
}

void Tries::credit(Ints middle, Elements elements, u64* sums) {
  if (!grow_at(middle))
    return;
  crediting_ = true;
  pair_up(tries_[0], tries_[stored(1)]);
  const u64 pairs = push_credits_up(middle[0], 0, elements, sums);
  if (!elements.are_slots)
    Elements::add(sums, middle[0], pairs >> mirrored_);
  if (mirrored_ || !pairs)
    return;
  const bool has_one_length = shape_.sides[0].shortest == shape_.sides[0].length;
  pair_up(tries_[1], has_one_length ? tries_[0] : with_ends_as_leaves(tries_[0]));
  push_credits_up(middle[0], 1, elements, sums);
}

Vec<u64> Tries::credit_roots(int begin, int end, Elements elements) {
  Vec<u64> sums = elements.zeros(host_);
  for (int root = begin; root < end; ++root)
    credit(Ints(&root, 1), elements, sums.data());
  return sums;
}

Vec<u64> Tries::count_by_size(int begin, int end) {
  constexpr int kLimbs = 2;
  Vec<u64> totals(kLimbs * lengths_);
  for (int root = begin; root < end; ++root) {
    if (!count_at(Ints(&root, 1)))
      continue;
    for (size_t length = 0; length < lengths_; ++length)
      add_to(&totals[kLimbs * length], kLimbs, &counts_[length], 1);
  }
  return totals;
}

Vec<u64> Tries::count_by_middle(Rows middles) {
  Vec<u64> counts(middles.size() * lengths_);
  for (int i = 0; i < middles.size(); ++i) {
    if (count_at(middles[i]))
      std::copy_n(counts_.data(), lengths_, &counts[i * lengths_]);
  }
  return counts;
}

}  // namespace pc::search
