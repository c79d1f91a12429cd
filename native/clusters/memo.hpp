// Shares repeated calls. A ratio of some order depends only on the present vertices within some distance, and those
// are known from the absent ones that a search from the vertex runs into.
#pragma once

#include "clusters/packing.hpp"
#include "interner.hpp"

namespace pc::clusters {

class Memo {
 public:
  // A ratio of lower order costs less than its key.
  static constexpr int kLeastOrder = 3;

  // An item reaches `diameter` from each of its vertices, and denies others as far as `reach`.
  Memo(Rows host, int diameter, int reach) : host_(host), diameter_(diameter), reach_(reach) {}

  // Sets p[0..order) by compute(), or as it did before. An order at which that does not pay is soon given up.
  template <class Compute>
  void recall(int v, int order, const uint16_t* present, u64* p, Ticker& ticker, Compute compute) {
    Account& account = accounts_[order];
    if (calls_.size() > kMostCalls || account.given_up()) {
      compute();
      return;
    }
    const u64 key_work = make_key(v, order, present);
    ticker.tick(key_work);
    account.spent += key_work;
    const size_t call = calls_.add(key_);
    const bool known = call < places_.size();
    if (known) {
      const u64* const result = &results_[places_[call]];
      account.saved += result[0];
      std::copy_n(result + 1, order, p);
      return;
    }
    // The place is taken first, as compute() adds later calls.
    const size_t place = results_.size();
    places_.push_back(place);
    results_.resize(place + 1 + order);
    const u64 before = ticker.work();
    compute();
    results_[place] = ticker.work() - before;
    std::copy_n(p, order, &results_[place + 1]);
  }

  // Between roots only. It leaves at least half of the room for the next root.
  void forget_if_full() {
    if (calls_.size() <= kMostCalls / 2)
      return;
    calls_ = {};
    places_.clear();
    results_.clear();
  }

 private:
  // This keeps the memo to some tens of megabytes.
  static constexpr int kMostCalls = 1 << 19;
  // The work that an order may spend on keys before it must have paid: too little to notice if it is wasted.
  static constexpr u64 kTrialWork = 20'000;
  // What looking up a key costs beside its search, in units of work.
  static constexpr u64 kLookupWork = 4;

  struct Account {
    u64 spent = 0;
    u64 saved = 0;

    bool given_up() const { return spent > kTrialWork && spent > saved; }
  };

  // The key is the vertex, the order, and the absent vertices that the search runs into. Returns the work.
  u64 make_key(int v, int order, const uint16_t* present) {
    seen_.resize(host_.size());
    key_ = {v, order};
    const size_t first_absent = key_.size();
    queue_.assign(1, v);
    seen_[v] = true;
    const int radius = (order - 1) * reach_ + diameter_;
    size_t at = 0;
    for (int distance = 0; distance < radius; ++distance) {
      for (const size_t end = queue_.size(); at < end; ++at)
        see_neighbours(queue_[at], present);
    }
    for (int u : queue_)
      seen_[u] = false;
    for (int u : Ints(key_).subspan(first_absent))
      seen_[u] = false;
    return queue_.size() + kLookupWork;
  }

  void see_neighbours(int v, const uint16_t* present) {
    for (int u : host_[v]) {
      if (seen_[u])
        continue;
      seen_[u] = true;
      Vec<int>& list = present[u] ? queue_ : key_;
      list.push_back(u);
    }
  }

  Rows host_;
  int diameter_;
  int reach_;
  Account accounts_[kMostWordOrder + 1];  // by order
  Interner calls_;
  Vec<size_t> places_;  // for each call, where its result starts
  Vec<u64> results_;    // for each call: the work that it took, then its coefficients
  Vec<int> queue_;
  Vec<int> key_;
  Vec<u8> seen_;
};

}  // namespace pc::clusters
