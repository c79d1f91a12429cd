#include "dense/links.hpp"

#include <algorithm>
#include <utility>

namespace pc::dense {
namespace {

// A head is sorted, and starts a loop with a jump to memory that is not cached. A tail is only copied.
constexpr double kHeadAgainstTail = 12;

}  // namespace

Links::Links(const Wiring& wiring, double most_tail) {
  if (wiring.nodes()) {
    const int cut = choose_cut(wiring, most_tail);
    list_heads(wiring, cut);
    list_tails(wiring, cut);
    list_blocks(wiring, cut, u32(most_tail));
  }
  list_unreached(wiring.states.out, u32(most_tail));
}

int Links::choose_cut(const Wiring& wiring, double most_tail) {
  Vec<double> heads(wiring.nodes(), 0);
  heads[0] = 1;
  for (u32 node = 0; node < wiring.nodes(); ++node) {
    for (const Wiring::Arc& arc : wiring.from(node))
      heads[arc.to] += heads[node];
  }
  Vec<double> tails(wiring.nodes(), 0);
  Vec<u32> shifts(wiring.nodes(), 0);
  for (u32 node = wiring.nodes(); node-- > 0;) {
    tails[node] = wiring.from(node).empty();
    for (const Wiring::Arc& arc : wiring.from(node)) {
      tails[node] += tails[arc.to];
      shifts[node] = std::max(shifts[node], arc.part.shift + shifts[arc.to]);
    }
  }
  count = tails[0];
  most_shift = shifts[0];

  int best = wiring.layers() - 1;
  double least_cost = kHeadAgainstTail * count;
  for (int layer = 0; layer < wiring.layers(); ++layer) {
    double all_heads = 0;
    double all_tails = 0;
    double in_blocks = 0;
    for (u32 node = wiring.layer_start[layer]; node < wiring.layer_start[layer + 1]; ++node) {
      all_heads += heads[node];
      all_tails += tails[node];
      in_blocks += heads[node] * wiring.block[node].out;
    }
    const double cost = kHeadAgainstTail * all_heads + all_tails;
    if (cost < least_cost && in_blocks <= most_tail * all_heads) {
      best = layer;
      least_cost = cost;
    }
  }
  return best;
}

void Links::list_heads(const Wiring& wiring, int cut) {
  heads_.push_back({{}, 0});
  Vec<Head> longer;
  for (int layer = 0; layer < cut; ++layer) {
    longer.clear();
    for (const Head& head : heads_) {
      for (const Wiring::Arc& arc : wiring.from(head.node))
        longer.push_back({head.link + arc.part, arc.to});
    }
    heads_.swap(longer);
    poll();
  }
  for (Head& head : heads_)
    head.node -= wiring.layer_start[cut];
  auto key = [](const Head& head) { return u64(head.link.out) << 32 | head.node; };
  std::sort(heads_.begin(), heads_.end(), [&](const Head& a, const Head& b) { return key(a) < key(b); });
}

// From the last layer up, so that links that differ only in the last layers are neighbours.
void Links::list_tails(const Wiring& wiring, int cut) {
  Vec<Link> shorter;
  Vec<size_t> shorter_start;
  for (int layer = wiring.layers() - 1; layer >= cut; --layer) {
    tails_.swap(shorter);
    tail_start_.swap(shorter_start);
    tails_.clear();
    tail_start_.assign(1, 0);
    const u32 below = wiring.layer_start[layer + 1];
    for (u32 node = wiring.layer_start[layer]; node < below; ++node) {
      if (wiring.from(node).empty())
        tails_.emplace_back();
      for (const Wiring::Arc& arc : wiring.from(node)) {
        for (size_t i = shorter_start[arc.to - below]; i < shorter_start[arc.to - below + 1]; ++i)
          tails_.push_back(arc.part + shorter[i]);
      }
      tail_start_.push_back(tails_.size());
    }
    poll();
  }
}

void Links::list_blocks(const Wiring& wiring, int cut, u32 most_states) {
  const Link* const states = wiring.block.data() + wiring.layer_start[cut];
  Vec<u32> node_fan_in;
  Vec<u32> arrivals;
  for (u32 node = 0; node < nodes(); ++node) {
    arrivals.assign(states[node].out, 0);
    for (const Link& tail : tails({{}, node}))
      ++arrivals[tail.out];
    node_fan_in.push_back(std::ranges::max(arrivals));
  }
  for (size_t first = 0; first < heads_.size();) {
    const Head& head = heads_[first];
    size_t end = first;
    u64 arriving = 0;
    for (; end < heads_.size() && heads_[end].link.out == head.link.out; ++end)
      arriving += node_fan_in[heads_[end].node];
    list_unreached(head.link.out, most_states);
    blocks.push_back({head.link.out, states[head.node].out, first, end});
    fan_in = std::max(fan_in, arriving);
    first = end;
  }
}

// Going back, a state that leads nowhere has no link.
void Links::list_unreached(u32 end, u32 most_states) {
  for (u32 first = blocks.empty() ? 0 : blocks.back().first + blocks.back().states; first < end;) {
    blocks.push_back({first, std::min(end - first, most_states), 0, 0});
    first += blocks.back().states;
  }
}

void Links::sort_tails(u32 Link::*key) {
  if (most_shift)
    sort_tails_once(&Link::shift);
  sort_tails_once(key);
}

// By counting, within each node. Equal keys keep their order, and different ones that of their first tails.
void Links::sort_tails_once(u32 Link::*key) {
  Vec<u32> place;
  Vec<u32> keys;
  Vec<Link> given;
  for (u32 node = 0; node < nodes(); ++node) {
    Link* const first = tails_.data() + tail_start_[node];
    given.assign(first, tails_.data() + tail_start_[node + 1]);
    keys.clear();
    for (const Link& tail : given) {
      if (tail.*key >= place.size())
        place.resize(size_t(tail.*key) + 1, 0);
      if (!place[tail.*key]++)
        keys.push_back(tail.*key);
    }
    u32 before = 0;
    for (u32 each : keys)
      before += std::exchange(place[each], before);
    for (const Link& tail : given)
      first[place[tail.*key]++] = tail;
    for (u32 each : keys)
      place[each] = 0;
  }
}

void Links::split_by_right() {
  sort_tails(&Link::right);
  Vec<size_t> starts;
  Vec<u32> first_part{0};
  for (u32 node = 0; node < nodes(); ++node) {
    starts.push_back(tail_start_[node]);
    for (size_t i = tail_start_[node] + 1; i < tail_start_[node + 1]; ++i) {
      if (tails_[i].right != tails_[i - 1].right || tails_[i].shift != tails_[i - 1].shift)
        starts.push_back(i);
    }
    first_part.push_back(u32(starts.size()));
  }
  starts.push_back(tails_.size());
  tail_start_.swap(starts);

  Vec<Head> split;
  for (Block& block : blocks) {
    const std::span<const Head> whole = heads(block);
    block.first_head = split.size();
    for (const Head& head : whole) {
      for (u32 part = first_part[head.node]; part < first_part[head.node + 1]; ++part)
        split.push_back({head.link, part});
    }
    block.end_head = split.size();
  }
  heads_.swap(split);
}

}  // namespace pc::dense
