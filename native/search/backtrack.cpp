#include "search/backtrack.hpp"

#include <utility>

namespace pc {

constexpr u64 kEndless = ~u64(0) >> 1;
constexpr int kGroup = 4;

Backtrack::Backtrack(Host host, Rules rules, Program program)
    : host_(host),
      rules_(rules),
      program_(std::move(program)),
      size_(int(program_.steps.size())),
      marked_(!host.colours.empty() || !host.kinds.empty()),
      frames_(size_),
      image_(size_),
      inside_(program_.low.size()),
      used_(host.size()),
      zero_(program_.limbs),
      one_(program_.limbs),
      value_(program_.limbs) {
  one_[0] = 1;
  for (Step& step : program_.steps) step.simple = step.back.size() == 1 && !rules.induced;
  start(0, program_.domains.degree(program_.steps[0].colour));
}

void Backtrack::start(int begin, int end) {
  while (depth_ > 0) lift(--depth_);
  const int* domain = program_.domains[program_.steps[0].colour].data();
  Frame& frame = frames_[depth_ = 0];
  frame.at = domain + begin, frame.end = domain + end, frame.source = frame.floor = -1;
}

const uint16_t* Backtrack::distances(const Step& step) {
  Ball& ball = balls_[step.ball % balls_.size()];
  if (int centre = image_[step.anchor]; ball.centre != centre || ball.radius < step.reach) {
    ball.distance.resize(host_.size()), ball.members.resize(host_.size() + 1);
    uint16_t* const distance = ball.distance.data();
    int *const first = ball.members.data(), *last = first + ball.size;
    while (last != first) distance[*--last] = 0;
    *last++ = ball.centre = centre, ball.radius = step.radius, distance[centre] = 1;
    for (const int* u = first; u != last && distance[*u] <= step.radius; ++u) {
      const uint16_t next = distance[*u] + 1;
      for (int w : host_[*u]) *last = w, last += !distance[w], distance[w] = distance[w] ? distance[w] : next;
    }
    ticker_.tick(ball.size = last - first);
  }
  return ball.distance.data();
}

// Most candidates fail one of the cheap tests, unpredictably, so those are made without branches.
inline void Backtrack::open(int index) {
  const Step& step = program_.steps[index];
  Frame& frame = frames_[index];
  int floor = -1, source = 0;
  for (int earlier : step.above) floor = std::max(floor, program_.rank[image_[earlier]]);
  frame.floor = floor;
  if (step.back.empty()) {
    Ints domain = program_.domains[step.colour];
    frame.at = step.after < 0 ? domain.data() : frames_[step.after].at, frame.end = domain.data() + domain.size();
    frame.source = -1;
    return;
  }
  for (size_t i = 1; i < step.back.size(); ++i)
    if (2 * host_.degree(image_[step.back[i]]) < host_.degree(image_[step.back[source]])) source = int(i);
  const int parent = image_[step.back[frame.source = source]], least = step.degree;
  const Ints row = host_[parent];
  if (frame.sifted.size() < row.size() + kGroup) frame.sifted.resize(2 * row.size() + kGroup);
  int *const first = frame.sifted.data(), *last = first;
  const u8* const used = used_.data();
  const int* const start = host_.start.data();
  ticker_.tick(row.size() + 2);
  // A row's length is as hard to predict, so it is read in whole groups, and what lies past its end is left out.
  auto gather = [&](auto passes) {
    const int *at = row.data(), *const end = at + row.size();
    if (size_t(start[parent + 1]) + kGroup > host_.target.size()) [[unlikely]] {
      for (; at != end; ++at) *last = *at, last += passes(*at);
      return;
    }
    do {
#pragma GCC unroll 4
      for (int i = 0; i < kGroup; ++i) {
        const int v = at[i];
        *last = v, last += passes(v) & (at + i < end);
      }
    } while ((at += kGroup) < end);
  };
  auto sift = [&](auto passes) {
    for (int *at = first, *end = std::exchange(last, first); at != end; ++at) *last = *at, last += passes(*at);
  };
  const uint16_t* const near = step.anchor >= 0 ? distances(step) : nullptr;
  auto is_near = [near, reach = step.reach](int v) { return uint16_t(near[v] - 1) <= reach; };
  if (marked_) {
    for (int slot = start[parent]; int v : row) {
      *last = v;
      last +=
          !used[v] & rules_.edge(step.kind[source], host_.kind(slot++)) & rules_.vertex(step.colour, host_.colour(v));
    }
    if (near) sift(is_near);
  } else if (near) {
    gather([&](int v) { return !used[v] & is_near(v); });
  } else if (least <= 2) {
    gather([&](int v) { return !used[v]; });
  } else {
    gather([&](int v) { return !used[v] & (start[v + 1] - start[v] >= least); });
  }
  if (floor >= 0) sift([&](int v) { return program_.rank[v] > floor; });
  frame.at = first, frame.end = last;
}

// The tests that sifting leaves.
inline bool Backtrack::fits(int index, const Frame& frame, int v) const {
  const Step& step = program_.steps[index];
  if (step.simple) return true;
  const int degree = host_.degree(v);
  if (frame.source < 0 && (used_[v] || degree < step.degree || (frame.floor >= 0 && program_.rank[v] <= frame.floor)))
    return false;
  for (int i = 0; i < int(step.back.size()); ++i) {
    if (i == frame.source || (step.back[i] == step.anchor && step.reach == 1 && !marked_)) continue;
    const int slot = host_.slot(image_[step.back[i]], v);
    if (slot < 0 || (marked_ && !rules_.edge(step.kind[i], host_.kind(slot)))) return false;
  }
  if (!rules_.induced) return true;
  size_t touching = 0;
  if (degree <= 8 * index) {
    for (int u : host_[v]) touching += used_[u];
  } else {
    for (int i = 0; i < index; ++i) touching += host_.slot(v, image_[i]) >= 0;
  }
  return touching == step.back.size();
}

// All of them at once, for a step that has a back edge.
inline Ints Backtrack::candidates(int index) {
  open(index);
  Frame& frame = frames_[index];
  if (program_.steps[index].simple) return {frame.at, frame.end};
  int* last = frame.sifted.data();
  for (const int* at = frame.at; at != frame.end; ++at) *last = *at, last += fits(index, frame, *at);
  return {frame.at, static_cast<const int*>(last)};
}

// False if a region overflows; the vertex is placed either way.
inline bool Backtrack::place(int step, int v) {
  image_[step] = v, used_[v] = 1;
  bool within = true;
  if (!inside_.empty())
    for (int region : program_.zone_regions[host_.zone(v)]) within &= ++inside_[region] <= program_.high[region];
  return within;
}

inline void Backtrack::lift(int step) {
  used_[image_[step]] = 0;
  if (!inside_.empty())
    for (int region : program_.zone_regions[host_.zone(image_[step])]) --inside_[region];
}

inline bool Backtrack::accepted() const {
  for (size_t region = 0; region < inside_.size(); ++region)
    if (inside_[region] < program_.low[region]) return false;
  return true;
}

// The ways to fill two classes from candidates that suit only the first, both, or only the second.
inline u64 Backtrack::split_ways(int first, int shared, int second) const {
  int a = program_.second - program_.core, b = size_ - program_.second, width = std::max(a, b) + 1;
  auto choose = [&](int n, int k) { return program_.ways[size_t(n) * width + k]; };
  if (!shared) return choose(first, a) * choose(second, b);
  u64 ways = 0;
  for (int i = 0; i <= a && i <= shared; ++i)
    ways += choose(shared, i) * choose(first, a - i) * choose(second + shared - i, b);
  return ways;
}

// The ways to complete the core, or null where the candidates of an induced tail touch one another.
inline const u64* Backtrack::tail_value() {
  const Ints first = candidates_[0] = candidates(program_.core);
  if (int(first.size()) < program_.second - program_.core) return zero_.data();
  if (program_.second < size_) {
    const Ints second = candidates_[1] = candidates(program_.second);
    shared_ = 0;
    for (const int *a = first.data(), *b = second.data();
         a != first.data() + first.size() && b != second.data() + second.size();) {
      const int x = *a, y = *b;
      shared_ += x == y, a += x <= y, b += y <= x;
    }
    value_[0] = split_ways(int(first.size()) - shared_, shared_, int(second.size()) - shared_);
    return value_.data();
  }
  if (rules_.induced && size_ - program_.core > 1)
    for (int v : first)
      for (int u : host_[v])
        if (std::binary_search(first.begin(), first.end(), u)) return nullptr;
  return &program_.ways[first.size() * program_.limbs];
}

// Calls visit(placed, value) for each group of `value` copies that share their first `placed` steps,
// until that returns false. A later call goes on from there.
template <class Visit>
void Backtrack::run(u64 effort, Visit visit) {
  const u64 last = ticker_.work() + effort;
  int depth = depth_;
  for (bool more = true; more && ticker_.work() < last;) {
    Frame& frame = frames_[depth];
    const int* at = frame.at;
    while (at != frame.end && !fits(depth, frame, *at)) ++at;
    ticker_.tick(at - frame.at + 1);
    if (at == frame.end) {
      if (--depth < 0) break;
      lift(depth);
      continue;
    }
    frame.at = at + 1;
    if (place(depth, *at)) {
      const u64* value = depth + 1 == size_ ? one_.data() : depth + 1 == program_.core ? tail_value() : nullptr;
      if (!value) {
        open(depth + 1);
        if (frames_[depth + 1].at != frames_[depth + 1].end) {
          ++depth;
          continue;
        }
      } else if (value != zero_.data() && accepted()) {
        more = visit(depth + 1, value);
      }
    }
    lift(depth);
  }
  depth_ = depth;
}

std::map<std::vector<int>, std::vector<u64>> Backtrack::count(int begin, int end) {
  std::map<std::vector<int>, std::vector<u64>> tally;
  auto entry = tally.end();
  start(begin, end);
  run(kEndless, [&, limbs = program_.limbs](int, const u64* value) {
    if (entry == tally.end() || (!inside_.empty() && entry->first != inside_))
      entry = tally.try_emplace(inside_, limbs).first;
    add_to(entry->second.data(), limbs, value, limbs);
    return true;
  });
  return tally;
}

Vec<u64> Backtrack::count_by_root(int begin, int end) {
  int limbs = program_.limbs;
  Vec<u64> counts(size_t(end - begin) * limbs);
  start(begin, end);
  const int* second = frames_[0].at + 1;
  run(kEndless, [&](int, const u64* value) {
    add_to(&counts[(frames_[0].at - second) * limbs], limbs, value, limbs);
    return true;
  });
  return counts;
}

Vec<u64> Backtrack::count_by_vertex(int begin, int end) {
  int limbs = program_.limbs;
  Vec<u64> counts(size_t(host_.size()) * limbs);
  std::vector<u64> share(limbs);
  auto credit = [&](int v, const u64* value) { add_to(&counts[size_t(v) * limbs], limbs, value, limbs); };
  start(begin, end);
  run(kEndless, [&](int placed, const u64* value) {
    if (is_zero(value, limbs)) return true;
    for (int i = 0; i < placed; ++i) credit(image_[i], value);
    if (placed == size_) return true;
    // A candidate is in all the completions but those that do without it.
    if (program_.second == size_) {
      std::copy_n(value, limbs, share.begin());
      subtract_from(share.data(), value - limbs, limbs);
      for (int v : candidates_[0]) credit(v, share.data());
      return true;
    }
    int only[2] = {int(candidates_[0].size()) - shared_, int(candidates_[1].size()) - shared_};
    for (int c = 0; c < 2; ++c) {
      for (int v : candidates_[c]) {
        bool both = shared_ && std::binary_search(candidates_[!c].begin(), candidates_[!c].end(), v);
        if (both && c) continue;
        share[0] = value[0] - split_ways(only[0] - (!both && !c), shared_ - both, only[1] - (!both && c));
        credit(v, share.data());
      }
    }
    return true;
  });
  return counts;
}

void Backtrack::select(int root, std::span<const u64> indices, OwnedRows& out) {
  int limbs = program_.limbs;
  std::vector<u64> passed(limbs);
  start(root, root + 1);
  run(kEndless, [&](int placed, const u64* value) {
    add_to(passed.data(), limbs, value, limbs);
    for (; !indices.empty() && less(indices.data(), passed.data(), limbs); indices = indices.subspan(limbs)) {
      out.target.insert(out.target.end(), image_.begin(), image_.begin() + placed);
      out.end_row();
      for (Ints candidates : candidates_) {
        if (placed < size_) out.target.insert(out.target.end(), candidates.begin(), candidates.end());
        out.end_row();
      }
    }
    return !indices.empty();
  });
}

void Backtrack::list(size_t most, u64 effort, Vec<int>& out) {
  if (program_.core != size_) throw std::invalid_argument("a program with a tail cannot list");
  if (finished()) return;
  run(effort, [&](int, const u64*) {
    out.insert(out.end(), image_.begin(), image_.end());
    return --most > 0;
  });
}

std::array<double, 2> Backtrack::probe(int root, Random& random) {
  start(root, root + 1);
  double weight = 1, work = 0;
  for (;; ++depth_) {
    u64 before = ticker_.work();
    if (const u64* value = depth_ == program_.core ? tail_value() : nullptr)
      return {work + weight * double(ticker_.work() - before), weight * double(*value)};
    Frame& frame = frames_[depth_];
    // Hubs hold most of the work, so half the draws go by degree. The others are even, as the work may lie in
    // taking the hub at a later step.
    const bool even = random.next() & 1;
    const int* drawn = nullptr;
    double total = 0, candidates = 0;
    size_t span = frame.end - frame.at, stride = span / 64 + 1;
    for (size_t i = random.next() % stride; i < span; i += stride) {
      if (!fits(depth_, frame, frame.at[i])) continue;
      double share = host_.degree(frame.at[i]) + 1;
      total += share, ++candidates;
      if (random.unit() <= (even ? 1 / candidates : share / total)) drawn = frame.at + i;
    }
    work += weight * double(span);
    if (!drawn) return {work, 0};
    weight *= 2 * double(stride) / (1 / candidates + (host_.degree(*drawn) + 1) / total);
    frame.at = drawn + 1;
    if (bool within = place(depth_, *drawn); !within || depth_ + 1 == size_) {
      lift(depth_);
      return {work, within ? weight : 0};
    }
    before = ticker_.work();
    open(depth_ + 1);
    work += weight * double(ticker_.work() - before);
  }
}

}  // namespace pc
