// The two passes from the root back through kept tables of counts: to one copy, and to the counts by vertex.
#include "limbs.hpp"
#include "tables/values/counts.hpp"

namespace pc {
namespace {

using Number = std::vector<u64>;  // limbs, lowest first

struct Division {
  Number quotient;
  Number remainder;
};

// Both results are as long as the number. The divisor must fit in that length too.
Division divide(const Number& number, const u64* divisor_words, int divisor_limbs) {
  const int limbs = int(number.size());
  const int padded = limbs + 1;  // the remainder is doubled before it is reduced
  Number divisor(padded);
  std::copy_n(divisor_words, std::min(limbs, divisor_limbs), divisor.begin());
  int used_limbs = limbs;
  while (used_limbs > 1 && number[used_limbs - 1] == 0)
    --used_limbs;

  Number quotient(limbs);
  Number remainder(padded);
  const bool single_words = used_limbs == 1 && is_zero(divisor.data() + 1, limbs);
  if (single_words) {
    quotient[0] = number[0] / divisor[0];
    remainder[0] = number[0] % divisor[0];
  } else {
    for (int bit = 64 * used_limbs - 1; bit >= 0; --bit) {
      add_to(remainder.data(), padded, remainder.data(), padded);
      remainder[0] |= (number[bit / 64] >> (bit % 64)) & 1;
      if (less(remainder.data(), divisor.data(), padded))
        continue;
      subtract_from(remainder.data(), divisor.data(), padded);
      quotient[bit / 64] |= u64(1) << (bit % 64);
    }
  }
  remainder.pop_back();
  return {std::move(quotient), std::move(remainder)};
}

// A coefficient's copies are numbered link by link, then by the right child's size, then with the right child's copy
// as the lower digit. A step is taken as a join with the unit table.
class Selection {
 public:
  Selection(const KeptTables& tables, int limbs, OnChoice report)
      : tables_(tables), limbs_(limbs), report_(report), copies_(limbs) {}

  void trace(Coefficient root, Number index) {
    pending_.push_back({tables_.root(), root, std::move(index)});
    while (!pending_.empty()) {
      Visit visit = std::move(pending_.back());
      pending_.pop_back();
      while (visit.node >= 0)
        descend(visit);
    }
  }

 private:
  // The copy with this index, among those of one coefficient of a node.
  struct Visit {
    int node;
    Coefficient coefficient;
    Number index;
  };

  // One of the products that add up to a coefficient.
  struct Term {
    Link link;
    Coefficient left;
    Coefficient right;
  };

  // Moves on to the left child. The right child's part of the copy waits.
  void descend(Visit& visit) {
    const Node& node = tables_.schedule->nodes[visit.node];
    const Term term = skip_to_term(visit);
    if (node.is_join()) {
      const Values& right = tables_.values(node.right);
      const u64* right_copies = right.at(right.rows[term.right.state], term.right.size);
      Division digits = divide(visit.index, right_copies, right.limbs);
      pending_.push_back({node.right, term.right, std::move(digits.remainder)});
      visit.index = std::move(digits.quotient);
    } else if (term.link.uses) {
      report_(visit.node, term.link.other);
    }
    visit.node = node.left;
    visit.coefficient = term.left;
  }

  // Finds the term that holds the copy, and lowers the index by the copies of the terms before it.
  Term skip_to_term(Visit& visit) {
    const Node& node = tables_.schedule->nodes[visit.node];
    const Values& left = tables_.values(node.left);
    const Values& right = tables_.values(node.right);
    const Links links = tables_.layers[visit.node].links;
    for (const Link& link : std::ranges::equal_range(links, visit.coefficient.state, {}, &Link::to)) {
      const u32 right_state = node.is_join() ? link.other : 0;
      const Row& x = left.rows[link.from];
      const Row& y = right.rows[right_state];
      for (int right_size = y.low; right_size <= y.high; ++right_size) {
        const int left_size = visit.coefficient.size - link.shift - right_size;
        if (!x.has(left_size))
          continue;
        std::fill(copies_.begin(), copies_.end(), 0);
        add_product(copies_.data(), limbs_, left.at(x, left_size), left.limbs, right.at(y, right_size), right.limbs);
        if (less(visit.index.data(), copies_.data(), limbs_))
          return {link, {link.from, left_size}, {right_state, right_size}};
        subtract_from(visit.index.data(), copies_.data(), limbs_);
      }
    }
    throw std::out_of_range("the index is past the number of copies");
  }

  const KeptTables& tables_;
  int limbs_;  // enough for the root's coefficient, and so for every term on the way to one of its copies
  OnChoice report_;
  Number copies_;  // of one term
  std::vector<Visit> pending_;
};

// A table is linear in each child's, so one pass from the root gives every coefficient's weight in the answer.
class VertexCounts {
 public:
  VertexCounts(const KeptTables& tables, int limbs)
      : tables_(tables),
        limbs_(limbs),
        weights_(tables.layers.size()),
        counts_(size_t(tables.schedule->vertices) * limbs) {}

  Vec<u64> weigh(std::span<const u64> seeds) && {
    if (!weights_.empty())
      weights_.back().assign(seeds.begin(), seeds.end());
    for (int index = tables_.root(); index >= 0; --index) {
      Weights own = std::move(weights_[index]);
      if (tables_.schedule->nodes[index].is_join())
        pass_join(index, own);
      else
        pass_step(index, own);
    }
    return std::move(counts_);
  }

 private:
  using Weights = Vec<u64>;  // a number for each coefficient of a table

  Weights zero_weights(const Values& values) const { return Weights(values.words.size() / values.limbs * limbs_); }
  u64* at(Weights& weights, const Row& row, int size) const { return &weights[row.coefficient(size) * limbs_]; }

  void pass_step(int index, Weights& own) {
    const Node& node = tables_.schedule->nodes[index];
    const Values& child = tables_.values(node.left);
    Weights child_weights = zero_weights(child);
    u64* const count = &counts_[size_t(node.vertex) * limbs_];
    for (const Link& link : tables_.layers[index].links) {
      const Row& source = child.rows[link.from];
      const Row& target = tables_.values(index).rows[link.to];
      const Sizes sizes = shifted_overlap(source, link.shift, target);
      ticker_.tick(source.length());
      for (int size = sizes.low; size <= sizes.high; ++size) {
        const u64* weight = at(own, target, size + link.shift);
        add_to(at(child_weights, source, size), limbs_, weight, limbs_);
        if (link.uses)
          add_product(count, limbs_, child.at(source, size), child.limbs, weight, limbs_);
      }
    }
    if (node.left >= 0)
      weights_[node.left] = std::move(child_weights);
  }

  void pass_join(int index, Weights& own) {
    const Node& node = tables_.schedule->nodes[index];
    const Values& left = tables_.values(node.left);
    const Values& right = tables_.values(node.right);
    Weights left_weights = zero_weights(left);
    Weights right_weights = zero_weights(right);
    for (const Link& link : tables_.layers[index].links) {
      const Row& x = left.rows[link.from];
      const Row& y = right.rows[link.other];
      const Row& target = tables_.values(index).rows[link.to];
      ticker_.tick(x.length());
      for_products(x, y, target, [&](int left_size, int right_size) {
        const u64* weight = at(own, target, left_size + right_size);
        add_product(at(left_weights, x, left_size), limbs_, right.at(y, right_size), right.limbs, weight, limbs_);
        add_product(at(right_weights, y, right_size), limbs_, left.at(x, left_size), left.limbs, weight, limbs_);
      });
    }
    weights_[node.left] = std::move(left_weights);
    weights_[node.right] = std::move(right_weights);
  }

  const KeptTables& tables_;
  int limbs_;
  std::vector<Weights> weights_;  // for each node, from its parent's turn until its own
  Vec<u64> counts_;
  Ticker ticker_;
};

}  // namespace

void Counts::select(const KeptTables& tables, Coefficient root, std::span<const u64> index, OnChoice report) const {
  Selection(tables, int(index.size()), report).trace(root, Number(index.begin(), index.end()));
}

Vec<u64> Counts::by_vertex(const KeptTables& tables, std::span<const u64> seeds, int limbs) const {
  return VertexCounts(tables, limbs).weigh(seeds);
}

}  // namespace pc
