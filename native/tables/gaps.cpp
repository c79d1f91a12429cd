#include "tables/gaps.hpp"

#include <utility>

namespace pc {
namespace {

// A gap must fit in a byte, and few boundaries are as far across as this.
constexpr int kWidestGap = 100;
constexpr int kNoGap = std::numeric_limits<u8>::max();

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
  const std::vector<int> before = std::exchange(layout_, std::vector<int>(layout.begin(), layout.end()));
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
}

// The least that it adds, in halves of a vertex, to send one end along each leg in place of across its gap.
int Gaps::detours(Ints ends, const int* gaps, std::span<const u8> codes) const {
  constexpr int kNever = Sizes::kBeyond / 4;
  int least[2] = {kNever, kNever};
  int least_for_both = kNever;
  for (size_t i = 0; i < ends.size(); ++i) {
    // A strand with a tail would become the whole path, and leave the others out.
    const bool must_bridge = StrandCode::other_end(codes[ends[i]]) == kTail && ends.size() > 1;
    const int barred = must_bridge ? kNever : 0;
    const int first = 2 * leg_lengths_[0][ends[i]] - gaps[i] + barred;
    const int second = 2 * leg_lengths_[legs_ - 1][ends[i]] - gaps[i] + barred;
    least_for_both = std::min({least_for_both, least[0] + second, least[1] + first});
    least[0] = std::min(least[0], first);
    least[1] = std::min(least[1], second);
  }
  const int shared_anchor = closed_ ? 2 : 0;
  return legs_ == 1 ? least[0] : least_for_both - shared_anchor;
}

// Each end must bridge at least the gap to its nearest partner, so each bridge is counted from both its sides. A path
// may leave an end unbridged for each tail that it still lacks, but must lead it to the tail's pin if there is one.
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

  const bool may_close = closed_ && count == 2;
  int free_tails = closed_ ? 0 : 2 - legs_;
  int total = 0;
  int gaps[kPositionsInWord];
  int widest[2] = {0, 0};
  for (int i = 0; i < count; ++i) {
    const int end = ends[i];
    const int other_end = StrandCode::other_end(codes[end]);
    free_tails -= other_end == kTail;
    const int barred = may_close ? end : other_end;
    int gap = kNoGap;
    for (int partner : std::span(ends, count)) {
      const int penalty = (partner == barred) * kNoGap;
      gap = std::min(gap, between_[end][partner] + penalty);
    }
    gap = gap == kNoGap ? 0 : gap;
    gaps[i] = gap;
    total += gap;
    widest[1] = std::max(widest[1], std::min(widest[0], gap));
    widest[0] = std::max(widest[0], gap);
  }
  for (int i = 0; i < free_tails; ++i)
    total -= widest[i];
  const bool has_anchor = anchor_position_ >= 0 && codes[anchor_position_] != StrandCode::kFree;
  if (legs_ > 0 && !has_anchor)
    total += detours(Ints(ends, count), gaps, codes);
  return std::max(total + 1, 0) / 2;
}

}  // namespace pc
