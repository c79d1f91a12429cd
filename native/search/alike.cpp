#include "search/alike.hpp"

#include "interner.hpp"

namespace pc::search {
namespace {

class Speller {
 public:
  explicit Speller(Host host) : host_(host), distances_(host.size(), -1), numbers_(host.size()) {}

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
    sorted_.clear();
    for (int v : ball_)
      sorted_.push_back(u64(ranks[v]) << 32 | u32(v));
    std::sort(sorted_.begin(), sorted_.end());
    out.clear();
    for (size_t i = 0; i < sorted_.size(); ++i) {
      const int v = int(u32(sorted_[i]));
      numbers_[v] = int(i);
      edges_.clear();
      for (int slot = host_.start[v]; slot < host_.start[v + 1]; ++slot) {
        const int u = host_.target[slot];
        if (distances_[u] >= 0 && ranks[u] < ranks[v])
          edges_.push_back(u64(numbers_[u]) << 32 | u32(host_.kind(slot)));
      }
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
  Host host_;
  Vec<int> distances_;  // or -1 outside the ball
  Vec<int> numbers_;
  std::vector<int> ball_;
  std::vector<u64> sorted_;  // ranks and vertices
  std::vector<u64> edges_;   // numbers and kinds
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
