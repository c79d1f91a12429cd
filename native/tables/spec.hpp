// The contract of a spec. A spec says what states are and how they change, and nothing else: hashing, memory, threads,
// sizes, regions and arithmetic are the engine's.
#pragma once

#include <concepts>
#include <type_traits>

#include "tables/problem.hpp"

namespace pc {

// A spec's key, and the tally that the engine keeps beside it.
template <class Key>
struct State {
  Key key;
  u64 tally;
};

// The table that is about to be built.
struct Upcoming {
  int node;
  size_t sources;  // the states of its left child
  bool shared;     // whether its twins will use it too. If so, it may depend on nothing but the signature
};

// One way to eliminate a vertex. The default leaves the vertex out of the copy.
struct Move {
  bool uses = false;   // whether the vertex is in the copy
  bool grows = false;  // whether the size goes up by one
  u32 choice = 0;      // the spec's own name for the move, which `describe` gets back
  u64 tally = 0;       // what the move adds to the tally, the vertex's zone aside
};

// The keys of a join's two children.
template <class Key>
struct JoinSides {
  std::span<const Key> left;
  std::span<const Key> right;
  Ints moves;  // the new position of each of the right child's. The left child's stay as they are

  // Only the first partners[j] left keys are small enough to go with right[j]. A spec need not try the others.
  std::span<const u32> partners;
};

// Keys are hashed and compared as whole words. All zero is the key of the state in which nothing is placed.
template <class Key>
concept PlainKey = std::has_unique_object_representations_v<Key> && sizeof(Key) % sizeof(u64) == 0;

// The order in which a spec emits numbers the copies, so it decides which sample a seed gives.
template <class S, class Key = typename S::Key>
concept Spec = PlainKey<Key> &&
    requires(S spec, int node, Key key, State<Key> state, JoinSides<Key> sides, int rest, u32 choice,
             Vec<int>& signature, Vec<int>& description, void (*emit_move)(const Key&, Move),
             void (*emit_pair)(size_t, size_t, const Key&)) {
  // Appends all that a step's moves depend on, but for the vertex's own position, colour and zone. Steps with equal
  // signatures and equal children share one table.
  spec.signature(node, signature);

  // Comes before the calls of `step`, `join` and `window` for each table.
  spec.prepare(Upcoming{});

  // Calls emit_move(new key, move) for each way to eliminate the vertex.
  spec.step(key, emit_move);

  // Calls emit_pair(i, j, their union) for each sides.left[i] and sides.right[j] that fit together.
  spec.join(sides, emit_pair);

  // The sizes at which the state may still become a copy, with `rest` vertices not yet eliminated. It only prunes.
  { spec.window(state, rest) } -> std::same_as<Sizes>;

  // For a key of the root: -1 if it is no whole copy, or else the spec's number for it.
  { spec.final_number(key) } -> std::same_as<int>;

  // Appends what a move that uses its vertex adds to the copy, in the form that the spec's Python side reads.
  spec.describe(node, choice, description);

  // Appends the numbers of its parts: the edges, or sets of edges, by which the Python side knows their weights.
  spec.parts(node, choice, signature);
};

// A spec may also give a key a mark at each position, which only the steps that touch that position change. Its large
// tables are then built in groups, so its `step` and `window` must be safe to call from several threads at once.
template <class S>
concept MarkedSpec = Spec<S> && requires(typename S::Key key, int position) {
  { S::marked(key, position) } -> std::same_as<bool>;
};

}  // namespace pc
