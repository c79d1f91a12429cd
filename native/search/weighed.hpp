// Searches that meet each copy once, drop what cannot stay within a range of weights, and book the rest in a ledger.
#pragma once

#include "search/ledger.hpp"
#include "search/partial_copy.hpp"
#include "search/probe.hpp"

namespace pc::search {

class Weighed {
 public:
  Weighed(const Host& host, const Terms& terms) : ledger_(host, terms) {}
  Weighed(const Weighed&) = delete;
  Weighed& operator=(const Weighed&) = delete;
  virtual ~Weighed() = default;

  // Takes the roots at places begin..end-1, and below them the shares that leave `share` modulo `shares`.
  void start(int begin, int end, int share, int shares) {
    while (depth_)
      leave();
    next_root_ = begin;
    end_root_ = end;
    share_ = share;
    shares_ = shares;
  }

  // Goes on until it has listed `most` copies or a few more, or has done `effort` work. True once it is finished.
  bool run(size_t most, u64 effort);

  // The work and the copies below the root at this place.
  Estimate probe(int root, Probes& probes);

  Ledger& ledger() { return ledger_; }
  virtual u64 work() const = 0;

 protected:
  // The search is a tree whose nodes are partial copies. It books the copies that it meets in entering one.
  virtual void enter_root(int root) = 0;
  // Goes on below the current node until that many are listed or the work is done, or until it has left the root.
  virtual void descend(size_t most, u64 work_limit) = 0;
  // Enters a random child, and gives the number that it stands for, or 0 if there is none.
  // Once that is left, it may draw again.
  virtual double enter_any(Random& random) = 0;
  virtual void leave() = 0;

  void book(int size, i64 weight, int share, u64 copies = 1) {
    ++met_;
    if (!probing_)
      ledger_.book(size, weight, next_root_ - 1, share, copies);
  }

  Ledger ledger_;
  int depth_ = 0;  // the vertices placed
  int share_ = 0;
  int shares_ = 1;
  double promise_ = 1;  // of the child that was drawn last: see `Descent`

 private:
  int next_root_ = 0;
  int end_root_ = 0;
  u64 met_ = 0;
  bool probing_ = false;
};

// For any pattern. The program has no tail, and the roots are places in its first step's domain.
class WeighedSteps final : public Weighed {
 public:
  WeighedSteps(Host host, Rules rules, const Terms& terms, Program program, Longs weights, Ints forced);
  u64 work() const override { return copy_.work() + lookups_; }

 private:
  struct Sums {
    i64 weight;
    int forced;
    size_t height;  // of the ledger
  };

  void enter_root(int root) override;
  void descend(size_t most, u64 work_limit) override;
  double enter_any(Random& random) override;
  void leave() override;
  bool enter(int v);

  PartialCopy copy_;
  Longs weights_;   // by element, or empty
  Ints forced_;     // the same
  Vec<Sums> sums_;  // by the number of vertices placed
  u64 lookups_ = 0;
};

}  // namespace pc::search
