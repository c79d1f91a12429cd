// The two passes from the root back through kept tables of counts: to one copy, and to the counts by vertex.
#include "tables/values/counts.hpp"
#include "tables/values/numbers.hpp"

namespace pc {
namespace {

using Number = Vec<u64>;  // limbs, lowest first
using Words = std::span<const u64>;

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
// as the lower digit. A step is taken as a join with the unit table, times its factor.
class Selection {
 public:
  Selection(const KeptTables& tables, const Problem& problem, const TakesParts& spec, OnChoice report)
      : tables_(tables), problem_(problem), spec_(spec), rounded_(problem.tariff.rounded), report_(report) {}

  void trace(Coefficient root, Words index) {
    random_ = index;
    limbs_ = rounded_ ? Rounded::kWords : int(index.size());
    copies_.resize(limbs_);
    pending_.push_back({tables_.root(), root, Number(index.begin(), index.end())});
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
    Words multiplier;  // of the left coefficient: the right one, or a step's factor
  };

  // Moves on to the left child. The right child's part of the copy waits.
  void descend(Visit& visit) {
    const Node& node = tables_.schedule->nodes[visit.node];
    const Term term = skip_to_term(visit);
    Division digits{std::move(visit.index), {}};
    if (!rounded_ && (node.is_join() || !factor_.empty()))
      digits = divide(digits.quotient, term.multiplier.data(), int(term.multiplier.size()));
    if (node.is_join())
      pending_.push_back({node.right, term.right, std::move(digits.remainder)});
    else if (term.link.uses)
      report_(visit.node, term.link.other);
    visit = {node.left, term.left, std::move(digits.quotient)};
  }

  // Finds the term that holds the copy.
  Term skip_to_term(Visit& visit) {
    const Node& node = tables_.schedule->nodes[visit.node];
    const Values& left = tables_.values(node.left);
    const Values& right = tables_.values(node.right);
    const Links links = tables_.layers[visit.node].links;
    const auto [state, size] = visit.coefficient;
    if (rounded_)
      draw_index(visit);
    for (const Link& link : std::ranges::equal_range(links, state, {}, &Link::to)) {
      const u32 right_state = node.is_join() ? link.other : 0;
      const Row& x = left.rows[link.from];
      Row y = right.rows[right_state];
      const Row& whole_y = right.rows[right_state];
      y.clip({size - link.shift - x.high, size - link.shift - x.low});
      factor_.clear();
      if (link.uses && !problem_.tariff.factors.empty())
        factor_ = Tolls(problem_, spec_, visit.node).of(link).factor;
      for (int right_size = y.low; right_size <= y.high; ++right_size) {
        const int left_size = size - link.shift - right_size;
        const Words multiplier = factor_.empty() ? Words(right.at(whole_y, right_size), right.limbs) : factor_;
        if (holds_copy(visit.index, Words(left.at(x, left_size), left.limbs), multiplier))
          return {link, {link.from, left_size}, {right_state, right_size}, multiplier};
      }
    }
    throw std::out_of_range("the index is past the number of copies");
  }

  // Whether the copy is among those of this product. If not, they are passed over.
  bool holds_copy(Number& index, Words a, Words b) {
    if (rounded_) {
      Rounded::add_product(copies_.data(), limbs_, b.data(), limbs_, a.data(), limbs_);
      return Rounded::less(index.data(), copies_.data());
    }
    if (is_zero(a.data(), int(a.size())))
      return false;
    std::fill(copies_.begin(), copies_.end(), 0);
    add_product(copies_.data(), limbs_, a.data(), int(a.size()), b.data(), int(b.size()));
    if (less(index.data(), copies_.data(), limbs_))
      return true;
    subtract_from(index.data(), copies_.data(), limbs_);
    return false;
  }

  // Rounded values have no digits to hand down, so each node draws afresh, a little short of its coefficient.
  void draw_index(Visit& visit) {
    constexpr u64 kMargin = 1 << 10;  // in units of 2^-64: the terms may be added in another order than before
    const Values& own = tables_.values(visit.node);
    const u64* const total = own.at(own.rows[visit.coefficient.state], visit.coefficient.size);
    const u64 share = std::clamp(random_[visit.node], kMargin, ~kMargin);
    visit.index.resize(Rounded::kWords);
    Rounded::set(visit.index.data(), u128(total[0]) * share, i64(total[1]) - 64);
    std::fill(copies_.begin(), copies_.end(), 0);
  }

  const KeptTables& tables_;
  const Problem& problem_;
  const TakesParts& spec_;
  bool rounded_;
  int limbs_ = 0;  // enough for the root's coefficient, and so for every term on the way to one of its copies
  OnChoice report_;
  Words random_;
  Number copies_;  // of one term; if rounded, of all the terms so far
  Number factor_;  // of the latest link, if it has one
  Vec<Visit> pending_;
};

// A table is linear in each child's, so one pass from the root gives every coefficient's weight in the answer.
template <class Numbers>
class VertexCounts {
 public:
  VertexCounts(const KeptTables& tables, const Problem& problem, const TakesParts& spec, int limbs, int parts)
      : tables_(tables),
        problem_(problem),
        spec_(spec),
        has_parts_(parts > 0),
        limbs_(limbs),
        weights_(tables.layers.size()),
        counts_((size_t(tables.schedule->vertices) + parts) * limbs) {}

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
    const bool tells_moves_apart = has_parts_ || !problem_.tariff.factors.empty();
    Tolls tolls(problem_, spec_, index);
    by_toll_.assign(limbs_, 0);
    for (const Link& link : tables_.layers[index].links) {
      const Row& source = child.rows[link.from];
      const Row& target = tables_.values(index).rows[link.to];
      const Sizes sizes = shifted_overlap(source, link.shift, target);
      const size_t toll = tells_moves_apart ? tolls.number(link) : 0;
      const Number& factor = tolls[toll].factor;
      if (by_toll_.size() <= toll * limbs_)
        by_toll_.resize((toll + 1) * limbs_);
      ticker_.tick(source.length());
      for (int size = sizes.low; size <= sizes.high; ++size) {
        const u64* weight = at(own, target, size + link.shift);
        if (factor.empty())
          Numbers::add(at(child_weights, source, size), limbs_, weight, limbs_);
        else
          Numbers::add_product(at(child_weights, source, size), limbs_, factor.data(), int(factor.size()), weight,
                               limbs_);
        if (link.uses)
          Numbers::add_product(&by_toll_[toll * limbs_], limbs_, child.at(source, size), child.limbs, weight, limbs_);
      }
    }
    Numbers::add(&counts_[size_t(node.vertex) * limbs_], limbs_, by_toll_.data(), limbs_);
    for (size_t toll = 1; toll * limbs_ < by_toll_.size(); ++toll)
      credit(tolls[toll], &by_toll_[toll * limbs_]);
    if (node.left >= 0)
      weights_[node.left] = std::move(child_weights);
  }

  // The copies that make this move, as yet without its factor, go to its vertex and its parts.
  void credit(const Toll& toll, const u64* copies) {
    for (size_t entry : toll.entries) {
      if (entry * limbs_ >= counts_.size())
        continue;
      u64* const count = &counts_[entry * limbs_];
      if (toll.factor.empty())
        Numbers::add(count, limbs_, copies, limbs_);
      else
        Numbers::add_product(count, limbs_, toll.factor.data(), int(toll.factor.size()), copies, limbs_);
    }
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
      for_nonzero_products(link, left, right, target, buffer_, [&](int left_size, int right_size) {
        const u64* weight = at(own, target, left_size + right_size);
        Numbers::add_product(at(left_weights, x, left_size), limbs_, right.at(y, right_size), right.limbs, weight,
                             limbs_);
        Numbers::add_product(at(right_weights, y, right_size), limbs_, left.at(x, left_size), left.limbs, weight,
                             limbs_);
      });
    }
    weights_[node.left] = std::move(left_weights);
    weights_[node.right] = std::move(right_weights);
  }

  const KeptTables& tables_;
  const Problem& problem_;
  const TakesParts& spec_;
  bool has_parts_;
  int limbs_;
  Vec<Weights> weights_;  // for each node, from its parent's turn until its own
  Vec<u64> counts_;
  Number by_toll_;  // of the step at hand. If its moves are not told apart, all go to the first
  Vec<int> buffer_;
  Ticker ticker_;
};

}  // namespace

void Counts::select(const KeptTables& tables, Coefficient root, std::span<const u64> index, OnChoice report) const {
  Selection(tables, problem_, spec_, report).trace(root, index);
}

Vec<u64> Counts::by_vertex(const KeptTables& tables, std::span<const u64> seeds, int limbs, int parts) const {
  if (problem_.tariff.rounded)
    return VertexCounts<Rounded>(tables, problem_, spec_, limbs, parts).weigh(seeds);
  return VertexCounts<Exact>(tables, problem_, spec_, limbs, parts).weigh(seeds);
}

}  // namespace pc
