#include "search/weighed.hpp"

namespace pc::search {

bool Weighed::run(size_t most, u64 effort) {
  const u64 work_limit = work() + effort;
  while (depth_ || next_root_ < end_root_) {
    if (ledger_.has_enough(most) || work() >= work_limit)
      return false;
    if (depth_) {
      descend(most, work_limit);
    } else {
      ++next_root_;
      enter_root(ledger_.terms().roots[next_root_ - 1]);
    }
  }
  return true;
}

Estimate Weighed::probe(int root, Probes& probes) {
  probing_ = true;
  u64 work_before = work();
  met_ = 0;
  auto since_last = [&] {
    return Estimate{double(work() - std::exchange(work_before, work())), double(std::exchange(met_, 0))};
  };
  auto enter = [&] {
    const int depth_before = depth_;
    const double stands_for = std::max(enter_any(probes.random), 1.0);
    return Descent{
        .stands_for = stands_for, .child = since_last(), .entered = depth_ > depth_before, .promise = promise_};
  };
  enter_root(ledger_.terms().roots[root]);
  Estimate estimate = since_last();
  if (depth_) {
    estimate = probes.tour(estimate, enter, [&] { leave(); });
    leave();
  }
  probing_ = false;
  return estimate;
}

WeighedSteps::WeighedSteps(Host host, Rules rules, const Terms& terms, Program program, Longs weights, Ints forced)
    : Weighed(host, terms),
      copy_(host, rules, std::move(program)),
      weights_(weights),
      forced_(forced),
      sums_(copy_.program().size() + 1) {}

// Places v in the next step, and opens the one after. If there is no need to go on, it leaves again and gives false.
inline bool WeighedSteps::enter(int v) {
  constexpr int kLookupWork = 2;
  const Step& step = copy_.program().steps[depth_];
  Sums sums = sums_[depth_];
  copy_.place(depth_, v);
  const bool within_regions = ledger_.push_vertex(v);
  for (size_t edge = 0; edge < step.back.size(); ++edge)
    ledger_.push_edge(copy_.host().slot(copy_.images(depth_)[step.back[edge]], v), step.kind[edge]);
  lookups_ += kLookupWork * step.back.size();
  for (int element : ledger_.above(sums.height)) {
    sums.weight += weights_.empty() ? 0 : weights_[element];
    sums.forced += forced_.empty() ? 0 : forced_[element];
  }
  sums.height = ledger_.height();
  ++depth_;
  sums_[depth_] = sums;
  const bool complete = depth_ == copy_.program().size();
  if (within_regions && !complete && ledger_.in_reach(sums.weight, depth_)) {
    copy_.open(depth_);
    return true;
  }
  if (within_regions && complete && ledger_.accepts(sums.weight, sums.forced))
    book(depth_, sums.weight, 0);
  leave();
  return false;
}

void WeighedSteps::leave() {
  --depth_;
  copy_.lift(depth_);
  ledger_.pop_to(sums_[depth_].height);
}

void WeighedSteps::enter_root(int root) {
  copy_.open_roots(root, root + 1);
  if (const int* const v = copy_.take_next(0))
    enter(*v);
}

void WeighedSteps::descend(size_t most, u64 work_limit) {
  while (depth_ && !ledger_.has_enough(most) && work() < work_limit) {
    if (const int* const v = copy_.take_next(depth_))
      enter(*v);
    else
      leave();
  }
}

double WeighedSteps::enter_any(Random& random) {
  copy_.rewind(depth_);
  const Ints candidates = copy_.untried(depth_);
  const size_t stride = candidates.size() / kMostProbedChildren + 1;
  const int* drawn = nullptr;
  double fitting = 0;
  for (size_t i = random.next() % stride; i < candidates.size(); i += stride) {
    if (!copy_.fits(depth_, candidates[i]))
      continue;
    fitting += 1;
    if (random.unit() * fitting <= 1)
      drawn = &candidates[i];
  }
  if (!drawn) {
    lookups_ += candidates.size();
    return 0;
  }
  lookups_ += u64(double(candidates.size()) / (fitting * double(stride)));
  copy_.skip_past(depth_, drawn);
  enter(*drawn);
  return fitting * double(stride);
}

}  // namespace pc::search
