#include "tables/engine/builder.hpp"

#include "tables/engine/parallel.hpp"

namespace pc {
namespace {

// A join can have a link for each pair of states. Past 16 MB of them, it makes them twice rather than hold them.
constexpr size_t kMostHeldJoinLinks = 1 << 20;

}  // namespace

Builder::Builder(const Problem& problem, Transitions& spec, Arithmetic& arithmetic, TableStatistics& statistics)
    : problem_(problem),
      spec_(spec),
      arithmetic_(arithmetic),
      statistics_(statistics),
      state_words_(spec.state_words()),
      linker_(problem, spec),
      grouper_(*problem.schedule, spec) {}

// A table that is kept has one shard, so that its links are one list.
void Builder::step(int node, Table& child, Table& built) {
  const int threads = current_control ? std::max(current_control->threads.load(), 1) : 1;
  const Groups groups = problem_.keeps_links() ? Groups{} : grouper_.split(node, child);
  const bool grouped = groups.grouping.positions != 0;
  open_shards(grouped ? groups.grouping.size() : 1, threads);
  in_parallel(threads, open_shards_, [&](size_t shard, int thread) {
    const Turns turns = grouped ? groups.turns(shard) : Turns{0, child.states.size()};
    link_step(node, child, turns, shards_[shard], slots_[thread]);
  });

  Extent extent = lay_out(built, groups.grouping.positions);
  if (!problem_.tariff.factors.empty() && !problem_.tariff.rounded) {
    Tolls tolls(problem_, spec_, node);
    for (const Shard& shard : std::span(shards_).first(open_shards_))
      extent.factor_bits = std::max(extent.factor_bits, tolls.most_factor_bits(shard.links));
  }
  arithmetic_.prepare_step(node, extent, child.values, built.values);
  in_parallel(threads, open_shards_, [&](size_t shard, int) {
    settle(shard, built, !grouped);
    arithmetic_.add_steps(shards_[shard].links, child.values, built.values);
  });
}

void Builder::join(int node, Table& left, Table& right, Table& built) {
  open_shards(1, 1);
  Shard& shard = shards_[0];
  shard.reset(left.states.size() + right.states.size(), slots_[0]);
  bool holds_all_links = true;
  linker_.join(node, left, right, [&](const Arrivals& arrivals) {
    shard.add(arrivals);
    if (shard.links.size() > kMostHeldJoinLinks && !problem_.keeps_links()) {
      shard.links.clear();
      holds_all_links = false;
    }
  });
  trim(node, shard);

  const Extent extent = lay_out(built, 0);
  arithmetic_.prepare_join(extent, left.values, right.values, built.values);
  settle(0, built, holds_all_links);
  if (holds_all_links) {
    arithmetic_.add_joins(shard.links, left.values, right.values, built.values);
    return;
  }
  linker_.join(node, left, right, [&](const Arrivals& arrivals) {
    shard.relink(arrivals);
    arithmetic_.add_joins(shard.links, left.values, right.values, built.values);
  });
}

Raw<Link> Builder::kept_links() {
  Raw<Link>& links = shards_[0].links;
  links.erase_if([](const Link& link) { return link.to == Link::kDropped; });
  return links;
}

void Builder::open_shards(size_t count, int threads) {
  while (shards_.size() < count)
    shards_.emplace_back(state_words_);
  if (slots_.size() < size_t(threads))
    slots_.resize(threads);
  open_shards_ = count;
}

void Builder::link_step(int node, const Table& child, Turns turns, Shard& shard, Vec<u32>& slots) const {
  shard.reset(turns.end - turns.begin, slots);
  linker_.step(node, child.states, child.values, turns, [&](const Arrivals& arrivals) { shard.add(arrivals); });
  trim(node, shard);
}

void Builder::trim(int node, Shard& shard) const {
  linker_.clip(node, shard.states, shard.rows);
  shard.drop_empty_rows();
}

// Gives each shard its part of the table, and makes room for the states and rows.
Extent Builder::lay_out(Table& built, u64 grouped_by) {
  Offset end{0, 0};
  u64 links = 0;
  u64 most_links = 1;
  offsets_.clear();
  built.grouping.positions = grouped_by;
  built.grouping.starts.assign(1, 0);
  for (const Shard& shard : std::span(shards_).first(open_shards_)) {
    offsets_.push_back(end);
    end.state += shard.survivors().states;
    end.coefficient += shard.survivors().coefficients;
    built.grouping.starts.push_back(end.state);
    links += shard.links.size();
    most_links = std::max(most_links, shard.survivors().most_links);
  }
  const bool too_many_to_number = end.state >= Link::kDropped;
  if (too_many_to_number)
    throw std::bad_alloc();
  statistics_.note(end.state, links);
  built.states.resize_and_discard(end.state);
  fit(built.values.rows, end.state);
  return {end.coefficient, most_links};
}

// Moves a shard's states into the table, with zero values. Only a lone shard that is done with its states may swap.
void Builder::settle(size_t index, Table& built, bool may_swap) {
  Shard& shard = shards_[index];
  arithmetic_.set_zero(built.values, offsets_[index].coefficient, shard.survivors().coefficients);
  const bool all_survive = shard.survivors().states == shard.states.size();
  if (may_swap && all_survive)
    shard.swap_into(built);
  else
    shard.copy_into(built, offsets_[index]);
}

}  // namespace pc
