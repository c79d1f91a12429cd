#include "search/halves.hpp"

#include "search/slots.hpp"

namespace pc::search {
namespace {

// Such halves cannot pair. A group is in the order of its first steps, so its first and last halves tell.
bool all_share_first_step(HalfGroup a, HalfGroup b) {
  const int step = a[0][0];
  return step == a[a.count - 1][0] && step == b[0][0] && step == b[b.count - 1][0];
}

}  // namespace

bool Halves::list(int root) {
  const bool found = lists_.list(root);
  if (found)
    matcher_.make_room(lists_);
  return found;
}

// Calls visit(first, second) for the groups of listed halves that could pair up.
template <class Visit>
void Halves::for_groups(std::array<int, 2> lengths, Visit visit) {
  const HalfGroup firsts = lists_.all(0, lengths[0]);
  const HalfGroup seconds = lists_.all(1, lengths[1]);
  if (!closed_) {
    visit(firsts, seconds);
    return;
  }
  const size_t* const first_ends = lists_.ends(0, lengths[0]);
  const size_t* const second_ends = lists_.ends(1, lengths[1]);
  const size_t vertices = lists_.seen().size();
  for (size_t x = 0; x < vertices; ++x) {
    const HalfGroup first = firsts.slice(first_ends[x], first_ends[x + 1]);
    const HalfGroup second = seconds.slice(second_ends[x], second_ends[x + 1]);
    if (first.count && second.count && !all_share_first_step(first, second))
      visit(first, second);
  }
}

u64 Halves::count_pairs(std::array<int, 2> lengths) {
  u64 total = 0;
  for_groups(lengths, [&](HalfGroup first, HalfGroup second) { total += matcher_.match(lists_, first, second); });
  return total;
}

Vec<u64> Halves::count_by_root(int begin, int end) {
  Vec<u64> counts(end - begin);
  for (int root = begin; root < end; ++root)
    counts[root - begin] = list(root) ? count_pairs(lengths_) : 0;
  return counts;
}

Vec<u64> Halves::count_by_size(int begin, int end, int fewest, int most) {
  constexpr int kLimbs = 2;
  Vec<u64> counts(kLimbs * (most - fewest + 1));
  for (int root = begin; root < end; ++root) {
    if (!list(root))
      continue;
    for (int edges = fewest; edges <= most; ++edges) {
      const u64 pairs = count_pairs({edges / 2, edges - edges / 2});
      add_to(&counts[kLimbs * (edges - fewest)], kLimbs, &pairs, 1);
    }
  }
  return counts;
}

// Sets `by_row_`, and gives the number of pairs.
[[gnu::noinline]] u64 Halves::match_by_row(HalfGroup rows, HalfGroup columns) {
  by_row_.assign(rows.count, 0);
  return matcher_.match(lists_, rows, columns, by_row_.data());
}

Vec<u64> Halves::count_by_vertex(int begin, int end) { return credit(begin, end, /*by_edge=*/false); }

Vec<u64> Halves::count_by_edge(int begin, int end) { return credit(begin, end, /*by_edge=*/true); }

Vec<u64> Halves::credit(int begin, int end, bool by_edge) {
  constexpr int kLimbs = 2;
  const Host& host = lists_.host();
  const bool mirrored = lists_.mirrored();
  Vec<u64> counts(kLimbs * (by_edge ? host.target.size() : host.size()));
  auto add = [&](size_t element, u64 pairs) { add_to(&counts[kLimbs * element], kLimbs, &pairs, 1); };
  auto credit_half = [&](int root, Ints half, int side, u64 pairs) {
    int u = root;
    for (size_t i = 0; i < half.size(); ++i) {
      const int v = lists_.seen()[half[i]];
      // With equal sides, each half is in as many pairs as a column as it is as a row.
      if (by_edge)
        add(side ? slot_between(host, u, v) : slot_between(host, v, u), pairs << mirrored);
      else if (!closed_ || i + 1 < half.size())
        add(v, pairs << mirrored);
      else if (side)
        add(v, pairs);
      u = v;
    }
  };
  for (int root = begin; root < end; ++root) {
    if (!list(root))
      continue;
    for_groups(lengths_, [&](HalfGroup first, HalfGroup second) {
      for (int side = 1; side >= mirrored; --side) {
        const HalfGroup rows = side ? second : first;
        const u64 pairs = match_by_row(rows, side ? first : second);
        if (!pairs)
          break;
        if (side && !by_edge)
          add(root, pairs);
        for (size_t r = 0; r < rows.count; ++r) {
          if (by_row_[r])
            credit_half(root, Ints(rows[r], rows.length), side, by_row_[r]);
        }
      }
    });
  }
  return counts;
}

// Pairs are numbered by their block of columns, their row, and their column.
Vec<int> Halves::select(int root, std::span<const u64> indices) {
  constexpr size_t kBlock = 64 * Matcher::kMostWords;
  Vec<int> selected;
  auto add_half = [&](HalfGroup group, size_t half) {
    for (int i = 0; i < group.length; ++i)
      selected.push_back(lists_.seen()[group[half][i]]);
  };
  auto wanted_below = [&](u64 index) { return !indices.empty() && indices[0] < index; };
  u64 passed = 0;
  auto select_in_row = [&](HalfGroup row, HalfGroup block, u64 index) {
    u64 pairs_with[kBlock] = {};
    matcher_.match(lists_, block, row, pairs_with);
    for (size_t column = 0; wanted_below(passed); ++column) {
      for (index += pairs_with[column]; wanted_below(index); indices = indices.subspan(1)) {
        selected.push_back(root);
        add_half(row, 0);
        add_half(block, column);
      }
    }
  };
  if (!list(root))
    return selected;
  for_groups(lengths_, [&](HalfGroup first, HalfGroup second) {
    for (size_t from = 0; from < second.count && !indices.empty(); from += kBlock) {
      const HalfGroup block = second.slice(from, std::min(from + kBlock, second.count));
      const u64 after_block = passed + match_by_row(first, block);
      for (size_t r = 0; wanted_below(after_block); ++r) {
        const u64 first_index = std::exchange(passed, passed + by_row_[r]);
        if (wanted_below(passed))
          select_in_row(first.slice(r, r + 1), block, first_index);
      }
      passed = after_block;
    }
  });
  return selected;
}

}  // namespace pc::search
