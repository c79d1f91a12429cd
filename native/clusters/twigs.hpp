// The backward pass where nearly all its time goes. A *twig* is a call of low order in one variable, whose
// coefficients fit in a word, with all the calls below it.
//
// It runs as in a count, and leaves its calls and terms in a list for each order. Those are then credited from the
// highest order down, in flat loops that look at no host and have no branch to mispredict.
#pragma once

#include "clusters/credits.hpp"
#include "clusters/words.hpp"

namespace pc::clusters {

class Twigs {
 public:
  // Each order has code of its own. The calls above are about a hundredth of all, and listed items branch more.
  static constexpr int kMostOrder = 8;
  static constexpr int kMostOrderOfItems = 4;

  // Unless `used`, there will be no twig.
  Twigs(Workspace& space, Credits& credits, bool used);

  // Whether a call's lists will be short enough, from the work that it took at one order less.
  bool has_room(int v, u64 work) const;

  // Credits the items of a twig, and gives its last coefficient. `above` is the credit of the term that called it.
  u64 credit(int v, int order, const u64* above);

  // Adds what was only tallied.
  void finish();

 private:
  // A record is a word of two halves, and room for a series. The halves are an item, if it is a term, and the place
  // of the record above: a term's call, or a call's term. The series is in words at first, and later a credit in limbs.
  struct List {
    Vec<u64> words;
    u64* end = nullptr;

    u64 place() const { return u64(end - words.data()); }
    void grow(size_t record);
  };

  // Without factors, a credit's first two coefficients are known on the way down. So on a bare host, the terms of the
  // last two orders need no records. Those of order 1 are tallied by the vertex whose neighbours they take.
  struct Neighbours {
    u64 lanes = 0;  // a byte for each place in the padded row
    u64 visits = 0;
  };
  struct Tally {
    u128 last = 0;
    u64 next_to_last = 0;
    u64 ones = 0;  // also of the last coefficient
  };

  template <Packing::Kind Kind, int Order>
  struct Call;
  template <Packing::Kind Kind, int Order = 1>
  void record(int v, int order, u64 slope, u64* p);
  bool credits_fit_words(int order, const u64* above, const u64* p) const;
  template <int Width>
  u64 tally_neighbours(int v);
  u64 tally_long_row(int v);
  void empty_lanes(int v);
  template <int Order>
  void note(List& list, u64 item, u64 above, const u64* series);
  template <int Limbs, int Order>
  void credit_lists(int order, const u64* above);

  Workspace& space_;
  const Packing packing_;
  Credits& credits_;
  const bool narrow_;
  int most_branches_ = 0;       // at a vertex
  List calls_[kMostOrder + 2];  // by order
  List terms_[kMostOrder + 2];
  Vec<Neighbours> neighbours_;  // by vertex
  Vec<Tally> tallies_;          // by item
  Vec<u64> scratch_;
};

}  // namespace pc::clusters
