// The table engine. It owns hashing, memory and arithmetic; a spec says what states are and how they change:
//
//   Key                                 plain bytes; all zero is the state in which nothing is placed
//   signature(node, out)                appends all that a step depends on
//   prepare(node, states, unique)       comes before the calls below; `unique` says that no other node shares the table
//   step(key, emit)                     emit(key, choice, uses, shift, tally) for each way to eliminate the vertex
//   join(left, right, moves, fitting, emit)  emit(i, j, key) for each pair that fits, among those with i < fitting(j)
//   window(state, rest)                 the sizes worth keeping, with `rest` vertices not yet eliminated
//   final(key), describe(node, choice)  see Outcome
//   marked(key, position)               optional: a bit that only steps which touch the position change. A spec that
//                                       has it must let step and window run on several threads
#pragma once

#include <numeric>
#include <utility>

#include "tables/parallel.hpp"
#include "tables/problem.hpp"
#include "tables/replay.hpp"

namespace pc {

template <class Spec>
class Engine {
 public:
  Engine(Spec& spec, const Problem& problem)
      : spec_(spec),
        host_(problem.host),
        schedule_(*problem.schedule),
        counters_(problem.counters),
        keep_(problem.keep),
        replays_(schedule_, [this](int node, std::vector<int>& out) { describe(node, out); }) {
    unit_.states.assign(1, {}), unit_.values.rows.assign(1, {0, 0, 0}), unit_.values.words.assign(1, 1);
    unit_.values.sized = counters_.sized;
  }

  Outcome run(std::span<const double> shares) {
    const Vec<Node>& nodes = schedule_.nodes;
    outcome_.layers.resize(keep_ ? nodes.size() : 0);
    share_tables();
    std::vector<int> stack;
    if (!nodes.empty()) stack.push_back(int(nodes.size()) - 1);
    for (double done = 0; !stack.empty();) {
      const int node = stack.back();
      auto missing = [&](int child) { return child >= 0 && !tables_[twin_[child]]; };
      if (missing(nodes[node].left) || missing(nodes[node].right)) {
        stack.push_back(twin_[missing(nodes[node].left) ? nodes[node].left : nodes[node].right]);
        continue;
      }
      stack.pop_back();
      poll();
      build(node);
      release(nodes[node].left), release(nodes[node].right);
      if (current_control && !shares.empty())
        current_control->progress.store(done += shares[node], std::memory_order_relaxed);
    }
    const Table& root = unnumbered(table(int(nodes.size()) - 1));
    for (const State<Key>& state : root.states)
      outcome_.tallies.push_back(state.tally), outcome_.finals.push_back(spec_.final(state.key));
    outcome_.root = root.values, outcome_.unit = unit_.values, outcome_.schedule = &schedule_;
    if (keep_ && !nodes.empty()) outcome_.layers.back().values = root.values;
    return std::move(outcome_);
  }

 private:
  using Key = typename Spec::Key;
  using Numbering = typename Replays<Key>::Numbering;
  struct Table {
    Raw<State<Key>> states;
    Values values;
    u64 grouped_by = 0;  // states that agree on the marks at these positions lie together
    std::vector<size_t> group_starts;
    const Numbering* numbering = nullptr;  // if set, it has the states, and those with empty rows are not there
    size_t live = 0;

    const State<Key>& state(size_t i) const { return numbering ? numbering->shard.states[i] : states[i]; }
  };
  static constexpr bool kGroups = requires(const Key& key) { Spec::marked(key, 0); };
  static constexpr int kNoSize = 1 << 30;
  using Batch = std::span<const Arrival<Key>>;
  using Deliver = std::function<void(Batch)>;
  static constexpr size_t kGroupSize = 1 << 11, kMostJoinLinks = 1 << 20;

  // A table that is kept belongs to one node alone.
  void describe(int node, std::vector<int>& out) {
    const int v = schedule_.nodes[node].vertex;
    out.insert(out.end(), {keep_ ? node : -1, host_.zone(v), host_.colour(v)});
    if (!keep_) spec_.signature(node, out);
  }

  void share_tables() {
    const Vec<Node>& nodes = schedule_.nodes;
    twin_ = schedule_.twins([this](int node, std::vector<int>& out) { describe(node, out); });
    tables_.resize(nodes.size()), readers_.resize(nodes.size()), shared_.resize(nodes.size());
    parent_.assign(nodes.size(), -1);
    for (size_t i = 0; i < nodes.size(); ++i) {
      if (twin_[i] != int(i)) shared_[twin_[i]] = true;
      for (int child : {nodes[i].left, nodes[i].right})
        if (child >= 0) parent_[child] = int(i), readers_[twin_[child]] += twin_[i] == int(i);
    }
  }

  Table& table(int node) { return node < 0 ? unit_ : *tables_[twin_[node]]; }

  void release(int node) {
    if (node < 0 || --readers_[twin_[node]]) return;
    if (keep_) outcome_.layers[node].values = table(node).values;
    spare_ = std::move(tables_[twin_[node]]);
    numbered_tables_ -= std::exchange(spare_->numbering, nullptr) != nullptr;
  }

  // Collects the arrivals that the sizes and the tally allow, and hands them on in batches.
  class Outbox {
   public:
    Outbox(const Counters& counters, Sizes bounds, Deliver deliver)
        : bias_(counters.bias), guard_(counters.guard), bounds_(bounds), deliver_(std::move(deliver)) {}

    __attribute__((always_inline)) void send(const Key& key, u64 tally, Link link, Sizes sizes) {
      Arrival<Key>& arrival = batch_[count_];
      arrival.state.key = key, arrival.state.tally = tally, arrival.link = link, arrival.sizes = sizes;
      count_ += (sizes.low <= bounds_.high) & (sizes.high >= bounds_.low) & !((tally + bias_) & guard_);
      if (count_ == Shard<Key>::kBatch) flush();
    }
    __attribute__((noinline)) void flush() { deliver_({batch_, std::exchange(count_, 0)}); }

   private:
    u64 bias_, guard_;
    Sizes bounds_;
    Deliver deliver_;
    size_t count_ = 0;
    Arrival<Key> batch_[Shard<Key>::kBatch];
  };

  // The arrivals at a node. A step's come from these states of its child, counted through `turns` if there are any.
  // `for_good` keeps even those whose sizes are of no use at this node.
  void send(int index, size_t begin, size_t end, const u32* turns, Deliver deliver, bool for_good = false) {
    const Node& node = schedule_.nodes[index];
    const Table &left = table(node.left), &right = table(node.right);
    // No vertex adds more than one to the size.
    const int least = counters_.sized && counters_.exact ? counters_.sizes.low - (schedule_.vertices - node.size) : 0;
    Outbox outbox(counters_, for_good ? Sizes{0, kNoSize} : Sizes{least, counters_.sizes.high}, std::move(deliver));
    if (node.vertex < 0) {
      // With the left states in the order of their least sizes, those that leave room for a right one come first.
      Vec<u32> order(left.states.size());
      std::iota(order.begin(), order.end(), 0);
      auto least_size = [&](u32 i) { return left.values.rows[i].low; };
      std::ranges::stable_sort(order, {}, least_size);
      Vec<Key> keys;
      for (u32 i : order) keys.push_back(left.states[i].key);
      auto fitting = [&](size_t j) {
        return size_t(std::ranges::upper_bound(order, counters_.sizes.high - right.values.rows[j].low, {}, least_size) -
                      order.begin());
      };
      spec_.join(keys, right.states, schedule_.moves.view()[index], fitting,
                 [&](size_t turn, size_t j, const Key& key) {
                   const u32 i = order[turn];
                   const Row &x = left.values.rows[i], &y = right.values.rows[j];
                   outbox.send(key, left.states[i].tally + right.states[j].tally, {i, 0, u32(j), 0, false},
                               {x.low + y.low, x.high + y.high});
                 });
      return outbox.flush();
    }
    const u64 zone = counters_.zone_tally[host_.zone(node.vertex)];
    const bool required = counters_.required[host_.colour(node.vertex)], sized = counters_.sized;
    for (size_t turn = begin; turn < end; ++turn) {
      if (turn % 1024 == 0) poll();
      const size_t i = turns ? turns[turn] : turn;
      const Row row = sized ? left.values.rows[i] : Row{};
      const State<Key> source = left.state(i);  // a copy, as the arrivals may move a numbering's states
      spec_.step(source.key, [&](const Key& key, u32 choice, bool uses, int shift, u64 more) {
        if (shift &= sized; uses || !required)
          outbox.send(key, source.tally + more + (uses ? zone : 0), {u32(i), 0, choice, u8(shift), uses},
                      {row.low + shift, row.high + shift});
      });
    }
    outbox.flush();
  }

  Table& new_table(int index) { return *(tables_[index] = spare_ ? std::move(spare_) : std::make_unique<Table>()); }

  void replay(int index, Numbering& numbering) {
    Table& from = table(schedule_.nodes[index].left);
    typename Replays<Key>::Script once, &script = from.numbering ? replays_.script(from.numbering, index) : once;
    const bool sized = counters_.sized;
    const size_t sources = from.values.count, known = numbering.shard.states.size(), scripted = script.links.size();
    turns_.clear(), script.expanded.resize(std::max(script.expanded.size(), sources));
    for (size_t i = 0; i < sources; ++i)
      if (!script.expanded[i] && !(sized && from.values.rows[i].empty()))
        script.expanded[i] = true, turns_.push_back(u32(i));
    Shard<Key>& shard = numbering.shard;
    shard.links.swap(script.links);
    send(index, 0, turns_.size(), turns_.data(), [&](Batch batch) { shard.add(batch); }, true);
    shard.links.swap(script.links);
    for (size_t i = scripted; i < script.links.size(); ++i)
      numbering.most_links = std::max(numbering.most_links, shard.rows[script.links[i].to].start);
    replays_.charge(shard.states.size() - known, script.links.size() - scripted);
    // A numbering may have grown since the source's table was made.
    std::span<const Link> links = script.links;
    if (script.expanded.size() > sources) {
      std::ranges::copy_if(script.links, std::back_inserter(once.links),
                           [&](const Link& link) { return link.from < sources; });
      links = once.links;
    }

    Table& built = new_table(index);
    Values& values = built.values;
    u64 coefficients = built.live = values.count = shard.states.size();
    if (sized) {
      values.rows.assign(values.count, {kNoSize, -1, 0});
      for (const Link& link : links) {
        const Row& source = from.values.rows[link.from];
        Row& row = values.rows[link.to];
        row.low = std::min(row.low, source.low + link.shift), row.high = std::max(row.high, source.high + link.shift);
      }
      coefficients = built.live = 0;
      const int rest = schedule_.vertices - schedule_.nodes[index].size;
      for (size_t i = 0; i < values.count; ++i) {
        Row& row = values.rows[i];
        if (!row.empty()) row.clip(spec_.window(shard.states[i], rest));
        if (row.empty())
          row = {kNoSize, -kNoSize, 0};
        else
          row.start = coefficients, coefficients += row.high - row.low + 1, ++built.live;
      }
    }
    built.numbering = &numbering, built.grouped_by = 0, ++numbered_tables_;
    values.make_room(coefficients, numbering.most_links, from.values, nullptr);
    std::ranges::fill(values.words, 0);
    add_steps(links, from.values, values);
    outcome_.links += links.size(), outcome_.most_states = std::max<u64>(outcome_.most_states, built.live);
  }

  // Gives a table states of its own.
  Table& unnumbered(Table& own) {
    if (!own.numbering) return own;
    Raw<Row>& rows = own.values.rows;
    rows.resize(own.values.count), own.states.clear();
    for (size_t i = 0; i < rows.size(); ++i) {
      if (counters_.sized && rows[i].empty()) continue;
      rows[own.states.size()] = counters_.sized ? rows[i] : Row{0, 0, i};
      own.states.push_back(own.state(i));
    }
    rows.resize(own.values.count = own.states.size()), own.numbering = nullptr, --numbered_tables_;
    return own;
  }

  void build(int index) {
    const Node& node = schedule_.nodes[index];
    Table &left = table(node.left), &right = table(node.right);
    const size_t sources = left.numbering ? left.live : left.states.size();
    const bool joins = node.vertex < 0;
    spec_.prepare(index, sources, !shared_[index]);
    if (Numbering* numbering = replays_.numbering(index, sources)) return replay(index, *numbering);
    unnumbered(left), unnumbered(right);
    if (!numbered_tables_) replays_.free_if_full();
    threads_ = current_control ? current_control->threads.load() : 1;
    bool links_complete = true;
    const u64 grouped_by = !joins && !keep_ && sources > 8 * kGroupSize ? gather_in_groups(index) : 0;
    if (!grouped_by) {
      Shard<Key>& shard = open_shards(1)[0];
      shard.reset(sources + right.states.size(), slots_[0]);
      send(index, 0, sources, nullptr, [&](Batch batch) {
        shard.add(batch);
        if (joins && shard.links.size() > kMostJoinLinks && !keep_) shard.links.clear(), links_complete = false;
      });
      trim(shard, index);
    }

    Table& built = new_table(index);
    built.grouped_by = grouped_by;
    size_for(built, left.values, joins ? &right.values : nullptr);
    auto add = [&](std::span<const Link> links) {
      joins ? add_joins(links, left.values, right.values, built.values) : add_steps(links, left.values, built.values);
    };
    Shard<Key>& first = shards_[0];
    // A lone shard that keeps all its states can become the table as it is.
    const bool whole = shard_count_ == 1 && first.state_count == first.states.size() && links_complete;
    in_parallel(threads_, shard_count_, [&](size_t s, int) {
      settle(s, built, whole);
      if (links_complete) add(shards_[s].links);
    });
    // A join with too many links to hold makes them a second time.
    if (!links_complete) {
      send(index, 0, sources, nullptr, [&](Batch batch) {
        first.links.clear();
        for (const Arrival<Key>& arrival : batch)
          first.links.emplace_back(arrival.link).to = first.kept[first.find(arrival.state)];
        add(first.links);
      });
    }
    if (keep_) {
      std::erase_if(first.links, [](const Link& link) { return link.to == Link::kDropped; });
      outcome_.layers[index].links = first.links;
    }
  }

  std::vector<Shard<Key>>& open_shards(size_t count) {
    if (shards_.size() < count) shards_.resize(count), bases_.resize(count);
    shard_count_ = count;
    return shards_;
  }

  void trim(Shard<Key>& shard, int index) {
    const int rest = schedule_.vertices - schedule_.nodes[index].size;
    shard.trim([&](const State<Key>& state) { return spec_.window(state, rest); });
  }

  // A step keeps the marks at the positions that it does not touch, so states that differ there never meet. Each such
  // group is a shard that fits in the cache, and any thread can build. Returns the positions, or 0 if it did nothing.
  u64 gather_in_groups(int index) {
    if constexpr (kGroups) {
      const Table& from = table(schedule_.nodes[index].left);
      const size_t sources = from.states.size();
      const int wanted = std::min<int>(std::bit_width(sources / kGroupSize), 10);
      u64 positions = from.grouped_by;
      std::vector<size_t> starts = from.group_starts;
      const bool regroup = (positions & schedule_.touched(index)) || std::popcount(positions) + 2 < wanted;
      if (regroup) {
        if (!(positions = schedule_.quiet_positions(index, parent_, wanted))) return 0;
        Raw<uint16_t> groups(sources);
        starts.assign((size_t(1) << std::popcount(positions)) + 2, 0);
        for (size_t i = 0; i < sources; ++i) {
          u32 group = 0;
          for (u64 bits = positions; bits; bits &= bits - 1)
            group = 2 * group + Spec::marked(from.states[i].key, std::countr_zero(bits));
          ++starts[(groups[i] = uint16_t(group)) + 2];
        }
        std::partial_sum(starts.begin(), starts.end(), starts.begin());
        turns_.resize(sources);
        for (size_t i = 0; i < sources; ++i) turns_[starts[groups[i] + 1]++] = u32(i);
        starts.pop_back();
      }
      open_shards(starts.size() - 1), slots_.resize(std::max<size_t>(slots_.size(), threads_));
      in_parallel(threads_, shard_count_, [&](size_t s, int thread) {
        shards_[s].reset(starts[s + 1] - starts[s], slots_[thread]);
        send(index, starts[s], starts[s + 1], regroup ? turns_.data() : nullptr,
             [&](Batch batch) { shards_[s].add(batch); });
        trim(shards_[s], index);
      });
      return positions;
    }
    return 0;
  }

  void size_for(Table& built, Values& left, Values* right) {
    u64 states = 0, coefficients = 0, terms = 1;
    built.group_starts.clear();
    for (size_t s = 0; s < shard_count_; ++s) {
      bases_[s] = {states, coefficients}, built.group_starts.push_back(states);
      states += shards_[s].state_count, coefficients += shards_[s].coefficients;
      terms = std::max(terms, shards_[s].most_links), outcome_.links += shards_[s].links.size();
    }
    built.group_starts.push_back(states);
    if (states >= Link::kDropped) throw std::bad_alloc();
    outcome_.most_states = std::max(outcome_.most_states, states);
    fit(built.states, states), fit(built.values.rows, built.values.count = states);
    built.values.make_room(coefficients, terms, left, right);
  }

  // Moves a shard's states into the table, with zero values, and points its links at them.
  void settle(size_t s, Table& built, bool whole) {
    Shard<Key>& shard = shards_[s];
    auto [base, start] = bases_[s];
    std::fill_n(built.values.words.begin() + start * built.values.limbs, shard.coefficients * built.values.limbs, 0);
    if (whole) {
      built.states.swap(shard.states), built.values.rows.swap(shard.rows);
      for (Row& row : built.values.rows) row.start = start, start += row.high - row.low + 1;
      return;
    }
    for (size_t i = 0; i < shard.states.size(); ++i) {
      if (shard.kept[i] == Link::kDropped) continue;
      const Row& row = shard.rows[i];
      shard.kept[i] += u32(base);
      built.states[shard.kept[i]] = shard.states[i], built.values.rows[shard.kept[i]] = {row.low, row.high, start};
      start += row.high - row.low + 1;
    }
    for (Link& link : shard.links) link.to = shard.kept[link.to];
  }

  Spec& spec_;
  Host host_;
  const Schedule& schedule_;
  Counters counters_;
  bool keep_;
  Replays<Key> replays_;
  int threads_ = 1, numbered_tables_ = 0;
  Table unit_;
  Vec<int> twin_, readers_, parent_;
  Vec<u8> shared_;
  Vec<std::unique_ptr<Table>> tables_;
  std::unique_ptr<Table> spare_;
  std::vector<Shard<Key>> shards_;
  size_t shard_count_ = 0;
  std::vector<std::pair<u64, u64>> bases_;
  std::vector<Vec<u32>> slots_{1};  // a hash table for each thread
  Raw<u32> turns_;
  Outcome outcome_;
};

template <class Spec, class... Args>
Outcome run_spec(const Problem& problem, Args&&... args) {
  auto spec = std::make_shared<Spec>(problem, args...);
  Outcome outcome = Engine<Spec>(*spec, problem).run(problem.shares);
  if (problem.keep)
    outcome.describe = [spec](int node, u32 choice, Vec<int>& out) { spec->describe(node, choice, out); };
  return outcome;
}

}  // namespace pc
