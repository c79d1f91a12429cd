#include "search/alike.hpp"

#include <bit>

#include "interner.hpp"

namespace pc::search {
namespace {

class Speller {
 public:
  [[gnu::noinline]] explicit Speller(Host host)
      : host_(host),
        distances_(host.size(), -1),
        numbers_(host.size()),
        by_rank_(host.size()),
        present_(host.size() / 64 + 1) {}

  [[gnu::noinline]] void move(Ints centre, int radius) {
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

  // In an order that is the same for balls that spell the same.
  [[gnu::noinline]] Ints list(Ints centre, int radius, Ints ranks, Elements elements) {
    move(centre, radius);
    sort_ball(ranks);
    if (!elements.are_slots)
      return sorted_;
    slots_.clear();
    for (size_t i = 0; i < sorted_.size(); ++i) {
      for (u64 edge : edges_back(i, ranks)) {
        slots_.push_back(int(u32(edge)));
        slots_.push_back(elements.opposite[u32(edge)]);
      }
    }
    return slots_;
  }

  // For each vertex: its distance and colour, the number and kind of each edge to an earlier one, and an end mark.
  void spell(Ints ranks, Vec<int>& out) {
    sort_ball(ranks);
    out.clear();
    for (size_t i = 0; i < sorted_.size(); ++i) {
      const int v = sorted_[i];
      out.push_back(distances_[v]);
      out.push_back(host_.colour(v));
      for (u64 edge : edges_back(i, ranks)) {
        out.push_back(int(edge >> 32));
        out.push_back(host_.kind(u32(edge)));
      }
      out.push_back(-1);
    }
  }

 private:
  // Numbers the next of the sorted vertices, and gives its edges to the earlier ones, in their order.
  std::span<const u64> edges_back(size_t number, Ints ranks) {
    const int v = sorted_[number];
    numbers_[v] = int(number);
    edges_.clear();
    for (int slot = host_.start[v]; slot < host_.start[v + 1]; ++slot) {
      const int u = host_.target[slot];
      if (distances_[u] < 0 || ranks[u] >= ranks[v])
        continue;
      // Degrees are low here.
      edges_.push_back(u64(numbers_[u]) << 32 | u32(slot));
      for (size_t i = edges_.size() - 1; i && edges_[i] < edges_[i - 1]; --i)
        std::swap(edges_[i], edges_[i - 1]);
    }
    return edges_;
  }

  // By a bit for each rank, as a ball is dense among the ranks that it spans.
  [[gnu::noinline]] void sort_ball(Ints ranks) {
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
  Vec<int> ball_;
  Vec<int> sorted_;
  Vec<u64> edges_;  // numbers and slots
  Vec<int> slots_;
};

}  // namespace

Vec<int> alike_balls(Host host, Rows centres, int radius, Rows rankings) {
  Speller speller(host);
  Interner known;
  Vec<int> numbers;
  Vec<int> least;
  Vec<int> spelling;
  for (int centre = 0; centre < centres.size(); ++centre) {
    poll();
    speller.move(centres[centre], radius);
    int best = 0;
    for (int ranking = 0; ranking < rankings.size(); ++ranking) {
      speller.spell(rankings[ranking], spelling);
      if (ranking == 0 || spelling < least) {
        least.swap(spelling);
        best = ranking;
      }
    }
    numbers.push_back(known.add(least) * rankings.size() + best);
  }
  return numbers;
}

Vec<u64> credit_alike(Tries& tries, const Alike& alike, int begin, int end, Elements elements) {
  Speller speller(tries.host());
  Vec<u64> sums = elements.zeros(tries.host());
  Vec<u64> single = sums;  // of one middle, and zero in between
  Vec<u64> of_class, of_group;
  auto ball = [&](int middle, int ranking) {
    poll();
    return speller.list(alike.middles[middle], alike.radius, alike.rankings[ranking], elements);
  };
  auto take = [&](Ints listed, Vec<u64>& credits) {
    credits.resize(listed.size());
    for (size_t i = 0; i < listed.size(); ++i)
      credits[i] = std::exchange(single[Elements::kLimbs * size_t(listed[i])], 0);
  };
  auto give = [&](Ints listed, const Vec<u64>& credits, Vec<u64>& to) {
    for (size_t i = 0; i < listed.size(); ++i)
      Elements::add(to.data(), listed[i], credits[i]);
  };
  for (int kind = begin; kind < end; ++kind) {
    const int first = alike.classes[kind][0];
    tries.credit(alike.middles[alike.groups[first][0]], elements, single.data());
    take(ball(alike.groups[first][0], alike.ranking[first]), of_class);
    for (int group : alike.classes[kind]) {
      const Ints middles = alike.groups[group];
      const Ints listed = ball(middles[0], alike.ranking[group]);
      give(listed, of_class, sums);
      if (middles.size() == 1)
        continue;
      give(listed, of_class, single);
      take(ball(middles[0], 0), of_group);
      for (int middle : middles.subspan(1))
        give(ball(middle, 0), of_group, sums);
    }
  }
  return sums;
}

}  // namespace pc::search
