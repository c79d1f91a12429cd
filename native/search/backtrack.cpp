#include "search/backtrack.hpp"

#include <cmath>

#include "search/slots.hpp"

namespace pc::search {

// More effort than any run can spend, which still leaves room to add the work so far.
constexpr u64 kEndless = ~u64(0) >> 1;
// Probes look ahead by no more equal components, as so many already show whether the search is in reach.
constexpr int kMostFollowers = 10;

Backtrack::Backtrack(Host host, Rules rules, Program program)
    : copy_(host, rules, std::move(program)),
      tail_(copy_.program(), rules.induced),
      leaves_(copy_.program(), host.size()),
      before_leaves_(leaves_.first_step()),
      size_(copy_.program().size()),
      core_(copy_.program().core),
      limbs_(copy_.program().limbs),
      one_(limbs_),
      followers_(size_),
      promises_(size_ + 1, 1) {
  one_[0] = 1;
  for (int index = size_ - 1; index > 0; --index) {
    if (const int after = copy_.program().steps[index].after; after >= 0)
      followers_[after] = std::min(followers_[index] + 1, kMostFollowers);
  }
  start(0, int(copy_.roots().size()));
}

void Backtrack::start(int begin, int end) {
  for (int index = depth_ - 1; index >= 0; --index)
    copy_.lift(index);
  depth_ = 0;
  copy_.open_roots(begin, end);
}

void Backtrack::require_one_tail() const {
  if (before_leaves_ >= 0)
    throw std::invalid_argument("a program with many classes can only count");
}

// The number of copies that share the placed steps, or null if only a further search can tell.
inline const u64* Backtrack::completions(int placed) {
  if (placed == size_)
    return one_.data();
  if (placed == before_leaves_)
    return leaves_.count(copy_);
  return placed == core_ ? tail_.count(copy_) : nullptr;
}

// Calls visit(placed, value) for each group of `value` copies that share their first `placed` steps,
// until that returns false. A later call goes on from there.
template <class Visit>
void Backtrack::run(u64 effort, Visit visit) {
  const u64 work_limit = work() + effort;
  int depth = depth_;
  bool wants_more = true;
  while (wants_more && work() < work_limit) {
    const int* const candidate = copy_.take_next(depth);
    if (!candidate) {
      --depth;
      if (depth < 0)
        break;
      copy_.lift(depth);
      continue;
    }
    const bool within_regions = copy_.place(depth, *candidate);
    if (within_regions) {
      const int placed = depth + 1;
      const u64* const value = completions(placed);
      if (!value) {
        copy_.open(placed);
        if (!copy_.untried(placed).empty()) {
          ++depth;
          continue;
        }
      } else if (!tail_.fell_short(value) && copy_.fills_regions()) {
        wants_more = visit(placed, value);
      }
    }
    copy_.lift(depth);
  }
  depth_ = depth;
}

Backtrack::Tally Backtrack::count(int begin, int end) {
  const int limbs = limbs_;
  const Vec<int>& regions = copy_.region_counts();
  Tally tally;
  auto entry = tally.end();
  start(begin, end);
  run(kEndless, [&, limbs](int, const u64* value) {
    const bool same_entry = entry != tally.end() && (regions.empty() || entry->first == regions);
    if (!same_entry)
      entry = tally.try_emplace(regions, limbs).first;
    add_to(entry->second.data(), limbs, value, limbs);
    return true;
  });
  return tally;
}

Vec<u64> Backtrack::count_by_root(int begin, int end) {
  const int limbs = limbs_;
  const size_t roots = end - begin;
  Vec<u64> counts(roots * limbs);
  start(begin, end);
  run(kEndless, [&](int, const u64* value) {
    const size_t root = roots - 1 - copy_.untried(0).size();
    add_to(&counts[root * limbs], limbs, value, limbs);
    return true;
  });
  return counts;
}

Vec<u64> Backtrack::count_by_vertex(int begin, int end) { return credit(begin, end, Credited::kVertices); }

Vec<u64> Backtrack::count_by_edge(int begin, int end, bool directed) {
  return credit(begin, end, directed ? Credited::kArcs : Credited::kEdges);
}

// Successive copies share most of their steps, so a step is credited only once its image changes.
Vec<u64> Backtrack::credit(int begin, int end, Credited credited) {
  require_one_tail();
  const size_t limbs = limbs_;
  const Host& host = copy_.host();
  Vec<u64> counts((credited == Credited::kVertices ? host.size() : host.target.size()) * limbs);
  Vec<int> held(size_);  // the images that are owed credit
  size_t holding = 0;
  Vec<u64> owed((size_ + 1) * limbs);  // by their number
  auto add = [limbs](u64* sum, const u64* value) {
    if (limbs == 1)
      *sum += *value;
    else
      add_to(sum, int(limbs), value, int(limbs));
  };
  auto pay = [&](int index, int v, const u64* value) {
    if (credited == Credited::kVertices)
      return add(&counts[v * limbs], value);
    const Step& step = copy_.program().steps[index];
    for (size_t edge = 0; edge < step.back.size(); ++edge) {
      const int u = held[step.back[edge]];
      if (credited == Credited::kEdges || (step.kind[edge] & Host::kOut))
        add(&counts[slot_between(host, u, v) * limbs], value);
      if (credited == Credited::kArcs && (step.kind[edge] & Host::kIn))
        add(&counts[slot_between(host, v, u) * limbs], value);
    }
  };
  auto pay_down_to = [&](size_t kept) {
    for (; holding > kept; --holding) {
      u64* const value = &owed[holding * limbs];
      pay(int(holding) - 1, held[holding - 1], value);
      add(value - limbs, value);
      value[0] = 0;
      std::fill_n(value + 1, limbs - 1, 0);
    }
  };
  // The usual tail is of leaves, and has most of the credits.
  const std::span<const Step> steps = copy_.program().steps;
  const bool has_leaves =
      credited == Credited::kEdges && limbs == 1 &&
      std::ranges::all_of(steps.subspan(core_), [](const Step& step) { return step.back.size() == 1; });
  auto pay_leaf = [&, steps, sums = counts.data() ](int index, int v, const u64* value) __attribute__((always_inline)) {
    sums[slot_between(host, held[steps[index].back[0]], v)] += *value;
  };
  start(begin, end);
  run(kEndless, [&](int placed, const u64* value) {
    if (is_zero(value, limbs_))
      return true;
    const Ints images = copy_.images(placed);
    pay_down_to(std::ranges::mismatch(Ints(held).first(holding), images).in2 - images.begin());
    for (; holding < images.size(); ++holding)
      held[holding] = images[holding];
    add(&owed[placed * limbs], value);
    if (placed < size_ && has_leaves)
      tail_.share_out(pay_leaf);
    else if (placed < size_)
      tail_.share_out(pay);
    return true;
  });
  pay_down_to(0);
  return counts;
}

OwnedRows Backtrack::select(int root, std::span<const u64> indices) {
  require_one_tail();
  OwnedRows rows;
  auto add_row = [&](Ints row) {
    rows.target.append(row.begin(), row.end());
    rows.end_row();
  };
  Vec<u64> passed(limbs_);
  start(root, root + 1);
  run(kEndless, [&](int placed, const u64* value) {
    add_to(passed.data(), limbs_, value, limbs_);
    while (!indices.empty() && less(indices.data(), passed.data(), limbs_)) {
      add_row(copy_.images(placed));
      for (Ints candidates : tail_.candidates())
        add_row(placed < size_ ? candidates : Ints());
      indices = indices.subspan(limbs_);
    }
    return !indices.empty();
  });
  return rows;
}

Vec<int> Backtrack::list(size_t most, u64 effort) {
  if (core_ != size_)
    throw std::invalid_argument("a program with a tail cannot list");
  Vec<int> copies;
  if (finished())
    return copies;
  run(effort, [&](int placed, const u64*) {
    const Ints images = copy_.images(placed);
    copies.append(images.begin(), images.end());
    --most;
    return most > 0;
  });
  return copies;
}

// Hubs hold most of the work, so half the draws go by degree. The others are even, as the work may lie in taking the
// hub at a later step. The first half also favour the early candidates that leave room for the step's followers.
Backtrack::Draw Backtrack::draw_candidate(Random& random) const {
  const Ints candidates = copy_.untried(depth_);
  const bool even = random.next() & 1;
  const size_t stride = candidates.size() / kMostProbedChildren + 1;
  const double decay =
      followers_[depth_] ? std::exp(-followers_[depth_] / (double(candidates.size() / stride) + 1)) : 1;
  const int* drawn = nullptr;
  double drawn_share = 0;
  double room = 1;
  double fitting = 0;
  double shares = 0;
  for (size_t i = random.next() % stride; i < candidates.size(); i += stride) {
    const int v = candidates[i];
    room *= decay;
    if (!copy_.fits(depth_, v))
      continue;
    const double share = room * (copy_.host().degree(v) + 1);
    fitting += 1;
    shares += share;
    const double chance_to_replace = even ? 1 / fitting : share / shares;
    if (random.unit() <= chance_to_replace) {
      drawn = &candidates[i];
      drawn_share = share;
    }
  }
  if (!drawn)
    return {nullptr, 0};
  const double both_chances = 1 / fitting + drawn_share / shares;
  return {drawn, 2 * double(stride) / both_chances};
}

Descent Backtrack::enter_any(Random& random) {
  copy_.rewind(depth_);
  const Draw draw = draw_candidate(random);
  Descent descent{.here = {double(copy_.untried(depth_).size()), 0}, .stands_for = draw.stands_for};
  if (!draw.candidate)
    return descent;
  copy_.skip_past(depth_, draw.candidate);
  const Step& step = copy_.program().steps[depth_];
  descent.promise = promises_[depth_];
  if (step.back.empty()) {
    const Ints domain = copy_.program().domains[step.colour];
    const double left = double(domain.data() + domain.size() - draw.candidate) / double(domain.size());
    descent.promise = std::pow(left, followers_[depth_]);
  }
  promises_[depth_ + 1] = descent.promise;
  const u64 work_before = work();
  if (copy_.place(depth_, *draw.candidate)) {
    const u64* const value = completions(depth_ + 1);
    descent.entered = !value;
    if (value)
      descent.child.leaves = double(*value);
    else
      copy_.open(depth_ + 1);
  }
  descent.child.work = double(work() - work_before);
  if (descent.entered)
    ++depth_;
  else
    copy_.lift(depth_);
  return descent;
}

Estimate Backtrack::probe(int root, Probes& probes) {
  start(root, root + 1);
  auto leave = [&] {
    --depth_;
    copy_.lift(depth_);
  };
  return probes.tour(
      {}, [&] { return enter_any(probes.random); }, leave);
}

}  // namespace pc::search
