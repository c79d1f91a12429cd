#include "tables/engine/linker.hpp"

namespace pc {

// No vertex adds more than one to the size.
Sizes Linker::useful_sizes(int node) const {
  if (problem_.tariff.weighed)
    return problem_.tariff.partial;
  const Counters& counters = problem_.counters;
  const bool must_reach_size = counters.sized && counters.exact;
  const int least = must_reach_size ? counters.sizes.low - problem_.schedule->vertices_after(node) : 0;
  return {least, counters.sizes.high};
}

void Linker::step(int node, const States& states, const Values& values, Turns turns, Deliver deliver) const {
  const Counters& counters = problem_.counters;
  const int vertex = problem_.schedule->nodes[node].vertex;
  const u64 zone_tally = counters.zone_tally[problem_.host.zone(vertex)];
  const bool required = counters.required[problem_.host.colour(vertex)];
  auto link = [&](Sizes wanted, Deliver receiver) {
    Outbox outbox(counters, wanted, receiver);
    spec_.step({states, values, turns, zone_tally, required}, outbox);
    outbox.flush();
  };
  if (!problem_.tariff.applies())
    return link(useful_sizes(node), deliver);
  Tolls tolls(problem_, spec_, node);
  const Sizes before_tolls = problem_.tariff.weighed ? Sizes{-Sizes::kBeyond, Sizes::kBeyond} : useful_sizes(node);
  link(before_tolls, [&](const Arrivals& arrivals) { charge(arrivals, tolls, deliver); });
}

void Linker::charge(const Arrivals& arrivals, Tolls& tolls, Deliver deliver) const {
  const Tariff& tariff = problem_.tariff;
  const Counters& counters = problem_.counters;
  const size_t width = spec_.state_words();
  Arrivals passed;
  for (size_t i = 0; i < arrivals.count; ++i) {
    Link link = arrivals.links[i];
    Sizes sizes = arrivals.sizes[i];
    const Toll& toll = tolls.of(link);
    if (!toll.allowed)
      continue;
    u64 tally = arrivals.states[(i + 1) * width - 1] + toll.tally;
    if (tariff.weighed) {
      const i64 low = sizes.low - link.shift + toll.weight;
      const i64 high = sizes.high - link.shift + toll.weight;
      tally += u64(link.shift & counters.sized) << tariff.size_shift;
      const bool too_large = (tally + counters.bias) & counters.guard;
      if (too_large || low > tariff.partial.high || high < tariff.partial.low)
        continue;
      sizes = {int(low), int(high)};
      link.shift = int(toll.weight);
    }
    u64* const state = passed.states + passed.count * width;
    for (size_t word = 0; word + 1 < width; ++word)
      state[word] = arrivals.states[i * width + word];
    state[width - 1] = tally;
    passed.links[passed.count] = link;
    passed.sizes[passed.count] = sizes;
    ++passed.count;
  }
  deliver(passed);
}

// With the left states in the order of their least sizes, those that leave room for a right one come first.
void Linker::join(int node, const Table& left, const Table& right, Deliver deliver) {
  order_by_least_size(left.values.rows);
  fit(partners_, right.states.size());
  const Sizes useful = useful_sizes(node);
  for (size_t j = 0; j < partners_.size(); ++j) {
    const int room = useful.high - right.values.rows[j].low;
    auto leaves_room = [&](u32 i) { return left.values.rows[i].low <= room; };
    partners_[j] = u32(std::partition_point(left_order_.begin(), left_order_.end(), leaves_room) - left_order_.begin());
  }
  Outbox outbox(problem_.counters, useful, deliver);
  spec_.join({left, right, problem_.schedule->join_moves(node), left_order_, partners_}, outbox);
  outbox.flush();
}

void Linker::clip(int node, const States& states, std::span<Row> rows) const {
  if (problem_.tariff.weighed)
    return clip_weights(node, states, rows);
  spec_.clip(states, problem_.schedule->vertices_after(node), rows);
  // Parts with one state can stand in for each other, so a largest copy has only the largest of them.
  if (problem_.counters.largest) {
    for (Row& row : rows)
      row.low = std::max(row.low, row.high);
  }
}

// Each state has one size, in its tally, which the spec's window must hold.
void Linker::clip_weights(int node, const States& states, std::span<Row> rows) const {
  const Tariff& tariff = problem_.tariff;
  Raw<Row> sizes(rows.size());
  for (size_t i = 0; i < rows.size(); ++i) {
    const int size = int((states.tally(i) >> tariff.size_shift) & tariff.size_mask);
    sizes[i] = {size, size, 0};
  }
  if (problem_.counters.sized)
    spec_.clip(states, problem_.schedule->vertices_after(node), sizes);
  for (size_t i = 0; i < rows.size(); ++i) {
    rows[i].clip(sizes[i].empty() ? Sizes{0, -1} : tariff.partial);
    if (tariff.heaviest)
      rows[i].low = std::max(rows[i].low, rows[i].high);
  }
}

void Linker::order_by_least_size(const Raw<Row>& rows) {
  fit(left_order_, rows.size());
  for (size_t i = 0; i < rows.size(); ++i)
    left_order_[i] = u32(i);
  auto smaller = [&](u32 a, u32 b) { return rows[a].low != rows[b].low ? rows[a].low < rows[b].low : a < b; };
  if (!std::is_sorted(left_order_.begin(), left_order_.end(), smaller))
    std::sort(left_order_.begin(), left_order_.end(), smaller);
}

}  // namespace pc
