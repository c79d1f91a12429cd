#include "quick/sweep.hpp"

#include <bit>

namespace pc::quick {
namespace {

constexpr int kNoItem = -1;
constexpr int kLinkSteps = 4;
constexpr int kTaper = 3;  // the vertices to come seldom cost less than this part of the last, so a run can end early
constexpr size_t kFirstTable = 1024;
constexpr int kMostOrders = 12;
constexpr int kOrderSteps = 100;  // for each vertex: another order is tried if the run would cost more than that

// A packing's state has a bit for each slot, set if its vertex is denied to further items.
// A chain's has four: its vertex has no edge, or two, or ends a strand whose other end is final or in another slot.
enum End { kUnused, kFull, kLoose, kMate };
constexpr int kChainSlots = 16 - kMate;
constexpr u64 kAllFull = 0x1111'1111'1111'1111;
constexpr u64 kComplete = u64(1) << 63;

int end_at(u64 code, int slot) { return code >> 4 * slot & 15; }
u64 with_end(u64 code, int slot, u64 end) { return (code & ~(u64(15) << 4 * slot)) | end << 4 * slot; }

// One that is too long has its top bit set, which ends a run.
u64 capped_product(u64 a, u64 b) {
  u64 product;
  return __builtin_mul_overflow(a, b, &product) ? ~u64(0) : product;
}

int loose_ends(u64 code) {
  int loose = 0;
  for (; code; code >>= 4)
    loose += (code & 15) == kLoose;
  return loose;
}

}  // namespace

double Sweep::prepare(const Job& job) {
  const int n = job.graph.size();
  const Shape shape = job.plan.shape;
  const double base = shape == kPackings ? 1.7 : shape == kCycles ? 2.3 : 2.7;  // the states' growth with a slot
  double best = order_from(job.graph, 0, false, base);
  order_ = trial_;
  for (int tried = 1; tried < kMostOrders && best > tried * kOrderSteps * n; ++tried) {
    // Where one order ends is far out, and so a good start.
    const double steps = order_from(job.graph, tried % 3 ? trial_.back() : tried * n / kMostOrders, tried % 2, base);
    if (steps < best) {
      best = steps;
      order_ = trial_;
    }
  }
  return best;
}

// Always takes the vertex of the frontier that adds the fewest to it: of those the oldest, or the `newest`.
double Sweep::order_from(const Rows& graph, int start, bool newest, double base) {
  const int n = graph.size();
  bool touched[kMostVertices] = {};
  int frontier[kMostVertices];
  int width = 0;
  double steps = 0, states = 1;
  const auto touch = [&](int v) {
    touched[v] = true;
    frontier[width++] = v;
    states *= base;
  };
  trial_.clear();
  while (int(trial_.size()) < n) {
    for (; !width; start = (start + 1) % n) {
      if (!touched[start])
        touch(start);
    }
    int best = 0, fewest = n;
    for (int i = 0; i < std::min(width, 64); ++i) {
      int added = 0;
      for (int u : graph[frontier[i]])
        added += !touched[u];
      if (added < fewest + newest) {
        best = i;
        fewest = added;
      }
    }
    trial_.push_back(frontier[best]);
    std::copy(frontier + best + 1, frontier + width--, frontier + best);
    for (int u : graph[trial_.back()]) {
      if (!touched[u])
        touch(u);
    }
    steps += kLinkSteps * states;
    states /= base;
  }
  return steps;
}

// A vertex has a slot from its first mention to its turn.
int Sweep::slot(int v) {
  if (slots_[v] < 0) {
    slots_[v] = std::countr_one(used_slots_);
    if (slots_[v] >= (job_->plan.shape == kPackings ? 64 : kChainSlots)) {
      job_->left = -1;
      slots_[v] = 0;
    }
    used_slots_ |= u64(1) << slots_[v];
  }
  return slots_[v];
}

void Sweep::release(int v) { used_slots_ &= ~(u64(1) << slots_[v]); }

void Sweep::run(Job& job) {
  job_ = &job;
  const int n = job.graph.size();
  const Shape shape = job.plan.shape;
  const int width = shape == kPackings ? job.plan.members[0].vertices : 1;
  const int smallest = shape == kPackings ? 0 : shape == kPaths ? 2 : 3;
  // An induced item also denies vertices that it does not have.
  covering_ = job.low * width == n && !(shape == kPackings && job.plan.induced);
  const bool all_sizes = job.low <= smallest && job.high >= n / width;
  sized_ = !covering_ && (!all_sizes || job.goal == kBySize || job.goal == kFind || !job.plan.weights.empty());
  terms_ = sized_ ? job.high + 1 : 1;
  tracing_ = job.goal > kBySize;
  place_.resize(n);
  for (int i = 0; i < n; ++i)
    place_[order_[i]] = i;
  slots_.assign(n, -1);
  used_slots_ = bits_seen_ = 0;
  dropped_ += states_.size();
  states_.assign(1, {0, 0, 0});
  ways_.assign(terms_, 0);
  ways_[0] = 1;
  links_.clear();
  layer_end_ = 0;
  table_.resize(kFirstTable);
  if (shape == kPackings) {
    first_item_.assign(n, kNoItem);
    next_item_.clear();
    for (size_t at = 0; at < items.size(); at += width) {
      const int* image = &items[at];
      const int first = *std::min_element(image, image + width, [&](int u, int v) { return place_[u] < place_[v]; });
      next_item_.push_back(first_item_[first]);
      first_item_[first] = int(at / width);
    }
  } else {
    items.clear();
  }
  for (int i = 0; i < n && job.left >= 0; ++i) {
    const i64 before = job.left;
    shape == kPackings ? pack(order_[i]) : chain(order_[i]);
    release(order_[i]);
    if ((before - job.left) * (n - 1 - i) / kTaper > job.left)
      job.left = -1;
  }
  for (size_t state = layer_end_; state < states_.size() && job.left >= 0; ++state) {
    if (states_[state].code == (shape == kPackings ? 0 : kComplete))
      report(int(state));
  }
}

// Calls `moves` for each state of the last layer, which makes the next. Earlier layers are kept only for tracing.
template <class Moves>
void Sweep::layer(Moves moves) {
  size_t begin = layer_end_;
  if (!tracing_) {
    states_.erase(states_.begin(), states_.begin() + begin);
    ways_.erase(ways_.begin(), ways_.begin() + begin * terms_);
    dropped_ += begin;
    begin = 0;
  }
  layer_end_ = states_.size();
  for (size_t from = begin; from < layer_end_ && job_->left >= 0; ++from)
    moves(int(from), states_[from].code);
  if (bits_seen_ >> 63)
    job_->left = -1;
}

void Sweep::move(int from, u64 code, int growth, int item, u64 factor) {
  growth = sized_ ? growth : 0;
  const int least = states_[from].least + growth;
  const int most = std::min(states_[from].most + growth, terms_ - 1);
  if (least > most)
    return;
  const int to = state_of(code);
  states_[to].least = std::min(states_[to].least, least);
  states_[to].most = std::max(states_[to].most, most);
  const u64* source = &ways_[size_t(from) * terms_];
  u64* target = &ways_[size_t(to) * terms_];
  u64 seen = 0;
  for (int size = least; size <= most; ++size) {
    const u64 ways = factor == 1 ? source[size - growth] : capped_product(source[size - growth], factor);
    target[size] += ways;
    seen |= ways | target[size];
  }
  bits_seen_ |= seen;
  if (tracing_)
    links_.push_back({from, to, item, growth});
  job_->spend((kLinkSteps + (most - least) / 4) << tracing_);
}

// The entry that has this state of the new layer, or else a vacant one.
i64& Sweep::entry_of(u64 code) {
  const size_t mask = table_.size() - 1;
  size_t at = code * 0x9e37'79b9'7f4a'7c15 >> std::countl_zero(u64(mask));
  while (table_[at] - dropped_ >= i64(layer_end_) && states_[table_[at] - dropped_].code != code)
    at = (at + 1) & mask;
  return table_[at];
}

int Sweep::state_of(u64 code) {
  if (4 * (states_.size() - layer_end_) > table_.size()) {
    table_.assign(4 * table_.size(), 0);
    for (size_t state = layer_end_; state < states_.size(); ++state)
      entry_of(states_[state].code) = dropped_ + state;
  }
  i64& entry = entry_of(code);
  if (entry - dropped_ < i64(layer_end_)) {
    entry = dropped_ + states_.size();
    states_.push_back({code, terms_, 0});
    for (int size = 0; size < terms_; ++size)
      ways_.push_back(0);
    job_->spend(terms_ / 2);
  }
  return int(entry - dropped_);
}

u64 Sweep::factor_of(const int* image) {
  const Job& job = *job_;
  const Member& component = job.plan.members[0];
  u64 product = 1;
  for (int p = 0; p < component.vertices; ++p)
    product = capped_product(product, job.factors[image[p]]);
  for (const Credit& edge : job.plan.credits_of(component))
    product = capped_product(product, job.factors[job.edge_item(image[edge.tail], image[edge.head])]);
  return product;
}

// The vertex is denied already, or is left out, or is the first of an item.
void Sweep::pack(int v) {
  const int width = job_->plan.members[0].vertices;
  const u64 own = u64(1) << slot(v);
  onward_.clear();  // for each item, the slots that it needs, those that it denies, and its factor
  for (int item = first_item_[v]; item != kNoItem; item = next_item_[item]) {
    u64 needed = 0, near = 0;
    for (int u : Ints(&items[size_t(item) * width], width)) {
      needed |= u64(1) << slot(u);
      for (int other : job_->plan.induced ? job_->graph[u] : Ints())
        near |= place_[other] > place_[v] ? u64(1) << slot(other) : 0;
    }
    onward_.push_back(needed);
    onward_.push_back((needed | near) & ~own);
    onward_.push_back(job_->factors ? factor_of(&items[size_t(item) * width]) : 1);
  }
  layer([&](int from, u64 code) {
    if (code & own || !covering_)
      move(from, code & ~own, 0, kNoItem);
    if (code & own || !job_->spend(onward_.size() / 6))
      return;
    const u64* masks = onward_.data();
    for (int item = first_item_[v]; item != kNoItem; item = next_item_[item], masks += 3) {
      if (!(code & masks[0]))
        move(from, code | masks[1], 1, item, masks[2]);
    }
  });
}

// Each edge to a later vertex is an item, and then the vertex leaves: as one more item if it ends a path.
void Sweep::chain(int v) {
  const int own = slot(v);
  const auto new_item = [&](int u) {
    items.push_back(v);
    items.push_back(u);
    return int(items.size() / 2 - 1);
  };
  for (int u : job_->graph[v]) {
    if (place_[u] < place_[v])
      continue;
    const int other = slot(u), item = new_item(u);
    layer([&](int from, u64 code) {
      move(from, code, 0, kNoItem);
      take_edge(from, code, own, other, item);
    });
  }
  const int item = new_item(v);
  layer([&](int from, u64 code) {
    const int end = end_at(code, own);
    const u64 rest = with_end(code, own, kUnused);
    if (end == kFull || (end == kUnused && !covering_)) {
      move(from, rest, 0, kNoItem);
    } else if (end == kLoose) {
      complete(from, rest, 0, item);
    } else if (end >= kMate && job_->plan.shape == kPaths && loose_ends(rest) < 2) {
      move(from, with_end(rest, end - kMate, kLoose), 0, item);
    }
  });
}

void Sweep::take_edge(int from, u64 code, int a, int b, int item) {
  const int at_a = end_at(code, a), at_b = end_at(code, b);
  if (code & kComplete || at_a == kFull || at_b == kFull)
    return;
  const int far_a = at_a == kUnused ? kMate + a : at_a;
  const int far_b = at_b == kUnused ? kMate + b : at_b;
  code = with_end(with_end(code, a, kFull), b, kFull);
  const bool closes = far_a == kMate + b;
  if (closes || (far_a == kLoose && far_b == kLoose)) {
    if (closes == (job_->plan.shape == kCycles))
      complete(from, code, 1, item);
    return;
  }
  if (far_a != kLoose)
    code = with_end(code, far_a - kMate, far_b);
  if (far_b != kLoose)
    code = with_end(code, far_b - kMate, far_a);
  move(from, code, 1, item);
}

// One strand has become a whole copy, so no other may be left. Sizes count edges, and a path has one vertex more.
void Sweep::complete(int from, u64 code, int growth, int item) {
  if (!(code & ~kAllFull))
    move(from, covering_ ? code | kComplete : kComplete, growth + (job_->plan.shape == kPaths), item);
}

void Sweep::report(int last) {
  Job& job = *job_;
  if (job.goal == kFind)
    return trace(last);
  onward_.assign(tracing_ ? ways_.size() : 0, 0);
  i64 total = 0;
  for (int term = sized_ ? job.low : 0; term < terms_; ++term) {
    const size_t at = size_t(last) * terms_ + term;
    const int size = sized_ ? term : job.low;
    i64 copies = 0;
    const bool too_long = __builtin_mul_overflow(i64(ways_[at]), job.weight(size), &copies);
    if (too_long || copies < 0 || __builtin_add_overflow(total, copies, &total)) {
      job.left = -1;
      return;
    }
    job.count(size, copies);
    if (tracing_)
      onward_[at] = job.weight(size);
  }
  if (tracing_)
    credit();
}

// Goes back along links that have a way, and keeps their items. This is for packings of one size.
void Sweep::trace(int state) {
  const int width = job_->plan.members[0].vertices;
  int term = terms_ - 1;
  if (!ways_[size_t(state) * terms_ + term])
    return;
  trial_.clear();
  for (size_t i = links_.size(); i--;) {
    const Link& link = links_[i];
    if (link.to != state || link.growth > term || !ways_[size_t(link.from) * terms_ + term - link.growth])
      continue;
    state = link.from;
    term -= link.growth;
    for (int p = 0; p < width && link.item != kNoItem; ++p)
      trial_.push_back(items[size_t(link.item) * width + p]);
  }
  job_->keep(job_->high, trial_.data(), int(trial_.size()));
}

// An item's copies are the ways to its links times the ways onward. Those may wrap around, as the results fit.
void Sweep::credit() {
  Job& job = *job_;
  const bool packing = job.plan.shape == kPackings;
  const int width = packing ? job.plan.members[0].vertices : 2;
  const size_t uses = onward_.size();
  onward_.resize(uses + items.size() / width);
  for (size_t i = links_.size(); i--;) {
    const Link& link = links_[i];
    const State& from = states_[link.from];
    u64 copies = 0;
    for (int size = from.least; size <= std::min(from.most, terms_ - 1 - link.growth); ++size) {
      const u64 onward = onward_[size_t(link.to) * terms_ + size + link.growth];
      onward_[size_t(link.from) * terms_ + size] += onward;
      copies += ways_[size_t(link.from) * terms_ + size] * onward;
    }
    if (link.item != kNoItem)
      onward_[uses + link.item] += copies;
  }
  for (size_t item = 0; item < items.size() / width; ++item) {
    const int* image = &items[item * width];
    const u64 copies = onward_[uses + item];
    for (int step = 0; packing && step < width; ++step)
      job.credit(job.plan.steps[step], image, copies);
    const bool is_edge = !packing && image[0] != image[1];
    if (is_edge)
      job.credit(image[0], image[1], 0, copies);
    if (!packing && job.goal == kByVertex)
      job.credit(image[0], image[0], 0, copies);
  }
  // Each vertex of a chain has two items.
  for (i64& cell : job.cells)
    cell = i64(u64(cell) >> (!packing && job.goal == kByVertex));
}

}  // namespace pc::quick
