// The table engine. It owns hashing, memory and arithmetic; a spec says what states are and how they change:
//
//   Key                                 plain bytes; all zero is the state in which nothing is placed
//   signature(node, out)                appends all that a step depends on
//   prepare(node, states, unique)       comes before the calls below; `unique` says that no other node shares the table
//   step(key, emit)                     emit(key, choice, uses, shift, tally) for each way to eliminate the vertex
//   join(left, right, moves, emit)      emit(i, j, key) for each pair of states that fit together
//   window(state, rest)                 the sizes worth keeping, with `rest` vertices not yet eliminated
//   final(key), describe(node, choice)  see Outcome
//   kParallel                           whether step and window may run on several threads
#pragma once

#include <utility>

#include "tables/parallel.hpp"
#include "tables/problem.hpp"
#include "tables/shard.hpp"

namespace pc {

template <class Spec>
class Engine {
 public:
  Engine(Spec& spec, const Problem& problem)
      : spec_(spec), host_(problem.host), schedule_(*problem.schedule), counters_(problem.counters), keep_(problem.keep) {
    unit_.states.assign(1, {}), unit_.values.rows.assign(1, {0, 0, 0}), unit_.values.words.assign(1, 1);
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
      if (current_control && !shares.empty()) current_control->progress.store(done += shares[node], std::memory_order_relaxed);
    }
    const Table& root = table(int(nodes.size()) - 1);
    for (const State<Key>& state : root.states)
      outcome_.tallies.push_back(state.tally), outcome_.finals.push_back(spec_.final(state.key));
    outcome_.root = root.values, outcome_.unit = unit_.values, outcome_.schedule = &schedule_;
    if (keep_ && !nodes.empty()) outcome_.layers.back().values = root.values;
    return std::move(outcome_);
  }

 private:
  using Key = typename Spec::Key;
  struct Table {
    Raw<State<Key>> states;
    Values values;
  };
  using Batch = std::span<const Arrival<Key>>;
  using Deliver = std::function<void(Batch)>;
  static constexpr size_t kShardSize = 1 << 13, kMostJoinLinks = 1 << 20;

  void share_tables() {
    const Vec<Node>& nodes = schedule_.nodes;
    twin_ = schedule_.twins([&](int node, std::vector<int>& out) {
      int v = nodes[node].vertex;
      out.insert(out.end(), {keep_ ? node : -1, host_.zone(v), host_.colour(v)});
      if (!keep_) spec_.signature(node, out);
    });
    tables_.resize(nodes.size()), readers_.resize(nodes.size()), shared_.resize(nodes.size());
    for (size_t i = 0; i < nodes.size(); ++i) {
      if (twin_[i] != int(i)) shared_[twin_[i]] = true;
      for (int child : {nodes[i].left, nodes[i].right})
        if (child >= 0 && twin_[i] == int(i)) ++readers_[twin_[child]];
    }
  }

  Table& table(int node) { return node < 0 ? unit_ : *tables_[twin_[node]]; }

  void release(int node) {
    if (node < 0 || --readers_[twin_[node]]) return;
    if (keep_) outcome_.layers[node].values = table(node).values;
    spare_ = std::move(tables_[twin_[node]]);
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

  // The arrivals at a node, from these states of its left child; a join takes all the states at once.
  void send(int index, size_t begin, size_t end, Deliver deliver) {
    const Node& node = schedule_.nodes[index];
    const Table &left = table(node.left), &right = table(node.right);
    // No vertex adds more than one to the size.
    const int least = counters_.sized && counters_.exact ? counters_.sizes.low - (schedule_.vertices - node.size) : 0;
    Outbox outbox(counters_, {least, counters_.sizes.high}, std::move(deliver));
    if (node.vertex < 0) {
      spec_.join(left.states, right.states, schedule_.moves.view()[index], [&](size_t i, size_t j, const Key& key) {
        const Row &x = left.values.rows[i], &y = right.values.rows[j];
        outbox.send(key, left.states[i].tally + right.states[j].tally, {u32(i), 0, u32(j), 0, false},
                    {x.low + y.low, x.high + y.high});
      });
      return outbox.flush();
    }
    const u64 zone = counters_.zone_tally[host_.zone(node.vertex)];
    const bool required = counters_.required[host_.colour(node.vertex)], sized = counters_.sized;
    for (size_t i = begin; i < end; ++i) {
      if (i % 1024 == 0) poll();
      const Row row = sized ? left.values.rows[i] : Row{};
      const u64 tally = left.states[i].tally;
      spec_.step(left.states[i].key, [&](const Key& key, u32 choice, bool uses, int shift, u64 more) {
        if (shift &= sized; uses || !required)
          outbox.send(key, tally + more + (uses ? zone : 0), {u32(i), 0, choice, u8(shift), uses},
                      {row.low + shift, row.high + shift});
      });
    }
    outbox.flush();
  }

  void build(int index) {
    const Node& node = schedule_.nodes[index];
    Table &left = table(node.left), &right = table(node.right);
    const size_t sources = left.states.size();
    const bool joins = node.vertex < 0;
    spec_.prepare(index, sources, !shared_[index]);
    threads_ = Spec::kParallel && !keep_ && current_control ? current_control->threads.load() : 1;
    bool links_complete = true;
    if (!joins && threads_ > 1 && sources > 8 * kShardSize) {
      gather_in_shards(index, sources);
    } else {
      Shard<Key>& shard = open_shards(1)[0];
      shard.reset(sources + right.states.size());
      send(index, 0, sources, [&](Batch batch) {
        shard.add(batch);
        if (joins && shard.links.size() > kMostJoinLinks && !keep_) shard.links.clear(), links_complete = false;
      });
    }
    in_parallel(threads_, shard_count_, [&, rest = schedule_.vertices - node.size](size_t s) {
      shards_[s].trim([&](const State<Key>& state) { return spec_.window(state, rest); });
    });

    Table& built = *(tables_[index] = spare_ ? std::move(spare_) : std::make_unique<Table>());
    size_for(built, left.values, joins ? &right.values : nullptr);
    auto add = [&](std::span<const Link> links) {
      joins ? add_joins(links, left.values, right.values, built.values) : add_steps(links, left.values, built.values);
    };
    Shard<Key>& first = shards_[0];
    // A lone shard that keeps all its states can become the table as it is.
    const bool whole = shard_count_ == 1 && first.state_count == first.states.size() && links_complete;
    in_parallel(threads_, shard_count_, [&](size_t s) {
      settle(s, built, whole);
      if (links_complete) add(shards_[s].links);
    });
    // A join with too many links to hold makes them a second time.
    if (!links_complete) {
      send(index, 0, sources, [&](Batch batch) {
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

  // Each thread sorts the arrivals from its sources by shard, and then each shard is built by one thread.
  void gather_in_shards(int index, size_t sources) {
    const size_t count = std::min<size_t>(std::bit_floor(sources / kShardSize), 256);
    const size_t threads = std::min<size_t>(threads_, count);
    open_shards(count);
    mail_.resize(std::max(mail_.size(), threads * count));
    in_parallel(int(threads), threads, [&](size_t t) {
      Raw<Arrival<Key>>* boxes = &mail_[t * count];
      for (size_t s = 0; s < count; ++s) boxes[s].clear();
      send(index, sources * t / threads, sources * (t + 1) / threads, [&](Batch batch) {
        for (const Arrival<Key>& arrival : batch) boxes[arrival.state.hash() >> 56 & (count - 1)].push_back(arrival);
      });
    });
    in_parallel(int(threads), count, [&](size_t s) {
      shards_[s].reset(sources / count);
      for (size_t t = 0; t < threads; ++t) {
        poll();
        for (Batch rest = mail_[t * count + s]; !rest.empty();) {
          const size_t taken = std::min(rest.size(), Shard<Key>::kBatch);
          shards_[s].add(rest.first(taken)), rest = rest.subspan(taken);
        }
      }
    });
  }

  // A coefficient is a sum of so many terms, each a coefficient or a product of two; that bounds its length.
  void size_for(Table& built, Values& left, Values* right) {
    u64 states = 0, coefficients = 0, terms = 1;
    for (size_t s = 0; s < shard_count_; ++s) {
      bases_[s] = {states, coefficients};
      states += shards_[s].state_count, coefficients += shards_[s].coefficients;
      terms = std::max(terms, shards_[s].most_links), outcome_.links += shards_[s].links.size();
    }
    if (states >= Link::kDropped) throw std::bad_alloc();
    outcome_.most_states = std::max(outcome_.most_states, states);
    int extra = std::bit_width(terms - 1);
    if (right) {
      int longest = 0;
      for (const Row& row : right->rows) longest = std::max(longest, row.high - row.low);
      right->measure();
      extra += right->bits + std::bit_width(unsigned(longest));
    }
    if (right || left.bits + extra > 64 * left.limbs) left.measure();
    Values& values = built.values;
    values.sized = counters_.sized, values.bits = left.bits + extra, values.limbs = (values.bits + 63) / 64;
    auto fit = [](auto& vector, size_t size) {
      if (vector.capacity() < size) std::decay_t<decltype(vector)>().swap(vector), vector.reserve(size + size / 4);
      vector.resize(size);
    };
    fit(built.states, states), fit(values.rows, states), fit(values.words, coefficients * values.limbs);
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
  int threads_ = 1;
  Table unit_;
  Vec<int> twin_, readers_;
  Vec<u8> shared_;
  Vec<std::unique_ptr<Table>> tables_;
  std::unique_ptr<Table> spare_;
  std::vector<Shard<Key>> shards_;
  size_t shard_count_ = 0;
  std::vector<std::pair<u64, u64>> bases_;
  std::vector<Raw<Arrival<Key>>> mail_;
  Outcome outcome_;
};

template <class Spec, class... Args>
Outcome run_spec(const Problem& problem, Args&&... args) {
  auto spec = std::make_shared<Spec>(problem, args...);
  Outcome outcome = Engine<Spec>(*spec, problem).run(problem.shares);
  if (problem.keep) outcome.describe = [spec](int node, u32 choice, Vec<int>& out) { spec->describe(node, choice, out); };
  return outcome;
}

}  // namespace pc
