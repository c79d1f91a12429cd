#include "tables/engine/replay.hpp"

#include <array>

#include "interner.hpp"

namespace pc {
namespace {

// Narrower or smaller tables are so quick to build that a script has little to save.
constexpr int kLeastReplayedWidth = 6;
constexpr size_t kLeastReplayedStates = 64;

// The first turns of a kind mostly write its script, so fewer than this gain nothing.
constexpr int kLeastTurns = 4;

// A turn takes time for every state of the numbering, so it does not pay past so many for each source.
constexpr size_t kMostStatesPerSource = 8;

// Scripts only save time, so they get a modest amount of memory, and leave most of a limit to the tables.
constexpr size_t kMostReplayBytes = size_t(400) << 20;
constexpr i64 kMemoryLimitDivisor = 6;
constexpr size_t kSlotBytesPerState = 3 * sizeof(u32);  // a hash table is about a third full

// Stays empty when a step shifts it, and widens no other row.
constexpr Row kAbsentRow{Sizes::kBeyond, -Sizes::kBeyond, 0};

// Two steps are of one kind if they are alike, and so are the two steps before each.
Vec<int> recurring_kinds(const Schedule& schedule, StepSignature append_signature) {
  Interner signatures;
  Interner runs;
  Vec<int> signature_of(schedule.nodes.size(), -1);
  Vec<int> kinds(schedule.nodes.size(), -1);
  Vec<int> turns;
  std::vector<int> signature;
  for (int i = 0; i < int(kinds.size()); ++i) {
    const Node& node = schedule.nodes[i];
    if (node.is_join() || node.left < 0 || node.width < kLeastReplayedWidth)
      continue;
    signature = {node.position, node.width, node.doubles};
    append_signature(i, signature);
    signature_of[i] = signatures.add(signature);
    const int grandchild = schedule.nodes[node.left].left;
    const int earliest = grandchild < 0 ? -1 : signature_of[grandchild];
    kinds[i] = runs.add(std::array{signature_of[i], signature_of[node.left], earliest});
    turns.resize(runs.size());
    ++turns[kinds[i]];
  }
  for (int& kind : kinds) {
    if (kind >= 0 && turns[kind] < kLeastTurns)
      kind = -1;
  }
  return kinds;
}

struct LiveRows {
  size_t count;
  u64 coefficients;
};

// Puts the rows that are not empty end to end.
LiveRows number_coefficients(Raw<Row>& rows) {
  LiveRows live{0, 0};
  for (Row& row : rows) {
    if (row.empty()) {
      row = kAbsentRow;
      continue;
    }
    row.start = live.coefficients;
    live.coefficients += row.length();
    ++live.count;
  }
  return live;
}

Raw<Link> links_from_first(size_t sources, Links links) {
  Raw<Link> found;
  for (const Link& link : links) {
    if (link.from < sources)
      found.push_back(link);
  }
  return found;
}

}  // namespace

Replay::Numbering::Numbering(size_t state_words, size_t expected_states) : shard(state_words) {
  shard.reset(expected_states, slots);
}

Replay::Replay(const Problem& problem, Transitions& spec, Arithmetic& arithmetic, TableStatistics& statistics,
               StepSignature signature)
    : linker_(problem, spec),
      arithmetic_(arithmetic),
      statistics_(statistics),
      state_words_(spec.state_words()),
      kinds_(recurring_kinds(*problem.schedule, signature)) {}

size_t Replay::count_states(const Table& table) const {
  const Loan* loan = loan_of(table);
  return loan ? loan->live : table.states.size();
}

bool Replay::serves(int node, const Table& child) const {
  if (kinds_[node] < 0 || full_)
    return false;
  const size_t sources = count_states(child);
  const auto found = numberings_.find(kinds_[node]);
  const size_t numbered = found == numberings_.end() ? 0 : found->second.shard.states.size();
  return sources >= kLeastReplayedStates && numbered <= kMostStatesPerSource * sources;
}

void Replay::step(int node, Table& child, Table& built) {
  const int kind = kinds_[node];
  Numbering& numbering = numberings_.try_emplace(kind, state_words_, count_states(child)).first->second;

  // Links from a child's own states are of no use to a later turn.
  const Loan* const source = loan_of(child);
  Script used_once;
  Script& script = source ? scripts_[{source->numbering, kind}] : used_once;
  const States& source_states = source ? source->numbering->shard.states : child.states;
  const size_t sources = source ? source->rows : child.states.size();
  extend(script, node, source_states, child.values, sources, numbering);

  Links links = script.links;
  const bool script_outgrew_child = script.expanded.size() > sources;
  if (script_outgrew_child) {
    used_once.links = links_from_first(sources, script.links);
    links = used_once.links;
  }

  const States& states = numbering.shard.states;
  LiveRows live{states.size(), states.size()};
  if (built.values.sized) {
    find_sizes(node, links, child.values, states, built.values);
    live = number_coefficients(built.values.rows);
  }
  built.grouping.positions = 0;
  loans_[&built] = {&numbering, states.size(), live.count};
  statistics_.note(live.count, links.size());

  arithmetic_.prepare_step(node, {live.coefficients, numbering.most_links}, child.values, built.values);
  arithmetic_.set_zero(built.values, 0, live.coefficients);
  arithmetic_.add_steps(links, child.values, built.values);
}

void Replay::detach(Table& table) {
  const Loan* const loan = loan_of(table);
  if (!loan)
    return;
  Raw<Row>& rows = table.values.rows;
  rows.resize(loan->rows);
  table.states.resize_and_discard(loan->live);
  size_t next = 0;
  for (size_t i = 0; i < loan->rows; ++i) {
    const Row row = table.values.sized ? rows[i] : Row{0, 0, i};
    if (row.empty())
      continue;
    rows[next] = row;
    table.states.copy_in(next, loan->numbering->shard.states, i, i + 1);
    ++next;
  }
  rows.resize(next);
  forget(table);
}

void Replay::forget(const Table& table) {
  if (loans_.empty())
    return;
  loans_.erase(&table);
  if (full_ && loans_.empty()) {
    numberings_.clear();
    scripts_.clear();
  }
}

const Replay::Loan* Replay::loan_of(const Table& table) const {
  const auto found = loans_.find(&table);
  return found == loans_.end() ? nullptr : &found->second;
}

// Adds the links from the sources that no earlier turn had. It takes them at any size, as a later turn may want them.
void Replay::extend(Script& script, int node, const States& states, const Values& values, size_t sources,
                    Numbering& to) {
  script.expanded.resize(std::max(script.expanded.size(), sources));
  unexpanded_.clear();
  for (size_t i = 0; i < sources; ++i) {
    if (script.expanded[i] || (values.sized && values.rows[i].empty()))
      continue;
    script.expanded[i] = true;
    unexpanded_.push_back(u32(i));
  }

  Shard& shard = to.shard;
  const size_t old_states = shard.states.size();
  const size_t old_links = script.links.size();
  const Turns turns{0, unexpanded_.size(), unexpanded_.data()};
  shard.links.swap(script.links);
  linker_.step(node, states, values, turns, {0, Sizes::kBeyond},
               [&](const Arrivals& arrivals) { shard.add(arrivals); });
  shard.links.swap(script.links);

  const Links new_links = Links(script.links).subspan(old_links);
  for (const Link& link : new_links)
    to.most_links = std::max(to.most_links, shard.links_into(link.to));
  charge(shard.states.size() - old_states, new_links.size());
}

// Gives each state the sizes that this turn's links bring it, within its window.
void Replay::find_sizes(int node, Links links, const Values& from, const States& states, Values& to) const {
  to.rows.assign(states.size(), kAbsentRow);
  for (const Link& link : links) {
    const Row& source = from.rows[link.from];
    to.rows[link.to].widen({source.low + link.shift, source.high + link.shift});
  }
  linker_.clip(node, states, to.rows);
}

void Replay::charge(size_t states, size_t links) {
  const size_t state_bytes = state_words_ * sizeof(u64) + sizeof(Row) + kSlotBytesPerState;
  bytes_ += states * state_bytes + links * sizeof(Link);
  const bool past_share = current_control && i64(bytes_) > current_control->memory_limit / kMemoryLimitDivisor;
  full_ = bytes_ > kMostReplayBytes || past_share;
}

}  // namespace pc
