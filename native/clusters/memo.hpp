// Shares repeated calls. A ratio of some order depends only on the present vertices within some distance, and those
// are known from the absent ones that a search from the vertex runs into.
#pragma once

#include "interner.hpp"

namespace pc {

class Memo {
 public:
  static constexpr int kLeastOrder = 3;

  // An item reaches `diameter` from each of its vertices, and denies others as far as `reach`.
  Memo(Rows host, int diameter, int reach) : host_(host), diameter_(diameter), reach_(reach) {}

  // Sets p[0..order) by compute(), or as it did before. An order at which that does not pay is soon given up.
  template <class Compute>
  void recall(int v, int order, const uint16_t* present, u64* p, Ticker& ticker, Compute compute) {
    Account& account = accounts_[order];
    if (calls_.size() > kMostCalls || (account.spent > kTrial && account.spent > account.saved)) return compute();
    account.spent += explore(v, order, present, ticker);
    const size_t id = calls_.add(key_);
    if (id < places_.size()) {
      account.saved += results_[places_[id]];
      std::copy_n(&results_[places_[id] + 1], order, p);
      return;
    }
    const size_t place = results_.size();
    const u64 before = ticker.work();
    places_.push_back(place), results_.resize(place + 1 + order);
    compute();
    results_[place] = ticker.work() - before;
    std::copy_n(p, order, &results_[place + 1]);
  }

  // Between roots only.
  void forget_if_full() {
    if (calls_.size() > kMostCalls / 2) calls_ = {}, places_.clear(), results_.clear();
  }

 private:
  static constexpr int kMostCalls = 1 << 19;
  static constexpr u64 kTrial = 20'000;
  struct Account {
    u64 spent = 0, saved = 0;
  };

  u64 explore(int v, int order, const uint16_t* present, Ticker& ticker) {
    seen_.resize(host_.size());
    queue_.assign(1, v), key_ = {v, order}, seen_[v] = true;
    size_t at = 0;
    for (int distance = (order - 1) * reach_ + diameter_; distance--;)
      for (size_t end = queue_.size(); at < end; ++at)
        for (int u : host_[queue_[at]])
          if (!seen_[u]) seen_[u] = true, (present[u] ? queue_ : key_).push_back(u);
    for (int u : queue_) seen_[u] = false;
    for (size_t i = 2; i < key_.size(); ++i) seen_[key_[i]] = false;
    ticker.tick(queue_.size() + 4);
    return queue_.size() + 4;
  }

  Rows host_;
  int diameter_, reach_;
  Account accounts_[65];
  Interner calls_;
  Vec<size_t> places_;
  Vec<u64> results_;  // for each call: the work that it took, then its coefficients
  std::vector<int> queue_, key_;
  Vec<u8> seen_;
};

}  // namespace pc
