#include "census/census.hpp"

#include <array>
#include <utility>

namespace pc {
namespace {

// Lists each connected set of k - 2 vertices once, as a core, and counts the ways to add two more.
//
// The frontier holds the open neighbours of the core. A vertex is closed while it is in the core, and once the sets
// that contain it have been counted. An open vertex's state is its links: one bit for each core vertex it touches.
class Census {
 public:
  Census(Rows host, int k)
      : host_(host), core_(k - 2), state_(host.size(), 0), tallies_(size_t(1) << code_bits(core_)) {}

  void run(int first, int last) {
    std::fill_n(state_.begin(), first, kClosed);
    for (int root = first; root < last; ++root) {
      add(root, 0, 0, 0);
      if (current_control && root % kRootsPerReport == 0)
        current_control->progress = double(root - first) / (last - first);
    }
  }

  Vec<u64> by_shape(const Shapes& all) const {
    Vec<u128> counts(all.codes.size());
    for (size_t code = 0; code < tallies_.size(); ++code) {
      const Tally& tally = tallies_[code];
      for (size_t cell = 0; cell < tally.pairs.size(); ++cell) {
        const size_t code_if_apart = ((code << (2 * core_)) | cell) << 1;
        const size_t code_if_joined = code_if_apart | 1;
        counts[all.index[code_if_joined]] += tally.joined[cell];
        // A joined pair may sit in the mirrored cell of `pairs`. Both cells have one shape, so the wrap cancels.
        const bool both_touch_core = cell % (size_t(1) << core_) != 0;
        if (both_touch_core)
          counts[all.index[code_if_apart]] += tally.pairs[cell] - tally.joined[cell];
      }
    }
    Vec<u64> limbs;
    for (u128 count : counts) {
      limbs.push_back(u64(count));
      limbs.push_back(u64(count >> 64));
    }
    return limbs;
  }

 private:
  static constexpr u8 kClosed = 0x80;
  static constexpr u8 kLinks = (1 << (kLargestCensus - 2)) - 1;
  // A root can be so cheap that a report for each would show.
  static constexpr int kRootsPerReport = 64;

  // For one code of the core, by the links of the two added vertices. `joined` grows by one a step, and `pairs` by
  // under 2^31 a step, so neither can overflow in 2^64 steps.
  struct Tally {
    Vec<u128> pairs;  // both in the frontier
    Vec<u64> joined;  // adjacent, the first in the frontier
  };

  // Makes v the core's vertex number `size`, and leaves it closed. The frontier then starts at `from`.
  void add(int v, int size, int code, size_t from) {
    // Held here, as a store to a byte could be to any member, and would make the loops load it again.
    u8* const state = state_.data();
    const u8 link = u8(1 << (core_ - 1 - size));
    const int links_to_earlier = (state[v] & kLinks) >> (core_ - size);
    code = (code << size) | links_to_earlier;
    state[v] |= kClosed;
    const size_t before = frontier_.size();
    for (int w : host_[v]) {
      if (!state[w])
        frontier_.push_back(w);
      state[w] |= link;
    }
    ticker_.tick(1 + host_.degree(v));
    const size_t end = frontier_.size();
    if (size + 1 == core_) {
      add_two(tallies_[code], from);
    } else {
      for (size_t i = from; i < end; ++i)
        add(frontier_[i], size + 1, code, i + 1);
      for (size_t i = from; i < end; ++i)
        state[frontier_[i]] &= kLinks;
    }
    for (int w : host_[v])
      state[w] &= u8(~link);
    frontier_.resize(before);
  }

  // Counts the ways to complete the core from the frontier, which starts at `from`.
  void add_two(Tally& tally, size_t from) {
    if (tally.pairs.empty()) {
      const size_t cells = size_t(1) << (2 * core_);
      tally.pairs.resize(cells);
      tally.joined.resize(cells);
    }
    const u8* const state = state_.data();
    std::array<u8, kLinks + 2> distinct;  // the links that occur, gathered without a branch
    int count = 0;
    u64 work = 0;
    for (size_t i = from; i < frontier_.size(); ++i) {
      const int v = frontier_[i];
      const int links = state[v];
      distinct[count] = u8(links);
      count += members_[links] == 0;
      ++members_[links];
      u64* const joined = tally.joined.data() + (links << core_);
      for (int w : host_[v]) {
        // An edge inside the frontier is seen from both ends, and counted from the lesser. So a greater neighbour
        // need only be open, and a lesser one must be outside the frontier too.
        const int state_bound = w > v ? kClosed : 1;
        joined[state[w] & kLinks] += state[w] < state_bound;
      }
      work += host_.degree(v);
    }
    ticker_.tick(work);
    add_pairs(tally, {distinct.data(), size_t(count)});
  }

  // Counts the pairs of frontier vertices by their links, and clears `members_`.
  void add_pairs(Tally& tally, std::span<const u8> distinct) {
    for (size_t a = 0; a < distinct.size(); ++a) {
      const int links = distinct[a];
      const u64 many = std::exchange(members_[links], 0);
      u128* const pairs = tally.pairs.data() + (links << core_);
      pairs[links] += many * (many - 1) / 2;
      for (int other : distinct.subspan(a + 1))
        pairs[other] += many * members_[other];
    }
  }

  const Rows host_;
  const int core_;
  Vec<u8> state_;
  Vec<int> frontier_;
  Vec<Tally> tallies_;
  std::array<u32, kLinks + 1> members_{};  // frontier vertices by links; zero outside `add_two`
  Ticker ticker_;
};

}  // namespace

Vec<u64> census(Rows host, int k, int first, int last) {
  const Shapes& all = shapes(k);
  if (first < 0 || first > last || last > host.size())
    throw std::out_of_range("the roots are not in the host");
  Census counter(host, k);
  counter.run(first, last);
  return counter.by_shape(all);
}

}  // namespace pc
