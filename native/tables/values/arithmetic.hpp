// The contract of a kind of value. The engine says which coefficients add up to which; an arithmetic says what a
// coefficient is, and what sums and products are. It is called once for a table or a batch of links.
#pragma once

#include "tables/values/values.hpp"

namespace pc {

// What a table's values must have room for.
struct Extent {
  u64 coefficients;
  u64 most_links;       // that arrive at any one state; at least 1
  int factor_bits = 0;  // of the largest factor on a step's links
};

// Every table of a run, with the links into it. None of those is dropped.
struct KeptTables {
  struct Layer {
    Values values;
    Raw<Link> links;
  };

  const Schedule* schedule = nullptr;
  Vec<Layer> layers;  // for each node
  Values unit;

  int root() const { return int(layers.size()) - 1; }
  const Values& values(int node) const { return node < 0 ? unit : layers[node].values; }
};

struct Coefficient {
  u32 state;
  int size;
};

// Takes a step's node and the spec's choice there.
using OnChoice = Callback<int, u32>;

class Arithmetic {
 public:
  virtual ~Arithmetic() = default;

  // Gives the table in which nothing is eliminated its one coefficient.
  virtual void set_unit(Values& unit) const = 0;

  // One of these comes before the calls below for each table. It sets the limbs and bits of `to`, and makes room for
  // its words. It may tighten the children's bits.
  virtual void prepare_step(int node, Extent extent, Values& from, Values& to) = 0;
  virtual void prepare_join(Extent extent, Values& left, Values& right, Values& to) = 0;

  // Several threads may call these at once, on different states of one table. Links may be dropped, and only the
  // sizes in a link's target row are wanted.
  virtual void set_zero(Values& values, u64 first_coefficient, u64 count) const = 0;
  virtual void add_steps(Links links, const Values& from, Values& to) const = 0;
  virtual void add_joins(Links links, const Values& left, const Values& right, Values& to) const = 0;

  // Traces the copy with this index, among those of one of the root's coefficients, and reports each step that uses
  // its vertex. Each layer's links come sorted by their targets.
  virtual void select(const KeptTables&, Coefficient /*root*/, std::span<const u64> /*index*/, OnChoice) const {
    throw std::logic_error("these values hold no copies");
  }

  // For each vertex, the copies that contain it, weighted by a seed for each of the root's coefficients. The seeds and
  // the results have `limbs` words each. The same follows for so many of the spec's parts.
  virtual Vec<u64> by_vertex(const KeptTables&, std::span<const u64> /*seeds*/, int /*limbs*/, int /*parts*/) const {
    throw std::logic_error("these values hold no counts");
  }
};

}  // namespace pc
