#include "search/alike.hpp"

#include <bit>
#include <tuple>

#include "interner.hpp"

namespace pc::search {
namespace {

class Speller {
 public:
  explicit Speller(Host host)
      : host_(host),
        distances_(host.size(), -1),
        numbers_(host.size()),
        by_rank_(host.size()),
        present_(host.size() / 64 + 1) {}

  void move(Ints centre, int radius) {
    for (int v : ball_)
      distances_[v] = -1;
    ball_.assign(centre.begin(), centre.end());
    for (int v : centre)
      distances_[v] = 0;
    for (size_t i = 0; i < ball_.size() && distances_[ball_[i]] < radius; ++i) {
      for (int u : host_[ball_[i]]) {
        if (distances_[u] >= 0)
          continue;
        distances_[u] = distances_[ball_[i]] + 1;
        ball_.push_back(u);
      }
    }
  }

  // For each vertex: its distance and colour, the number and kind of each edge to an earlier one, and an end mark.
  void spell(Ints ranks, std::vector<int>& out) {
    sort_ball(ranks);
    out.clear();
    for (size_t i = 0; i < sorted_.size(); ++i) {
      const int v = sorted_[i];
      numbers_[v] = int(i);
      edges_.clear();
      for (int slot = host_.start[v]; slot < host_.start[v + 1]; ++slot) {
        const int u = host_.target[slot];
        if (distances_[u] >= 0 && ranks[u] < ranks[v])
          edges_.push_back(u64(numbers_[u]) << 32 | u32(host_.kind(slot)));
      }
      if (edges_.size() == 2)
        std::tie(edges_[0], edges_[1]) = std::pair(std::min(edges_[0], edges_[1]), std::max(edges_[0], edges_[1]));
      else if (edges_.size() > 2)
        std::sort(edges_.begin(), edges_.end());
      out.push_back(distances_[v]);
      out.push_back(host_.colour(v));
      for (u64 edge : edges_) {
        out.push_back(int(edge >> 32));
        out.push_back(int(u32(edge)));
      }
      out.push_back(-1);
    }
  }

 private:
  // By a bit for each rank, as a ball is dense among the ranks that it spans.
  void sort_ball(Ints ranks) {
    int lowest = host_.size();
    for (int v : ball_) {
      present_[ranks[v] / 64] |= u64(1) << ranks[v] % 64;
      by_rank_[ranks[v]] = v;
      lowest = std::min(lowest, ranks[v]);
    }
    sorted_.clear();
    for (int word = lowest / 64; sorted_.size() < ball_.size(); ++word) {
      for (u64& bits = present_[word]; bits; bits &= bits - 1)
        sorted_.push_back(by_rank_[64 * word + std::countr_zero(bits)]);
    }
  }

  Host host_;
  Vec<int> distances_;  // or -1 outside the ball
  Vec<int> numbers_;
  Vec<int> by_rank_;
  Vec<u64> present_;  // all zero between balls
  std::vector<int> ball_;
  std::vector<int> sorted_;
  std::vector<u64> edges_;  // numbers and kinds
};

}  // namespace

Vec<int> alike_balls(Host host, Rows centres, int radius, Rows rankings) {
  Speller speller(host);
  Interner known;
  Vec<int> numbers;
  std::vector<int> least;
  std::vector<int> spelling;
  for (int centre = 0; centre < centres.size(); ++centre) {
    poll();
    speller.move(centres[centre], radius);
    for (int ranking = 0; ranking < rankings.size(); ++ranking) {
      speller.spell(rankings[ranking], spelling);
      if (ranking == 0 || spelling < least)
        least.swap(spelling);
    }
    numbers.push_back(known.add(least));
  }
  return numbers;
}

}  // namespace pc::search
