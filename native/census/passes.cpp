#include "census/passes.hpp"

#include <utility>

namespace pc {
namespace {

// Grows each clique upward from its lowest vertex.
class CliqueCounter {
 public:
  CliqueCounter(Ranked host, int size) : host_(host), size_(size), seen_(host.size()), counts_(host.target.size()) {}

  Vec<i64> count() {
    for (int v = 0; v < host_.size(); ++v)
      extend(v, 0);
    add_opposites(host_, counts_.data());
    return std::move(counts_);
  }

 private:
  struct Seen {
    int depth = 0;  // it is adjacent to so many of the clique's first vertices
    int slot[3];    // from each of them
  };

  // The cliques that begin with the vertices so far, of which `v` is the last and has `depth` before it.
  [[gnu::noinline]] i64 extend(int v, int depth) {
    const int first = host_.above[v], last = host_.start[v + 1];
    ticker_.tick(last - first + 1);
    const int missing = size_ - depth - 1;
    if (missing == 1)
      return finish(first, last, depth);
    int candidates = 0;
    for (int slot = first; slot < last; ++slot) {
      Seen& next = seen_[host_.target[slot]];
      if (next.depth == depth) {
        next.slot[next.depth++] = slot;
        ++candidates;
      }
    }
    i64 total = 0;
    // The lowest candidate goes first, and is then of no more use.
    for (int slot = first; candidates; ++slot) {
      const int w = host_.target[slot];
      Seen& next = seen_[w];
      if (next.depth <= depth)
        continue;
      if (candidates-- >= missing) {
        const i64 cliques = extend(w, depth + 1);
        for (int i = 0; i <= depth; ++i)
          counts_[next.slot[i]] += cliques;
        total += cliques;
      }
      next.depth = depth;
    }
    return total;
  }

  // The same where the last vertex is at one of these slots.
  i64 finish(int first, int last, int depth) {
    i64* const counts = counts_.data();
    i64 total = 0;
    for (int slot = first; slot < last; ++slot) {
      const Seen& next = seen_[host_.target[slot]];
      if (next.depth != depth)
        continue;
      ++total;
      ++counts[slot];
      ++counts[next.slot[0]];
      ++counts[next.slot[1]];
      if (depth > 2)
        ++counts[next.slot[2]];
    }
    return total;
  }

  Ranked host_;
  int size_;
  Vec<Seen> seen_;
  Vec<i64> counts_;
  Ticker ticker_;
};

}  // namespace

Vec<int> first_slots_above(Rows host) {
  Vec<int> above(host.size());
  for (int v = 0; v < host.size(); ++v) {
    above[v] = host.start[v];
    for (int w : host[v])
      above[v] += w < v;
  }
  return above;
}

void add_opposites(Ranked host, i64* column) {
  for (int slot = 0; slot < int(host.target.size()); ++slot) {
    const int twin = host.opposite[slot];
    if (slot < twin)
      column[slot] = column[twin] += column[slot];
  }
}

Vec<int> list_triangles(Ranked host) {
  Vec<int> triangles, from_lowest(host.size(), -1);
  Ticker ticker;
  for (int a = 0; a < host.size(); ++a) {
    const int first = host.above[a], last = host.start[a + 1];
    for (int slot = first; slot < last; ++slot)
      from_lowest[host.target[slot]] = slot;
    for (int slot = first; slot < last - 1; ++slot) {
      const int b = host.target[slot];
      for (int onward = host.above[b]; onward < host.start[b + 1]; ++onward) {
        const int closing = from_lowest[host.target[onward]];
        if (closing < first)  // it is of an earlier row
          continue;
        for (int side : {slot, closing, onward})
          triangles.push_back(side);
      }
      ticker.tick(host.degree(b));
    }
  }
  return triangles;
}

Vec<i64> over_triangles(Ranked host, Ints triangles, Column near, Column far) {
  Vec<i64> sums(host.target.size());
  Ticker ticker;
  for (size_t i = 0; i < triangles.size(); i += 3) {
    const int ab = triangles[i], ac = triangles[i + 1], bc = triangles[i + 2];
    const int ba = host.opposite[ab], ca = host.opposite[ac], cb = host.opposite[bc];
    sums[ab] += near[ac] * far[bc];
    sums[ba] += near[bc] * far[ac];
    sums[ac] += near[ab] * far[cb];
    sums[ca] += near[cb] * far[ab];
    sums[bc] += near[ba] * far[ca];
    sums[cb] += near[ca] * far[ba];
    ticker.tick();
  }
  return sums;
}

Vec<i64> count_cliques(Ranked host, int size) { return CliqueCounter(host, size).count(); }

// Each is met at its highest vertex, as two wedges from there that stay below it and have one end.
Vec<int> count_squares(Ranked host) {
  Vec<int> squares(host.target.size()), wedges(host.size());
  Ticker ticker;
  for (int top = 0; top < host.size(); ++top) {
    const auto each_wedge = [&](auto visit) {
      for (int slot = host.start[top]; slot < host.above[top]; ++slot) {
        const int first = host.start[host.target[slot]], last = host.opposite[slot];
        for (int onward = first; onward < last; ++onward)
          visit(slot, onward, wedges[host.target[onward]]);
      }
    };
    u64 work = 1;
    each_wedge([&](int, int, int& with_end) {
      ++with_end;
      ++work;
    });
    each_wedge([&](int slot, int onward, int& with_end) {
      squares[slot] += with_end - 1;
      squares[onward] += with_end - 1;
    });
    each_wedge([](int, int, int& with_end) { with_end = 0; });
    ticker.tick(work);
  }
  return squares;
}

}  // namespace pc
