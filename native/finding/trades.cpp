// Local search among packings. Even trades let the gaps wander, until two meet and make room for one more item.
#include <numeric>

#include "finding/finding.hpp"

namespace pc::finding {
namespace {

class Trader {
 public:
  Trader(const PackingProblem& problem, u64 seed)
      : problem_(problem),
        owner_(problem.resources, -1),
        chosen_(problem.claims.size()),
        wanted_(problem.quotas.begin(), problem.quotas.end()),
        missing_(std::accumulate(wanted_.begin(), wanted_.end(), i64(0))),
        state_(seed) {}

  bool satisfied() const { return missing_ == 0; }

  // Takes the item in place of its rivals, if it has at most `most_rivals` and the trade is good or lucky.
  void offer(int item, int most_rivals, double heat) {
    if (chosen_[item])
      return;
    int rivals[kMostRivals];
    int count = 0;
    for (int resource : problem_.claims[item]) {
      const int owner = owner_[resource];
      if (owner < 0 || std::find(rivals, rivals + count, owner) != rivals + count)
        continue;
      if (count == most_rivals)
        return;
      rivals[count++] = owner;
    }
    const int type = problem_.types[item];
    int gain = problem_.weights[type];
    bool has_room = wanted_[type] > 0;
    for (int rival : std::span(rivals, count)) {
      gain -= problem_.weights[problem_.types[rival]];
      has_room |= problem_.types[rival] == type;
    }
    const bool accepted = has_room && (gain > 0 || chance() < (gain == 0 ? kEvenTradeChance : heat));
    if (!accepted)
      return;
    for (int rival : std::span(rivals, count))
      set(rival, false);
    set(item, true);
  }

  Vec<int> items() const {
    Vec<int> found;
    for (int item = 0; item < problem_.claims.size(); ++item) {
      if (chosen_[item])
        found.push_back(item);
    }
    return found;
  }

  static constexpr int kMostRivals = 2;

 private:
  // If every even trade were made, a sweep would only push all the gaps one way.
  static constexpr double kEvenTradeChance = 0.6;

  void set(int item, bool chosen) {
    chosen_[item] = chosen;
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
  Vec<int> owner_;
  Vec<u8> chosen_;
  Vec<int> wanted_;  // by type
  i64 missing_;
  u64 state_;
};

}  // namespace

Vec<int> improve_packing(const PackingProblem& problem, Ints first, int sweeps, double heat, u64 seed) {
  Trader trader(problem, seed);
  for (int item : first)
    trader.offer(item, 0, 0);
  const int items = problem.claims.size();
  for (int sweep = 1; sweep <= sweeps && !trader.satisfied(); ++sweep) {
    poll();
    const double ahead = 1 - double(sweep) / sweeps;
    for (int i = 0; i < items && !trader.satisfied(); ++i)
      trader.offer(sweep % 2 ? i : items - 1 - i, Trader::kMostRivals, heat * ahead * ahead);
  }
  return trader.items();
}

}  // namespace pc::finding
