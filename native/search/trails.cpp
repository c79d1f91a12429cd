#include "search/trails.hpp"

#include <cmath>
#include <utility>

namespace pc::search {

// A node is surveyed once it has taken so many times the work of a survey.
constexpr u64 kSurveyPatience = 4;
// The distances that all the surveys along a trail may hold: some tens of megabytes.
constexpr size_t kMostDistances = 1 << 22;
// What entering a vertex costs beside its row, and what a survey's heap costs for one, in units of work.
constexpr int kNodeWork = 3;
constexpr int kHeapWork = 8;

Trails::Trails(Host host, const Terms& terms, const Course& course)
    : Weighed(host, terms),
      host_(host),
      course_(course),
      target_(course.target),
      ranks_(course.rank.begin(), course.rank.end()),
      nodes_(course.most + 1),
      to_go_(host.size(), kFar),
      survey_work_(host.size() * u64(kHeapWork)) {
  ranks_.resize(host.size());
}

// What a survey may show as still to go, after so many vertices with this weight.
inline i64 Trails::allowance(i64 weight, int placed) const {
  const int most_steps = course_.most + course_.closed - placed;
  return ledger_.terms().high - weight - course_.shift * most_steps;
}

void Trails::show_survey(bool shown) {
  if (survey_starts_.empty())
    return;
  for (const Distance& each : std::span(surveys_).subspan(survey_starts_.back()))
    to_go_[each.vertex] = shown ? each.weight : kFar;
}

// Dijkstra's method, backward from the target, through the vertices that are not on the trail.
void Trails::survey(i64 budget) {
  const u64 before = work();
  show_survey(false);
  survey_starts_.push_back(surveys_.size());
  const auto in_ball = ball_.within(course_.radius);
  auto reach_from = [&](Distance from, int lowest) {
    ticker_.tick(host_.degree(from.vertex) + kHeapWork);
    for (int slot = host_.start[from.vertex]; slot < host_.start[from.vertex + 1]; ++slot) {
      const int u = host_.target[slot];
      const int inward = course_.opposite[slot];
      const i64 weight = from.weight + course_.weights[inward] - course_.shift;
      const bool free = ranks_[u] > floor_ && u != target_ && u >= lowest && course_.uses[inward];
      if (!free || weight > budget || weight >= to_go_[u] || (course_.radius && !in_ball(u)))
        continue;
      to_go_[u] = weight;
      heap_.push_back({weight, u});
      std::push_heap(heap_.begin(), heap_.end());
    }
  };
  const bool one_way_round = course_.closed && course_.reversible && depth_ > 1;
  reach_from({0, target_}, one_way_round ? nodes_[1].vertex : 0);
  while (!heap_.empty()) {
    std::pop_heap(heap_.begin(), heap_.end());
    const Distance nearest = heap_.back();
    heap_.pop_back();
    if (nearest.weight > to_go_[nearest.vertex])
      continue;
    surveys_.push_back(nearest);
    reach_from(nearest, 0);
  }
  survey_work_ = work() - before;
}

void Trails::drop_survey() {
  show_survey(false);
  surveys_.resize(survey_starts_.back());
  survey_starts_.pop_back();
  show_survey(true);
}

// Whether a copy may go on through this slot, as far as weights and distances tell.
[[gnu::always_inline]] inline bool Trails::promising(const Node& node, int slot) const {
  const int u = host_.target[slot];
  const i64 weight = node.weight + course_.weights[slot];
  const bool near = survey_starts_.empty() || to_go_[u] <= allowance(weight, depth_ + 1);
  return near & ledger_.in_reach(weight, depth_ + 1);
}

// The neighbours of v on the trail, but for a cycle's root.
int Trails::touching(int v) const {
  int count = 0;
  for (int u : host_[v])
    count += ranks_[u] == kOnTrail && u != target_;
  return count;
}

// Books the copy whose last step is this one, if it is one.
void Trails::finish(const Node& node, int slot) {
  ticker_.tick(kNodeWork);
  const int u = host_.target[slot];
  const int size = depth_ + !course_.closed;
  const i64 weight = node.weight + course_.weights[slot];
  const int forced = node.forced + (course_.forced.empty() ? 0 : course_.forced[slot]);
  if (size < course_.fewest || !ledger_.accepts(weight, forced) || !is_ours(node))
    return;
  const bool backward = course_.closed ? node.vertex < nodes_[1].vertex : u < nodes_[0].vertex;
  const bool has_chord = course_.induced && !course_.closed && touching(u) > 1;
  if ((course_.reversible && backward) || has_chord)
    return;
  const size_t height = ledger_.height();
  ledger_.push_edge(slot, course_.kind);
  if (course_.closed || ledger_.push_vertex(u))
    book(size, weight, node.share);
  ledger_.pop_to(height);
}

// Books all the copies below a node whose share is fixed.
void Trails::finish_by_endings(const Node& node) {
  constexpr int kLookupWork = 8;
  constexpr int kEndingsAWork = 2;
  const Terms& terms = ledger_.terms();
  const auto endings = endings_.from(node.vertex, terms.low - node.weight, terms.high - node.weight);
  ticker_.tick(kLookupWork + endings.size() / kEndingsAWork);
  const int placed = depth_ - course_.closed;
  const int fewest_steps = course_.fewest - placed;
  const int most_steps = course_.most - placed;
  const int owed = terms.forced - node.forced;
  const int first = course_.closed && course_.reversible ? nodes_[1].vertex : -1;
  auto fits = [&](const Endings::Ending& ending) {
    const bool right_size = (ending.steps >= fewest_steps) & (ending.steps <= most_steps);
    return ending.avoids(on_trail_) & right_size & (ending.forced == owed) & (ending.last > first);
  };
  if (ledger_.only_counts()) {
    u64 copies = 0;
    for (const Endings::Ending& ending : endings)
      copies += fits(ending);
    if (copies)
      book(depth_, node.weight, node.share, copies);
    return;
  }
  const size_t height = ledger_.height();
  for (const Endings::Ending& ending : endings) {
    if (!fits(ending))
      continue;
    bool within_regions = true;
    for (int link = ledger_.reads_stack() ? ending.link : -1; link >= 0; link = endings_.link(link).rest) {
      const int slot = endings_.link(link).slot;
      ticker_.tick();
      ledger_.push_edge(slot, course_.kind);
      if (!course_.closed || host_.target[slot] != target_)
        within_regions &= ledger_.push_vertex(host_.target[slot]);
    }
    if (within_regions)
      book(placed + ending.steps, node.weight + ending.weight, node.share);
    ledger_.pop_to(height);
  }
}

// Books the copies that end one step on, and lists the steps that may lead to others.
[[gnu::always_inline]] inline void Trails::open(Node& node) {
  const int v = node.vertex;
  const int end = host_.start[v + 1];
  ticker_.tick(host_.degree(v) + kNodeWork);
  if (options_.size() < size_t(node.at + host_.degree(v)))
    options_.resize(2 * size_t(node.at + host_.degree(v)));
  bool goes_on = depth_ + !course_.closed < course_.most;
  if (course_.induced && course_.closed && depth_ > 2)
    goes_on &= host_.slot(v, target_) < 0;
  Sieve found(options_.data() + node.at);
  for (int slot = host_.start[v]; slot < end; ++slot) {
    const int u = host_.target[slot];
    const bool free = ranks_[u] > floor_;
    const bool ends = target_ < 0 ? free : u == target_;
    if (ends && (course_.uses[slot] & Course::kEnds))
      finish(node, slot);
    if (goes_on)
      found.offer(slot, free & (u != target_) & bool(course_.uses[slot] & Course::kPasses) & promising(node, slot));
  }
  if (course_.radius) {
    const auto in_ball = ball_.within(std::min(course_.radius, course_.most + course_.closed - depth_ - 1));
    found.keep_if([&](int slot) { return in_ball(host_.target[slot]); });
  }
  if (node.owed)
    found.keep_if([&](int slot) { return course_.forced[slot] == node.owed; });
  if (course_.induced)
    found.keep_if([&](int slot) { return touching(host_.target[slot]) == (v != target_); });
  node.end = node.at + int(found.size());
  // The shortest way goes first, as its copy bounds all the others.
  if (ledger_.terms().goal == Terms::kLightest && found.size()) {
    auto outlook = [&](int slot) {
      return course_.weights[slot] + (survey_starts_.empty() ? 0 : to_go_[host_.target[slot]]);
    };
    std::iter_swap(found.begin(), std::ranges::min_element(found.begin(), found.end(), {}, outlook));
  }
}

void Trails::enter_root(int root) {
  ticker_.tick();
  if (course_.closed) {
    target_ = root;
    floor_ = course_.rank.empty() ? -1 : ranks_[root];
  } else if (root == target_) {
    return;
  }
  if (course_.radius && !ball_.covers(target_, course_.radius)) {
    ball_.move(host_, target_, course_.radius);
    ticker_.tick(ball_.size());
    survey_work_ = ball_.size() * kHeapWork;
  }
  if (course_.endings && endings_.target() != target_)
    endings_.list(host_, course_, target_, floor_, ticker_);
  // This one serves every root, so it is made before any is placed, and kept.
  if (!course_.closed && target_ >= 0 && survey_starts_.empty()) {
    i64 lightest_root = 0;
    for (i64 weight : course_.root_weights)
      lightest_root = std::min(lightest_root, weight);
    survey(allowance(lightest_root, 1));
  }
  Node& node = nodes_[0];
  node = {};
  node.vertex = root;
  node.rank = std::exchange(ranks_[root], kOnTrail);
  node.spread = 1;
  node.share = root % course_.shares;
  node.weight = course_.root_weights.empty() ? 0 : course_.root_weights[root];
  node.entered = work();
  depth_ = 1;
  endings_.toggle(on_trail_, root);
  if (ledger_.push_vertex(root))
    open(node);
}

[[gnu::always_inline]] inline void Trails::enter(int slot) {
  const Node& parent = nodes_[depth_ - 1];
  Node& node = nodes_[depth_];
  const int v = host_.target[slot];
  node.share = parent.share;
  node.spread = parent.spread;
  if (parent.spread < course_.spread) {
    node.share = int(Random{(u64(parent.share) << 32) + v}.next() % course_.shares);
    const i64 spread = i64(parent.spread) * std::max(host_.degree(parent.vertex) - 1, 1);
    node.spread = int(std::min<i64>(spread, course_.spread));
    if (node.spread == course_.spread && !is_ours(node))
      return;
  }
  const int met = course_.forced.empty() ? 0 : course_.forced[slot];
  node.vertex = v;
  node.rank = std::exchange(ranks_[v], kOnTrail);
  node.forced = parent.forced + met;
  node.owed = course_.forced.empty() ? 0 : course_.forced_at[v] - met;
  node.at = parent.end;
  node.end = parent.end;
  node.weight = parent.weight + course_.weights[slot];
  node.height = ledger_.height();
  node.entered = work();
  ++depth_;
  endings_.toggle(on_trail_, v);
  const bool near_end = ledger_.terms().high - node.weight <= endings_.reach();
  const bool looked_up = course_.endings && near_end && node.spread == course_.spread;
  node.surveyed = depth_ == 2 && course_.closed && course_.limited && !looked_up;
  if (node.surveyed)
    survey(allowance(node.weight, depth_));
  ledger_.push_edge(slot, course_.kind);
  if (!ledger_.push_vertex(v))
    return;
  if (!looked_up)
    open(node);
  else if (is_ours(node))
    finish_by_endings(node);
}

inline void Trails::leave() {
  --depth_;
  const Node& node = nodes_[depth_];
  ranks_[node.vertex] = node.rank;
  endings_.toggle(on_trail_, node.vertex);
  ledger_.pop_to(node.height);
  if (node.surveyed)
    drop_survey();
}

void Trails::descend(size_t most, u64 work_limit) {
  while (depth_ && !ledger_.has_enough(most) && work() < work_limit) {
    Node& node = nodes_[depth_ - 1];
    if (node.at == node.end) {
      leave();
      continue;
    }
    const int slot = options_[node.at];
    ++node.at;
    const bool took_long = work() - node.entered > kSurveyPatience * survey_work_;
    if (took_long && !node.surveyed && target_ >= 0 && depth_ > 1 && surveys_.size() < kMostDistances) {
      if (!promising(node, slot))
        continue;
      survey(allowance(node.weight, depth_));
      node.surveyed = true;
    }
    const bool outlook_changed = node.surveyed || ledger_.terms().goal == Terms::kLightest;
    if (!outlook_changed || promising(node, slot))
      enter(slot);
  }
}

// The work grows steeply with the weight that is to spare, so most draws go by a high power of that.
double Trails::enter_any(Random& random) {
  constexpr double kEvenDraws = 0.15;
  constexpr int kPower = 8;
  const Node& node = nodes_[depth_ - 1];
  const Ints options = Ints(options_).subspan(node.at, node.end - node.at);
  auto promise = [&](int slot) {
    const i64 to_go = survey_starts_.empty() ? 0 : to_go_[host_.target[slot]];
    const i64 spare = allowance(node.weight + course_.weights[slot], depth_ + 1) - to_go;
    return std::pow(double(std::max<i64>(spare, 1)), kPower);
  };
  double all = 0;
  for (int slot : options)
    all += promise(slot);
  double ticket = random.unit();
  for (int slot : options) {
    const double chance = kEvenDraws / double(options.size()) + (1 - kEvenDraws) * promise(slot) / all;
    ticket -= chance;
    if (ticket < 0) {
      promise_ = promise(slot);
      enter(slot);
      return 1 / chance;
    }
  }
  return 0;
}

}  // namespace pc::search
