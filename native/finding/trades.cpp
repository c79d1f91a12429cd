// Local search among packings. Even trades let the gaps wander, until two meet and make room for one more item.
// In a tight packing nearly all items are blocked, so those sleep until something that they claim is given up.
#include <numeric>

#include "finding/finding.hpp"

namespace pc::finding {
namespace {

// For each resource, the items that claim it.
OwnedRows claimants_of(const PackingProblem& problem) {
  OwnedRows found;
  found.start.assign(problem.resources + 1, 0);
  for (int resource : problem.claims.target)
    ++found.start[resource];
  std::partial_sum(found.start.begin(), found.start.end(), found.start.begin());
  found.target.resize(problem.claims.target.size());
  for (int item = 0; item < problem.claims.size(); ++item) {
    for (int resource : problem.claims[item])
      found.target[--found.start[resource]] = item;
  }
  return found;
}

class Trader {
 public:
  Trader(const PackingProblem& problem, u64 seed)
      : problem_(problem),
        owner_(problem.resources, -1),
        status_(problem.claims.size(), kAwake),
        wanted_(problem.quotas.begin(), problem.quotas.end()),
        missing_(std::accumulate(wanted_.begin(), wanted_.end(), i64(0))),
        state_(seed) {}

  void take_what_fits(Ints first) {
    for (int item : first) {
      if (status_[item] != kChosen && wanted_[problem_.types[item]] > 0 && find_rivals(item, 0))
        set(item, true);
    }
  }

  void trade(u64 effort, double heat) {
    if (!missing_ || !effort)
      return;
    claimants_ = claimants_of(problem_);
    Vec<int> sweep(status_.size());
    std::iota(sweep.begin(), sweep.end(), 0);
    effort += ticker_.work();
    while (missing_ && !sweep.empty() && ticker_.work() < effort) {
      const double ahead = 1 - double(ticker_.work()) / double(effort);
      for (double forced = heat * ahead * ahead * double(status_.size()); forced > chance(); --forced)
        force(int(chance() * double(status_.size())));
      for (int item : sweep)
        offer(item);
      sweep.swap(awake_);
      awake_.clear();
    }
  }

  Vec<int> items() const {
    Vec<int> found;
    for (int item = 0; item < problem_.claims.size(); ++item) {
      if (status_[item] == kChosen)
        found.push_back(item);
    }
    return found;
  }

 private:
  enum Status : u8 { kAsleep, kAwake, kChosen };
  static constexpr size_t kMostRivals = 2;
  // If every even trade were made, a sweep would only undo the last one.
  static constexpr double kEvenTradeChance = 0.6;

  // Lists the chosen items that are in its way, unless they are more than `most`.
  bool find_rivals(int item, size_t most) {
    rivals_.clear();
    ticker_.tick(problem_.claims.degree(item));
    for (int resource : problem_.claims[item]) {
      const int owner = owner_[resource];
      if (owner < 0 || std::ranges::find(rivals_, owner) != rivals_.end())
        continue;
      if (rivals_.size() == most)
        return false;
      rivals_.push_back(owner);
    }
    return true;
  }

  bool within_quota(int item) const {
    const int type = problem_.types[item];
    return wanted_[type] > 0 || std::ranges::any_of(rivals_, [&](int rival) { return problem_.types[rival] == type; });
  }

  int gain(int item) const {
    int total = problem_.weights[problem_.types[item]];
    for (int rival : rivals_)
      total -= problem_.weights[problem_.types[rival]];
    return total;
  }

  void offer(int item) {
    if (status_[item] != kAwake || !missing_)
      return;
    if (!find_rivals(item, kMostRivals) || gain(item) < 0)
      status_[item] = kAsleep;
    else if (within_quota(item) && (gain(item) > 0 || chance() < kEvenTradeChance))
      replace_rivals(item);
    else
      awake_.push_back(item);
  }

  void force(int item) {
    if (status_[item] == kAsleep && find_rivals(item, kMostRivals) && within_quota(item))
      replace_rivals(item);
  }

  void replace_rivals(int item) {
    for (int rival : rivals_)
      set(rival, false);
    set(item, true);
    for (int rival : rivals_) {
      wake(rival);
      for (int resource : problem_.claims[rival]) {
        if (owner_[resource] < 0)
          std::ranges::for_each(claimants_.view()[resource], [&](int other) { wake(other); });
      }
    }
  }

  void wake(int item) {
    ticker_.tick();
    if (status_[item] == kAsleep) {
      status_[item] = kAwake;
      awake_.push_back(item);
    }
  }

  void set(int item, bool chosen) {
    status_[item] = chosen ? kChosen : kAsleep;
    for (int resource : problem_.claims[item])
      owner_[resource] = chosen ? item : -1;
    wanted_[problem_.types[item]] += chosen ? -1 : 1;
    missing_ += chosen ? -1 : 1;
  }

  // The high bits of Knuth's linear congruential generator.
  double chance() {
    state_ = state_ * 6364136223846793005u + 1442695040888963407u;
    return double(state_ >> 32) * 0x1p-32;
  }

  const PackingProblem& problem_;
  OwnedRows claimants_;
  Vec<int> owner_;  // by resource
  Vec<Status> status_;
  Vec<int> awake_;  // for the next sweep
  Vec<int> rivals_;
  Vec<int> wanted_;  // by type
  i64 missing_;
  u64 state_;
  Ticker ticker_;
};

}  // namespace

Vec<int> improve_packing(const PackingProblem& problem, Ints first, u64 effort, double heat, u64 seed) {
  Trader trader(problem, seed);
  trader.take_what_fits(first);
  trader.trade(effort, heat);
  return trader.items();
}

}  // namespace pc::finding
