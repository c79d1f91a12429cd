#include "tables/gaps.hpp"

namespace pc {
namespace {

// A gap must fit in a byte, and few boundaries are as far across as this.
constexpr int kMostGapRadius = 100;
constexpr int kNoGap = std::numeric_limits<u8>::max();

// In a lattice, a ball that spans a boundary of w positions has a few times w * w vertices. The cap is for hubs.
constexpr size_t kBallVerticesPerPair = 8;

}  // namespace

Gaps::Gaps(Rows host, int longest_chain) : host_(host), most_radius_(std::min(longest_chain, kMostGapRadius)) {}

int Gaps::Ball::distance_to(int v) const {
  const auto found = distances.find(v);
  return found == distances.end() ? radius : found->second;
}

Gaps::Ball Gaps::explore(int centre, size_t most_vertices) const {
  Ball ball;
  ball.distances[centre] = 0;
  std::vector<int> queue{centre};
  for (size_t i = 0; i < queue.size() && queue.size() < most_vertices; ++i) {
    const int distance = ball.distances[queue[i]];
    if (distance >= most_radius_)
      break;
    for (int u : host_[queue[i]]) {
      const bool is_new = ball.distances.try_emplace(u, distance + 1).second;
      if (is_new)
        queue.push_back(u);
    }
  }
  ball.radius = ball.distances[queue.back()];
  return ball;
}

void Gaps::measure(Ints layout) {
  auto left_boundary = [&](const auto& entry) { return std::ranges::find(layout, entry.first) == layout.end(); };
  std::erase_if(balls_, left_boundary);
  for (size_t p = 0; p < layout.size(); ++p) {
    if (layout[p] < 0)
      continue;
    Ball& ball = balls_[layout[p]];
    if (ball.distances.empty())
      ball = explore(layout[p], kBallVerticesPerPair * layout.size() * layout.size());
    for (size_t q = 0; q < layout.size(); ++q)
      between_[p][q] = u8(std::max(ball.distance_to(layout[q]) - 1, 0));
    between_[p][p] = kNoGap;
  }
}

// Each end must bridge at least the gap to its nearest partner, so each bridge is counted from both its sides. A path
// may leave an end unbridged for each tail that it still lacks.
//
// This runs for every state, and where its ends lie is unpredictable, so the inner loops have no branches.
int Gaps::to_connect(std::span<const u8> codes, bool closed) const {
  int ends[kPositionsInWord];
  int count = 0;
  for (int p = 0; p < int(codes.size()); ++p) {
    ends[count] = p;
    count += codes[p] >= StrandCode::kEnd;
  }

  const bool may_close = closed && count == 2;
  int missing_tails = closed ? 0 : 2;
  int total = 0;
  int widest[2] = {0, 0};
  for (int end : std::span(ends, count)) {
    const int other_end = StrandCode::other_end(codes[end]);
    missing_tails -= other_end == kTail;
    const int barred = may_close ? end : other_end;
    int gap = kNoGap;
    for (int partner : std::span(ends, count)) {
      const int penalty = (partner == barred) * kNoGap;
      gap = std::min(gap, between_[end][partner] + penalty);
    }
    if (gap == kNoGap)
      continue;
    total += gap;
    widest[1] = std::max(widest[1], std::min(widest[0], gap));
    widest[0] = std::max(widest[0], gap);
  }
  for (int i = 0; i < missing_tails; ++i)
    total -= widest[i];
  return (total + 1) / 2;
}

}  // namespace pc
