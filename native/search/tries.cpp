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
      counts_(shape.sides[0].length + 1),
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
  const Trie& rows = tries_[0];
  const int length = shape_.sides[0].length;
  subtrees_.resize(rows.nodes.size());
  std::vector<Filter> at_depth(length + 1);  // the subtrees there whose parent is yet to come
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
  const Trie& columns = tries_[stored(1)];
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
template <int Words>
void Tries::walk_rows(u32 from, u32 to, const Filter* held) {
  Node* const nodes = tries_[0].nodes.data();
  const int* const leaves = tries_[0].leaves.data();
  const Filter* const subtrees = subtrees_.data();
  u64* const free_counts = free_counts_.data();
  const u64* const clashes = clashes_.data();
  const int length = shape_.sides[0].length;
  u64* const free = free_.data();
  u64* const counts = counts_.data();
  u64 at_leaves = 0;
  for (u32 branch = 0; branch < tries_[0].nodes.size(); branch = nodes[branch].next) {
    const u32 first_column = mirrored_ ? std::max(nodes[branch].end_leaf, from) : from;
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
        counts[depth] += pairs;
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
#pragma GCC unroll kBlockWords
        for (int w = 0; w < Words; ++w)
          at_leaves += std::popcount(own[w] & ~at_leaf[w]);
      }
    }
  }
  counts[length] += at_leaves;
}

template <int Words>
void Tries::match() {
  constexpr size_t kBlock = 64 * Words;
  const size_t columns = tries_[stored(1)].leaves.size();
  const bool filtering = columns > kFewestFilteredBlocks * kBlock;
  if (filtering)
    gather_filters();
  next_column_node_ = 0;
  for (size_t from = 0; from < columns; from += kBlock) {
    const u32 to = u32(std::min(from + kBlock, columns));
    const Filter held = load_block<Words>(u32(from), to);
    dispatch([&] { walk_rows<Words>(u32(from), to, filtering ? &held : nullptr); });
    ticker_.tick(tries_[0].nodes.size());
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

// Sets `counts_`, unless a side has no half.
bool Tries::count_at(Ints middle) {
  const int root = middle[0];
  const bool found = list_sides(root, [&](int side, int first_slot) {
    int end_slot = host_.start[root + 1];
    if (side == 1 && middle.size() == 2) {
      first_slot = host_.slot(root, middle[1]);
      end_slot = first_slot + 1;
    }
    Trie& trie = tries_[side];
    trie.nodes.clear();
    trie.leaves.clear();
    if (plain_)
      grow<true>(side, 0, first_slot, end_slot);
    else
      grow<false>(side, 0, first_slot, end_slot);
    // A root's pairs are counted in one word.
    if (trie.nodes.size() + trie.leaves.size() > std::numeric_limits<u32>::max())
      throw std::bad_alloc();
    return !trie.nodes.empty();
  });
  if (!found)
    return false;
  std::ranges::fill(counts_, 0);
  if (tries_[stored(1)].leaves.size() <= 64)
    match<1>();
  else
    match<kBlockWords>();
  pass_credits_down();
  return true;
}

Vec<u64> Tries::count_by_size(int begin, int end) {
  constexpr int kLimbs = 2;
  Vec<u64> totals(kLimbs * counts_.size());
  for (int root = begin; root < end; ++root) {
    if (!count_at(Ints(&root, 1)))
      continue;
    for (size_t length = 0; length < counts_.size(); ++length)
      add_to(&totals[kLimbs * length], kLimbs, &counts_[length], 1);
  }
  return totals;
}

Vec<u64> Tries::count_by_middle(Rows middles) {
  Vec<u64> counts(middles.size() * counts_.size());
  for (int i = 0; i < middles.size(); ++i) {
    if (count_at(middles[i]))
      std::ranges::copy(counts_, &counts[i * counts_.size()]);
  }
  return counts;
}

}  // namespace pc::search
