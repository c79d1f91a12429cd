#include "tables/gaps.hpp"

#include <cstring>
#include <utility>

namespace pc {
namespace {

// A gap must fit in a byte, and few boundaries are as far across as this.
constexpr int kWidestGap = 100;
constexpr int kNoGap = std::numeric_limits<u8>::max();
constexpr int kNever = Sizes::kBeyond / 8;  // a few of these still add up within an int
constexpr size_t kLanes = 16;               // the bytes that every processor compares at once

// In a lattice, a ball that spans a boundary of w positions has a few times w * w vertices. The cap is for hubs.
constexpr size_t kBallVerticesPerPair = 8;

}  // namespace

Gaps::Gaps(const Problem& problem, ChainShape shape)
    : problem_(problem),
      closed_(shape.closed),
      chain_is_short_(problem.counters.sized && 2 * problem.counters.sizes.high < problem.host.size()) {
  if (!chain_is_short_)
    return;
  distances_.assign(problem.host.size(), -1);
  if (shape.first != shape.inner)
    add_pin(shape.first);
  if (!closed_ && shape.last != shape.inner && shape.last != shape.first)
    add_pin(shape.last);
}

// A colour is a pin if it can land on just one vertex.
void Gaps::add_pin(int colour) {
  const Host& host = problem_.host;
  Pin pin{.vertex = -1, .distances = Vec<int>(host.size(), -1), .behind = {}};
  for (int v = 0; v < host.size(); ++v) {
    if (!problem_.rules.vertex(colour, host.colour(v)))
      continue;
    if (pin.vertex >= 0)
      return;
    pin.vertex = v;
  }
  if (pin.vertex < 0)
    return;
  queue_.clear();
  visit(host, pin.vertex, pin.distances, queue_, host.size());
  const int too_far = problem_.counters.sizes.high;
  for (int& distance : pin.distances)
    distance = distance < 0 ? too_far : std::min(distance, too_far);
  auto behind = [&](int child) { return child >= 0 && pin.behind[child]; };
  for (const Node& node : problem_.schedule->nodes)
    pin.behind.push_back(node.vertex == pin.vertex || behind(node.left) || behind(node.right));
  pins_.push_back(std::move(pin));
}

// Two vertices that keep their positions keep their gap.
void Gaps::measure(int node) {
  const Ints layout = problem_.schedule->layout(node);
  const Vec<int> before = std::exchange(layout_, Vec<int>(layout.begin(), layout.end()));
  for (size_t p = 0; p < layout.size(); ++p) {
    const bool stayed = p < before.size() && before[p] == layout[p];
    if (layout[p] >= 0 && !stayed)
      measure_from(int(p));
  }
  measure_pins(node);
}

void Gaps::measure_from(int position) {
  queue_.clear();
  visit(problem_.host, layout_[position], distances_, queue_, kBallVerticesPerPair * layout_.size() * layout_.size());
  const int radius = distances_[queue_.back()];  // nothing outside the ball is nearer
  for (size_t q = 0; q < layout_.size(); ++q) {
    const bool inside = layout_[q] >= 0 && distances_[layout_[q]] >= 0;
    const int distance = inside ? distances_[layout_[q]] : radius;
    between_[position][q] = between_[q][position] = u8(std::clamp(distance - 1, 0, kWidestGap));
  }
  between_[position][position] = kNoGap;
  for (int v : queue_)
    distances_[v] = -1;
}

void Gaps::measure_pins(int node) {
  legs_ = 0;
  anchor_position_ = -1;
  for (const Pin& pin : pins_) {
    const int legs = pin.behind[node] ? 0 : 1 + closed_;
    for (int leg = 0; leg < legs; ++leg) {
      for (size_t p = 0; p < layout_.size(); ++p) {
        leg_lengths_[legs_][p] = layout_[p] < 0 ? 0 : pin.distances[layout_[p]];
        if (closed_ && layout_[p] == pin.vertex)
          anchor_position_ = int(p);
      }
      ++legs_;
    }
  }
  for (int leg = legs_; leg < 2; ++leg)
    std::fill_n(leg_lengths_[leg], layout_.size(), 0);
}

// Gaps are symmetric, so each end offers its whole row, and the least offers are kept side by side.
void Gaps::find_nearest(Ints ends, std::span<const u8> codes, u8* nearest) const {
  using Lanes = u8 __attribute__((vector_size(kLanes)));
  constexpr Lanes kNumbers = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};
  const bool may_close = closed_ && ends.size() == 2;
  for (size_t first = 0; first < codes.size(); first += kLanes) {
    Lanes least = ~Lanes{};
    for (int end : ends) {
      const int barred = may_close ? end : StrandCode::other_end(codes[end]);
      Lanes offers;
      std::memcpy(&offers, &between_[end][first], kLanes);
      offers |= Lanes(kNumbers == u8(barred - first));
      least = offers < least ? offers : least;
    }
    std::memcpy(nearest + first, &least, kLanes);
  }
}

// Each end must bridge at least the gap to its nearest partner, so each bridge is counted from both its sides, and the
// total is in halves of a vertex. For each tail that a path still lacks, one end bridges no gap. If that tail is
// pinned, the end goes along a leg instead; and so do two ends of a cycle that lacks its anchor.
//
// This runs for every state, and where its ends lie is unpredictable, so the inner loops have no branches.
int Gaps::to_complete(std::span<const u8> codes) const {
  int ends[kPositionsInWord];
  int count = 0;
  for (int p = 0; p < int(codes.size()); ++p) {
    ends[count] = p;
    count += codes[p] >= StrandCode::kEnd;
  }
  if (count == 0)
    return 0;
  u8 nearest[kPositionsInWord];
  find_nearest(Ints(ends, count), codes, nearest);

  int tails = 0;
  int total = 0;
  int least_detour[2] = {kNever, kNever};
  int least_for_both = kNever;
  for (int end : std::span(ends, count)) {
    const bool has_tail = StrandCode::other_end(codes[end]) == kTail;
    const int gap = nearest[end] == kNoGap ? 0 : nearest[end];
    tails += has_tail;
    total += gap;
    // With a second tail, its strand would be the whole path, and leave the others out.
    const int saving = gap - kNever * (has_tail & (count > 1));
    const int first = 2 * leg_lengths_[0][end] - saving;
    const int second = 2 * leg_lengths_[1][end] - saving;
    least_for_both = std::min({least_for_both, least_detour[0] + second, least_detour[1] + first});
    least_detour[0] = std::min(least_detour[0], first);
    least_detour[1] = std::min(least_detour[1], second);
  }
  if (closed_) {
    const bool has_anchor = anchor_position_ >= 0 && codes[anchor_position_] != StrandCode::kFree;
    const int anchor_twice = 2;
    total += legs_ > 0 && !has_anchor ? least_for_both - anchor_twice : 0;
  } else if (tails < 2) {
    total += tails == 1 ? least_detour[0] : least_for_both;
  }
  return std::max(total + 1, 0) / 2;
}

}  // namespace pc
