#include "dense/wiring.hpp"

#include <array>

#include "interner.hpp"

namespace pc::dense {
namespace {

// An automaton's node costs about as much as three states of a sparse table. So one with more nodes than the tables
// have states is a loss, unless it is so small that it takes no more than some milliseconds.
constexpr u64 kNodesAlwaysAllowed = 1 << 17;

// The machine and the two languages that it reads, run side by side. Nodes are numbered layer by layer.
struct Product {
  struct Arc {
    u32 to;
    u32 left;
    u32 right;
    u8 symbol;
    u8 shift;
  };

  Vec<u32> start{0};
  Vec<Arc> arcs;
  Vec<u8> alive;    // for each node, whether it leads to the last layer
  Vec<Link> block;  // and the words that start at its nodes of the two languages

  std::span<const Arc> from(u32 node) const { return {arcs.data() + start[node], arcs.data() + start[node + 1]}; }
};

class Wirer {
 public:
  Wirer(const Machine& machine, const Language& left, const Language& right)
      : machine_(machine),
        left_(left),
        right_(right),
        layers_(int(machine.layers.size())),
        most_nodes_(kNodesAlwaysAllowed + left.size() + right.size()) {}

  Wiring run() && {
    wiring_.states = {left_.size(), right_.size()};
    if (left_.size() && right_.size())
      multiply();
    if (product_.alive.empty() || !product_.alive[0]) {
      wiring_.language.root = wiring_.language.add_node({});
      return std::move(wiring_);
    }
    determinise();
    minimise();
    attach_ranks();
    wiring_.states.out = wiring_.language.size();
    return std::move(wiring_);
  }

 private:
  void note_work(u64 nodes) {
    ticker_.tick(kNodeWork);
    if (nodes > most_nodes_)
      throw Tangled();
  }

  void multiply() {
    Interner nodes;  // each is a layer, a node of each language, and the halves of a machine's state
    nodes.add(std::array{0, int(left_.root), int(right_.root), 0, 0});
    for (int node = 0; node < nodes.size(); ++node) {
      const int layer = nodes[node][0];
      product_.alive.push_back(layer == layers_);
      product_.block.push_back({left_.words[nodes[node][1]], right_.words[nodes[node][2]]});
      if (layer < layers_)
        expand(nodes, node);
      product_.start.push_back(u32(product_.arcs.size()));
      note_work(nodes.size());
    }
    for (int node = nodes.size() - 1; node >= 0; --node) {
      for (const Product::Arc& arc : product_.from(node))
        product_.alive[node] |= product_.alive[arc.to];
    }
  }

  void expand(Interner& nodes, int node) {
    const Ints key = nodes[node];
    const int layer = key[0];
    const u64 state = u64(u32(key[3])) << 32 | u32(key[4]);
    const Language::Arc left_stays{u32(key[1]), 0, 0};
    const Language::Arc right_stays{u32(key[2]), 0, 0};
    const Presence present = machine_.layers[layer];
    for (const Language::Arc& a : present.left ? left_.from(left_stays.to) : std::span(&left_stays, 1)) {
      for (const Language::Arc& b : present.right ? right_.from(right_stays.to) : std::span(&right_stays, 1)) {
        transitions_.clear();
        machine_.read({layer, state, a.symbol, b.symbol}, transitions_);
        for (const Transition& next : transitions_) {
          const int to = nodes.add(std::array{layer + 1, int(a.to), int(b.to), int(next.state >> 32), int(next.state)});
          product_.arcs.push_back(
              {u32(to), a.offset, b.offset + next.toll, present.out ? next.out : u8(0), next.shift});
        }
      }
    }
  }

  // A subset holds the product's nodes that one beginning of a written word can reach.
  void determinise() {
    Interner subsets;
    subsets.add(std::array{0});
    subset_layer_.push_back(0);
    Vec<u64> onward;  // a symbol above a node
    Vec<int> members;
    for (int subset = 0; subset < subsets.size(); ++subset) {
      onward.clear();
      for (int node : subsets[subset]) {
        for (const Product::Arc& arc : product_.from(node)) {
          if (product_.alive[arc.to])
            onward.push_back(u64(arc.symbol) << 32 | arc.to);
        }
      }
      std::ranges::sort(onward);
      onward.erase(std::unique(onward.begin(), onward.end()), onward.end());
      for (size_t i = 0; i < onward.size();) {
        const u64 symbol = onward[i] >> 32;
        members.clear();
        for (; i < onward.size() && onward[i] >> 32 == symbol; ++i)
          members.push_back(int(u32(onward[i])));
        subset_arcs_.target.append({int(symbol), subsets.add(members)});
      }
      subset_arcs_.end_row();
      subset_layer_.resize(subsets.size(), subset_layer_[subset] + 1);
      note_work(subsets.size());
    }
  }

  // Subsets with the same arcs are one node of the language. A layer that writes nothing is passed over.
  void minimise() {
    Language& language = wiring_.language;
    Interner signatures;
    signatures.add({});  // so that they are numbered as the language's nodes are
    Vec<int> node_of(subset_layer_.size(), Language::kEnd);
    Vec<int> pairs;
    for (int subset = int(node_of.size()) - 1; subset >= 0; --subset) {
      if (subset_layer_[subset] == layers_)
        continue;
      const Ints arcs = subset_arcs_.view()[subset];
      pairs.assign(arcs.begin(), arcs.end());
      for (size_t i = 1; i < pairs.size(); i += 2)
        pairs[i] = node_of[pairs[i]];
      const bool writes = machine_.layers[subset_layer_[subset]].out;
      node_of[subset] = writes ? signatures.add(pairs) : pairs[1];
      if (size_t(node_of[subset]) == language.words.size())
        language.add_node(pairs);
    }
    language.root = node_of[0];
  }

  // Follows the product and the new language together, to give each arc its part of the written word's rank.
  void attach_ranks() {
    Interner nodes;  // each is a node of the product and one of the language
    nodes.add(std::array{0, int(wiring_.language.root)});
    wiring_.layer_start.push_back(0);
    for (int layer = 0; layer <= layers_; ++layer) {
      const int end = nodes.size();
      const bool writes = layer < layers_ && machine_.layers[layer].out;
      for (int node = wiring_.layer_start.back(); node < end; ++node)
        attach_ranks_at(nodes, node, writes);
      wiring_.layer_start.push_back(end);
    }
  }

  void attach_ranks_at(Interner& nodes, int node, bool writes) {
    const u32 in_product = nodes[node][0];
    const u32 in_language = nodes[node][1];
    const auto written = wiring_.language.from(in_language);
    for (const Product::Arc& arc : product_.from(in_product)) {
      if (!product_.alive[arc.to])
        continue;
      Language::Arc step{in_language, 0, 0};
      if (writes)
        step = *std::ranges::find(written, arc.symbol, &Language::Arc::symbol);
      const int to = nodes.add(std::array{int(arc.to), int(step.to)});
      wiring_.arcs.push_back({u32(to), {arc.left, arc.right, step.offset, arc.shift}});
    }
    wiring_.start.push_back(u32(wiring_.arcs.size()));
    wiring_.block.push_back(product_.block[in_product] + Link{.out = wiring_.language.words[in_language]});
    note_work(nodes.size());
  }

  static constexpr u64 kNodeWork = 64;  // in a Ticker's units

  const Machine& machine_;
  const Language& left_;
  const Language& right_;
  int layers_;
  u64 most_nodes_;
  Product product_;
  OwnedRows subset_arcs_;  // pairs of a symbol and a subset
  Vec<int> subset_layer_;
  Wiring wiring_;
  Vec<Transition> transitions_;
  Ticker ticker_;
};

}  // namespace

void Wiring::exchange_with_out(u32 Link::*side) {
  for (Arc& arc : arcs)
    std::swap(arc.part.*side, arc.part.out);
  for (Link& words : block)
    std::swap(words.*side, words.out);
  std::swap(states.*side, states.out);
}

Wiring wire(const Machine& machine, const Language& left, const Language& right) {
  return Wirer(machine, left, right).run();
}

}  // namespace pc::dense
