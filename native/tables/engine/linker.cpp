#include "tables/engine/linker.hpp"

namespace pc {

// No vertex adds more than one to the size.
Sizes Linker::useful_sizes(int node) const {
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
  Outbox outbox(counters, useful_sizes(node), deliver);
  spec_.step({states, values, turns, zone_tally, required}, outbox);
  outbox.flush();
}

// With the left states in the order of their least sizes, those that leave room for a right one come first.
void Linker::join(int node, const Table& left, const Table& right, Deliver deliver) {
  order_by_least_size(left.values.rows);
  fit(partners_, right.states.size());
  for (size_t j = 0; j < partners_.size(); ++j) {
    const int room = problem_.counters.sizes.high - right.values.rows[j].low;
    auto leaves_room = [&](u32 i) { return left.values.rows[i].low <= room; };
    partners_[j] = u32(std::partition_point(left_order_.begin(), left_order_.end(), leaves_room) - left_order_.begin());
  }
  Outbox outbox(problem_.counters, useful_sizes(node), deliver);
  spec_.join({left, right, problem_.schedule->join_moves(node), left_order_, partners_}, outbox);
  outbox.flush();
}

void Linker::clip(int node, const States& states, std::span<Row> rows) const {
  spec_.clip(states, problem_.schedule->vertices_after(node), rows);
  // Parts with one state can stand in for each other, so a largest copy has only the largest of them.
  if (problem_.counters.largest) {
    for (Row& row : rows)
      row.low = std::max(row.low, row.high);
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
