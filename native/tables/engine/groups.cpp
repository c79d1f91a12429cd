#include "tables/engine/groups.hpp"

namespace pc {
namespace {

// A shard with this many sources stays in a core's own cache, with its links and its hash table.
constexpr size_t kGroupStates = 1 << 11;

// Up to this size the whole table nearly stays there too, and sorting it would not pay.
constexpr size_t kMostUngroupedStates = 8 * kGroupStates;

// A thousand groups are plenty to share out, and sorting into more would itself miss the cache.
constexpr int kMostGroupPositions = 10;
static_assert(kMostGroupPositions <= std::numeric_limits<GroupNumber>::digits);

// Groups on so many positions too few are at most four times too large, which costs less than sorting anew.
constexpr int kMostMissingPositions = 2;

}  // namespace

Grouper::Grouper(const Schedule& schedule, const Transitions& spec)
    : schedule_(schedule), spec_(spec), parents_(schedule.nodes.size(), -1) {
  for (size_t i = 0; i < schedule.nodes.size(); ++i) {
    for (int child : {schedule.nodes[i].left, schedule.nodes[i].right}) {
      if (child >= 0)
        parents_[child] = int(i);
    }
  }
}

Groups Grouper::split(int step, const Table& child) {
  const size_t sources = child.states.size();
  if (sources <= kMostUngroupedStates || !spec_.has_marks())
    return {};
  const int wanted = std::min<int>(std::bit_width(sources / kGroupStates), kMostGroupPositions);
  const u64 inherited = child.grouping.positions;
  const bool still_apart = (inherited & touched(step)) == 0;
  const bool fine_enough = std::popcount(inherited) + kMostMissingPositions >= wanted;
  if (still_apart && fine_enough)
    return {child.grouping};
  const u64 positions = quiet_positions(step, wanted);
  if (positions == 0)
    return {};
  return sort_into_groups(child.states, positions);
}

// The positions that a step reads or writes. A spec with marks has at most 64.
u64 Grouper::touched(int step) const {
  const int own = schedule_.nodes[step].position;
  u64 positions = own < 0 ? 0 : position_bit(own);
  const Reached reached = schedule_.reached(step);
  for (int i = 0; i < reached.size(); ++i)
    positions |= position_bit(reached.position(i));
  return positions;
}

// Up to `count` positions that this step leaves alone, and the steps after it do for longest.
u64 Grouper::quiet_positions(int step, int count) const {
  const Ints layout = schedule_.layout(step);
  u64 quiet = 0;
  for (size_t p = 0; p < layout.size(); ++p) {
    if (layout[p] >= 0)
      quiet |= position_bit(int(p));
  }
  quiet &= ~touched(step);

  auto too_many = [&] { return std::popcount(quiet) > count; };
  auto give_up = [&](u64 positions) {
    for (u64 bits = quiet & positions; bits && too_many(); bits &= bits - 1)
      quiet &= ~position_bit(std::countr_zero(bits));
  };
  for (int next = parents_[step]; next >= 0 && !schedule_.nodes[next].is_join() && too_many(); next = parents_[next])
    give_up(touched(next));
  give_up(quiet);
  return quiet;
}

// A counting sort, which keeps the order within each group.
Groups Grouper::sort_into_groups(const States& states, u64 positions) {
  Raw<GroupNumber> groups(states.size());
  spec_.find_groups(states, positions, groups);

  const size_t count = size_t(1) << std::popcount(positions);
  Vec<size_t> starts(count + 1);
  for (GroupNumber group : groups)
    ++starts[group + 1];
  for (size_t group = 0; group < count; ++group)
    starts[group + 1] += starts[group];

  Vec<size_t> next(starts);
  fit(order_, states.size());
  for (size_t i = 0; i < groups.size(); ++i) {
    size_t& turn = next[groups[i]];
    order_[turn] = u32(i);
    ++turn;
  }
  return {{positions, std::move(starts)}, order_.data()};
}

}  // namespace pc
