#include "search/halves.hpp"

namespace pc::search {
namespace {

u64 bits_in(auto words) {
  u64 bits = 0;
  for (u64 word : words)
    bits += std::popcount(word);
  return bits;
}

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
  for_groups(lengths, [&](HalfGroup first, HalfGroup second) {
    u64 pairs = 0;
    matcher_.match(lists_, first, second, [&](const int*, HalfGroup, auto free) { pairs += bits_in(free); });
    total += pairs;
  });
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

// Adds each row's pairs to the credits of its own local vertices, and gives the number of pairs.
u64 Halves::credit_rows(HalfGroup rows, HalfGroup columns, bool credit_ends, u64* credits) {
  const int own_vertices = rows.length - closed_;
  // With equal sides, each half is in as many pairs as a column as it is as a row.
  const int doubling = lists_.mirrored();
  u64 total = 0;
  matcher_.match(lists_, rows, columns, [=, &total](const int* row, HalfGroup, auto free) {
    const u64 pairs = bits_in(free);
    total += pairs;
    for (int i = 0; i < own_vertices; ++i)
      credits[row[i]] += pairs << doubling;
    if (credit_ends)
      credits[row[own_vertices]] += pairs;
  });
  return total;
}

Vec<u64> Halves::count_by_vertex(int begin, int end) {
  constexpr int kLimbs = 2;
  Vec<u64> counts(kLimbs * size_t(lists_.host().size()));
  auto add = [&](int v, u64 pairs) { add_to(&counts[kLimbs * size_t(v)], kLimbs, &pairs, 1); };
  std::vector<u64> credits;
  for (int root = begin; root < end; ++root) {
    if (!list(root))
      continue;
    u64 pairs = 0;
    credits.clear();
    for_groups(lengths_, [&](HalfGroup first, HalfGroup second) {
      credits.resize(lists_.seen().size());
      pairs += credit_rows(first, second, /*credit_ends=*/closed_, credits.data());
      if (!lists_.mirrored())
        credit_rows(second, first, /*credit_ends=*/false, credits.data());
    });
    if (!pairs)
      continue;
    add(root, pairs);
    for (size_t x = 0; x < credits.size(); ++x)
      add(lists_.seen()[x], credits[x]);
  }
  return counts;
}

Vec<u64> Halves::count_by_edge(int begin, int end) {
  constexpr int kLimbs = 2;
  const Host& host = lists_.host();
  Vec<u64> counts(kLimbs * host.target.size());
  Vec<u64> credits;  // by row
  auto credit_halves = [&](int root, HalfGroup rows, HalfGroup columns, bool outward) {
    credits.assign(rows.count, 0);
    size_t row = 0;  // each block of columns meets all the rows in turn
    matcher_.match(lists_, rows, columns, [&](const int*, HalfGroup, auto free) {
      credits[row] += bits_in(free);
      row = row + 1 == rows.count ? 0 : row + 1;
    });
    for (size_t r = 0; r < rows.count; ++r) {
      const u64 pairs = credits[r] << lists_.mirrored();
      int u = root;
      for (int i = 0; pairs && i < rows.length; ++i) {
        const int v = lists_.seen()[rows[r][i]];
        add_to(&counts[kLimbs * size_t(outward ? host.slot(u, v) : host.slot(v, u))], kLimbs, &pairs, 1);
        u = v;
      }
    }
  };
  for (int root = begin; root < end; ++root) {
    if (!list(root))
      continue;
    for_groups(lengths_, [&](HalfGroup first, HalfGroup second) {
      for (int side = lists_.mirrored(); side < 2; ++side)
        credit_halves(root, side ? second : first, side ? first : second, /*outward=*/side);
    });
  }
  return counts;
}

Vec<int> Halves::select(int root, std::span<const u64> indices) {
  Vec<int> selected;
  auto add_half = [&](const int* half, int length) {
    for (int i = 0; i < length; ++i)
      selected.push_back(lists_.seen()[half[i]]);
  };
  auto wanted_below = [&](u64 index) { return !indices.empty() && indices[0] < index; };
  u64 passed = 0;

  // Few rows hold a wanted pair, so this is kept out of the loop over them.
  auto select_in_row = [&](Ints row, HalfGroup block, const u64* free, u64 index) __attribute__((noinline)) {
    for (size_t c = 0; wanted_below(passed); ++c) {
      const bool pairs = (free[c / 64] >> (c % 64)) & 1;
      index += pairs;
      while (pairs && wanted_below(index)) {
        selected.push_back(root);
        add_half(row.data(), int(row.size()));
        add_half(block[c], block.length);
        indices = indices.subspan(1);
      }
    }
  };
  if (!list(root))
    return selected;
  for_groups(lengths_, [&](HalfGroup first, HalfGroup second) {
    matcher_.match(lists_, first, second, [&](const int* row, HalfGroup block, auto free) {
      const u64 first_index = passed;
      passed += bits_in(free);
      if (wanted_below(passed))
        select_in_row(Ints(row, first.length), block, free.data(), first_index);
    });
  });
  return selected;
}

}  // namespace pc::search
