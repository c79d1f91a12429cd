// How links travel from a spec to the table that is being built: in batches.
#pragma once

#include "tables/engine/table.hpp"

namespace pc {

// Links on their way to states that have no numbers yet.
struct Arrivals {
  static constexpr size_t kMost = 64;            // enough cache misses to overlap, and few enough to stay in the cache
  static constexpr size_t kMostStateWords = 16;  // only sizes this buffer, so a spec with wider keys may raise it

  size_t count = 0;
  Link links[kMost];                    // all but their `to`
  Sizes sizes[kMost];                   // that each gives to its state
  u64 states[kMost * kMostStateWords];  // end to end
};

using Deliver = Callback<const Arrivals&>;

// Collects the arrivals that the sizes and the tally allow.
class Outbox {
 public:
  Outbox(const Counters& counters, Sizes wanted, Deliver deliver)
      : bias_(counters.bias), guard_(counters.guard), wanted_(wanted), deliver_(deliver) {}

  // An arrival is written whether it is wanted or not, as a branch on that would be mispredicted.
  template <class Key>
  [[gnu::always_inline]] void send(const Key& key, u64 tally, Link link, Sizes sizes) {
    static_assert(kStateWords<Key> <= Arrivals::kMostStateWords);
    const size_t next = batch_.count;
    u64* const state = batch_.states + next * kStateWords<Key>;
    std::memcpy(state, &key, sizeof(key));
    state[kStateWords<Key> - 1] = tally;
    batch_.links[next] = link;
    batch_.sizes[next] = sizes;

    const bool has_wanted_size = (sizes.low <= wanted_.high) & (sizes.high >= wanted_.low);
    const bool tally_fits = ((tally + bias_) & guard_) == 0;
    batch_.count = next + (has_wanted_size & tally_fits);
    if (batch_.count == Arrivals::kMost)
      flush();
  }

  [[gnu::noinline]] void flush() {
    deliver_(batch_);
    batch_.count = 0;
  }

 private:
  u64 bias_;
  u64 guard_;
  Sizes wanted_;
  Deliver deliver_;
  Arrivals batch_;
};

}  // namespace pc
