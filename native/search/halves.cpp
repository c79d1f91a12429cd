#include "search/halves.hpp"

#include <cstring>
#include <numeric>
#include <utility>

#include "dispatch.hpp"

namespace pc {

Halves::Halves(Host host, Rules rules, Ints rank, bool closed, int inner_colour, std::array<Side, 2> sides)
    : host_(host),
      rules_(rules),
      closed_(closed),
      mirrored_(sides[0] == sides[1]),
      middle_edge_(!closed && Side{sides[0].length + 1, sides[0].kind, sides[0].end_colour} == sides[1]),
      inner_colour_(inner_colour),
      sides_(sides),
      places_(host.size()),
      trail_(sides[1].length + kChunk) {
  for (int v = 0; v < host.size(); ++v) places_[v] = {closed ? rank[v] : 0, -1};
}

// The tests beyond rank, for the vertex in this slot after `placed` others on its half.
inline bool Halves::may_enter(const Side& side, int slot, int placed) const {
  int v = host_.target[slot], touching = 0;
  if (!rules_.edge(side.kind, host_.kind(slot))) return false;
  if (!rules_.vertex(placed + 1 == side.length ? side.end_colour : inner_colour_, host_.colour(v))) return false;
  if (!rules_.induced) return true;
  for (int u : host_[v]) touching += places_[u].rank < 0;
  return touching == 1;
}

inline int Halves::local(int v) {
  if (places_[v].local < 0) places_[v].local = int(seen_.size()), seen_.push_back(v);
  return places_[v].local;
}

template <bool Plain>
void Halves::extend(int side, int v, int placed, int first_slot) {
  const int length = sides_[side].length, end = host_.start[v + 1], floor = floor_;
  const int* const target = host_.target.data();
  Place* const places = places_.data();
  ticker_.tick(end - first_slot);
  if (placed + 1 < length) {
    for (int slot = first_slot; slot < end; ++slot) {
      const int u = target[slot], rank = places[u].rank;
      if (rank <= floor || !(Plain || may_enter(sides_[side], slot, placed))) continue;
      trail_[placed] = local(u), places[u].rank = -1;
      extend<Plain>(side, u, placed + 1, host_.start[u]);
      places[u].rank = rank;
    }
    return;
  }
  // Every candidate is written, in whole chunks, and kept by moving on; that spares a branch that is hard to predict.
  Raw<int>& halves = halves_[side];
  const size_t before = halves.size();
  halves.resize(before + size_t(end - first_slot) * length + kChunk);
  int* out = halves.data() + before;
  for (int slot = first_slot; slot < end; ++slot) {
    for (int i = 0; i < placed; i += kChunk) std::memcpy(out + i, &trail_[i], kChunk * sizeof(int));
    out[placed] = local(target[slot]);
    out += places[target[slot]].rank > floor && (Plain || may_enter(sides_[side], slot, placed)) ? length : 0;
  }
  halves.resize(out - halves.data());
}

// Afterwards the halves that end at local vertex x are those from ends_[x] to ends_[x + 1].
void Halves::sort_by_end(int side) {
  const size_t length = sides_[side].length;
  Raw<int>& halves = halves_[side];
  std::vector<size_t>& ends = ends_[side];
  ends.assign(seen_.size() + 2, 0);
  for (size_t at = length - 1; at < halves.size(); at += length) ++ends[halves[at] + 2];
  std::partial_sum(ends.begin(), ends.end(), ends.begin());
  spare_.resize(halves.size());
  for (size_t at = 0; at < halves.size(); at += length) {
    int* to = &spare_[ends[halves[at + length - 1] + 1]++ * length];
    for (size_t i = 0; i < length; ++i) to[i] = halves[at + i];
    ticker_.tick();
  }
  halves.swap(spare_);
}

// Calls visit(first, second) for the groups of halves at this root that could pair up.
template <class Visit>
void Halves::for_groups(int root, Visit visit) {
  if (host_.degree(root) < 2 || (middle_edge_ && host_[root].back() < root)) return;
  if (!rules_.vertex(inner_colour_, host_.colour(root))) return;
  for (int v : seen_) places_[v].local = -1;
  seen_.clear();
  int rank = std::exchange(places_[root].rank, -1), onward = 0, other = mirrored_ ? 0 : 1;
  floor_ = closed_ ? rank : -1;
  for (int u : host_[root]) onward += places_[u].rank > floor_;
  bool plain = host_.colours.empty() && host_.kinds.empty() && !rules_.induced;
  for (int side = 0; side <= other; ++side) {
    halves_[side].clear();
    int slot = host_.start[root];
    if (side && middle_edge_) slot += int(std::ranges::lower_bound(host_[root], root) - host_[root].begin());
    if (onward > 1 && !(side && halves_[0].empty()))
      plain ? extend<true>(side, root, 0, slot) : extend<false>(side, root, 0, slot);
    if (halves_[side].size() / sides_[side].length >> 32) throw std::bad_alloc();
  }
  places_[root].rank = rank;
  if (halves_[other].empty()) return;
  if (holders_.size() < seen_.size() * kWords) holders_.resize(seen_.size() * kWords), near_.resize(holders_.size());
  auto group = [&](int side, size_t from, size_t to) {
    return Group{halves_[side].data() + from * sides_[side].length, to - from, sides_[side].length};
  };
  if (!closed_)
    return visit(group(0, 0, halves_[0].size() / sides_[0].length),
                 group(other, 0, halves_[other].size() / sides_[other].length));
  for (int side = 0; side <= other; ++side) sort_by_end(side);
  for (size_t x = 0; x < seen_.size(); ++x) {
    Group first = group(0, ends_[0][x], ends_[0][x + 1]), second = group(other, ends_[other][x], ends_[other][x + 1]);
    if (!first.count || !second.count) continue;
    // A group is in the order of its first steps, and halves that all share theirs cannot pair.
    int step = first.halves[0];
    if (step != first.halves[(first.count - 1) * first.length] || step != second.halves[0] ||
        step != second.halves[(second.count - 1) * second.length])
      visit(first, second);
  }
}

// Calls visit(row, columns, free) for each row and each block of columns, with the bits of those it pairs with.
template <int Words, class Visit>
void Halves::match(Group rows, Group columns, Visit visit) {
  u64 *holders = holders_.data(), *clashes = rules_.induced ? near_.data() : holders;
  const int row_inner = rows.length - closed_, column_inner = columns.length - closed_;
  for (size_t from = 0; from < columns.count; from += 64 * Words) {
    const size_t count = std::min<size_t>(64 * Words, columns.count - from);
    const int* block = columns.halves + from * columns.length;
    u64 all[Words] = {};
    for (size_t c = 0; c < count; ++c) {
      u64 bit = u64(1) << c % 64;
      all[c / 64] |= bit;
      for (int i = 0; i < column_inner; ++i) holders[block[c * columns.length + i] * Words + c / 64] |= bit;
    }
    const bool sparse = count * column_inner < seen_.size() * Words;
    if (rules_.induced) {
      touched_.clear();
      for (size_t x = 0; x < seen_.size(); ++x) {
        if (is_zero(holders + x * Words, Words)) continue;
        auto spread = [&](int y) {
          for (int w = 0; w < Words; ++w) clashes[y * Words + w] |= holders[x * Words + w];
          touched_.push_back(y);
        };
        spread(int(x));
        for (int u : host_[seen_[x]])
          if (places_[u].local >= 0) spread(places_[u].local);
      }
    }
    for (size_t r = 0; r < rows.count; ++r) {
      const int* row = rows.halves + r * rows.length;
      u64 free[Words];
      std::copy_n(all, Words, free);
      for (int i = 0; i < row_inner; ++i)
        for (int w = 0; w < Words; ++w) free[w] &= ~clashes[row[i] * Words + w];
      visit(row, block, std::span<const u64, Words>(free));
    }
    ticker_.tick(rows.count);
    if (rules_.induced)
      for (int y : touched_) std::fill_n(clashes + y * Words, Words, 0);
    if (!sparse) std::fill_n(holders, seen_.size() * Words, 0);
    for (size_t c = 0; sparse && c < count; ++c)
      for (int i = 0; i < column_inner; ++i) holders[block[c * columns.length + i] * Words + c / 64] = 0;
  }
}

template <class Visit>
void Halves::match(Group rows, Group columns, Visit visit) {
  dispatch([&] { columns.count <= 64 ? match<1>(rows, columns, visit) : match<kWords>(rows, columns, visit); });
}

static u64 bits_in(auto words) {
  u64 bits = 0;
  for (u64 word : words) bits += std::popcount(word);
  return bits;
}

Vec<u64> Halves::count_by_root(int begin, int end) {
  Vec<u64> counts(end - begin);
  for (int root = begin; root < end; ++root) {
    for_groups(root, [&](Group first, Group second) {
      u64 pairs = 0;
      match(first, second, [&](const int*, const int*, auto free) { pairs += bits_in(free); });
      counts[root - begin] += pairs;
    });
  }
  return counts;
}

Vec<u64> Halves::count_by_vertex(int begin, int end) {
  Vec<u64> counts(2 * size_t(host_.size()));
  std::vector<u64> credit;
  for (int root = begin; root < end; ++root) {
    u64 total = 0;
    credit.clear();
    for_groups(root, [&](Group first, Group second) {
      credit.resize(seen_.size());
      u64* credits = credit.data();
      const int inner = first.length - closed_, mirrored = mirrored_, closed = closed_;
      match(first, second, [&](const int* row, const int*, auto free) {
        u64 pairs = bits_in(free);
        total += pairs;
        for (int i = 0; i < inner; ++i) credits[row[i]] += pairs << mirrored;
        if (closed) credits[row[inner]] += pairs;
      });
      if (mirrored) return;
      match(second, first, [&](const int* row, const int*, auto free) {
        u64 pairs = bits_in(free);
        for (int i = 0; i < second.length - closed; ++i) credits[row[i]] += pairs;
      });
    });
    if (!total) continue;
    add_to(&counts[2 * size_t(root)], 2, &total, 1);
    for (size_t x = 0; x < credit.size(); ++x) add_to(&counts[2 * size_t(seen_[x])], 2, &credit[x], 1);
  }
  return counts;
}

void Halves::select(int root, std::span<const u64> indices, Vec<int>& out) {
  u64 passed = 0;
  for_groups(root, [&](Group first, Group second) {
    match(first, second, [&](const int* row, const int* block, auto free) {
      u64 before = std::exchange(passed, passed + bits_in(free));
      for (size_t c = 0; !indices.empty() && indices[0] < passed; ++c) {
        if (!(free[c / 64] >> c % 64 & 1)) continue;
        for (++before; !indices.empty() && indices[0] < before; indices = indices.subspan(1)) {
          out.push_back(root);
          for (int i = 0; i < first.length; ++i) out.push_back(seen_[row[i]]);
          for (int i = 0; i < second.length; ++i) out.push_back(seen_[block[c * second.length + i]]);
        }
      }
    });
  });
}

std::array<double, 2> Halves::probe(int root, int side, Random& random) {
  floor_ = closed_ ? places_[root].rank : -1;
  std::vector<std::pair<int, int>> entered;
  double weight = rules_.vertex(inner_colour_, host_.colour(root)), work = 1;
  for (int placed = 0, v = root; placed < sides_[side].length && weight > 0; ++placed) {
    entered.emplace_back(v, std::exchange(places_[v].rank, -1));
    work += weight * (host_.degree(v) + 2);
    double total = 0;
    int drawn = v, stride = host_.degree(v) / 64 + 1;
    for (int slot = host_.start[v] + int(random.next() % stride); slot < host_.start[v + 1]; slot += stride) {
      int u = host_.target[slot];
      if (places_[u].rank <= floor_ || !may_enter(sides_[side], slot, placed)) continue;
      if (random.unit() * (total += host_.degree(u)) <= host_.degree(u)) drawn = u;
    }
    weight *= total > 0 ? stride * total / host_.degree(v = drawn) : 0;
  }
  for (auto [v, rank] : entered) places_[v].rank = rank;
  return {work, weight};
}

}  // namespace pc
